/** Reads a problem before its cells run. One that cannot be read costs its own rows, and no others. */
import { isMissing, whereToGet } from "../inputs/fingerprints.js";
import { inspectInput, unreadable } from "../inputs/inspect-input.js";
import { CellFailure, failureColumns } from "../isolation/cell-failure.js";
import { placingOf } from "../plan/placing.js";
import { PROBLEM_PREFIX, recordedModes, recordedName, type UnitOf } from "../plan/units.js";
import type { SolveRow } from "../store/records.js";
import type { RunContext } from "./context.js";

type Sizes = Pick<SolveRow, "n" | "m">;

/** Gives nothing if no cell is left to run. */
export async function openProblem(context: RunContext, unit: UnitOf<"problem">): Promise<Sizes | undefined> {
  const { ledger } = context;
  const solves = unit.solves
    .map((solve) => ({ problem: unit.name, ...solve }))
    .filter((cell) => !ledger.solves.has(cell));
  const unrecorded = recordedModes(unit)
    .filter((mode) => !ledger.traces.has({ problem: unit.name, mode }))
    .flatMap((mode) => unit.strategies.map((strategy) => ({ instance: recordedName(unit, mode, 0), strategy })))
    .filter((cell) => !ledger.rows.has(cell));
  if (solves.length + unrecorded.length === 0) return undefined;

  const sizes = await sizesOf(context, unit).catch(failureColumns);
  if (!("status" in sizes)) return sizes;
  const label = { family: PROBLEM_PREFIX + unit.name, n: 0, m: 0, ratio: 0, mu: Number.NaN };
  const failure = { ...placingOf(unit), ...sizes };
  ledger.rows.include(unrecorded.map((cell) => ({ ...label, ...cell, ...failure })));
  ledger.solves.include(solves.map((cell) => ({ ...cell, n: 0, m: 0, ...failure })));
  ledger.write();
  return undefined;
}

async function sizesOf({ sandbox, settings, onWarning }: RunContext, unit: UnitOf<"problem">): Promise<Sizes> {
  if (isMissing(unit.problem)) throw new CellFailure("skipped", whereToGet(unit.problem));
  try {
    const site = { sandbox, timeout: settings.timeout };
    const { n, m, warnings } = await inspectInput(site, unit.problem, "describeProblem", unit);
    for (const warning of warnings) onWarning?.(warning);
    return { n, m };
  } catch (error) {
    throw unreadable(error, unit.problem);
  }
}

/** An optimisation problem, measured twice: by replaying Newton systems of its real solves, and by whole solves. */
import { placingOf } from "../plan/placing.js";
import { recordedModes, type UnitOf } from "../plan/units.js";
import { partOf, sittingOf, type TimedContext } from "./context.js";
import { openProblem } from "./open-problem.js";
import { replay } from "./replay.js";
import { measureSolves } from "./solve-cells.js";

export async function runProblem(context: TimedContext, unit: UnitOf<"problem">): Promise<void> {
  const sizes = await openProblem(context, unit);
  if (sizes === undefined) return;
  const recorded = recordedModes(unit);
  const parts = recorded.length + 1;
  for (const [k, mode] of recorded.entries()) await replay(partOf(context, k, parts), unit, mode, sizes);

  const cells = unit.solves
    .map((solve) => ({ problem: unit.name, ...solve }))
    .filter((key) => !context.ledger.solves.has(key))
    .map((key) => ({ ...key, ...sizes, ...placingOf(unit) }));
  await measureSolves(
    context,
    unit,
    cells,
    sittingOf(partOf(context, parts - 1, parts), unit.name, cells.length, "solve"),
  );
}

/** The Newton systems of a problem's real solve: recorded, and then measured like any others. */
import { rmSync } from "node:fs";
import type { SolverMode } from "../../solver/result.js";
import { startUpDeadline } from "../inputs/inspect-input.js";
import { failureColumns } from "../isolation/cell-failure.js";
import { Worker } from "../isolation/worker.js";
import { placingOf } from "../plan/placing.js";
import { PROBLEM_PREFIX, recordedName, type UnitOf } from "../plan/units.js";
import type { SolveRow } from "../store/records.js";
import type { Recording, RecordWorkerApi } from "../workers/record-worker.js";
import { partOf, type TimedContext } from "./context.js";
import { Instance } from "./instance.js";
import { runInstance } from "./run-instance.js";

type ProblemUnit = UnitOf<"problem">;
type Sizes = Pick<SolveRow, "n" | "m">;

/** The sample of one mode's solve, in scratch files. A recording solves twice. */
export function record(
  { sandbox, settings: { timeout, maxBytes, proximal } }: Pick<TimedContext, "sandbox" | "settings">,
  unit: ProblemUnit,
  mode: SolverMode,
): Promise<Recording> {
  return new Worker<RecordWorkerApi>(sandbox, "record-worker", { maxBytes, readsInput: true }).use(async (worker) => {
    await worker.call("open", { unit, mode }, startUpDeadline(timeout));
    const { replays, midway, raw } = unit;
    const input = { replays, midway, raw, proximal, prefix: sandbox.newPath() };
    return worker.call("record", input, { seconds: 2 * timeout, stated: timeout });
  });
}

/** The trace is stored last, so it marks the mode as done. A failed recording leaves the rows of "system 0". */
export async function replay(
  context: TimedContext,
  unit: ProblemUnit,
  mode: SolverMode,
  { n, m }: Sizes,
): Promise<void> {
  const { sandbox, ledger } = context;
  const unrecorded = recordedName(unit, mode, 0);
  if (ledger.traces.has({ problem: unit.name, mode })) return;
  if (unit.strategies.every((strategy) => ledger.rows.has({ instance: unrecorded, strategy }))) return;

  context.onProgress?.({ fraction: 0, activity: `${unit.name}: recording the ${mode} mode` });
  const shared = { family: PROBLEM_PREFIX + unit.name, ...placingOf(unit) };
  const recording = await record(context, unit, mode).catch((error) => failureColumns(error, "the recording solve "));
  if ("status" in recording) {
    const label = { ...shared, instance: unrecorded, n, m, ratio: m / n, mu: Number.NaN };
    for (const strategy of unit.strategies) ledger.rows.add({ ...label, strategy, ...recording });
    return;
  }
  for (const [k, saved] of recording.systems.entries()) {
    const label = { ...shared, instance: recordedName(unit, mode, saved.index), seed: unit.seed, ...saved.columns };
    await runInstance(
      partOf(context, k, recording.systems.length),
      unit,
      label,
      async () => new Instance(sandbox, saved),
    );
    rmSync(saved.file, { force: true });
  }
  ledger.traces.add({ problem: unit.name, mode, points: recording.points });
}

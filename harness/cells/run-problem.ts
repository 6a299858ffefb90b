/** An optimisation problem, measured twice: by replaying Newton systems of its real solves, and by whole solves. */
import { rmSync } from "node:fs";
import { SOLVER_MODES, type SolverMode } from "../../solver/result.js";
import { startUpDeadline } from "../inputs/inspect-input.js";
import { whileAwake } from "../isolation/awake-clock.js";
import { CellFailure, failureColumns, oneLine } from "../isolation/cell-failure.js";
import { Worker } from "../isolation/worker.js";
import { PROBLEM_PREFIX, recordedModes, recordedName, type UnitOf } from "../plan/units.js";
import type { SolveRow } from "../store/records.js";
import { type Contender, type OpenRound, roundDeadline } from "../timing/contender.js";
import { rounded } from "../timing/interval.js";
import type { StrategySource } from "../workers/load-strategy.js";
import type { Recording, SolveWorkerApi } from "../workers/solve-worker.js";
import { partOf, type TimedContext, taskCounter } from "./context.js";
import { Instance } from "./instance.js";
import { openProblem } from "./open-problem.js";
import { runInstance } from "./run-instance.js";

type ProblemUnit = UnitOf<"problem">;
type Sizes = Pick<SolveRow, "n" | "m">;
type Site = Pick<TimedContext, "sandbox" | "settings">;

export async function runProblem(context: TimedContext, unit: ProblemUnit): Promise<void> {
  const sizes = await openProblem(context, unit);
  if (sizes === undefined) return;
  const recorded = recordedModes(unit);
  const parts = recorded.length + 1;
  for (const [k, mode] of recorded.entries()) await replay(partOf(context, k, parts), unit, mode, sizes);
  await runSolves(partOf(context, parts - 1, parts), unit, sizes);
}

/** Without a `source` the solver picks the strategy, and the worker is trusted to report a full disk. */
async function startSolver(
  { sandbox, settings }: Site,
  unit: ProblemUnit,
  job: { mode: SolverMode; source?: StrategySource },
): Promise<Worker<SolveWorkerApi>> {
  const options = { maxBytes: settings.maxBytes, readsInput: job.source === undefined };
  const worker = new Worker<SolveWorkerApi>(sandbox, "solve-worker", options);
  await worker.call("open", { unit, ...job }, startUpDeadline(settings.timeout));
  return worker;
}

/** The sample of one mode's solve, in scratch files. A recording solves twice. */
export async function record(site: Site, unit: ProblemUnit, mode: SolverMode): Promise<Recording> {
  const { timeout } = site.settings;
  const input = { replays: unit.replays, midway: unit.midway, prefix: site.sandbox.newPath() };
  return (await startSolver(site, unit, { mode })).use((worker) =>
    worker.call("record", input, { seconds: 2 * timeout, stated: timeout }),
  );
}

/** The trace is stored last, so it marks the mode as done. A failed recording leaves the rows of "system 0". */
async function replay(context: TimedContext, unit: ProblemUnit, mode: SolverMode, { n, m }: Sizes): Promise<void> {
  const { sandbox, ledger } = context;
  const unrecorded = recordedName(unit, mode, 0);
  if (ledger.traces.has({ problem: unit.name, mode })) return;
  if (unit.strategies.every((strategy) => ledger.rows.has({ instance: unrecorded, strategy }))) return;

  context.onProgress?.({ fraction: 0, activity: `${unit.name}: recording the ${mode} mode` });
  const family = PROBLEM_PREFIX + unit.name;
  const recording = await record(context, unit, mode).catch((error) => failureColumns(error, "the recording solve "));
  if ("status" in recording) {
    const label = { family, instance: unrecorded, n, m, ratio: m / n, mu: Number.NaN };
    for (const strategy of unit.strategies) ledger.rows.add({ ...label, strategy, ...recording });
    return;
  }
  for (const [k, saved] of recording.systems.entries()) {
    const label = { family, instance: recordedName(unit, mode, saved.index), seed: unit.seed, ...saved.columns };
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

async function runSolves(context: TimedContext, unit: ProblemUnit, sizes: Sizes): Promise<void> {
  const { settings, ledger } = context;
  const pending = SOLVER_MODES.flatMap((mode) =>
    unit.solvers.map((strategy) => ({ problem: unit.name, mode, strategy })),
  ).filter((cell) => !ledger.solves.has(cell));
  const begin = taskCounter(context, unit.name, pending.length * (1 + settings.rounds));
  const contenders: Contender[] = [];
  for (const cell of pending) {
    begin(`${cell.strategy}, ${cell.mode}`);
    try {
      contenders.push(...(await checkSolve(context, unit, { ...cell, ...sizes })));
    } catch (error) {
      ledger.solves.add({ ...cell, ...sizes, ...failureColumns(error) });
    }
  }
  await context.timer.run(contenders, settings, begin);
}

/** Only a solve that reaches the optimum is timed. */
async function checkSolve(
  context: TimedContext,
  unit: ProblemUnit,
  cell: Omit<SolveRow, "status"> & { mode: SolverMode },
): Promise<Contender[]> {
  const { settings, roster, ledger } = context;
  const { timeout } = settings;
  const runnable = roster.find(cell.strategy, settings);
  if (runnable.kind === "external")
    throw new CellFailure("skipped", "an external program cannot run inside the solver");
  const job = { mode: cell.mode, source: runnable.source };
  const checker = await startSolver(context, unit, job);
  const { status, reason, objective, counts, seconds, bytes } = await checker.use(async (worker) => ({
    ...(await whileAwake(() => worker.call("solve", undefined, { seconds: timeout, stated: timeout }))),
    bytes: worker.ownBytes,
  }));
  const { outerIterations: outer_iterations, iterations, systems } = counts;
  const row = { ...cell, status, reason: reason && oneLine(reason), objective, outer_iterations, iterations, systems };
  if (settings.rounds === 0 || status !== "optimal") {
    ledger.solves.add(row);
    return [];
  }
  const deadline = roundDeadline(timeout, seconds);
  const open = async (): Promise<OpenRound> => {
    const worker = await startSolver(context, unit, job);
    await whileAwake(() => worker.call("warmUp", seconds, deadline));
    return {
      turn: (limit) => whileAwake(() => worker.call("turn", limit, deadline)),
      close: () => worker.use(() => worker.call("shares", undefined, deadline)),
    };
  };
  const finish: Contender["finish"] = (end) =>
    ledger.solves.add(
      "timing" in end
        ? { ...row, ...end.timing, linear_algebra_share: rounded(end.shares.strategy) }
        : { ...row, ...end },
    );
  return [{ label: `${cell.strategy}, ${cell.mode}`, firstSeconds: seconds, bytes, open, finish }];
}

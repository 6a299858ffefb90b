/** One whole solve of a problem, as a thing to be measured. */
import type { SolverMode } from "../../solver/result.js";
import { startUpDeadline } from "../inputs/inspect-input.js";
import { whileAwake } from "../isolation/awake-clock.js";
import { CellFailure, oneLine } from "../isolation/cell-failure.js";
import { Worker } from "../isolation/worker.js";
import type { UnitOf } from "../plan/units.js";
import type { SolveRow } from "../store/records.js";
import { type OpenRound, roundDeadline } from "../timing/contender.js";
import { rounded } from "../timing/estimate.js";
import type { SolveWorkerApi } from "../workers/solve-worker.js";
import type { RunContext } from "./context.js";
import type { Checked, Measurable } from "./measure.js";

type SolveLabel = Pick<SolveRow, "problem" | "strategy" | "n" | "m"> & { readonly mode: SolverMode };
type SolveColumns = Pick<SolveRow, "status"> & Partial<SolveRow>;

export function solveCell(context: RunContext, unit: UnitOf<"problem">, label: SolveLabel): Measurable<SolveColumns> {
  return {
    label: `${label.strategy}, ${label.mode}`,
    check: () => checkSolve(context, unit, label),
    parts: ({ shares }) => ({ linear_algebra_share: rounded(shares.strategy) }),
    store: (columns) => context.ledger.solves.add({ ...label, ...columns }),
  };
}

/** Only a solve that reaches the optimum is worth timing. */
async function checkSolve(
  { sandbox, settings, roster }: RunContext,
  unit: UnitOf<"problem">,
  { strategy, mode }: SolveLabel,
): Promise<Checked<SolveColumns>> {
  const { timeout, maxBytes } = settings;
  const runnable = roster.find(strategy, settings);
  if (runnable.kind === "external")
    throw new CellFailure("skipped", "an external program cannot run inside the solver");
  const start = async (): Promise<Worker<SolveWorkerApi>> => {
    const worker = new Worker<SolveWorkerApi>(sandbox, "solve-worker", { maxBytes });
    await worker.call("open", { unit, mode, source: runnable.source }, startUpDeadline(timeout));
    return worker;
  };
  const { status, reason, objective, counts, seconds, bytes } = await (await start()).use(async (worker) => ({
    ...(await whileAwake(() => worker.call("solve", undefined, { seconds: timeout, stated: timeout }))),
    bytes: worker.ownBytes,
  }));
  const { outerIterations: outer_iterations, iterations, systems } = counts;
  const columns = { status, reason: reason && oneLine(reason), objective, outer_iterations, iterations, systems };
  const deadline = roundDeadline(timeout, seconds);
  const open = async (): Promise<OpenRound> => {
    const worker = await start();
    await whileAwake(() => worker.call("warmUp", seconds, deadline));
    return {
      turn: () => whileAwake(() => worker.call("turn", undefined, deadline)),
      close: () => worker.use(() => worker.call("shares", undefined, deadline)),
    };
  };
  return { columns, contender: status === "optimal" ? { firstSeconds: seconds, bytes, open } : undefined };
}

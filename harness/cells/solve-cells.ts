/** The whole solves of a problem, as things to be measured. */
import type { SolverMode } from "../../solver/result.js";
import { startUpDeadline } from "../inputs/inspect-input.js";
import { whileAwake } from "../isolation/awake-clock.js";
import { CellFailure, oneLine } from "../isolation/cell-failure.js";
import { SPARE_BYTES } from "../isolation/pool.js";
import { Worker } from "../isolation/worker.js";
import type { UnitOf } from "../plan/units.js";
import type { SolveRow } from "../store/records.js";
import { type OpenRound, roundDeadline } from "../timing/contender.js";
import { rounded } from "../timing/estimate.js";
import { LARGE_PROGRAM_SECONDS } from "../timing/warm-up.js";
import type { SolveWorkerApi } from "../workers/solve-worker.js";
import type { RunContext } from "./context.js";
import { type Checked, type Measurable, measure, type Sitting } from "./measure.js";

type SolveLabel = Pick<SolveRow, "problem" | "strategy" | "n" | "m"> & { readonly mode: SolverMode };
type SolveColumns = Pick<SolveRow, "status"> & Partial<SolveRow>;

/**
 * The solver takes seconds to warm up, so a cell's process serves all its rounds. If the processes do not fit in memory
 * together, every cell gets a new one for each round, so that none is warmer than another.
 */
interface Processes {
  bytes: number;
  readonly kept: Map<SolveLabel, Worker<SolveWorkerApi>>;
}

export async function measureSolves(
  context: RunContext,
  unit: UnitOf<"problem">,
  labels: readonly SolveLabel[],
  sitting: Sitting,
): Promise<void> {
  const processes: Processes = { bytes: 0, kept: new Map() };
  const cellOf = (label: SolveLabel): Measurable<SolveColumns> => ({
    label: `${label.strategy}, ${label.mode}`,
    check: () => checkSolve(context, unit, label, processes),
    parts: ({ shares }) => ({ linear_algebra_share: rounded(shares.strategy) }),
    store: (columns) => context.ledger.solves.add({ ...label, ...columns }),
  });
  try {
    await measure(labels.map(cellOf), sitting);
  } finally {
    await Promise.all([...processes.kept.values()].map((worker) => worker.stop()));
  }
}

/** Only a solve that reaches the optimum is worth timing. */
async function checkSolve(
  { sandbox, settings, roster }: RunContext,
  unit: UnitOf<"problem">,
  label: SolveLabel,
  processes: Processes,
): Promise<Checked<SolveColumns>> {
  const [{ strategy, mode }, { timeout, maxBytes }] = [label, settings];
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
  if (status !== "optimal") return { columns };

  processes.bytes += bytes;
  const deadline = roundDeadline(timeout, seconds + LARGE_PROGRAM_SECONDS);
  const open = async (): Promise<OpenRound> => {
    const worker = processes.kept.get(label) ?? (await start());
    if (processes.bytes <= SPARE_BYTES) processes.kept.set(label, worker);
    await whileAwake(() => worker.call("warmUp", seconds, deadline));
    return {
      turn: () => whileAwake(() => worker.call("turn", undefined, deadline)),
      async close() {
        const shares = await worker.call("shares", undefined, deadline);
        if (!processes.kept.has(label)) await worker.stop();
        return shares;
      },
    };
  };
  return { columns, contender: { firstSeconds: seconds, bytes, open } };
}

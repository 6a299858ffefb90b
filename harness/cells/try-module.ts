/** A built-in strategy or a plugin, run in workers of its own. */

import { gigabytes } from "../../linalg/storage/capacity-error.js";
import type { Prediction } from "../../strategies/contract.js";
import { startUpDeadline } from "../inputs/inspect-input.js";
import type { Runnable } from "../inputs/roster.js";
import { whileAwake } from "../isolation/awake-clock.js";
import { CellFailure } from "../isolation/cell-failure.js";
import { timeoutFailure } from "../isolation/supervised.js";
import { Worker, type WorkerOptions } from "../isolation/worker.js";
import type { Settings } from "../plan/plan.js";
import { type OpenRound, roundDeadline } from "../timing/contender.js";
import type { StrategySource } from "../workers/load-strategy.js";
import type { CheckedStep, StepWorkerApi } from "../workers/step-worker.js";
import { repeatCheck } from "./repeat-check.js";
import type { CellSite, Trial } from "./site.js";

/** A small nursery keeps short-lived garbage out of the count. */
const HEAP_FLAGS = ["--expose-gc", "--max-semi-space-size=1"];

/** A short step is run again for its memory. The least of the figures leaves out what the JIT allocates now and then. */
const REPEAT = { seconds: 0.5, times: 3 };

/** The first call in a process also compiles the kernels that it uses, which is not the strategy's time. */
const COMPILING_SECONDS = 0.5;

/** A strategy is timed in this many processes, which take its rounds in turn. */
const PROCESSES = 4;
/** Our own strategies are checked in one process. A process that times only ever runs one strategy. */
const SHARED_CHECK = "check";

/** What a worker holds before it has a system. */
const PROCESS_BYTES = 3e7;

export async function tryModule(
  site: CellSite,
  { source, inWorkspace }: Extract<Runnable, { kind: "module" }>,
): Promise<Trial> {
  const { settings, instance } = site;
  const { timeout, maxBytes } = settings;
  const deadline = { seconds: timeout + COMPILING_SECONDS, stated: timeout };
  const countHeap = !inWorkspace;
  const options = { maxBytes, echo: true, nodeFlags: countHeap ? HEAP_FLAGS : [] };

  const { worker, release } = await leaseStepWorker(site, source, inWorkspace ? SHARED_CHECK : undefined, options);
  const { skip, prediction } = await worker.call("assess", undefined, deadline);
  const refusal = skip ?? (prediction && pastBudget(prediction, instance.saved.bytes, settings));
  if (refusal !== undefined) {
    await release();
    throw new CellFailure("skipped", refusal);
  }

  const heldBytes = await worker.call("prepare", { countHeap }, deadline);
  const step = (): Promise<CheckedStep> => whileAwake(() => worker.call("step", { countHeap }, deadline));
  let first = await step();
  if (first.seconds > timeout) first = await step();
  if (first.seconds > timeout) {
    await worker.stop();
    throw timeoutFailure(timeout);
  }
  const { result, seconds, workspaceBytes } = first;
  const again = roundDeadline(timeout, seconds);
  let { heapBytes } = first;
  for (let k = 0; countHeap && seconds < REPEAT.seconds && k < REPEAT.times; k++) {
    heapBytes = Math.min(heapBytes, (await worker.call("step", { countHeap }, again)).heapBytes);
  }
  const reducedMatrix = first.showsMatrix ? await worker.call("reducedMatrix", undefined, again) : undefined;
  await release();

  const memoryBytes = heldBytes + workspaceBytes + heapBytes;
  const bytes = PROCESS_BYTES + instance.saved.bytes + memoryBytes;
  const check = repeatCheck(site, result);
  const open = async (index: number): Promise<OpenRound> => {
    const key = JSON.stringify([source, index % PROCESSES]);
    const { worker, release } = await leaseStepWorker(site, source, key, { maxBytes });
    await worker.call("prepare", { countHeap: false }, again);
    await whileAwake(() => worker.call("warmUp", { seconds, workspaceBytes, family: site.family }, again));
    return {
      turn: () => whileAwake(() => worker.call("turn", undefined, again)),
      async close() {
        const { last, shares } = await worker.call("closeRound", undefined, again);
        await release();
        await check(last);
        return shares;
      },
    };
  };
  return { result, memoryBytes, reducedMatrix, contender: { firstSeconds: seconds, bytes, open } };
}

/** A call that fails stops the process, and otherwise it must be released: to the pool under `key`, if there is one. */
async function leaseStepWorker(
  { sandbox, settings, instance }: CellSite,
  source: StrategySource,
  key: string | undefined,
  options: WorkerOptions,
): Promise<{ worker: Worker<StepWorkerApi>; release(): Promise<void> }> {
  const deadline = startUpDeadline(settings.timeout);
  const kept = key === undefined ? undefined : sandbox.pool.take<Worker<StepWorkerApi>>(key);
  const worker = kept ?? new Worker<StepWorkerApi>(sandbox, "step-worker", options);
  await worker.call("open", { source, file: instance.saved.file }, deadline);
  const release = async (): Promise<void> => {
    await worker.call("requireUnchanged", undefined, deadline);
    // A plugin may have left a timer or a child running, so its process is not kept for the next instance.
    await (key === undefined ? worker.stop() : sandbox.pool.give(key, worker, typeof source.origin === "string"));
  };
  return { worker, release };
}

function pastBudget(
  { flops, bytes }: Prediction,
  systemBytes: number,
  { maxFlops, maxBytes }: Settings,
): string | undefined {
  if (flops > maxFlops) {
    return `predicted ${flops.toExponential(2)} flops, past the budget of ${maxFlops.toExponential()} (--max-flops)`;
  }
  if (bytes + systemBytes > maxBytes) {
    const predicted = gigabytes(bytes + systemBytes);
    return `predicted ${predicted} with the system, past the budget of ${gigabytes(maxBytes)} (--max-memory)`;
  }
  return undefined;
}

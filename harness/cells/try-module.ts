/** A built-in strategy or a plugin, run in workers of its own. */
import type { Prediction } from "../../strategies/contract.js";
import { CellFailure, gigabytes } from "../isolation/cell-failure.js";
import { Worker } from "../isolation/worker.js";
import type { Settings } from "../plan.js";
import type { Runnable } from "../roster.js";
import { roundDeadline } from "../timing/rounds.js";
import type { Round } from "../timing/sample.js";
import type { StepWorkerApi } from "../workers/step-worker.js";
import type { Candidate, CellSite } from "./candidate.js";
import { startUpDeadline } from "./inspect-input.js";

/** A small nursery keeps short-lived garbage out of the count. */
const HEAP_FLAGS = ["--expose-gc", "--max-semi-space-size=1"];

/** A step shorter than this is run again for its memory, which then leaves out the compiling of its code. */
const REPEAT_SECONDS = 0.5;

export function tryModule(
  { sandbox, settings, instance }: CellSite,
  { source, inWorkspace }: Extract<Runnable, { kind: "module" }>,
): Promise<Candidate> {
  const { timeout, maxBytes } = settings;
  const deadline = { seconds: timeout, stated: timeout };
  const opening = { source, file: instance.saved.file };
  const countHeap = !inWorkspace;
  const options = { maxBytes, echo: true, nodeFlags: countHeap ? HEAP_FLAGS : [] };

  return new Worker<StepWorkerApi>(sandbox, "step-worker", options).use(async (worker) => {
    await worker.call("open", opening, startUpDeadline(timeout));
    const { skip, prediction } = await worker.call("assess", undefined, deadline);
    const refusal = skip ?? (prediction && pastBudget(prediction, instance.saved.bytes, settings));
    if (refusal !== undefined) throw new CellFailure("skipped", refusal);

    const { result, seconds, workspaceBytes, showsMatrix, ...first } = await worker.call(
      "step",
      { countHeap },
      deadline,
    );
    await worker.call("requireUnchanged", undefined);
    const repeat = countHeap && seconds < REPEAT_SECONDS;
    const again = roundDeadline(timeout, seconds);
    const { heapBytes } = repeat ? await worker.call("step", { countHeap }, again) : first;
    const reducedMatrix = showsMatrix ? await worker.call("reducedMatrix", undefined, again) : undefined;

    const round = (): Promise<Round> =>
      new Worker<StepWorkerApi>(sandbox, "step-worker", { maxBytes }).use(async (timer) => {
        await timer.call("open", opening, startUpDeadline(timeout));
        const measured = await timer.call("time", { seconds, workspaceBytes }, again);
        await timer.call("requireUnchanged", undefined);
        return measured;
      });
    return { result, memoryBytes: workspaceBytes + heapBytes, reducedMatrix, firstSeconds: seconds, round };
  });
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

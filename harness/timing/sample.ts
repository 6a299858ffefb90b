/** One turn at the clock: a few slices of calls, sampled by tinybench, each between two runs of the probe. */
import { Bench } from "tinybench";
import { type Clock, SYSTEM_CLOCK } from "./clock.js";
import type { Slice } from "./contender.js";
import { probe } from "./probe.js";

export const SLICE_SECONDS = 0.002;
/** The mean length of a turn. It is drawn at random, so that a pause in every k-th call cannot keep step with the turns. */
export const TURN_SECONDS = 0.008;
/** Faster calls are batched up to this, thousands of times the clock's resolution and cost. */
const BATCH_SECONDS = 2e-4;

/** `call` is warm and takes about `expected` seconds. */
export function takeTurn(call: () => void, expected: number, clock: Clock = SYSTEM_CLOCK): Slice[] {
  // A short call would show what the turn before left in the caches, so its turn opens with one that is not timed.
  if (expected < SLICE_SECONDS) call();
  const slices: Slice[] = [];
  const end = clock.now() + TURN_SECONDS * (0.5 + Math.random());
  for (let before = probe(); slices.length === 0 || clock.now() < end; ) {
    const slice = sampleSlice(call, Math.ceil(BATCH_SECONDS / expected), clock);
    const after = probe();
    slices.push({ ...slice, probe: Math.max(before, after) });
    before = after;
  }
  return slices;
}

function sampleSlice(call: () => void, batch: number, clock: Clock): Slice {
  const now = (): number => 1000 * clock.now();
  const bench = new Bench({ time: 1000 * SLICE_SECONDS, iterations: 1, warmup: false, throws: true, now });
  const runBatch = (): void => {
    for (let k = 0; k < batch; k++) call();
  };
  bench.add("calls", runBatch, { async: false });
  const own = clock.ownTime();
  const [{ result }] = bench.runSync();
  if (result.state !== "completed") throw new Error(`the timing ended as ${result.state}`);
  return { seconds: own(result.totalTime / 1000), calls: batch * result.latency.samplesCount };
}

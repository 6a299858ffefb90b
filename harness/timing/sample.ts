/** One turn at the clock: a few slices of calls, sampled by tinybench, each between two runs of the probe. */
import { Bench } from "tinybench";
import { clock, ownTime } from "./clock.js";
import { probe } from "./probe.js";

/** Calls in a row that last about `SLICE_SECONDS`, or one longer call. */
export interface Slice {
  readonly seconds: number;
  readonly calls: number;
  /** The time of the slower of the probes on either side. An external program need not run any. */
  readonly probe?: number;
}

export const SLICE_SECONDS = 0.002;
/** Faster calls are batched up to this, thousands of times the clock's resolution and cost. */
const BATCH_SECONDS = 2e-4;
/** The number of slices is drawn at random, so that a pause in every k-th call cannot keep step with the turns. */
const TURN = { fewest: 3, most: 8, seconds: 0.04 };
/** A shorter call would show what the turn before left in the caches, so its turn opens with one that is not timed. */
const LEAD_IN_SECONDS = 0.02;
/** A turn waits for a quiet core for as long as a call takes, up to this. */
const WAIT_SECONDS = 0.25;

/**
 * `call` is warm and takes about `expected` seconds. A probe past `limit` is disturbed. There are no slices if the
 * process was suspended.
 */
export async function takeTurn(call: () => void, expected: number, limit: number): Promise<Slice[]> {
  const batch = Math.ceil(BATCH_SECONDS / expected);
  const wanted = TURN.fewest + Math.floor(Math.random() * (TURN.most - TURN.fewest + 1));
  const patience = clock() + Math.min(expected, WAIT_SECONDS);
  while (probe() > limit && clock() < patience);
  if (expected < LEAD_IN_SECONDS) call();

  const slices: Slice[] = [];
  const count = Math.min(wanted, Math.ceil(TURN.seconds / expected));
  for (let before = probe(); slices.length < count; ) {
    const slice = sampleSlice(call, batch);
    const after = probe();
    slices.push({ ...slice, probe: Math.max(before, after) });
    before = after;
  }
  return slices;
}

function sampleSlice(call: () => void, batch: number): Slice {
  const bench = new Bench({ time: 1000 * SLICE_SECONDS, iterations: 1, warmup: false, throws: true });
  const runBatch = (): void => {
    for (let k = 0; k < batch; k++) call();
  };
  bench.add("calls", runBatch, { async: false });
  const own = ownTime();
  const [{ result }] = bench.runSync();
  if (result.state !== "completed") throw new Error(`the timing ended as ${result.state}`);
  return { seconds: own(result.totalTime / 1000), calls: batch * result.latency.samplesCount };
}

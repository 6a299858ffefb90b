/** One round of timing, inside a fresh process: warm up, then sample with tinybench. */
import { Bench } from "tinybench";

/** What one process measured. */
export interface Round {
  /** The median time of a call. */
  readonly seconds: number;
  readonly samples: number;
  /** The fraction of a call spent in each named part. */
  readonly shares: Readonly<Record<string, number>>;
}

/** A call this long warms itself up: compilation is lost in it. */
export const SELF_WARMING_SECONDS = 2;
/** How long a round samples for, if one call is not longer. */
export const SAMPLING_SECONDS = 0.03;
/** Faster calls are batched up to this, thousands of times the clock's resolution and cost. */
const BATCH_SECONDS = 2e-4;

const WARM_UP = { slice: 0.015, least: 0.045, most: 0.4, gain: 0.97 };

export function clock(): number {
  return performance.now() / 1000;
}

/** Calls until the JIT has stopped gaining, and gives the time of one call. `expected` comes from an earlier process. */
export function warmUp(call: () => void, expected: number): number {
  if (expected >= SELF_WARMING_SECONDS) return expected;
  const start = clock();
  for (let best = Number.POSITIVE_INFINITY; ; ) {
    const sliceStart = clock();
    let calls = 0;
    for (; calls === 0 || clock() - sliceStart < WARM_UP.slice; calls++) call();
    const latest = (clock() - sliceStart) / calls;
    const gaining = latest < WARM_UP.gain * best;
    best = Math.min(best, latest);
    if (clock() - start >= (gaining ? WARM_UP.most : WARM_UP.least)) return best;
  }
}

/** The median time of `call`, which is warm and takes about `expected` seconds. */
export function sample(call: () => void, expected: number): Omit<Round, "shares"> {
  const batch = Math.ceil(BATCH_SECONDS / expected);
  const iterations = expected < SAMPLING_SECONDS ? 3 : 1;
  const bench = new Bench({ time: 1000 * SAMPLING_SECONDS, iterations, warmup: false, throws: true });
  const runBatch = (): void => {
    for (let k = 0; k < batch; k++) call();
  };
  const [{ result }] = bench.add("step", runBatch, { async: false }).runSync();
  if (result.state !== "completed") throw new Error(`the timing ended as ${result.state}`);
  return { seconds: result.latency.p50 / 1000 / batch, samples: result.latency.samplesCount };
}

/** One round of timing, inside a worker: warm up, then sample with tinybench. */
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
const SAMPLING_SECONDS = 0.025;
/** Faster calls are batched up to this, thousands of times the clock's resolution and cost. */
const BATCH_SECONDS = 2e-4;

/**
 * V8 optimises a loop within a tenth of a second, but the code between loops only after a few thousand calls. Until
 * then that code adds some tens of microseconds, which matters in a call that is `short`.
 */
const JIT = { seconds: 0.15, calls: 8000, short: 1e-3 };
/** A warm-up runs in slices, for up to `gaining` seconds while each beats those before it, and never past `most`. */
const WARM_UP = { slice: 0.004, gain: 0.97, gaining: 0.1, most: 0.5 };

/** All the warming-up of this process. */
const practice = { seconds: 0, calls: 0, subject: "" };

/** Another kind of input may take a path through the code that was never compiled, so its loops are warmed afresh. */
export function practiseOn(subject: string): void {
  if (subject !== practice.subject) Object.assign(practice, { subject, seconds: 0 });
}

export function clock(): number {
  return performance.now() / 1000;
}

/**
 * Calls until the JIT and the caches are warm, and gives the time of a call. `expected` is from another process. A
 * `large` program, such as the solver, is compiled piece by piece, and gets the longest warm-up whatever it seems to gain.
 */
export function warmUp(call: () => void, expected: number, { large = false } = {}): number {
  if (expected >= SELF_WARMING_SECONDS) return expected;
  const start = clock();
  for (let best = Number.POSITIVE_INFINITY; ; ) {
    const sliceStart = clock();
    let calls = 0;
    for (; calls === 0 || clock() - sliceStart < WARM_UP.slice; calls++) call();
    const [slice, elapsed] = [clock() - sliceStart, clock() - start];
    practice.seconds += slice;
    practice.calls += calls;
    const gaining = slice / calls < WARM_UP.gain * best && elapsed < WARM_UP.gaining;
    best = Math.min(best, slice / calls);
    const compiled = practice.seconds >= JIT.seconds && (practice.calls >= JIT.calls || best >= JIT.short);
    if ((compiled && !gaining && !large) || elapsed >= WARM_UP.most) return best;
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
  const seconds = result.latency.p50 / 1000 / batch;
  // The expectation was spoilt by a pause or by compilation, so the batches were too short.
  if (seconds * batch < BATCH_SECONDS / 4) return sample(call, Math.max(seconds, expected / 1000));
  return { seconds, samples: result.latency.samplesCount };
}

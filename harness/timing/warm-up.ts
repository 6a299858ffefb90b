/** The calls that come before the timed ones. */
import { type Clock, SYSTEM_CLOCK } from "./clock.js";
import { warmProbe } from "./probe.js";

/** A call this long warms itself up: compilation is lost in it. */
export const SELF_WARMING_SECONDS = 2;

/**
 * V8 optimises a loop within a tenth of a second, but the code between loops only after a few thousand calls. Until
 * then that code adds some tens of microseconds, which matters in a call that is `short`.
 */
const JIT = { seconds: 0.15, calls: 8000, short: 1e-3 };
/** A large program, such as the solver, is compiled piece by piece, and goes on gaining for about this long. */
export const LARGE_PROGRAM_SECONDS = 2;
/** A warm-up runs in stretches, for up to `gaining` seconds while each beats those before it, and never past `most`. */
const WARM_UP = { stretch: 0.004, gain: 0.97, gaining: 0.1, most: 0.5 };

/** All the warming-up that one piece of code has had in this process. */
export class Practice {
  private seconds = 0;
  private calls = 0;
  private subject = "";

  constructor(
    private readonly large = false,
    private readonly clock: Pick<Clock, "now"> = SYSTEM_CLOCK,
  ) {}

  /** Another kind of input may take a path through the code that was never compiled, so its loops are warmed afresh. */
  turnTo(subject: string): void {
    if (subject !== this.subject) [this.subject, this.seconds] = [subject, 0];
  }

  /** Calls until the JIT and the caches are warm, and gives the time of a call. `expected` is from an earlier call. */
  warmUp(call: () => void, expected: number): number {
    warmProbe();
    if (expected >= SELF_WARMING_SECONDS) return expected;
    const start = this.clock.now();
    for (let best = Number.POSITIVE_INFINITY; ; ) {
      const stretchStart = this.clock.now();
      let calls = 0;
      for (; calls === 0 || this.clock.now() - stretchStart < WARM_UP.stretch; calls++) call();
      const [stretch, elapsed] = [this.clock.now() - stretchStart, this.clock.now() - start];
      this.seconds += stretch;
      this.calls += calls;
      const gaining = stretch / calls < WARM_UP.gain * best && elapsed < WARM_UP.gaining;
      best = Math.min(best, stretch / calls);
      const compiled = this.seconds >= JIT.seconds && (this.calls >= JIT.calls || best >= JIT.short);
      if (this.large && this.seconds < LARGE_PROGRAM_SECONDS) continue;
      if ((compiled && !gaining) || elapsed >= WARM_UP.most) return best;
    }
  }
}

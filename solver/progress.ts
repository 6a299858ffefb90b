import type { SolveCounts, SolveStatus } from "./result.js";

/** Ends a solve from wherever in it. */
export class Stop extends Error {
  constructor(
    readonly status: SolveStatus,
    reason: string,
  ) {
    super(reason);
  }
}

/** The counts, clocks and limits of one solve. */
export class Progress {
  readonly counts: { -readonly [Name in keyof SolveCounts]: number } = {
    outerIterations: 0,
    iterations: 0,
    systems: 0,
    indefiniteSystems: 0,
    cgIterations: 0,
    evaluations: 0,
  };
  strategySeconds = 0;
  private started = performance.now();

  constructor(
    private readonly maxIterations: number,
    private readonly timeLimit: number,
  ) {}

  get seconds(): number {
    return (performance.now() - this.started) / 1000;
  }

  /** Runs a caller's hook with the clock stopped. */
  untimed(hook: () => void): void {
    const before = performance.now();
    hook();
    this.started += performance.now() - before;
  }

  checkTime(): void {
    if (this.seconds > this.timeLimit) throw new Stop("time-limit", `the limit of ${this.timeLimit} s was reached`);
  }

  beginIteration(): void {
    this.checkTime();
    if (this.counts.iterations === this.maxIterations) {
      throw new Stop("iteration-limit", `the limit of ${this.maxIterations} trust-region iterations was reached`);
    }
    this.counts.iterations++;
  }
}

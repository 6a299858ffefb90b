/** 0.1 to the power 0.1: μ is a power of ten, so its fractional powers need no `Math.pow`. */
const TENTH_ROOT = 0.7943282347242815;
/** Below μ = 1e-15, AᵀA/μ would leave nothing of B in double precision. */
const MOST_REDUCTIONS = 14;
const LEAST_OMEGA = 1e-18;

/** LANCELOT's schedule (Conn, Gould and Toint, 1992) for the penalty μ and the tolerances of each subproblem. */
export class Schedule {
  mu = 0.1;
  /** The violation up to which the multipliers are updated. */
  eta = 0.1;
  /** How often μ has been reduced. */
  reductions = 0;
  private muRoot = TENTH_ROOT;
  private plannedOmega = 0.1;
  private leastOmega: number;

  constructor(tolerance: number) {
    this.leastOmega = tolerance / 10;
  }

  /** The projected gradient at which a subproblem is solved. It is not far below what the answer needs. */
  get omega(): number {
    return Math.max(this.plannedOmega, this.leastOmega);
  }

  get exhausted(): boolean {
    return this.reductions === MOST_REDUCTIONS;
  }

  /** After a multiplier update: η ← η μ^0.9 and ω ← ω μ. */
  tighten(): void {
    this.eta *= this.mu / this.muRoot;
    this.plannedOmega *= this.mu;
  }

  /** μ ← μ/10, η ← 0.126 μ^0.1 and ω ← μ. */
  reducePenalty(): void {
    this.reductions++;
    this.mu /= 10;
    this.muRoot *= TENTH_ROOT;
    this.eta = 0.126 * this.muRoot;
    this.plannedOmega = this.mu;
  }

  /** The answer is not stationary in the problem's own units, so the floor under ω gives way if it was in force. */
  demandMore(): void {
    if (this.plannedOmega <= this.leastOmega) this.leastOmega = Math.max(LEAST_OMEGA, this.leastOmega / 10);
  }
}

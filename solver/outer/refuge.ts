import type { Point } from "../problem/point.js";
import type { ScaledProblem } from "../problem/scaled-problem.js";
import { isFeasible } from "../verdicts/optimality.js";

/** Where a run goes back to when the objective has drawn it away from the constraints: its best feasible point. */
export class Refuge {
  x?: Float64Array;
  private f = Infinity;

  /** `seek` looks for a feasible point from these starts, and throws a `Stop` if that settles the solve. */
  constructor(
    private readonly problem: ScaledProblem,
    private readonly tolerance: number,
    private seek?: (starts: Float64Array[]) => Float64Array | undefined,
  ) {}

  consider(point: Point): void {
    if (point.f > this.f || !isFeasible(this.problem, point, this.tolerance)) return;
    [this.x, this.f] = [point.x.slice(), point.f];
  }

  /** If no feasible point has been met, one is sought, once. */
  find(starts: Float64Array[]): Float64Array | undefined {
    const { seek } = this;
    this.seek = undefined;
    this.x ??= seek?.(starts);
    return this.x;
  }
}

/** Iterative refinement (Wilkinson, Rounding Errors in Algebraic Processes, 1963), for every direct strategy. */
import { addScaled, normInfinity } from "../../linalg/operations/vectors.js";
import type { FormedEquations } from "../equations.js";

/** Solves with a factor of the equations' matrix, or of one near it. */
export interface Inverse {
  solve(b: Float64Array, out: Float64Array): Float64Array;
}

export interface RefinementOptions {
  /** The most sweeps. Each is a residual and a solve. */
  readonly most: number;
  /** The estimated relative error of p_x at which to stop. */
  readonly target?: number;
  /** The best rate of convergence that is believed. */
  readonly bestRate?: number;
  /** For a factor that may be far from the matrix, so that small corrections prove nothing. */
  readonly backwardError?: (z: Float64Array, residual: Float64Array) => number;
}

export interface Refinement {
  readonly stop: "converged" | "stalled" | "sweep-limit";
  readonly sweeps: number;
  /** 0 where it was not measured. */
  readonly backward: number;
  /** The forward error of p_x as the corrections predict it, or the weighted backward error if that is larger. */
  readonly error: number;
  /** The arithmetic of the residuals. */
  readonly flops: number;
}

const TARGET = 1e-13;
const BEST_RATE = 1e-4;
/** The weight of a backward error beside a forward error. */
const BACKWARD_WEIGHT = 100;
/** After so many sweeps, each must halve the error. */
const GRACE = 3;

const UNREFINED: Refinement = { stop: "sweep-limit", sweeps: 0, backward: 0, error: 1, flops: 0 };

/** Improves the solution `z` in place. */
export function refine(
  equations: Pick<FormedEquations, "nFree" | "residual">,
  inverse: Inverse,
  z: Float64Array,
  { most, target = TARGET, bestRate = BEST_RATE, backwardError }: RefinementOptions,
): Refinement {
  if (most === 0) return UNREFINED;
  const { nFree } = equations;
  const residual = equations.residual();
  const x = z.subarray(0, nFree);
  for (let sweeps = 0, change = 1, forward = 1, previous = Infinity; ; sweeps++) {
    const measured = backwardError && residual.at(z);
    const backward = measured ? backwardError(z, measured) : 0;
    const error = Math.max(BACKWARD_WEIGHT * backward, forward);
    const stalled = sweeps >= GRACE && !(error < previous / 2);
    const stop = error <= target ? "converged" : stalled ? "stalled" : sweeps >= most ? "sweep-limit" : undefined;
    if (stop) return { stop, sweeps, backward, error, flops: (sweeps + (measured ? 1 : 0)) * residual.flops };

    const excess = measured ?? residual.at(z);
    addScaled(z, -1, inverse.solve(excess, excess));
    const size = normInfinity(x);
    const latest = size < Infinity ? normInfinity(excess.subarray(0, nFree)) / size || 0 : Infinity;
    forward = latest * Math.min(1, Math.max(bestRate, latest / change || 0));
    change = latest;
    previous = error;
  }
}

/**
 * Preconditioned conjugate gradients (Hestenes and Stiefel, J. Res. Nat. Bur. Standards 49, 1952) from a zero start,
 * with an exit on a direction of non-positive curvature (Steihaug, SIAM J. Numer. Anal. 20, 1983).
 */
import { CG_SCALARS } from "../bindings.js";
import { setScaled } from "../operations/vectors.js";
import { kernels } from "../storage/kernels.js";
import { doubles } from "../storage/workspace.js";

const SCALARS = Object.keys(CG_SCALARS).length;
const SQUARED_NORM = CG_SCALARS.residualSquared / Float64Array.BYTES_PER_ELEMENT;

/** A symmetric matrix known by its products. Both vectors of `apply` are in the workspace. */
export interface Operator {
  readonly order: number;
  apply(x: Float64Array, out: Float64Array): void;
}

export interface CgOptions {
  /** Stop when the 2-norm of the updated residual is at most this. */
  readonly tolerance: number;
  readonly maxIterations: number;
  /** Applies the inverse of a positive definite approximation. */
  readonly preconditioner?: Operator;
  /** Told the residual's norm at the start and after each iteration. */
  readonly onResidual?: (norm: number) => void;
}

export interface CgResult {
  readonly stop: "converged" | "iteration-limit" | "negative-curvature" | "overflow";
  readonly x: Float64Array;
  /** The last search direction d. At a stop for curvature, dᵀAd ≤ 0. */
  readonly direction: Float64Array;
  /** Products with the operator. */
  readonly iterations: number;
}

/** Call it inside a workspace. The iterations allocate nothing. */
export function conjugateGradient(operator: Operator, b: Float64Array, options: CgOptions): CgResult {
  const { tolerance, maxIterations, preconditioner, onResidual } = options;
  const n = operator.order;
  const [x, d, q] = [doubles(n), doubles(n), doubles(n)];
  const r = setScaled(doubles(n), 1, b);
  const z = preconditioner ? doubles(n) : r;
  const scalars = doubles(SCALARS);
  const [atX, atD, atQ, atR, atZ, atScalars] = [x, d, q, r, z, scalars].map((array) => array.byteOffset | 0);
  scalars[SQUARED_NORM] = kernels.dot(atR, atR, n);

  const stopped = (stop: CgResult["stop"], iterations: number): CgResult => ({ stop, x, direction: d, iterations });
  for (let k = 0; ; k++) {
    const norm = Math.sqrt(scalars[SQUARED_NORM]);
    onResidual?.(norm);
    if (!(norm < Infinity)) return stopped("overflow", k);
    if (norm <= tolerance) return stopped("converged", k);
    if (k >= maxIterations) return stopped("iteration-limit", k);
    preconditioner?.apply(r, z);
    kernels.nextDirection(atScalars, n, atR, atZ, atD);
    operator.apply(d, q);
    if (!kernels.advanceAlong(atScalars, n, atD, atQ, atX, atR)) {
      return stopped(kernels.dot(atD, atQ, n) <= 0 ? "negative-curvature" : "overflow", k + 1);
    }
  }
}

/** The arithmetic of one iteration, the operator and the preconditioner aside. */
export function cgIterationFlops(order: number, preconditioned: boolean): number {
  return (preconditioned ? 12 : 10) * order;
}

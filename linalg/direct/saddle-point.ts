/**
 * The saddle-point matrix M = [ B  Aᵀ ]  on z = (x, w). B + AᵀA/δ is the Schur complement of its lower block.
 *                             [ A −δI ]
 */
import { border } from "../operations/assembly.js";
import { addMagnitudes } from "../operations/products.js";
import { normInfinity } from "../operations/vectors.js";
import type { KernelMatrix } from "../storage/kernel-matrix.js";
import type { SymmetricMatrix } from "../storage/sparse.js";
import { doubles } from "../storage/workspace.js";

export interface SaddlePoint {
  readonly matrix: SymmetricMatrix;
  /** The order of B. */
  readonly n: number;
  /** About the 1-norm of each row of M: of its part that multiplies x, and of its part that multiplies w. */
  readonly sizeOnX: Float64Array;
  readonly sizeOnW: Float64Array;
}

export function saddlePoint(B: KernelMatrix, A: KernelMatrix, delta: number): SaddlePoint {
  const n = B.rows;
  const [sizeOnX, sizeOnW] = [doubles(n + A.rows), doubles(n + A.rows).fill(delta, n)];
  const sizeOfB = sizeOnX.subarray(0, n);
  addMagnitudes(B, sizeOfB, sizeOfB);
  addMagnitudes(A, sizeOnX.subarray(n), sizeOnW.subarray(0, n));
  return { matrix: border(B, A, 1, -delta).toSparse(), n, sizeOnX, sizeOnW };
}

/**
 * The backward error of z, row by row. The two parts of z are measured apart: x can be of order δ where w is of
 * order 1, and it is x that must be right.
 */
export function backwardError(
  { n, sizeOnX, sizeOnW }: SaddlePoint,
  rhs: Float64Array,
  z: Float64Array,
  residual: Float64Array,
): number {
  const x = normInfinity(z.subarray(0, n));
  const w = normInfinity(z.subarray(n));
  let worst = 0;
  for (let i = 0; i < rhs.length; i++) {
    const size = Math.abs(residual[i]);
    const scale = sizeOnX[i] * x + sizeOnW[i] * w + Math.abs(rhs[i]);
    if (size > worst * scale) worst = size / scale;
  }
  return x + w + normInfinity(residual) < Infinity ? worst : Infinity;
}

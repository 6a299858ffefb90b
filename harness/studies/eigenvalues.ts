/** Eigenvalues of symmetric matrices: all of a small one, or the largest of an operator. */
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import type { Operator } from "../../linalg/iterative/cg.js";
import { type SymmetricMatrix, toDense } from "../../linalg/storage/sparse.js";
import { doubles, withWorkspace } from "../../linalg/storage/workspace.js";
import { seededRandom } from "../../problems/random.js";
import { dot } from "../../solver/problem/vectors.js";

/** The largest order that is given to the dense method. */
export const DENSE_ORDER = 300;
const LANCZOS_STEPS = 50;

function eigenvaluesOf(matrix: Matrix): number[] {
  return new EigenvalueDecomposition(matrix, { assumeSymmetric: true }).realEigenvalues.toSorted((a, b) => a - b);
}

/** Ascending. Nothing if the matrix has overflowed. */
export function denseEigenvalues(matrix: SymmetricMatrix): number[] | undefined {
  if (!matrix.value.every((value) => Number.isFinite(value * value))) return undefined;
  return eigenvaluesOf(new Matrix(toDense(matrix, { symmetric: true })));
}

/**
 * The largest Ritz value of Lanczos's method from a seeded random vector, or NaN on overflow. Lost orthogonality only
 * repeats Ritz values that have converged (Paige), so no basis is kept.
 */
export function largestEigenvalue({ order, apply }: Operator): number {
  return withWorkspace(() => {
    let [previous, v, w] = [doubles(order), doubles(order), doubles(order)];
    const random = seededRandom(0);
    for (let i = 0; i < order; i++) v[i] = random.uniform(-1, 1);
    const tridiagonal = Matrix.zeros(LANCZOS_STEPS, LANCZOS_STEPS);
    let beta = Math.sqrt(dot(v, v));
    let steps = 0;
    for (let exhausted = false; steps < LANCZOS_STEPS && !exhausted; steps++) {
      for (let i = 0; i < order; i++) v[i] /= beta;
      apply(v, w);
      const alpha = dot(v, w);
      for (let i = 0; i < order; i++) w[i] -= alpha * v[i] + beta * previous[i];
      tridiagonal.set(steps, steps, alpha);
      if (steps > 0) tridiagonal.set(steps, steps - 1, beta).set(steps - 1, steps, beta);
      beta = Math.sqrt(dot(w, w));
      if (!Number.isFinite(beta)) return NaN;
      exhausted = beta <= Number.EPSILON * Math.abs(alpha);
      [previous, v, w] = [v, w, previous];
    }
    return eigenvaluesOf(tridiagonal.subMatrix(0, steps - 1, 0, steps - 1))[steps - 1];
  });
}

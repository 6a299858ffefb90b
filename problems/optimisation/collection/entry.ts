/** What a built-in problem is, and the pieces that their definitions share. */
import type { SymmetricMatrix } from "../../../linalg/storage/sparse.js";
import { buildMatrix } from "../matrix-builder.js";
import type { LinearConstraints, Problem, QuadraticObjective } from "../problem.js";

export interface BuiltInProblem {
  readonly name: string;
  readonly description: string;
  readonly size: { readonly usual: number; readonly least: number; readonly even?: boolean };
  /** About how many entries the Jacobian has, so that a size too large is refused before it is built. */
  entries(size: number): number;
  /** Whether its data are random. */
  readonly seeded?: boolean;
  define(size: number, seed: number): Omit<Problem, "name">;
}

/** The M + 1 equally spaced points from a to b. */
export function grid(a: number, b: number, M: number): Float64Array {
  return new Float64Array(M + 1).map((_, i) => a + (i * (b - a)) / M);
}

/** f(x) = x[index]. */
export function coordinate(n: number, index: number): QuadraticObjective {
  const linear = new Float64Array(n);
  linear[index] = 1;
  return { linear };
}

export function diagonal(n: number, entry: (j: number) => number): SymmetricMatrix {
  return buildMatrix(n, n, (add) => {
    for (let j = 0; j < n; j++) add(j, j, entry(j));
  });
}

/** The bounds of c(x) ≤ 0. */
export function nonPositive(m: number): { lower: Float64Array; upper: Float64Array } {
  return { lower: new Float64Array(m).fill(-Infinity), upper: new Float64Array(m) };
}

/** The constraints aᵢᵀx + bᵢ ≤ 0, where `row` writes aᵢ over zeros and returns bᵢ. */
export function denseRows(m: number, n: number, row: (i: number, a: Float64Array) => number): LinearConstraints {
  const { lower, upper } = nonPositive(m);
  const a = new Float64Array(n);
  const matrix = buildMatrix(m, n, (add) => {
    for (let i = 0; i < m; i++) {
      upper[i] = 0 - row(i, a.fill(0));
      for (let j = 0; j < n; j++) if (a[j] !== 0) add(i, j, a[j]);
    }
  });
  return { matrix, lower, upper };
}

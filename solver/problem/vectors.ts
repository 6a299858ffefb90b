/** The few vector operations of the solver. */
import { addTermsTransposed } from "../../linalg/operations/entrywise.js";
import type { SparseMatrix, SymmetricMatrix } from "../../linalg/storage/sparse.js";

/** The fractional parts of its multiples pick positions in a vector evenly, whatever the pattern of its entries. */
const GOLDEN = 0.6180339887498949;

/** About `count` positions below `length`, evenly spread but with no period, since rows often alternate in kind. */
export function spread(length: number, count: number): number[] {
  if (length <= count) return Array.from({ length }, (_, k) => k);
  return Array.from({ length: count }, (_, k) => Math.floor(length * ((k * GOLDEN) % 1)));
}

export function clip(value: number, lower: number, upper: number): number {
  return Math.max(lower, Math.min(value, upper));
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** The infinity norm, which is NaN if any entry is. */
export function largest(vector: Float64Array): number {
  let norm = 0;
  for (let i = 0; i < vector.length; i++) {
    const size = Math.abs(vector[i]);
    if (size > norm) norm = size;
    else if (Number.isNaN(size)) return size;
  }
  return norm;
}

export function isFiniteVector(vector: Float64Array): boolean {
  return Number.isFinite(largest(vector));
}

/** Σ_j |a_ij x_j| for one row. */
export function rowTerms({ start, index, value }: SparseMatrix, i: number, x: Float64Array): number {
  let sum = 0;
  for (let p = start[i]; p < start[i + 1]; p++) sum += Math.abs(value[p] * x[index[p]]);
  return sum;
}

/** For a B whose every row ends with its diagonal entry. */
export function diagonalOf({ start, value }: SymmetricMatrix, j: number): number {
  return value[start[j + 1] - 1];
}

/** The largest size of an entry in one row, with the variables in these units. */
export function largestInRow({ start, index, value }: SparseMatrix, i: number, units: Float64Array): number {
  let most = 0;
  for (let p = start[i]; p < start[i + 1]; p++) most = Math.max(most, Math.abs(value[p]) * units[index[p]]);
  return most;
}

/** Adds |B||x| to `out`. */
export function addTermsSymmetric(B: SymmetricMatrix, x: Float64Array, out: Float64Array): void {
  addTermsTransposed(B, x, out);
  for (let i = 0; i < B.rows; i++) out[i] += rowTerms(B, i, x);
}

/** At least |x|ᵀ|B||x|, and at most twice that. */
export function quadraticTerms(B: SymmetricMatrix, x: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < B.rows; i++) if (x[i] !== 0) sum += Math.abs(x[i]) * rowTerms(B, i, x);
  return 2 * sum;
}

/** Checks of the vectors, matrices and Newton systems that a program hands in. Each throws an `InputError`. */
import type { SparseMatrix } from "../linalg/storage/sparse.js";
import { InputError } from "./input-error.js";
import type { NewtonSystem } from "./newton-system.js";

export function lengthOf(what: string, vector: ArrayLike<number>): number {
  if (typeof vector !== "object" || !Number.isInteger(vector?.length)) {
    throw new InputError(`${what} must be an array of numbers`);
  }
  return vector.length;
}

/** `open` is the one infinite value allowed. */
export function checkVector(what: string, vector: ArrayLike<number>, length: number, open = Number.NaN): void {
  if (lengthOf(what, vector) !== length) throw new InputError(`${what} has ${vector.length} values, not ${length}`);
  for (let i = 0; i < length; i++) {
    if (!Number.isFinite(vector[i]) && vector[i] !== open) {
      const allowed = Number.isNaN(open) ? "" : ` or ${open}`;
      throw new InputError(`${what}[${i}] is ${vector[i]}: it must be a finite number${allowed}`);
    }
  }
}

export function checkMatrix(what: string, matrix: SparseMatrix, rows: number, columns: number, lower: boolean): void {
  const { start, index, value } = matrix ?? {};
  if (!(start instanceof Int32Array && index instanceof Int32Array && value instanceof Float64Array)) {
    throw new InputError(`${what} must be a SparseMatrix: make one with fromDense or fromTriplets`);
  }
  if (matrix.rows !== rows || matrix.columns !== columns) {
    throw new InputError(`${what} is ${matrix.rows} × ${matrix.columns}, not ${rows} × ${columns}`);
  }
  if (start.length !== rows + 1 || start[0] !== 0 || start[rows] > Math.min(index.length, value.length)) {
    throw new InputError(`${what}.start does not match its rows and entries`);
  }
  for (let i = 0; i < rows; i++) {
    if (start[i + 1] < start[i]) throw new InputError(`${what}.start decreases at row ${i}`);
    for (let p = start[i], previous = -1; p < start[i + 1]; previous = index[p++]) {
      if (!(index[p] > previous && index[p] < columns)) {
        throw new InputError(`${what}: the columns of row ${i} must ascend from 0 to at most ${columns - 1}`);
      }
      if (lower && index[p] > i) {
        throw new InputError(`${what} has the entry (${i}, ${index[p]}) above the diagonal: give the lower triangle`);
      }
      if (!Number.isFinite(value[p])) throw new InputError(`${what}: the entry (${i}, ${index[p]}) is ${value[p]}`);
    }
  }
}

export function checkSystem({ B, A, g, multipliers, mu, activeX, activeY }: NewtonSystem): void {
  for (const [what, vector] of Object.entries({ g, multipliers })) {
    if (!(vector instanceof Float64Array)) throw new InputError(`${what} must be a Float64Array`);
    checkVector(what, vector, vector.length);
  }
  const [n, m] = [g.length, multipliers.length];
  checkMatrix("B", B, n, n, true);
  checkMatrix("A", A, m, n, false);
  checkMask("activeX", activeX, n);
  checkMask("activeY", activeY, m);
  if (!(Number.isFinite(mu) && mu > 0)) throw new InputError(`mu is ${mu}: it must be a positive number`);
}

function checkMask(what: string, mask: Uint8Array, length: number): void {
  if (!(mask instanceof Uint8Array && mask.length === length && mask.every((flag) => flag <= 1))) {
    throw new InputError(`${what} must be a Uint8Array of ${length} zeros and ones`);
  }
}

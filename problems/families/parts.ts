/** Pieces from which the families are built. */
import type { SparseMatrix, SymmetricMatrix } from "../../linalg/storage/sparse.js";
import type { Random } from "../random.js";

/** Appends an entry to the current row. Columns must ascend. */
export type Append = (column: number, value: number) => void;

/** Builds a matrix of at most `room` entries, one row after another. */
export function buildRows(
  rows: number,
  columns: number,
  room: number,
  fillRow: (row: number, append: Append) => void,
): SparseMatrix {
  const [start, index, value] = [new Int32Array(rows + 1), new Int32Array(room), new Float64Array(room)];
  let count = 0;
  const append: Append = (column, entry) => {
    index[count] = column;
    value[count++] = entry;
  };
  for (let i = 0; i < rows; i++) {
    fillRow(i, append);
    start[i + 1] = count;
  }
  if (count === room) return { rows, columns, start, index, value };
  return { rows, columns, start, index: index.slice(0, count), value: value.slice(0, count) };
}

/** Marks `count` of `length` places: one at random in each of `count` equal stretches. */
export function spreadMask(length: number, count: number, random: Random): Uint8Array {
  const mask = new Uint8Array(length);
  for (let k = 0, first = 0; k < count; k++) {
    const end = k === count - 1 ? length : Math.floor(((k + 1) * length) / count);
    mask[random.integer(first, end - 1)] = 1;
    first = end;
  }
  return mask;
}

/** Tridiagonal, with eigenvalues between 0.5 and 2.5 by Gershgorin's theorem. The identity would flatter CG on S. */
export function tridiagonalHessian(n: number, random: Random): SymmetricMatrix {
  return buildRows(n, n, 2 * n - 1, (i, append) => {
    if (i > 0) append(i - 1, random.uniform(-0.25, 0.25));
    append(i, random.uniform(1, 2));
  });
}

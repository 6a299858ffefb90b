import { Doubles, Ints, newDoubles, newInts } from "./arrays";
import { record, refuseEntries } from "./stack";

/**
 * Compressed sparse rows with ascending indices. Row i runs from `start[i]` to `end[i]`, so a selection of another
 * matrix's rows can share its entries.
 */
@unmanaged
export class Matrix {
  rows: i32;
  columns: i32;
  entries: i32;
  start: Ints;
  end: Ints;
  index: Ints;
  value: Doubles;
}

/** A matrix whose rows follow each other in `index` and `value`. */
export function matrixOver(rows: i32, columns: i32, start: Ints, index: Ints, value: Doubles): Matrix {
  const matrix = record<Matrix>();
  matrix.rows = rows;
  matrix.columns = columns;
  matrix.entries = start[rows];
  matrix.start = start;
  matrix.end = start.from(1);
  matrix.index = index;
  matrix.value = value;
  return matrix;
}

export function checkedCount(entries: f64): i32 {
  if (entries > f64(i32.MAX_VALUE)) refuseEntries(entries);
  return i32(entries);
}

/** Storage for a matrix. The caller fills it, `start[1..rows]` included. */
export function newMatrix(rows: i32, columns: i32, entries: i32): Matrix {
  const start = newInts(rows + 1);
  start[0] = 0;
  start[rows] = entries;
  return matrixOver(rows, columns, start, newInts(entries), newDoubles(entries));
}

/** The listed rows of `matrix`, sharing its entries, each without its last `trim` entries. */
export function shareRows(matrix: Matrix, list: Ints, count: i32, trim: i32): Matrix {
  const shared = record<Matrix>();
  const from = matrix.start;
  const to = matrix.end;
  const start = newInts(count);
  const end = newInts(count);
  let entries = 0;
  for (let k = 0; k < count; k++) {
    const first = from[list[k]];
    const last = to[list[k]] - trim;
    start[k] = first;
    end[k] = last;
    entries += last - first;
  }
  shared.rows = count;
  shared.columns = matrix.columns;
  shared.entries = entries;
  shared.start = start;
  shared.end = end;
  shared.index = matrix.index;
  shared.value = matrix.value;
  return shared;
}

/** Whether a lower triangle holds every entry. */
export function isFull(matrix: Matrix): bool {
  return i64(matrix.entries) === (i64(matrix.rows) * (matrix.rows + 1)) / 2;
}

export function isLowerTriangle(matrix: Matrix): bool {
  for (let i = 0, start = matrix.start, end = matrix.end, index = matrix.index; i < matrix.rows; i++) {
    if (end[i] > start[i] && index[end[i] - 1] > i) return false;
  }
  return matrix.rows === matrix.columns;
}

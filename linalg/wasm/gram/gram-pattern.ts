// The pattern of base + RᵀR, lower triangle, one row at a time (Gustavson, ACM TOMS 4, 1978).
import { filledInts, Ints, newDoubles, newInts } from "../storage/arrays";
import { Matrix, matrixOver } from "../storage/matrix";
import { release, stackTop } from "../storage/stack";
import { Bundles } from "./bundles";

/** The sum's matrix, with every diagonal entry present and its values unset. */
export function gramPattern(base: Matrix, rows: Matrix, bundles: Bundles): Matrix {
  const n = base.rows;
  const baseIndex = base.index;
  const rowIndex = rows.index;
  const rowStart = rows.start;
  const firstRow = bundles.firstRow;
  const bundle = bundles.bundle;
  const offset = bundles.offset;
  const start = newInts(n + 1);
  const seenIn = filledInts(n, -1);
  // The indices grow at the top of the stack, since their number is not known beforehand.
  let index = changetype<Ints>(stackTop());
  let entries = 0;
  let capacity = 0;
  start[0] = 0;
  for (let i = 0; i < n; i++) {
    if (entries + i >= capacity) {
      capacity = entries + n + (entries >> 3);
      release(changetype<usize>(index));
      const grown = newInts(capacity);
      if (grown !== index) grown.copy(index, entries);
      index = grown;
    }
    const row = index.from(entries);
    let length = base.end[i] - base.start[i];
    row.copy(baseIndex.from(base.start[i]), length);
    if (length > 0 && row[length - 1] === i) length--;
    const inBase = length;
    for (let q = 0; q < length; q++) seenIn[row[q]] = i;
    for (let s = bundles.start[i], last = bundles.start[i + 1]; s < last && length < i; s++) {
      const pattern = rowIndex.from(rowStart[firstRow[bundle[s]]]);
      for (let q = 0, before = offset[s]; q < before; q++) {
        const j = pattern[q];
        if (seenIn[j] === i) continue;
        seenIn[j] = i;
        row[length++] = j;
      }
    }
    if (length > inBase) sortRow(row, length, i, seenIn);
    row[length] = i;
    entries += length + 1;
    start[i + 1] = entries;
  }
  release(changetype<usize>(index));
  newInts(entries);
  return matrixOver(n, n, start, index, newDoubles(entries));
}

/** Sorts the off-diagonal indices of row i: by reading the marks where they are plentiful, else by Shell's method. */
function sortRow(row: Ints, length: i32, i: i32, seenIn: Ints): void {
  if (length > i >> 4) {
    for (let j = 0, q = 0; q < length; j++) {
      row[q] = j;
      q += i32(seenIn[j] === i);
    }
    return;
  }
  let gap = 1;
  while (gap < length / 9) gap = 3 * gap + 1;
  for (; gap > 0; gap /= 3) {
    for (let p = gap; p < length; p++) {
      const j = row[p];
      let q = p;
      for (; q >= gap && row[q - gap] > j; q -= gap) row[q] = row[q - gap];
      row[q] = j;
    }
  }
}

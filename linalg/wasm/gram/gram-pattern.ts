// The pattern of base + RᵀR, lower triangle, one row at a time (Gustavson, ACM TOMS 4, 1978).
import { filledInts, Ints, newDoubles, newInts } from "../storage/arrays";
import { Matrix, matrixOver } from "../storage/matrix";
import { release, stackTop } from "../storage/stack";
import { Bundles } from "./bundles";

/** Reading 16 marks costs about as much as sorting costs for one entry, and is wasted where they are this much apart. */
const WIDEST_GAP = 64;

/** The sum's matrix, with every diagonal entry present and its values unset. */
export function gramPattern(base: Matrix, rows: Matrix, bundles: Bundles): Matrix {
  const n = base.rows;
  const start = newInts(n + 1);
  const marks = changetype<usize>(filledInts((n >> 2) + 5, 0));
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
    const length = listRow(base, rows.index, bundles, i, marks, row);
    row[length] = i;
    entries += length + 1;
    start[i + 1] = entries;
  }
  release(changetype<usize>(index));
  newInts(entries);
  return matrixOver(n, n, start, index, newDoubles(entries));
}

/** Lists the columns of row i before the diagonal, in order. `marks` has a byte for each column, 0 before and after. */
function listRow(base: Matrix, index: Ints, bundles: Bundles, i: i32, marks: usize, row: Ints): i32 {
  const own = base.index.from(base.start[i]);
  let length = base.end[i] - base.start[i];
  if (length > 0 && own[length - 1] === i) length--;
  const from = bundles.from;
  const offset = bundles.offset;
  const first = bundles.start[i];
  const last = bundles.start[i + 1];
  let lowest = length > 0 ? own[0] : i;
  let terms: i64 = 0;
  // Once the marks are sure to be read, there is no need to look further.
  for (let s = first; s < last; s++) {
    if (offset[s] === i) return listAll(row, i);
    terms += offset[s];
    lowest = min(lowest, index[from[s]]);
    if (WIDEST_GAP * terms > i) {
      lowest = 0;
      break;
    }
  }
  if (terms === 0) {
    row.copy(own, length);
    return length;
  }
  for (let q = 0; q < length; q++) store<i8>(marks + own[q], -1);
  if (WIDEST_GAP * (terms + length) > i - lowest) {
    for (let s = first; s < last; s++) {
      for (let at = index.from(from[s]), end = at.from(offset[s]); at.isBefore(end); at = at.from(1)) {
        store<i8>(marks + at[0], -1);
      }
    }
    return takeMarked(marks, lowest, i, row);
  }
  row.copy(own, length);
  for (let s = first; s < last; s++) {
    for (let at = index.from(from[s]), end = at.from(offset[s]); at.isBefore(end); at = at.from(1)) {
      const j = at[0];
      row[length] = j;
      length += 1 + load<i8>(marks + j);
      store<i8>(marks + j, -1);
    }
  }
  for (let q = 0; q < length; q++) store<i8>(marks + row[q], 0);
  sort(row, length);
  return length;
}

function listAll(row: Ints, length: i32): i32 {
  for (let j = 0; j < length; j++) row[j] = j;
  return length;
}

/** Lists and clears the marks between two columns. */
function takeMarked(marks: usize, from: i32, to: i32, row: Ints): i32 {
  let top = row;
  for (let j = from; j < to; j += 16) {
    let bits = i8x16.bitmask(v128.load(marks + j));
    v128.store(marks + j, i8x16.splat(0));
    for (; bits !== 0; bits &= bits - 1, top = top.from(1)) top[0] = j + ctz(bits);
  }
  return top.after(row);
}

/** Shell's method. */
function sort(row: Ints, length: i32): void {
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

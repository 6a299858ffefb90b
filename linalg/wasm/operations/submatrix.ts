// Cutting matrices by masks, and bordering them.
import { Doubles, filledInts, Ints, newInts } from "../storage/arrays";
import { checkedCount, Matrix, newMatrix } from "../storage/matrix";

/** Bit k is set where byte `at + k` of the mask equals `flag`, for up to 16 bytes before `length`. */
function matches(mask: usize, at: i32, length: i32, flag: i32): i32 {
  const bits = i8x16.bitmask(i8x16.eq(v128.load(mask + usize(at)), i8x16.splat(i8(flag))));
  return length - at >= 16 ? bits : bits & ((1 << (length - at)) - 1);
}

export function countFlagged(mask: usize, length: i32, flag: i32): i32 {
  let count = 0;
  for (let at = 0; at < length; at += 16) count += popcnt(matches(mask, at, length, flag));
  return count;
}

/** The `count` positions at which the mask equals `flag`. */
export function listFlagged(mask: usize, length: i32, flag: i32, count: i32): Ints {
  const list = newInts(count);
  for (let at = 0, k = 0; k < count; at += 16) {
    for (let bits = matches(mask, at, length, flag); bits !== 0; bits &= bits - 1) list[k++] = at + ctz(bits);
  }
  return list;
}

/** A copy of `matrix` with the listed columns alone, renumbered from 0. */
export function keepColumns(matrix: Matrix, list: Ints, count: i32): Matrix {
  const start = matrix.start;
  const end = matrix.end;
  const index = matrix.index;
  const value = matrix.value;
  const renumbered = filledInts(matrix.columns, -1);
  for (let k = 0; k < count; k++) renumbered[list[k]] = k;

  let entries = 0;
  for (let i = 0; i < matrix.rows; i++) {
    if (end[i] - start[i] === matrix.columns) entries += count;
    else for (let p = start[i], last = end[i]; p < last; p++) entries += i32(renumbered[index[p]] >= 0);
  }
  const cut = newMatrix(matrix.rows, count, entries);
  const cutIndex = cut.index;
  const cutValue = cut.value;
  for (let i = 0, q = 0; i < matrix.rows; i++) {
    for (let p = start[i], last = end[i]; p < last; p++) {
      const j = renumbered[index[p]];
      if (j < 0) continue;
      cutIndex[q] = j;
      cutValue[q++] = value[p];
    }
    cut.end[i] = q;
  }
  return cut;
}

/** The lower triangle of [ corner, scale·rowsᵀ; scale·rows, diagonal·I ]. `corner` shares no rows. */
export function border(corner: Matrix, rows: Matrix, scale: f64, diagonal: f64): Matrix {
  const n = corner.rows;
  const order = n + rows.rows;
  const matrix = newMatrix(order, order, checkedCount(f64(corner.entries) + f64(rows.entries) + f64(rows.rows)));
  const index = matrix.index;
  const value = matrix.value;
  const end = matrix.end;
  end.copy(corner.end, n);
  index.copy(corner.index, corner.entries);
  value.setScaled(1, corner.value, corner.entries);
  const rowStart = rows.start;
  const rowEnd = rows.end;
  const rowIndex = rows.index;
  const rowValue = rows.value;
  for (let i = n, q = corner.entries; i < order; i++) {
    const p = rowStart[i - n];
    const length = rowEnd[i - n] - p;
    index.from(q).copy(rowIndex.from(p), length);
    value.from(q).setScaled(scale, rowValue.from(p), length);
    q += length;
    index[q] = i;
    value[q++] = diagonal;
    end[i] = q;
  }
  return matrix;
}

/** out[k] = scale · x[list[k]] */
export function gather(x: Doubles, list: Ints, count: i32, scale: f64, out: Doubles): void {
  for (let k = 0; k < count; k++) out[k] = scale * x[list[k]];
}

/** out[list[k]] = x[k] */
export function scatter(x: Doubles, list: Ints, count: i32, out: Doubles): void {
  for (let k = 0; k < count; k++) out[list[k]] = x[k];
}

// A matrix with few columns, held densely in strips of eight rows, each strip by columns. A product then works on eight
// rows at once, reads no index, and has no sum across lanes for each row.

import { BLOCK } from "../operations/lanes";
import { multiply } from "../operations/products";
import { addProduct, Doubles, Ints, newDoubles, sumLanes } from "../storage/arrays";
import { Matrix, matrixOver } from "../storage/matrix";
import { release, stackTop } from "../storage/stack";

/** The part of a vector that goes with a last strip of fewer than eight rows. */
const LAST = changetype<Doubles>(memory.data(64, 16));

export function packStrips(A: Matrix, strips: Doubles): void {
  const m = A.rows;
  const n = A.columns;
  const start = A.start;
  const end = A.end;
  const index = A.index;
  const value = A.value;
  for (let first = 0; first < m; first += 8) {
    const strip = strips.from(first * n);
    const rows = min(8, m - first);
    if (end[first + rows - 1] - start[first] < 8 * n) strip.fill(0, 8 * n);
    for (let k = 0; k < rows; k++) {
      for (let p = start[first + k], to = end[first + k]; p < to; p++) strip[8 * index[p] + k] = value[p];
    }
  }
}

/** out = A x */
export function multiplyStrips(strips: Doubles, m: i32, n: i32, x: Doubles, out: Doubles): void {
  for (let first = 0, column = strips; first < m; first += 8) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let j = 0; j < n; j++, column = column.from(8)) {
      const xj = f64x2.splat(x[j]);
      const at = changetype<usize>(column);
      a = addProduct(a, v128.load(at), xj);
      b = addProduct(b, v128.load(at, 16), xj);
      c = addProduct(c, v128.load(at, 32), xj);
      d = addProduct(d, v128.load(at, 48), xj);
    }
    const to = changetype<usize>(first + 8 <= m ? out.from(first) : LAST);
    v128.store(to, a);
    v128.store(to, b, 16);
    v128.store(to, c, 32);
    v128.store(to, d, 48);
  }
  for (let i = m & ~7; i < m; i++) out[i] = LAST[i & 7];
}

/** out = A x in the listed blocks of rows, from `strips` if there are any. */
export function multiplyBlocks(A: Matrix, strips: Doubles, x: Doubles, out: Doubles, blocks: Ints, count: i32): void {
  const mark = stackTop();
  for (let k = 0; k < count; k++) {
    const first = blocks[k] * BLOCK;
    const rows = min(BLOCK, A.rows - first);
    if (changetype<usize>(strips) !== 0)
      multiplyStrips(strips.from(first * A.columns), rows, A.columns, x, out.from(first));
    else multiply(matrixOver(rows, A.columns, A.start.from(first), A.index, A.value), x, out.from(first));
    release(mark);
  }
}

/** out = Aᵀy, where y is zero outside the listed blocks. Strips where y is zero are not read. */
export function multiplyStripsTransposed(
  strips: Doubles,
  m: i32,
  n: i32,
  y: Doubles,
  out: Doubles,
  blocks: Ints,
  count: i32,
): void {
  const mark = stackTop();
  const sums = newDoubles(2 * n);
  sums.fill(0, 2 * n);
  LAST.fill(0, 8);
  for (let i = m & ~7; i < m; i++) LAST[i & 7] = y[i];
  for (let k = 0; k < count; k++) {
    for (let first = blocks[k] * BLOCK, end = min(m, first + BLOCK); first < end; first += 8) {
      const from = changetype<usize>(first + 8 <= m ? y.from(first) : LAST);
      const a = v128.load(from);
      const b = v128.load(from, 16);
      const c = v128.load(from, 32);
      const d = v128.load(from, 48);
      if (!v128.any_true(v128.or(v128.or(a, b), v128.or(c, d)))) continue;
      for (let j = 0, column = strips.from(first * n); j < n; j++, column = column.from(8)) {
        const at = changetype<usize>(column);
        const ab = addProduct(f64x2.mul(a, v128.load(at)), b, v128.load(at, 16));
        const cd = addProduct(f64x2.mul(c, v128.load(at, 32)), d, v128.load(at, 48));
        sums.addPair(2 * j, f64x2.add(ab, cd));
      }
    }
  }
  for (let j = 0; j < n; j++) out[j] = sumLanes(sums.pair(2 * j));
  release(mark);
}

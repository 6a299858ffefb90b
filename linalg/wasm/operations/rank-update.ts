// SYRK and GEMM as one operation, C += X W Xᵀ with W diagonal, in tiles of 4 × 4 that stay in registers.
// After Goto and van de Geijn, "Anatomy of high-performance matrix multiplication", ACM TOMS 34 (2008).
import { addProduct, Doubles, Ints, identity, newDoubles } from "../storage/arrays";
import { record } from "../storage/stack";

/** The most columns of X in one update. */
export const MAX_DEPTH = 128;
/** The rows of X W that are kept in the second-level cache while the rows of X pass by. */
const COLUMN_BLOCK = 128;

/** The rows of X that stay in the first-level cache while those of X W pass by. */
const ROW_BLOCK = 16;
/** Packing them is repaid from this many columns of the target on. */
const PACKED_FROM = 24;
const PACKED = changetype<Doubles>(memory.data(8 * ROW_BLOCK * (MAX_DEPTH + 1), 64));

/** The distance between strips of four packed rows. It is never a large power of two, which would defeat the cache. */
export function stripPitch(depth: i32): i32 {
  return 4 * (depth | 1);
}

export function newStrips(rows: i32, depth: i32): Doubles {
  return newDoubles(((rows + 3) >> 2) * stripPitch(depth));
}

/** Stores `scale` times the first `rows` entries of `column` as column k of a matrix packed in strips. */
export function packColumn(strips: Doubles, pitch: i32, k: i32, column: Doubles, scale: f64, rows: i32): void {
  const scales = f64x2.splat(scale);
  let out = strips.from(4 * k);
  let i = 0;
  for (; i + 3 < rows; i += 4) {
    out.setPair(0, f64x2.mul(scales, column.pair(i)));
    out.setPair(2, f64x2.mul(scales, column.pair(i + 2)));
    out = out.from(pitch);
  }
  if (i === rows) return;
  out.setPair(0, f64x2.mul(scales, f64x2(column[i], i + 1 < rows ? column[i + 1] : 0)));
  out.setPair(2, f64x2.mul(scales, f64x2(i + 2 < rows ? column[i + 2] : 0, 0)));
}

@unmanaged
export class RankUpdate {
  /** X, which is read where it lies: its entry (4s + i, k) is at `s · leftPitch + k · leftStep + i`. */
  left: Doubles;
  leftPitch: i32;
  leftStep: i32;
  /** The leading rows of X W, packed in strips. */
  right: Doubles;
  /** 0, 1, 2, …: the `place` of a target whose rows are those of X. */
  inOrder: Ints;

  static create(maxRows: i32, maxColumns: i32, maxDepth: i32): RankUpdate {
    const update = record<RankUpdate>();
    update.right = newStrips(maxColumns, maxDepth);
    update.inOrder = identity(maxRows);
    return update;
  }

  /** Takes X from columns `stride` apart, and W = −diag(d). */
  takeColumns(X: Doubles, stride: i32, d: Doubles, columns: i32, depth: i32): void {
    this.left = X;
    this.leftPitch = 4;
    this.leftStep = stride;
    const pitch = stripPitch(depth);
    for (let k = 0; k < depth; k++) packColumn(this.right, pitch, k, X.from(k * stride), -d[k], columns);
  }

  /**
   * Adds entry (i, j) of X W Xᵀ to `target[place[i] + stride · place[j]]`, for i ≥ j, or for i ≤ j if `upper`.
   * Entries just across the diagonal are written too, so the target must hold both triangles.
   */
  apply(target: Doubles, stride: i32, place: Ints, rows: i32, columns: i32, depth: i32, upper: bool): void {
    const pitch = stripPitch(depth);
    // A shallow X fits the cache whole.
    const rowBlock = depth > 8 ? ROW_BLOCK : rows;
    for (let block = 0; block < columns; block += COLUMN_BLOCK) {
      const blockEnd = min(columns, block + COLUMN_BLOCK);
      for (let i = upper ? 0 : block, last = upper ? blockEnd : rows; i < last; i += rowBlock) {
        const height = min(rowBlock, last - i);
        const from = upper ? max(block, i) : block;
        const to = upper ? blockEnd : min(blockEnd, i + height);
        let left = this.left.from((i >> 2) * this.leftPitch);
        let leftPitch = this.leftPitch;
        let step = this.leftStep;
        if (height === ROW_BLOCK && step !== 4 && to - from >= PACKED_FROM) {
          packRows(left, step, depth);
          left = PACKED;
          leftPitch = pitch;
          step = 4;
        }
        for (let j = from; j < to; j += 4) {
          const skipped = upper ? 0 : max(0, j - i);
          Tiles.add(
            left.from((skipped >> 2) * leftPitch),
            leftPitch,
            step,
            this.right.from((j >> 2) * pitch),
            depth,
            target,
            stride,
            place.from(i + skipped),
            (upper ? min(height, j + 4 - i) : height) - skipped,
            place.from(j),
            columns - j,
          );
        }
      }
    }
  }
}

/** Copies a block of adjacent rows into PACKED. */
function packRows(X: Doubles, step: i32, depth: i32): void {
  const pitch = stripPitch(depth);
  for (let k = 0, column = X; k < depth; k++, column = column.from(step)) {
    for (let i = 0, out = PACKED.from(4 * k); i < ROW_BLOCK; i += 4, out = out.from(pitch)) {
      out.setPair(0, column.pair(i));
      out.setPair(2, column.pair(i + 2));
    }
  }
}

@unmanaged
class Tiles {
  /**
   * Adds the product of each strip of `left` with the strip `right` to the listed rows and up to four columns of `target`.
   * It is inlined because V8 unrolls a loop further the deeper it is nested.
   */
  @inline static add(
    left: Doubles,
    pitch: i32,
    step: i32,
    right: Doubles,
    depth: i32,
    target: Doubles,
    stride: i32,
    rows: Ints,
    height: i32,
    columns: Ints,
    width: i32,
  ): void {
    const column0 = target.from(stride * columns[0]);
    const column1 = target.from(stride * columns[1]);
    const column2 = target.from(stride * columns[2]);
    const column3 = target.from(stride * columns[3]);
    const stepBytes = usize(step) << 3;
    const end = changetype<usize>(right) + (usize(depth) << 5);
    for (let i = 0, strip = left; i < height; i += 4, strip = strip.from(pitch)) {
      let a = changetype<usize>(strip);
      let b = changetype<usize>(right);
      let low0 = f64x2.splat(0);
      let low1 = low0;
      let low2 = low0;
      let low3 = low0;
      let high0 = low0;
      let high1 = low0;
      let high2 = low0;
      let high3 = low0;
      do {
        const low = v128.load(a);
        const high = v128.load(a, 16);
        let scale = v128.load64_splat(b);
        low0 = addProduct(low0, low, scale);
        high0 = addProduct(high0, high, scale);
        scale = v128.load64_splat(b, 8);
        low1 = addProduct(low1, low, scale);
        high1 = addProduct(high1, high, scale);
        scale = v128.load64_splat(b, 16);
        low2 = addProduct(low2, low, scale);
        high2 = addProduct(high2, high, scale);
        scale = v128.load64_splat(b, 24);
        low3 = addProduct(low3, low, scale);
        high3 = addProduct(high3, high, scale);
        a += stepBytes;
        b += 32;
      } while (b < end);
      const own = rows.from(i);
      const row0 = own[0];
      if (i + 3 < height && own[3] === row0 + 3) {
        column0.from(row0).addFour(low0, high0);
        if (width > 1) column1.from(row0).addFour(low1, high1);
        if (width > 2) column2.from(row0).addFour(low2, high2);
        if (width > 3) column3.from(row0).addFour(low3, high3);
        continue;
      }
      const row1 = select(own[1], row0, i + 1 < height);
      const row2 = select(own[2], row0, i + 2 < height);
      const row3 = select(own[3], row0, i + 3 < height);
      Tiles.scatter(column0, row0, row1, row2, row3, low0, high0);
      if (width > 1) Tiles.scatter(column1, row0, row1, row2, row3, low1, high1);
      if (width > 2) Tiles.scatter(column2, row0, row1, row2, row3, low2, high2);
      if (width > 3) Tiles.scatter(column3, row0, row1, row2, row3, low3, high3);
    }
  }

  /** Adds four values to four elements. Any but the first may be given as the first, and is then left out. */
  @inline static scatter(column: Doubles, i0: i32, i1: i32, i2: i32, i3: i32, low: v128, high: v128): void {
    const first = column[i0];
    column.add(i3, f64x2.extract_lane(high, 1));
    column.add(i2, f64x2.extract_lane(high, 0));
    column.add(i1, f64x2.extract_lane(low, 1));
    column[i0] = first + f64x2.extract_lane(low, 0);
  }
}

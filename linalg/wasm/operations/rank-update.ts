// SYRK and GEMM as one operation, C += X W Xᵀ with W diagonal, in tiles of 4 × 4 that stay in registers.
// After Goto and van de Geijn, "Anatomy of high-performance matrix multiplication", ACM TOMS 34 (2008).
import { addProduct, Doubles, Ints, identity, newDoubles } from "../storage/arrays";
import { record } from "../storage/stack";

/** The most columns of X in one update: four rows of X then fit the first-level cache. */
export const MAX_DEPTH = 128;
/** The rows of X W that are kept in the second-level cache while the rows of X pass by. */
const COLUMN_BLOCK = 128;

const TILE = changetype<Doubles>(memory.data(128, 16));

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
  left!: Doubles;
  leftPitch: i32;
  leftStep: i32;
  /** The leading rows of X W, packed in strips. */
  right!: Doubles;
  /** 0, 1, 2, …: the `place` of a target whose rows are those of X. */
  inOrder!: Ints;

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
    for (let block = 0; block < columns; block += COLUMN_BLOCK) {
      const blockEnd = min(columns, block + COLUMN_BLOCK);
      for (let i = upper ? 0 : block, last = upper ? blockEnd : rows; i < last; i += 4) {
        const left = this.left.from((i >> 2) * this.leftPitch);
        const height = min(4, rows - i);
        const contiguous = height === 4 && place[i + 3] === place[i] + 3;
        for (let j = upper ? max(block, i) : block, to = upper ? blockEnd : min(blockEnd, i + 4); j < to; j += 4) {
          const right = this.right.from((j >> 2) * pitch);
          const width = min(4, columns - j);
          const whole = contiguous && width === 4;
          multiplyTile(left, this.leftStep, right, depth, whole, target.from(place[i]), stride, place.from(j));
          if (!whole) addTile(target, stride, place.from(i), place.from(j), height, width);
        }
      }
    }
  }
}

/** The 4 × 4 product of two strips. It is added to the columns `place[0..3]` of `target` if `whole`, else left in TILE. */
function multiplyTile(
  left: Doubles,
  step: i32,
  right: Doubles,
  depth: i32,
  whole: bool,
  target: Doubles,
  stride: i32,
  place: Ints,
): void {
  let a = changetype<usize>(left);
  let b = changetype<usize>(right);
  const end = b + (usize(depth) << 5);
  const stepBytes = usize(step) << 3;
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
  if (whole) {
    target.from(stride * place[0]).addFour(low0, high0);
    target.from(stride * place[1]).addFour(low1, high1);
    target.from(stride * place[2]).addFour(low2, high2);
    target.from(stride * place[3]).addFour(low3, high3);
    return;
  }
  TILE.setPair(0, low0);
  TILE.setPair(2, high0);
  TILE.setPair(4, low1);
  TILE.setPair(6, high1);
  TILE.setPair(8, low2);
  TILE.setPair(10, high2);
  TILE.setPair(12, low3);
  TILE.setPair(14, high3);
}

function addTile(target: Doubles, stride: i32, rowPlace: Ints, columnPlace: Ints, height: i32, width: i32): void {
  for (let i = 0; i < height; i++) {
    const row = target.from(rowPlace[i]);
    for (let j = 0; j < width; j++) row.add(stride * columnPlace[j], TILE[4 * j + i]);
  }
}

// SYRK and GEMM as one operation, C += X W Xᵀ with W diagonal, on operands packed in strips of four rows.
// After Goto and van de Geijn, "Anatomy of high-performance matrix multiplication", ACM TOMS 34 (2008).
import { addProduct, Doubles, Ints, identity, newDoubles } from "./arrays";
import { record } from "./stack";

/** The most columns of X in one update: a strip of each operand then fits the first-level cache. */
export const MAX_DEPTH = 128;
/** The rows of X that are kept in the second-level cache while the strips of X W pass by. */
const ROW_BLOCK = 192;

const TILE = changetype<Doubles>(memory.data(128, 16));

export function roundUpToStrip(rows: i32): i32 {
  return (rows + 3) & ~3;
}

@unmanaged
export class RankUpdate {
  /** X. Its entry (i, k) is at (i − i mod 4) · depth + 4k + i mod 4. */
  left!: Doubles;
  /** The leading rows of X W, in the same layout. */
  right!: Doubles;
  /** 0, 1, 2, …: the `place` of a target whose rows are those of X. */
  inOrder!: Ints;

  static create(maxRows: i32, maxColumns: i32, maxDepth: i32): RankUpdate {
    const update = record<RankUpdate>();
    update.left = newDoubles(roundUpToStrip(maxRows) * maxDepth);
    update.right = newDoubles(roundUpToStrip(maxColumns) * maxDepth);
    update.inOrder = identity(maxRows);
    return update;
  }

  /** Packs `column` as column k of X, and its first `columns` entries times `weight` as column k of X W. */
  @inline pack(k: i32, depth: i32, column: Doubles, weight: f64, rows: i32, columns: i32): void {
    const left = this.left.from(4 * k);
    const right = this.right.from(4 * k);
    const weights = f64x2.splat(weight);
    let i = 0;
    for (; i + 3 < rows; i += 4) {
      const low = column.pair(i);
      const high = column.pair(i + 2);
      left.setPair(i * depth, low);
      left.setPair(i * depth + 2, high);
      if (i >= columns) continue;
      right.setPair(i * depth, f64x2.mul(weights, low));
      right.setPair(i * depth + 2, f64x2.mul(weights, high));
    }
    if (i < rows) {
      const low = f64x2(column[i], i + 1 < rows ? column[i + 1] : 0);
      const high = f64x2(i + 2 < rows ? column[i + 2] : 0, 0);
      left.setPair(i * depth, low);
      left.setPair(i * depth + 2, high);
      if (i < columns) {
        right.setPair(i * depth, f64x2.mul(weights, low));
        right.setPair(i * depth + 2, f64x2.mul(weights, high));
      }
    }
  }

  /**
   * Adds entry (i, j) of X W Xᵀ to `target[place[i] + stride · place[j]]`, for i ≥ j, or for i ≤ j if `upper`.
   * Entries just across the diagonal are written too, so the target must hold both triangles.
   */
  apply(target: Doubles, stride: i32, place: Ints, rows: i32, columns: i32, depth: i32, upper: bool): void {
    const left = this.left;
    const right = this.right;
    for (let block = 0; block < rows; block += ROW_BLOCK) {
      const blockEnd = min(rows, block + ROW_BLOCK);
      for (let j = 0; j < columns; j += 4) {
        const last = upper ? min(blockEnd, j + 4) : blockEnd;
        const width = min(4, columns - j);
        for (let i = upper ? block : max(block, j); i < last; i += 4) {
          multiplyStrips(left.from(i * depth), right.from(j * depth), depth);
          addTile(target, stride, place.from(i), place.from(j), min(4, rows - i), width);
        }
      }
    }
  }
}

/** TILE = the 4 × 4 product of two strips, held in eight registers throughout. */
function multiplyStrips(left: Doubles, right: Doubles, depth: i32): void {
  let a = changetype<usize>(left);
  let b = changetype<usize>(right);
  const end = a + (usize(depth) << 5);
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
    a += 32;
    b += 32;
  } while (a < end);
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
  const top = rowPlace[0];
  if (height === 4 && rowPlace[3] === top + 3) {
    for (let j = 0; j < width; j++) {
      const column = target.from(top + stride * columnPlace[j]);
      column.addPair(0, TILE.pair(4 * j));
      column.addPair(2, TILE.pair(4 * j + 2));
    }
  } else {
    for (let j = 0; j < width; j++) {
      const column = target.from(stride * columnPlace[j]);
      for (let i = 0; i < height; i++) column.add(rowPlace[i], TILE[4 * j + i]);
    }
  }
}

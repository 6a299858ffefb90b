// L D Lᵀ of a dense column-major panel: the Cholesky of its top block and the TRSM of the rows below, in one recursion
// whose work is nearly all rank updates.

import { largerLane } from "../operations/lanes";
import { RankUpdate } from "../operations/rank-update";
import { addProduct, Doubles } from "../storage/arrays";
import { Pivots } from "./pivots";

/** Fills a panel from row and column `first` on of a full lower triangle that is stored by rows. */
export function copyFromTriangle(triangle: Doubles, first: i32, panel: Doubles, height: i32, width: i32): void {
  for (let j = 1; j < width; j++) panel.from(j * height).fill(0, j);
  let row = triangle.from(i32((i64(first) * (first + 1)) >> 1) + first);
  let i = 0;
  for (; i + 1 < height; i += 2) {
    const below = row.from(first + i + 1);
    const both = min(width, i + 1);
    let out = panel.from(i);
    for (let j = 0; j < both; j++) {
      out.setPair(0, f64x2(row[j], below[j]));
      out = out.from(height);
    }
    if (both < width) out[1] = below[both];
    row = below.from(first + i + 2);
  }
  if (i < height) for (let j = 0; j < width; j++) panel[j * height + i] = row[j];
}

/** Factors `width` columns of `height` rows, whose first pivot is number `first`. */
export function factorPanel(
  panel: Doubles,
  stride: i32,
  height: i32,
  width: i32,
  first: i32,
  pivots: Pivots,
  update: RankUpdate,
): bool {
  if (width <= 4) return factorStrip(panel, stride, height, width, first, pivots);
  const half = ((width + 7) >> 3) << 2;
  if (!factorPanel(panel, stride, height, half, first, pivots, update)) return false;
  update.takeColumns(panel.from(half), stride, pivots.d.from(first), width - half, half);
  const rest = panel.from(half * stride + half);
  update.apply(rest, stride, update.inOrder, height - half, width - half, half, false);
  return factorPanel(rest, stride, height - half, width - half, first + half, pivots, update);
}

/**
 * Fill can decay along the elimination tree until its products are subnormal, and those take the processor several
 * times as long. So an entry l of L becomes 0 if it is below 1e-30, and l²d is below 1e-300 for each of these 4 pivots.
 */
function leastKept(d: Doubles): f64 {
  const larger = f64x2.pmax(f64x2.abs(d.pair(0)), f64x2.abs(d.pair(2)));
  return min(1e-150 / sqrt(largerLane(larger)), 1e-30);
}

@unmanaged
class Entries {
  /** Two entries of L, from those of L D. */
  @inline static of(scaled: v128, pivot: v128, least: v128): v128 {
    const entries = f64x2.div(scaled, pivot);
    return v128.andnot(entries, f64x2.lt(f64x2.abs(entries), least));
  }
}

/** Up to four columns, each updated by those before it and divided by its pivot. */
function factorStrip(panel: Doubles, stride: i32, height: i32, width: i32, first: i32, pivots: Pivots): bool {
  const d = pivots.d.from(first);
  if (width < 4) {
    for (let j = 0; j < width; j++) {
      if (!factorColumn(panel, stride, height, j, first, pivots)) return false;
    }
    return true;
  }
  // Factor the top 4 × 4 block, then take the rows below through the whole triangular solve two at a time.
  const top = 4 + (height & 1);
  for (let j = 0; j < 4; j++) if (!factorColumn(panel, stride, top, j, first, pivots)) return false;
  const column1 = panel.from(stride);
  const column2 = column1.from(stride);
  const column3 = column2.from(stride);
  const l10 = f64x2.splat(-panel[1]);
  const l20 = f64x2.splat(-panel[2]);
  const l30 = f64x2.splat(-panel[3]);
  const l21 = f64x2.splat(-column1[2]);
  const l31 = f64x2.splat(-column1[3]);
  const l32 = f64x2.splat(-column2[3]);
  const least = f64x2.splat(leastKept(d));
  for (let i = top; i < height; i += 2) {
    const y0 = panel.pair(i);
    const y1 = addProduct(column1.pair(i), y0, l10);
    const y2 = addProduct(addProduct(column2.pair(i), y0, l20), y1, l21);
    const y3 = addProduct(addProduct(addProduct(column3.pair(i), y0, l30), y1, l31), y2, l32);
    panel.setPair(i, Entries.of(y0, f64x2.splat(d[0]), least));
    column1.setPair(i, Entries.of(y1, f64x2.splat(d[1]), least));
    column2.setPair(i, Entries.of(y2, f64x2.splat(d[2]), least));
    column3.setPair(i, Entries.of(y3, f64x2.splat(d[3]), least));
  }
  return true;
}

function factorColumn(panel: Doubles, stride: i32, height: i32, j: i32, first: i32, pivots: Pivots): bool {
  const d = pivots.d.from(first);
  const column = panel.from(j * stride + j);
  for (let k = 0; k < j; k++) {
    const earlier = panel.from(k * stride + j);
    column.addScaled(-d[k] * earlier[0], earlier, height - j);
  }
  if (!pivots.accept(first + j, column[0])) return false;
  column.from(1).setScaled(1 / d[j], column.from(1), height - j - 1);
  return true;
}

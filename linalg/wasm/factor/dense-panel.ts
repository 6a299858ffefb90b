// L D Lᵀ of a dense column-major panel: the Cholesky of its top block and the TRSM of the rows below, in one recursion
// whose work is nearly all rank updates.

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
  for (let i = top; i < height; i += 2) {
    const y0 = panel.pair(i);
    const y1 = addProduct(column1.pair(i), y0, f64x2.splat(-panel[1]));
    const y2 = addProduct(addProduct(column2.pair(i), y0, f64x2.splat(-panel[2])), y1, f64x2.splat(-column1[2]));
    let y3 = addProduct(addProduct(column3.pair(i), y0, f64x2.splat(-panel[3])), y1, f64x2.splat(-column1[3]));
    y3 = addProduct(y3, y2, f64x2.splat(-column2[3]));
    panel.setPair(i, f64x2.div(y0, f64x2.splat(d[0])));
    column1.setPair(i, f64x2.div(y1, f64x2.splat(d[1])));
    column2.setPair(i, f64x2.div(y2, f64x2.splat(d[2])));
    column3.setPair(i, f64x2.div(y3, f64x2.splat(d[3])));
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

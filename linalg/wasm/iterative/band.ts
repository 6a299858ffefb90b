// Symmetric band matrices. With semi-bandwidth w, entry (i, i − k) is at (w + 1) · i + k, for k from 0 to w.
import { Doubles } from "../storage/arrays";
import { Matrix } from "../storage/matrix";

/** Adds the entries of a symmetric matrix that lie within the band. */
export function addToBand(band: Doubles, w: i32, matrix: Matrix): void {
  const index = matrix.index;
  for (let i = 0; i < matrix.rows; i++) {
    for (let p = matrix.end[i] - 1; p >= matrix.start[i] && i - index[p] <= w; p--) {
      band.add((w + 1) * i + i - index[p], matrix.value[p]);
    }
  }
}

/** Adds the entries of scale · RᵀR that lie within the band. */
export function addGramToBand(band: Doubles, w: i32, rows: Matrix, scale: f64): void {
  const index = rows.index;
  const value = rows.value;
  for (let r = 0; r < rows.rows; r++) {
    for (let from = rows.start[r], p = from, to = rows.end[r]; p < to; p++) {
      const i = index[p];
      const scaled = scale * value[p];
      const row = band.from((w + 1) * i);
      for (let q = p; q >= from && i - index[q] <= w; q--) row.add(i - index[q], scaled * value[q]);
    }
  }
}

/**
 * L D Lᵀ of the band with its diagonal multiplied by `boost`, with 1/d in place of the diagonal. False if a pivot
 * falls below `least` times its diagonal entry.
 */
export function factorBand(band: Doubles, n: i32, w: i32, boost: f64, least: f64, out: Doubles): bool {
  for (let i = 0; i < n; i++) {
    const given = band.from((w + 1) * i);
    const row = out.from((w + 1) * i);
    const reach = min(i, w);
    for (let k = reach; k > 0; k--) {
      const above = out.from((w + 1) * (i - k));
      let scaled = given[k];
      for (let t = reach; t > k; t--) scaled -= row[t] * above[t - k];
      row[k] = scaled;
    }
    let pivot = boost * given[0];
    for (let k = reach; k > 0; k--) {
      const entry = row[k] * out[(w + 1) * (i - k)];
      pivot -= entry * row[k];
      row[k] = entry;
    }
    if (!(pivot > least * given[0])) return false;
    row[0] = 1 / pivot;
  }
  return true;
}

/** z = M⁻¹r, where M is the factored band in its first n rows and I/tailScale from there to `order`. */
export function solveBand(factor: Doubles, n: i32, w: i32, order: i32, tailScale: f64, r: Doubles, z: Doubles): void {
  z.from(n).setScaled(tailScale, r.from(n), order - n);
  if (w === 0) {
    for (let i = 0; i < n; i++) z[i] = factor[i] * r[i];
    return;
  }
  for (let i = 0; i < n; i++) {
    const row = factor.from((w + 1) * i);
    let sum = r[i];
    for (let k = min(i, w); k > 0; k--) sum -= row[k] * z[i - k];
    z[i] = sum;
  }
  for (let i = n - 1; i >= 0; i--) {
    let sum = z[i] * factor[(w + 1) * i];
    for (let k = min(n - 1 - i, w); k > 0; k--) sum -= factor[(w + 1) * (i + k) + k] * z[i + k];
    z[i] = sum;
  }
}

// Operations on a matrix entry by entry.
import { Doubles } from "../storage/arrays";
import { Matrix } from "../storage/matrix";
import { allFinite, nextNonzero } from "./scans";

/** out += |A|ᵀ|y|. Rows where y is zero are not read. */
export function addTermsTransposed(A: Matrix, y: Doubles, out: Doubles): void {
  const m = A.rows;
  const start = A.start;
  const end = A.end;
  const index = A.index;
  const value = A.value;
  for (let i = nextNonzero(y, 0, m); i < m; i = inline.always(nextNonzero(y, i + 1, m))) {
    const scale = y[i];
    for (let p = start[i], to = end[i]; p < to; p++) out.add(index[p], abs(value[p] * scale));
  }
}

/** Multiplies entry (i, j) by row[i] · column[j], in place. Returns whether all the results are finite. */
export function scaleEntries(A: Matrix, row: Doubles, column: Doubles): bool {
  const n = A.columns;
  const start = A.start;
  const end = A.end;
  const index = A.index;
  const value = A.value;
  for (let i = 0, m = A.rows; i < m; i++) {
    const unit = row[i];
    const units = f64x2.splat(unit);
    const to = end[i];
    let p = start[i];
    if (to - p === n) {
      for (let j = 0; j + 1 < n; j += 2, p += 2)
        value.setPair(p, f64x2.mul(f64x2.mul(units, value.pair(p)), column.pair(j)));
    }
    for (; p < to; p++) value[p] = unit * value[p] * column[index[p]];
  }
  return allFinite(value, A.entries);
}

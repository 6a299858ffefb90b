// Products accumulated as if in twice the working precision (Ogita, Rump and Oishi, SIAM J. Sci. Comput. 26, 2005):
// `sum` takes the rounded terms, and `error` what each product and each addition lost.
import { Doubles } from "../storage/arrays";
import { Matrix } from "../storage/matrix";

/** 2²⁷ + 1, which splits a double into halves of 26 bits. */
const SPLITTER = 134217729.0;

@unmanaged
class Sums {
  /** Adds the lanes of a·b to `sum[i]` and `sum[j]`, where i ≠ j or the second lane is zero. */
  @inline static addPair(sum: Doubles, error: Doubles, i: i32, j: i32, a: v128, b: v128): void {
    const splitA = f64x2.mul(f64x2.splat(SPLITTER), a);
    const splitB = f64x2.mul(f64x2.splat(SPLITTER), b);
    const aHigh = f64x2.sub(splitA, f64x2.sub(splitA, a));
    const bHigh = f64x2.sub(splitB, f64x2.sub(splitB, b));
    const aLow = f64x2.sub(a, aHigh);
    const bLow = f64x2.sub(b, bHigh);
    const product = f64x2.mul(a, b);
    let lost = f64x2.add(f64x2.sub(f64x2.mul(aHigh, bHigh), product), f64x2.mul(aHigh, bLow));
    lost = f64x2.add(f64x2.add(lost, f64x2.mul(aLow, bHigh)), f64x2.mul(aLow, bLow));

    const old = f64x2(sum[i], sum[j]);
    const total = f64x2.add(old, product);
    const taken = f64x2.sub(total, old);
    lost = f64x2.add(lost, f64x2.add(f64x2.sub(old, f64x2.sub(total, taken)), f64x2.sub(product, taken)));
    sum[j] = f64x2.extract_lane(total, 1);
    sum[i] = f64x2.extract_lane(total, 0);
    error.add(j, f64x2.extract_lane(lost, 1));
    error.add(i, f64x2.extract_lane(lost, 0));
  }
}

/** Adds B x, from the lower triangle of B. */
export function addSymmetricCompensated(B: Matrix, x: Doubles, sum: Doubles, error: Doubles): void {
  const index = B.index;
  const value = B.value;
  for (let i = 0, n = B.rows; i < n; i++) {
    for (let p = B.start[i], to = B.end[i]; p < to; p++) {
      const j = index[p];
      Sums.addPair(sum, error, i, j, f64x2.splat(value[p]), f64x2(x[j], j === i ? 0 : x[i]));
    }
  }
}

/** Adds Aᵀy. */
export function addTransposedCompensated(A: Matrix, y: Doubles, sum: Doubles, error: Doubles): void {
  const index = A.index;
  const value = A.value;
  for (let i = 0, m = A.rows; i < m; i++) {
    for (let p = A.start[i], to = A.end[i]; p < to; p += 2) {
      const next = min(p + 1, to - 1);
      Sums.addPair(sum, error, index[p], index[next], f64x2(value[p], next > p ? value[next] : 0), f64x2.splat(y[i]));
    }
  }
}

/** Adds A x, two rows at a time. */
export function addMultipliedCompensated(A: Matrix, x: Doubles, sum: Doubles, error: Doubles): void {
  const index = A.index;
  const value = A.value;
  for (let i = 0, m = A.rows; i < m; i += 2) {
    const k = min(i + 1, m - 1);
    const firstEnd = A.end[i];
    const secondEnd = k > i ? A.end[k] : 0;
    for (let p = A.start[i], q = A.start[k]; p < firstEnd || q < secondEnd; p++, q++) {
      const entries = f64x2(p < firstEnd ? value[p] : 0, q < secondEnd ? value[q] : 0);
      Sums.addPair(sum, error, i, k, entries, f64x2(p < firstEnd ? x[index[p]] : 0, q < secondEnd ? x[index[q]] : 0));
    }
  }
}

// A cheap estimate of the error that rounding left in the solution of a positive definite system A x = b.
import { Doubles, Ints } from "../storage/arrays";
import { Factor } from "./factor";

/**
 * The relative error of x in the maximum norm, where b[j] is a sum of terms of the size of |g[list[j]]| + weight · √A[j, j].
 * A diagonal scaling changes no rounding, so if the estimate exceeds `enough`, it is made again with a unit diagonal.
 */
export function estimateError(
  factor: Factor,
  b: Doubles,
  x: Doubles,
  g: Doubles,
  list: Ints,
  weight: f64,
  enough: f64,
): f64 {
  const plain = estimate(factor, b, x, g, list, weight, false);
  return plain <= enough ? plain : estimate(factor, b, x, g, list, weight, true);
}

/** Sets the rounding errors of A x and of b against two upper bounds on the least eigenvalue of A. */
function estimate(factor: Factor, b: Doubles, x: Doubles, g: Doubles, list: Ints, weight: f64, scaled: bool): f64 {
  const matrix = factor.analysis.matrix;
  const order = factor.analysis.order;
  const pivots = factor.pivots.d;
  let sum = 0.0;
  // Each pair holds two maxima. All but the first pair are of the scaled system.
  let sizeAndInverse = f64x2.splat(0);
  let xAndB = sizeAndInverse;
  let gAndDiagonal = sizeAndInverse;
  let leastPivot = Infinity;
  for (let k = 0, n = matrix.rows; k < n; k++) {
    const j = order[k];
    const diagonal = matrix.value[matrix.end[j] - 1];
    const unit = scaled ? sqrt(diagonal) : 1;
    const inverse = scaled ? 1 / unit : 1;
    const pivot = pivots[k] * inverse * inverse;
    sum += abs(x[j]);
    sizeAndInverse = f64x2.pmax(sizeAndInverse, f64x2(abs(x[j]), inverse));
    xAndB = f64x2.pmax(xAndB, f64x2.abs(f64x2(x[j] * unit, b[j] * inverse)));
    gAndDiagonal = f64x2.pmax(gAndDiagonal, f64x2(abs(g[list[j]]) * inverse, diagonal * inverse * inverse));
    if (pivot < leastPivot) leastPivot = pivot;
  }
  if (!isFinite(sum)) return Infinity;
  const size = f64x2.extract_lane(xAndB, 0);
  const diagonal = f64x2.extract_lane(gAndDiagonal, 1);
  const terms = diagonal * size + f64x2.extract_lane(gAndDiagonal, 0) + weight * sqrt(diagonal);
  if (terms === 0) return 0;
  const leastEigenvalue = min(leastPivot, f64x2.extract_lane(xAndB, 1) / size);
  const error = ((f64.EPSILON * terms) / leastEigenvalue) * f64x2.extract_lane(sizeAndInverse, 1);
  return size > 0 ? error / f64x2.extract_lane(sizeAndInverse, 0) : Infinity;
}

/** Finds the upper bounds on x that one linear constraint implies, together with the other bounds. */
import type { LinearConstraints } from "./problem.js";

/** A row is passed over if rounding may have moved the bound that it implies by more than this share of the range. */
const ROUNDING_ALLOWED = 1e-10;

/**
 * `upper`, with Infinity in place of each bound that is implied. Only variables with two different finite bounds lose
 * one. The rows are taken in turn, each with the bounds that are left, so two bounds never vouch for each other.
 */
export function withoutImpliedBounds(
  constraints: LinearConstraints,
  lower: Float64Array,
  upper: Float64Array,
): Float64Array {
  const { rows, start, index, value } = constraints.matrix;
  const kept = upper.slice();

  /** For the inequality sign · aᵢᵀx ≤ limit. */
  const dropBy = (i: number, sign: number, limit: number): void => {
    let [room, size] = [limit, Math.abs(limit)];
    for (let p = start[i]; p < start[i + 1] && room < Infinity; p++) {
      const a = sign * value[p];
      const least = a === 0 ? 0 : a * (a > 0 ? lower : kept)[index[p]];
      room -= least;
      size += Math.abs(least);
    }
    for (let p = start[i]; p < start[i + 1] && room < Infinity; p++) {
      const [j, a] = [index[p], sign * value[p]];
      const reach = a * (kept[j] - lower[j]);
      if (a > 0 && room <= reach && Number.EPSILON * size < ROUNDING_ALLOWED * reach) kept[j] = Infinity;
    }
  };

  for (let i = 0; i < rows; i++) {
    dropBy(i, 1, constraints.upper[i]);
    dropBy(i, -1, -constraints.lower[i]);
  }
  return kept;
}

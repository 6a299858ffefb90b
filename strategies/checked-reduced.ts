/** A solve with the factor of S that knows whether its answer is accurate, and mends it where it can. */
import { COMPENSATED_FLOPS, CompensatedSum } from "../linalg/compensated-sum.js";
import { type Factor, solveFlops } from "../linalg/ldl.js";
import { multiply } from "../linalg/products.js";
import { addScaled, gather, normInfinity, setScaled } from "../linalg/vectors.js";
import { doubles } from "../linalg/workspace.js";
import type { FreePart } from "./free-part.js";

/** With an estimated error below this, a step goes unchecked. The estimate can be several times too low. */
const HARMLESS = 1e-7;
/** Otherwise it is accepted once a step of refinement changes it by less than this share. */
const SETTLED = 1e-6;
/** A pivot below this share of its diagonal entry has no correct digit, and refinement could not see its error. */
const NOISE = 1e-15;
const MOST_REFINEMENTS = 12;

export interface Checked {
  readonly x: Float64Array;
  readonly accurate: boolean;
  readonly flops: number;
}

export function solveChecked(part: FreePart, factor: Factor, rhs: Float64Array): Checked {
  const { system, freeX, activeY, B, activeA } = part;
  const x = factor.solve(rhs);
  const g = gather(system.g, freeX, 1, doubles(freeX.length));
  const multipliers = gather(system.multipliers, activeY, 1, doubles(activeY.length));
  const solving = solveFlops(factor.analysis);

  // The rounding errors of S x and of the right-hand side, over an upper bound on the least eigenvalue of S.
  const { largest, leastPivot } = extremesOf(factor);
  const size = normInfinity(x);
  const terms = largest * size + normInfinity(g) + Math.sqrt(system.mu * largest) * normInfinity(multipliers);
  if (Number.EPSILON * terms <= HARMLESS * Math.min(leastPivot * size, normInfinity(rhs))) {
    return { x, accurate: true, flops: solving };
  }
  if (hasNoisyPivot(factor)) return { x, accurate: false, flops: solving };

  // The residual is ĝ + B x + A_aᵀw with w = λ̂_a + A_a x/μ. An error in w is harmless, since S⁻¹A_aᵀ is of order μ.
  const [excess, w] = [new CompensatedSum(x.length), doubles(activeY.length)];
  const perStep = solving + 2 * activeA.entries + COMPENSATED_FLOPS * (2 * B.entries + activeA.entries);
  for (let steps = 1, previous = Infinity; ; steps++) {
    addScaled(setScaled(w, 1 / system.mu, multiply(activeA, x, w)), 1, multipliers);
    const correction = excess.start(1, g).addSymmetric(B, x).addTransposed(activeA, w).rounded();
    addScaled(x, -1, factor.solve(correction, correction));
    const change = normInfinity(correction);
    const accurate = change <= SETTLED * normInfinity(x);
    if (accurate || !(change < previous / 3) || steps === MOST_REFINEMENTS) {
      return { x, accurate, flops: solving + steps * perStep };
    }
    previous = change;
  }
}

/** The largest diagonal entry of S, and its least pivot. */
function extremesOf({ analysis, pivots }: Factor): { largest: number; leastPivot: number } {
  const { start, value } = analysis.matrix;
  let largest = 0;
  let leastPivot = Number.MAX_VALUE;
  for (let j = 0; j < pivots.length; j++) {
    if (value[start[j + 1] - 1] > largest) largest = value[start[j + 1] - 1];
    if (pivots[j] < leastPivot) leastPivot = pivots[j];
  }
  return { largest, leastPivot };
}

function hasNoisyPivot({ analysis: { matrix, order }, pivots }: Factor): boolean {
  for (let k = 0; k < pivots.length; k++) {
    if (pivots[k] < NOISE * matrix.value[matrix.start[order[k] + 1] - 1]) return true;
  }
  return false;
}

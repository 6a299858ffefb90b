/** A solve with the factor of S that knows whether its answer is accurate, and mends it where it can. */
import { type Factor, solveFlops } from "../../linalg/direct/ldl.js";
import { largestListed } from "../../linalg/operations/vectors.js";
import type { FormedEquations } from "../equations.js";
import type { FreePart } from "../forms/free-part.js";
import { refine } from "../methods/refinement.js";

/** A step is accepted with an estimated error below this. An estimate can be several times too low. */
const ACCEPTED = 1e-7;
/** A pivot below this share of its diagonal entry has no correct digit, and refinement could not see its error. */
const NOISE = 1e-15;
/** Past this many sweeps, the augmented form is the better remedy. */
const MOST_SWEEPS = 12;

export interface Checked {
  readonly x: Float64Array;
  readonly accurate: boolean;
  readonly flops: number;
}

export function solveChecked(part: FreePart, reduced: FormedEquations, factor: Factor, sweeps: number): Checked {
  const { system, freeX, activeY } = part;
  const x = factor.solve(reduced.rhs);
  const solving = solveFlops(factor.analysis);
  // Column j of A_a has a norm of about √(μ S_jj) at most.
  const weight = Math.sqrt(system.mu) * largestListed(system.multipliers, activeY);
  if (factor.looksAccurate(reduced.rhs, x, { g: system.g, list: freeX, weight }, ACCEPTED)) {
    return { x, accurate: true, flops: solving };
  }
  const pivotError = NOISE / leastPivotShare(factor);
  if (pivotError > 1) return { x, accurate: false, flops: solving };
  // Each sweep shrinks the error by about the error of the pivots, unless the corrections show a slower rate.
  const most = Math.min(sweeps, MOST_SWEEPS);
  const refined = refine(reduced, factor, x, { most, target: ACCEPTED, bestRate: pivotError });
  return { x, accurate: refined.stop === "converged", flops: (1 + refined.sweeps) * solving + refined.flops };
}

/** The least ratio of a pivot to its diagonal entry. */
function leastPivotShare({ analysis: { matrix, order }, pivots }: Factor): number {
  let least = 1;
  for (let k = 0; k < pivots.length; k++)
    least = Math.min(least, pivots[k] / matrix.value[matrix.start[order[k] + 1] - 1]);
  return least;
}

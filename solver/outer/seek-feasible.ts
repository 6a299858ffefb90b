/** The search for a point that meets nonlinear constraints, with the objective left out. */
import { jostled } from "../problem/random-vector.js";
import type { ScaledProblem } from "../problem/scaled-problem.js";
import type { Answer } from "../result.js";
import { lengthsAt } from "../verdicts/sizes.js";

/** How far from the least violation so far the later starts lie, relative to the variables' sizes. */
const DISTANCES = [0.01, 1, 10];

/**
 * A feasible point, or else the least violated end of the runs from `starts` and from near the best end so far. A
 * stationary point of the violation may be a saddle point, or flat, as a product of variables is at zero.
 */
export function seekFeasible(
  problem: ScaledProblem,
  [first, ...others]: readonly Float64Array[],
  runFrom: (start: Float64Array) => Answer,
): Answer {
  const near = (distance: number, k: number) => (x: Float64Array) => {
    const lengths = lengthsAt(problem, x).map((length) => distance * length);
    return jostled(x, problem.x, lengths, k + 1);
  };
  let best = runFrom(problem.unscale(first));
  for (const startFrom of [...others.map((start) => () => start), ...DISTANCES.map(near)]) {
    if (isFinal(best)) break;
    const next = runFrom(problem.unscale(startFrom(problem.scale(best.x))));
    if (isFinal(next) || isBetter(next, best)) best = next;
  }
  return best;
}

function isFinal({ status }: Answer): boolean {
  return status === "optimal" || status === "iteration-limit" || status === "time-limit";
}

/** Of two ends with much the same violation, one that is shown to be stationary says more. */
function isBetter(next: Answer, best: Answer): boolean {
  const weighed = ({ status, maxViolation }: Answer): number =>
    (status === "infeasible" ? 1 : 2) * maxViolation || Infinity;
  return weighed(next) < weighed(best);
}

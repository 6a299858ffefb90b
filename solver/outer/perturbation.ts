/** Ways out of a point at which first derivatives show no way down, as a symmetric or all-zero start often is. */
import { multiplyTransposed } from "../../linalg/operations/products.js";
import type { SymmetricMatrix } from "../../linalg/storage/sparse.js";
import { buildMatrix } from "../../problems/optimisation/matrix-builder.js";
import type { Point } from "../problem/point.js";
import type { ScaledProblem } from "../problem/scaled-problem.js";
import { clip, largest } from "../problem/vectors.js";
import { ROUNDING, violationAt } from "../verdicts/optimality.js";
import { type Cone, coneAt, mayCurveDown, negativeCurvature } from "../verdicts/saddles.js";

/** How far a new start lies from the old end, relative to x. */
const DISTANCE = 0.01;
/** The relative step of a forward difference. */
const DIFFERENCE = 1e-7;

/** A point from which the objective falls further, if the stationary `point` is found to be no minimiser. */
export function awayFromSaddle(
  problem: ScaledProblem,
  point: Point,
  multipliers: Float64Array,
): Float64Array | undefined {
  const curved = mayCurveDown(point);
  if (!curved && problem.kind === "lp-or-qp") return undefined;
  const cone = coneAt(problem, point, multipliers);
  const direction = curved ? negativeCurvature(point, cone) : undefined;
  if (direction !== undefined) return along(problem, point.x, direction);
  return problem.kind !== "lp-or-qp" ? lowerInside(problem, point, cone) : undefined;
}

function along({ x: { lower, upper } }: ScaledProblem, x: Float64Array, direction: Float64Array): Float64Array {
  const length = DISTANCE * Math.max(1, largest(x));
  return x.map((value, j) => clip(value + length * direction[j], lower[j], upper[j]));
}

/** A product of three variables at zero has no curvature either, so the values just inside loose bounds are tried. */
function lowerInside(problem: ScaledProblem, point: Point, { inwards }: Cone): Float64Array | undefined {
  const direction = Float64Array.from(inwards.subarray(0, problem.n));
  if (largest(direction) === 0) return undefined;
  const trial = { ...problem.newPoint(), A: point.A };
  trial.x.set(along(problem, point.x, direction));
  if (!problem.evaluate(trial) || !(trial.f < point.f - ROUNDING * Math.abs(point.f))) return undefined;
  return violationAt(problem, trial).relative <= violationAt(problem, point).relative ? trial.x : undefined;
}

/** The Hessian of the Lagrangian from n more gradients. A secant B knows only the directions that the solve took. */
export function differencedHessian(problem: ScaledProblem, point: Point, multipliers: Float64Array): SymmetricMatrix {
  const { n } = problem;
  const gradientAt = ({ g, A }: Point): Float64Array =>
    multiplyTransposed(A, multipliers, new Float64Array(n)).map((value, j) => value + g[j]);
  const [gradient, near] = [gradientAt(point), problem.newPoint()];
  const columns = Array.from(point.x, (value, j) => {
    const size = DIFFERENCE * Math.max(1, Math.abs(value));
    const step = [size, -size].find((h) => value + h === clip(value + h, problem.x.lower[j], problem.x.upper[j]));
    if (step === undefined) return new Float64Array(n);
    near.x.set(point.x);
    near.x[j] += step;
    if (!(problem.evaluate(near) && problem.differentiate(near, multipliers))) return new Float64Array(n);
    return gradientAt(near).map((entry, i) => (entry - gradient[i]) / step);
  });
  return buildMatrix(n, n, (add) => {
    for (let i = 0; i < n; i++) for (let j = 0; j <= i; j++) add(i, j, (columns[i][j] + columns[j][i]) / 2);
  });
}

/** The search for a ray of descent of an LP or a QP, as the solution of another LP. */
import type { SparseMatrix } from "../../linalg/storage/sparse.js";
import { buildMatrix } from "../../problems/optimisation/matrix-builder.js";
import type { Problem } from "../../problems/optimisation/problem.js";
import type { Bounds, Point } from "../problem/point.js";
import type { ScaledProblem } from "../problem/scaled-problem.js";
import { largest, rowTerms } from "../problem/vectors.js";
import { isDescentRay, recessionOf } from "./certificates.js";

/** A component below this share of the largest is taken for what the solve left of a zero. */
const LEFT_OVER = 1e-12;

type Cone = Bounds & { readonly matrix: SparseMatrix };

/** `solve` gives the solution of an LP, to nearly full precision. */
export function hasDescentRay(problem: ScaledProblem, point: Point, solve: (lp: Problem) => Float64Array): boolean {
  const { n, scaling } = problem;
  const constraints = coneOf(problem, point);
  const steepest = { start: new Float64Array(n), ...recessionOf(problem.x, 1), objective: { linear: scaling.linear } };
  const ray = solve({ name: "steepest ray", ...steepest, constraints });
  return isDescentRay(problem, point, ray) || isDescentRay(problem, point, polished(ray, constraints, solve));
}

/** The directions d in which no constraint draws nearer, and Bd = 0. */
function coneOf({ n, m, c }: ScaledProblem, { A, B }: Point): Cone {
  const matrix = buildMatrix(m + n, n, (add) => {
    for (let i = 0; i < m; i++) for (let p = A.start[i]; p < A.start[i + 1]; p++) add(i, A.index[p], A.value[p]);
    for (let i = 0; i < n; i++) {
      for (let p = B.start[i]; p < B.start[i + 1]; p++) {
        if (B.value[p] === 0) continue;
        add(m + i, B.index[p], B.value[p]);
        if (B.index[p] !== i) add(m + B.index[p], i, B.value[p]);
      }
    }
  });
  const [lower, upper] = [new Float64Array(m + n), new Float64Array(m + n)];
  const ofRows = recessionOf(c, Infinity);
  lower.set(ofRows.lower);
  upper.set(ofRows.upper);
  return { matrix, lower, upper };
}

/**
 * A solve leaves errors that are small beside the largest component, but a certificate needs each row right beside its
 * own terms. So this solves again, for a factor near 1 on each component, with every row divided by its terms.
 */
function polished(ray: Float64Array, cone: Cone, solve: (lp: Problem) => Float64Array): Float64Array {
  const least = LEFT_OVER * largest(ray);
  const kept = ray.map((value) => (Math.abs(value) > least ? value : 0));
  const { rows, columns, start, index, value } = cone.matrix;
  const matrix = buildMatrix(rows, columns, (add) => {
    for (let i = 0; i < rows; i++) {
      const terms = rowTerms(cone.matrix, i, kept);
      for (let p = start[i]; p < start[i + 1]; p++) {
        if (terms > 0 && kept[index[p]] !== 0) add(i, index[p], (value[p] * kept[index[p]]) / terms);
      }
    }
  });
  const all = (factor: number): Float64Array => new Float64Array(columns).fill(factor);
  const box = { start: all(1), lower: all(0), upper: all(2) };
  const factors = solve({ name: "polish", ...box, objective: { linear: all(0) }, constraints: { ...cone, matrix } });
  return kept.map((component, j) => component * factors[j]);
}

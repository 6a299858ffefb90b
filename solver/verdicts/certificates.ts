/** Evidence that a problem has no solution. */

import { addTermsTransposed } from "../../linalg/operations/entrywise.js";
import { multiply, multiplySymmetric, multiplyTransposed } from "../../linalg/operations/products.js";
import { forEachNonzero } from "../../linalg/search/scans.js";
import type { SparseMatrix, SymmetricMatrix } from "../../linalg/storage/sparse.js";
import { doubles } from "../../linalg/storage/workspace.js";
import type { Bounds, Point } from "../problem/point.js";
import type { ScaledProblem } from "../problem/scaled-problem.js";
import { addTermsSymmetric, clip, dot, largest, rowTerms } from "../problem/vectors.js";
import { ROUNDING } from "./optimality.js";

/**
 * A certificate must be exact for some problem whose every coefficient is within this share of the one given. That
 * holds in any units, and takes no coefficient for zero, however small.
 */
const COEFFICIENT_ERROR = 1e-13;
/** It must also rule out solutions up to this many times the scale of the problem. */
const REACH = 1e9;
/** For nonlinear constraints it need rule out only a solution of their linearisation, within this many times. */
const LOCAL_REACH = 1e4;
/** The least descent along a ray, and the least negative curvature, as shares of their terms. */
const LEAST_DESCENT = 1e-9;
const LEAST_CURVATURE = 1e-6;
/** Components below one of these shares of the largest may be left over from the way to a certificate. */
const CUTS = [0, 1e-14, 1e-11, 1e-8, 1e-5, 1e-2];

/** Whether `holds` of the vector, or of its larger components alone. */
function holdsOfSomeCut(vector: Float64Array, holds: (cut: Float64Array) => boolean): boolean {
  const length = largest(vector);
  let kept = 0;
  return CUTS.some((share) => {
    const [cut, before] = [vector.slice(), kept];
    kept = 0;
    for (let k = 0; k < cut.length; k++) {
      if (Math.abs(cut[k]) > share * length) kept++;
      else cut[k] = 0;
    }
    return kept !== before && holds(cut);
  });
}

/** Farkas: whether the combination of constraints with these weights is violated at every x within reach. */
export function provesInfeasible(problem: ScaledProblem, point: Point, direction: Float64Array): boolean {
  const { lower, upper } = problem.c;
  const weights = doubles(problem.m);
  forEachNonzero(direction, (i) => {
    if (Number.isFinite(direction[i] > 0 ? upper[i] : lower[i])) weights[i] = direction[i];
  });
  const size = Math.max(1, largest(point.x));
  if (problem.kind === "nonlinear-constraints") return staysViolated(problem, point, weights, () => LOCAL_REACH * size);
  if (!staysViolated(problem, point, weights, () => REACH * size)) return false;
  return holdsOfSomeCut(weights, (cut) => {
    const terms = new Float64Array(problem.n);
    addTermsTransposed(point.A, cut, terms);
    const reach = (slope: number, j: number): number =>
      slope <= COEFFICIENT_ERROR * terms[j] ? REACH * size : Infinity;
    return staysViolated(problem, point, cut, reach);
  });
}

/** Whether moves within the bounds on x, of at most `reach` in each, undo less than half of the weighted violation. */
function staysViolated(
  problem: ScaledProblem,
  { x, c, A }: Point,
  weights: Float64Array,
  reach: (slope: number, j: number) => number,
): boolean {
  let margin = 0;
  forEachNonzero(weights, (i) => {
    const bound = weights[i] > 0 ? problem.c.upper[i] : problem.c.lower[i];
    margin += weights[i] * (c[i] - bound) - Math.abs(weights[i]) * ROUNDING * (rowTerms(A, i, x) + Math.abs(bound));
  });
  if (!(margin > 0)) return false;
  const slopes = multiplyTransposed(A, weights, new Float64Array(x.length));
  let recoverable = 0;
  for (let j = 0; j < x.length; j++) {
    const room = slopes[j] > 0 ? x[j] - problem.x.lower[j] : problem.x.upper[j] - x[j];
    const slope = Math.abs(slopes[j]);
    recoverable += slope * Math.min(room, reach(slope, j));
  }
  return recoverable < margin / 2;
}

/** The directions in which one can go on for ever within these bounds, up to a length of `limit`. */
export function recessionOf({ lower, upper }: Bounds, limit: number): Bounds {
  return {
    lower: lower.map((bound) => (bound > -Infinity ? 0 : -limit)),
    upper: upper.map((bound) => (bound < Infinity ? 0 : limit)),
  };
}

/**
 * Whether the objective of an LP or QP falls without limit along `step`, or along its larger components alone, while
 * no constraint or bound draws nearer.
 */
export function isDescentRay(problem: ScaledProblem, { A, B }: Point, step: Float64Array): boolean {
  const linear = problem.scaling.linear;
  return holdsOfSomeRay(problem, A, step, (ray) => {
    const sizes = ray.map(Math.abs);
    const [Bray, terms] = productAndTerms(B, ray);
    if (dot(ray, Bray) < -LEAST_CURVATURE * dot(sizes, terms)) return true;
    // With a minimiser at x, the descent would be xᵀBd. So it must outweigh what is left of Bd, or could hide in it.
    const bent = largest(terms.map((size, j) => (size === 0 ? 0 : Math.max(Math.abs(Bray[j]) / size, Number.EPSILON))));
    const least = Math.max(LEAST_DESCENT, REACH * bent);
    return bent <= COEFFICIENT_ERROR && dot(linear, ray) < -least * dot(linear.map(Math.abs), sizes);
  });
}

/** Whether an LP or QP whose x has run off did so along a ray, and to an objective that is more than rounding error. */
export function fellAlongRay(problem: ScaledProblem, { x, A, B }: Point): boolean {
  const [linear, sizes] = [problem.scaling.linear, x.map(Math.abs)];
  const [Bx, terms] = productAndTerms(B, x);
  const error = COEFFICIENT_ERROR * (dot(linear.map(Math.abs), sizes) + dot(terms, sizes));
  // The objective at 2x less that at x: a convex QP that is near a far minimiser rises again.
  const falls = dot(linear, x) + 1.5 * dot(x, Bx) < -error;
  return falls && holdsOfSomeRay(problem, A, x, () => true);
}

function holdsOfSomeRay(
  problem: ScaledProblem,
  A: SparseMatrix,
  step: Float64Array,
  holds: (ray: Float64Array) => boolean,
): boolean {
  const { lower, upper } = problem.c;
  const cone = recessionOf(problem.x, Infinity);
  const within = step.map((value, j) => clip(value, cone.lower[j], cone.upper[j]));
  return holdsOfSomeCut(within, (ray) => {
    const keepsTo = (rate: number, i: number): boolean =>
      !Number.isFinite(rate > 0 ? upper[i] : lower[i]) || Math.abs(rate) <= COEFFICIENT_ERROR * rowTerms(A, i, ray);
    return holds(ray) && multiply(A, ray, new Float64Array(problem.m)).every(keepsTo);
  });
}

/** Bv and |B||v|. */
function productAndTerms(B: SymmetricMatrix, v: Float64Array): [Float64Array, Float64Array] {
  const terms = new Float64Array(v.length);
  addTermsSymmetric(B, v, terms);
  return [multiplySymmetric(B, v, new Float64Array(v.length)), terms];
}

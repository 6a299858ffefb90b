/**
 * The optimality conditions of (1.1). They use only a point, its derivatives and multipliers, so nothing that a model
 * or a strategy got wrong can make them pass. The scaling is exact, so these are the residuals of the problem as given.
 * Each is relative to max(1, size), where the 1 is lowered for a row, column or objective whose own size is smaller.
 */

import { addTermsTransposed } from "../../linalg/operations/entrywise.js";
import { multiplySymmetric, multiplyTransposed } from "../../linalg/operations/products.js";
import { forEachNonzero, forEachOutside } from "../../linalg/search/scans.js";
import type { Point } from "../problem/point.js";
import type { ScaledProblem } from "../problem/scaled-problem.js";
import { addTermsSymmetric, diagonalOf, dot, rowTerms } from "../problem/vectors.js";
import type { Residuals } from "../result.js";
import { Sizes } from "./sizes.js";

/** The rounding error of a sum, relative to the size of its terms. */
export const ROUNDING = 4 * Number.EPSILON;

/** How many of its units a variable is taken to go if nothing is seen to stop it. */
const FAR = 1e6;

/** The most violation that is put down to rounding, however large x is. */
const MAX_ROUNDING = 1e-7;

/** The rounding error of each component of g + Aᵀλ, that of x itself included. */
export function gradientNoise({ x, g, A, B }: Point, multipliers: Float64Array): Float64Array {
  const terms = g.map(Math.abs);
  addTermsTransposed(A, multipliers, terms);
  addTermsSymmetric(B, x, terms);
  return terms.map((size) => ROUNDING * size);
}

export interface LagrangianGradient {
  /** g + Aᵀλ + z. */
  readonly residual: Float64Array;
  /** The multipliers of the bounds that x lies on. */
  readonly z: Float64Array;
}

export function lagrangianGradient(
  problem: ScaledProblem,
  { x, g, A }: Point,
  multipliers: Float64Array,
): LagrangianGradient {
  const residual = multiplyTransposed(A, multipliers, new Float64Array(problem.n));
  const z = new Float64Array(problem.n);
  for (let j = 0; j < problem.n; j++) {
    residual[j] += g[j];
    if (x[j] !== (residual[j] > 0 ? problem.x.lower[j] : problem.x.upper[j])) continue;
    z[j] = 0 - residual[j];
    residual[j] = 0;
  }
  return { residual, z };
}

export interface Violation {
  readonly relative: number;
  /** In the units of the problem as given. */
  readonly absolute: number;
}

/** The two sizes that "1" may have for a row: as the problem was given, and as the row's coefficients suggest. */
export interface RowUnits {
  readonly given: number;
  readonly own: number;
}

/** The one definition of feasibility: a row's violation, less the rounding error of its `terms`, over its size. */
export function relativeViolation(
  value: number,
  bound: number,
  terms: number,
  { given, own }: RowUnits,
  maxRounding = MAX_ROUNDING,
): number {
  const rounding = Math.min(ROUNDING * terms, maxRounding * Math.max(given, own));
  return (Math.abs(value - bound) - rounding) / Math.max(Math.min(given, own), Math.abs(bound));
}

export function violationAt(problem: ScaledProblem, point: Point, maxRounding = MAX_ROUNDING): Violation {
  const { x, c, A } = point;
  const { lower, upper } = problem.c;
  const { row } = problem.scaling;
  const sizes = new Sizes(problem, point);
  let relative = 0;
  let absolute = 0;
  forEachOutside(c, lower, upper, (i) => {
    const bound = c[i] < lower[i] ? lower[i] : upper[i];
    const units = { given: row[i], own: Math.abs(bound) >= 1 ? 1 : sizes.ofRow(i) };
    absolute = Math.max(absolute, Math.abs(c[i] - bound) / row[i]);
    if (relativeViolation(c[i], bound, 0, units) <= relative) return;
    relative = Math.max(relative, relativeViolation(c[i], bound, rowTerms(A, i, x), units, maxRounding));
  });
  return { relative, absolute };
}

/** Quick where the answer is plainly no. */
export function isFeasible(problem: ScaledProblem, point: Point, tolerance: number): boolean {
  const { c } = point;
  const { lower, upper } = problem.c;
  const { row } = problem.scaling;
  for (let i = 0; i < c.length; i++) {
    if (c[i] >= lower[i] && c[i] <= upper[i]) continue;
    const bound = c[i] < lower[i] ? lower[i] : upper[i];
    if (relativeViolation(c[i], bound, Infinity, { given: row[i], own: 1 }) > tolerance) return false;
  }
  return violationAt(problem, point).relative <= tolerance;
}

export function worstOf({ feasibility, stationarity, complementarity }: Residuals): number {
  return Math.max(feasibility, stationarity, complementarity);
}

/** What an error in the objective is measured against: |f|, unless that is mostly a constant, and at least its unit. */
export function objectiveSize(
  problem: ScaledProblem,
  point: Point,
  own = new Sizes(problem, point).ofObjective(),
): number {
  const { x, g, B } = point;
  const bend = dot(x, multiplySymmetric(B, x, new Float64Array(x.length))) / 2;
  const varying = x.reduce((sum, xj, j) => sum + Math.abs(g[j] * xj), Math.abs(bend));
  return Math.max(Math.min(own, Math.abs(problem.scaling.objective)), Math.min(Math.abs(point.f), varying));
}

export function residualsAt(problem: ScaledProblem, point: Point, multipliers: Float64Array): Residuals {
  const { x, c, g, A, B } = point;
  const unit = Math.abs(problem.scaling.objective);
  const own = new Sizes(problem, point).ofObjective();
  const size = objectiveSize(problem, point, own);

  // Small residuals on variables that are large or can go far, like small violations under large multipliers, can still
  // add up to a wrong objective. So both sums that make the duality gap are held to the tolerance too.
  const { residual } = lagrangianGradient(problem, point, multipliers);
  const noise = gradientNoise(point, multipliers);
  const terms = g.map(Math.abs);
  addTermsTransposed(A, multipliers, terms);
  let stationarity = 0;
  let dualGap = 0;
  for (let j = 0; j < x.length; j++) {
    const excess = Math.abs(residual[j]) - noise[j];
    if (excess <= 0) continue;
    const floor = Math.min(own, unit * problem.scaling.column[j]);
    const room = residual[j] > 0 ? x[j] - problem.x.lower[j] : problem.x.upper[j] - x[j];
    const reach = Math.min(room, excess / Math.max(0, diagonalOf(B, j)));
    // Where nothing stops the variable, its slope must cancel, or else be too slight to matter even far away.
    const unchecked = Math.min(excess / terms[j], (excess * Math.min(reach, FAR)) / size);
    stationarity = Math.max(stationarity, excess / Math.max(floor, terms[j]), unchecked);
    dualGap += excess * Math.max(Math.abs(x[j]), room < Infinity ? reach : 0);
  }

  let primalGap = 0;
  forEachNonzero(multipliers, (i) => {
    const distance = Math.abs(c[i] - (multipliers[i] > 0 ? problem.c.upper[i] : problem.c.lower[i]));
    primalGap += Math.abs(multipliers[i]) * Math.max(0, distance - ROUNDING * rowTerms(A, i, x));
  });
  return {
    feasibility: violationAt(problem, point).relative,
    stationarity: Math.max(stationarity, dualGap / size),
    complementarity: primalGap / size,
  };
}

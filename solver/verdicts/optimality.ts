/**
 * The optimality conditions of (1.1). They use only a point, its derivatives and multipliers, so nothing that a model
 * or a strategy got wrong can make them pass. The scaling is exact, so these are the residuals of the problem as given.
 * Each is relative to max(1, size), where the 1 is lowered for a row, column or objective whose own unit is smaller.
 */

import { addTermsTransposed } from "../../linalg/entrywise.js";
import { multiplyTransposed } from "../../linalg/products.js";
import { forEachNonzero, forEachOutside } from "../../linalg/search/scans.js";
import type { Point } from "../problem/point.js";
import type { ScaledProblem } from "../problem/scaled-problem.js";
import { addTermsSymmetric, rowTerms } from "../problem/vectors.js";
import type { Residuals } from "../result.js";

/** The rounding error of a sum, relative to the size of its terms. */
export const ROUNDING = 4 * Number.EPSILON;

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

export function violationAt(problem: ScaledProblem, { x, c, A }: Point, maxRounding = MAX_ROUNDING): Violation {
  const { lower, upper } = problem.c;
  const { row } = problem.scaling;
  let relative = 0;
  let absolute = 0;
  forEachOutside(c, lower, upper, (i) => {
    const bound = c[i] < lower[i] ? lower[i] : upper[i];
    const units = { given: row[i], own: 1 };
    absolute = Math.max(absolute, Math.abs(c[i] - bound) / row[i]);
    if (relativeViolation(c[i], bound, 0, units) <= relative) return;
    relative = Math.max(relative, relativeViolation(c[i], bound, rowTerms(A, i, x), units, maxRounding));
  });
  return { relative, absolute };
}

export function worstOf({ feasibility, stationarity, complementarity }: Residuals): number {
  return Math.max(feasibility, stationarity, complementarity);
}

export function residualsAt(problem: ScaledProblem, point: Point, multipliers: Float64Array): Residuals {
  const { x, f, c, g, A } = point;
  const unit = Math.abs(problem.scaling.objective);
  const objectiveSize = Math.max(Math.min(1, unit), Math.abs(f));

  // Small residuals on large variables, like small violations under large multipliers, can still add up to a wrong
  // objective. So both sums that make the duality gap are held to the tolerance too.
  const { residual } = lagrangianGradient(problem, point, multipliers);
  const noise = gradientNoise(point, multipliers);
  const terms = g.map(Math.abs);
  addTermsTransposed(A, multipliers, terms);
  let stationarity = 0;
  let dualGap = 0;
  for (let j = 0; j < x.length; j++) {
    const excess = Math.max(0, Math.abs(residual[j]) - noise[j]);
    stationarity = Math.max(stationarity, excess / Math.max(Math.min(1, unit * problem.scaling.column[j]), terms[j]));
    dualGap += excess * Math.abs(x[j]);
  }

  let primalGap = 0;
  forEachNonzero(multipliers, (i) => {
    const distance = Math.abs(c[i] - (multipliers[i] > 0 ? problem.c.upper[i] : problem.c.lower[i]));
    primalGap += Math.abs(multipliers[i]) * Math.max(0, distance - ROUNDING * rowTerms(A, i, x));
  });
  return {
    feasibility: violationAt(problem, point).relative,
    stationarity: Math.max(stationarity, dualGap / objectiveSize),
    complementarity: primalGap / objectiveSize,
  };
}

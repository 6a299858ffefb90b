/**
 * Beyond the note: an LP or a QP with far more rows than variables is solved on a sample of its rows, which grows by
 * a sample of those that the answer violates. A solution that violates none of the others solves the whole problem.
 */
import { multiply } from "../../linalg/operations/products.js";
import { doubles, residentMatrix, withWorkspace } from "../../linalg/storage/workspace.js";
import { buildMatrix } from "../../problems/optimisation/matrix-builder.js";
import { isLinear, isQuadratic, type LinearConstraints, type Problem } from "../../problems/optimisation/problem.js";
import { largestInRow, rowTerms, spread } from "../problem/vectors.js";
import type { Answer } from "../result.js";
import { relativeViolation } from "../verdicts/optimality.js";
import { runWithRestarts } from "./restarts.js";
import type { RunSettings } from "./run.js";

/** How many rows a round may add. */
const BATCH = { least: 200, perVariable: 10 };
/** The rows that are kept must stay under this share of all. */
const MOST_KEPT = 0.25;
const MAX_ROUNDS = 20;

/** Gives nothing if the problem is not of that kind, or if a part of it does not settle the matter. */
export function runScreened(problem: Problem, settings: RunSettings): Answer | undefined {
  const { objective, constraints } = problem;
  if (constraints === undefined || !isLinear(constraints) || !isQuadratic(objective)) return undefined;
  const { rows: m, columns: n } = constraints.matrix;
  const batch = Math.max(BATCH.least, BATCH.perVariable * n);
  if (2 * batch > MOST_KEPT * m) return undefined;

  const kept = new Set(spread(m, batch));
  for (let i = 0; i < m; i++) if (!(constraints.lower[i] < constraints.upper[i])) kept.add(i);
  return withWorkspace(() => {
    const [matrix, c] = [residentMatrix(constraints.matrix), doubles(m)];
    for (let round = 0, { start } = problem; round < MAX_ROUNDS && kept.size <= MOST_KEPT * m; round++) {
      const rows = Int32Array.from(kept).sort();
      if (rows.some((i) => constraints.lower[i] > constraints.upper[i])) break;
      const { answer: part, units = new Float64Array(n).fill(1) } = runWithRestarts(
        { ...problem, start, constraints: cutTo(rows, constraints) },
        settings,
      );
      if (part.status === "unbounded" || part.status === "stalled") break;
      const missed = missedRows(constraints, multiply(matrix, part.x, c), part.x, units, kept, settings.tolerance);
      if (part.status !== "optimal" || missed.rows.length === 0) return widened(part, rows, c, missed);
      for (const k of spread(missed.rows.length, batch)) kept.add(missed.rows[k]);
      kept.add(missed.worst);
      start = part.x;
    }
    return undefined;
  });
}

function cutTo(rows: Int32Array, { matrix, lower, upper }: LinearConstraints): LinearConstraints {
  const { start, index, value } = matrix;
  return {
    matrix: buildMatrix(rows.length, matrix.columns, (add) => {
      rows.forEach((i, k) => {
        for (let p = start[i]; p < start[i + 1]; p++) add(k, index[p], value[p]);
      });
    }),
    lower: Float64Array.from(rows, (i) => lower[i]),
    upper: Float64Array.from(rows, (i) => upper[i]),
  };
}

interface Missed {
  /** The rows left out that are violated beyond the tolerance, and the one that is most. */
  readonly rows: number[];
  worst: number;
  /** Their largest violations. */
  relative: number;
  absolute: number;
}

/** As in the scaling, a row's own unit is its largest coefficient when the variables are in their `units`. */
function missedRows(
  { matrix, lower, upper }: LinearConstraints,
  c: Float64Array,
  x: Float64Array,
  units: Float64Array,
  kept: ReadonlySet<number>,
  tolerance: number,
): Missed {
  const missed: Missed = { rows: [], worst: 0, relative: 0, absolute: 0 };
  for (let i = 0; i < c.length; i++) {
    if ((c[i] >= lower[i] && c[i] <= upper[i]) || kept.has(i)) continue;
    const bound = c[i] < lower[i] ? lower[i] : upper[i];
    const violation = Math.abs(c[i] - bound);
    const own = largestInRow(matrix, i, units);
    const relative = relativeViolation(c[i], bound, rowTerms(matrix, i, x), { given: 1, own: own || violation });
    if (!(relative <= tolerance)) missed.rows.push(i);
    if (relative > missed.relative) [missed.worst, missed.relative] = [i, relative];
    missed.absolute = Math.max(missed.absolute, violation);
  }
  return missed;
}

/** The answer for some rows as one for all. */
function widened(part: Answer, rows: Int32Array, c: Float64Array, missed: Missed): Answer {
  const multipliers = new Float64Array(c.length);
  rows.forEach((i, k) => {
    multipliers[i] = part.multipliers[k];
  });
  return {
    ...part,
    constraintValues: c.slice(),
    multipliers,
    residuals: { ...part.residuals, feasibility: Math.max(part.residuals.feasibility, missed.relative) },
    maxViolation: Math.max(part.maxViolation, missed.absolute),
  };
}

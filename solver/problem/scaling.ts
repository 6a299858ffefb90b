/** Units for the variables, the constraints and the objective. All are powers of two, so scaling rounds nothing. */
import type { SparseMatrix } from "../../linalg/sparse.js";
import type { Evaluator } from "../../problems/optimisation/evaluator.js";
import { isQuadratic } from "../../problems/optimisation/problem.js";
import { kindOf } from "./kind.js";
import { clip } from "./vectors.js";

/** The solver works on x_j / column[j], row[i] · c_i and objective · f. */
export interface Scaling {
  readonly column: Float64Array;
  readonly row: Float64Array;
  /** Negative for a maximisation. */
  readonly objective: number;
  /** The linear term of a quadratic objective in these units, and otherwise empty. */
  readonly linear: Float64Array;
}

const RUIZ_SWEEPS = 10;
const WIDEST = 1e30;
/** The unit of a large variable in a nonlinear problem, as a share of its start. */
const START_SHARE = 1 / 8;

/** The power of two within a factor √2 of `value`, and 1 if there is none. */
function powerOfTwo(value: number): number {
  if (!(value > 0 && value < Infinity)) return 1;
  const target = clip(value, 1 / WIDEST, WIDEST);
  let power = 1;
  while (power * Math.SQRT2 < target) power *= 2;
  while (power * Math.SQRT1_2 > target) power /= 2;
  return power;
}

/** Raises `ofRow` and `ofColumn` to the largest entry in each row and column of the scaled matrix. */
function measure(
  matrix: SparseMatrix,
  row: Float64Array,
  column: Float64Array,
  ofRow: Float64Array,
  ofColumn: Float64Array,
): void {
  const { rows, start, index, value } = matrix;
  for (let i = 0; i < rows; i++) {
    let most = 0;
    for (let p = start[i], end = start[i + 1], unit = row[i]; p < end; p++) {
      const j = index[p];
      const size = Math.abs(unit * value[p] * column[j]);
      if (size > most) most = size;
      if (size > ofColumn[j]) ofColumn[j] = size;
    }
    if (most > ofRow[i]) ofRow[i] = most;
  }
}

/** Divides each unit by the square root of its size. Returns whether any size was far from 1. */
function rebalance(units: Float64Array, sizes: Float64Array): boolean {
  let changed = false;
  for (let i = 0; i < units.length; i++) {
    if (sizes[i] === 0 || (sizes[i] >= 0.5 && sizes[i] <= 2)) continue;
    units[i] *= powerOfTwo(1 / Math.sqrt(sizes[i]));
    changed = true;
  }
  return changed;
}

/** D. Ruiz, "A scaling algorithm to equilibrate both rows and columns norms in matrices", RAL-TR-2001-034. */
function equilibrate(A: SparseMatrix, B: SparseMatrix, row: Float64Array, column: Float64Array): void {
  const [ofRow, ofColumn] = [new Float64Array(A.rows), new Float64Array(A.columns)];
  for (let sweep = 0; sweep < RUIZ_SWEEPS; sweep++) {
    measure(A, row, column, ofRow.fill(0), ofColumn.fill(0));
    measure(B, column, column, ofColumn, ofColumn);
    if (![rebalance(row, ofRow), rebalance(column, ofColumn)].includes(true)) return;
  }
}

/** The square of the mean square root of the sizes that are positive and finite: a mean that no outlier rules. */
function typical(sizes: Float64Array): number {
  let sum = 0;
  let count = 0;
  for (let i = 0; i < sizes.length; i++) {
    if (!(sizes[i] > 0 && sizes[i] < Infinity)) continue;
    sum += Math.sqrt(sizes[i]);
    count++;
  }
  return count === 0 ? 1 : (sum / count) * (sum / count);
}

/** Call it inside a workspace. Throws an `EvaluationError` if the problem's functions throw at x. */
export function chooseScaling(evaluator: Evaluator, x: Float64Array, maximise: boolean): Scaling {
  const { n, m, objective, constraints } = evaluator;
  const { lower, upper } = constraints;
  const [row, column] = [new Float64Array(m).fill(1), new Float64Array(n).fill(1)];
  const A = evaluator.jacobian(x);
  const B = evaluator.hessian(x, 1, new Float64Array(m));
  const [ofRow, ofColumn] = [new Float64Array(m), new Float64Array(n)];
  if (kindOf(evaluator) === "lp-or-qp") {
    equilibrate(A, B, row, column);
    // The right-hand sides are a first guess at the size of the solution.
    for (let i = 0; i < m; i++) ofRow[i] = row[i] * Math.min(Math.abs(lower[i]), Math.abs(upper[i]));
    const size = powerOfTwo(Math.max(1, typical(ofRow)));
    for (let j = 0; j < n; j++) column[j] *= size;
    for (let i = 0; i < m; i++) row[i] /= size;
  } else {
    // Derivatives at one point say little of the variables' units, and a small gradient may be an accident.
    for (let j = 0; j < n; j++) column[j] = powerOfTwo(Math.max(1, START_SHARE * Math.abs(x[j])));
    const c = evaluator.values(x, new Float64Array(m));
    measure(A, row, column, ofRow, ofColumn);
    for (let i = 0; i < m; i++) {
      const distance = Math.min(Math.abs(c[i] - lower[i]), Math.abs(c[i] - upper[i]));
      row[i] = powerOfTwo(1 / Math.max(ofRow[i], Math.min(1, distance)));
    }
  }
  const sizes = evaluator.gradient(x, ofColumn).map((value, j) => Math.abs(value * column[j]));
  measure(B, column, column, sizes, sizes);
  const unit = (maximise ? -1 : 1) * powerOfTwo(1 / typical(sizes));
  const linear = Float64Array.from(
    isQuadratic(objective) ? objective.linear : [],
    (cost, j) => unit * cost * column[j],
  );
  return { row, column, objective: unit, linear };
}

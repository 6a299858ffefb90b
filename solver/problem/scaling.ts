/** Units for the variables, the constraints and the objective. All are powers of two, so scaling rounds nothing. */
import type { SparseMatrix } from "../../linalg/storage/sparse.js";
import type { Evaluator } from "../../problems/optimisation/evaluator.js";
import { isQuadratic } from "../../problems/optimisation/problem.js";
import { kindOf } from "./kind.js";
import type { Bounds } from "./point.js";
import { middleOf, type RowBounds, reachesAt, type Start } from "./reach.js";
import { clip, largestInRow } from "./vectors.js";

/** The solver works on x_j / column[j], row[i] · c_i and objective · f. */
export interface Scaling {
  readonly column: Float64Array;
  readonly row: Float64Array;
  /** Negative for a maximisation. */
  readonly objective: number;
  /** The linear term of a quadratic objective in these units, and otherwise empty. */
  readonly linear: Float64Array;
  /** How far each variable can move, in these units. It is the same length whatever units the problem came in. */
  readonly reach: Float64Array;
  /** Whether the reaches speak against these units, so that a slow run had better start again in others. */
  readonly isSuspect: boolean;
}

const RUIZ_SWEEPS = 10;
const WIDEST = 1e30;
/** The unit of a large variable in a nonlinear problem, as a share of its start. */
const START_SHARE = 1 / 8;

/** By what factor a variable's unit may lie beyond all its reaches, while the units are trusted and once they are not. */
const LATITUDE = { trusted: 1000, doubted: 4 };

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

/** Whether `unit` is within this factor of some reach, or between two. With no evidence, it is. */
function isPlausible(unit: number, reaches: readonly number[], latitude: number): boolean {
  return !(unit * latitude < reaches[0] || unit > latitude * reaches[reaches.length - 1]);
}

/** The objective's typical change over one unit of a variable, to second order. */
function objectiveUnit(g: Float64Array, B: SparseMatrix, column: Float64Array): number {
  const sizes = g.map((value, j) => Math.abs(value * column[j]));
  measure(B, column, column, sizes, sizes);
  return powerOfTwo(1 / typical(sizes));
}

type Units = Pick<Scaling, "row" | "column">;

/** Balances an LP or a QP from these units on, in place. */
function balanced({ A, B }: Start, { lower, upper }: RowBounds, { row, column }: Units, weight: number): Units {
  equilibrate(A, { ...B, value: B.value.map((entry) => weight * entry) }, row, column);
  // The right-hand sides are a first guess at the size of the solution.
  const sides = new Float64Array(row.length);
  for (let i = 0; i < row.length; i++) sides[i] = row[i] * Math.min(Math.abs(lower[i]), Math.abs(upper[i]));
  const size = powerOfTwo(Math.max(1, typical(sides)));
  for (let j = 0; j < column.length; j++) column[j] *= size;
  for (let i = 0; i < row.length; i++) row[i] /= size;
  return { row, column };
}

/** One over each row's largest slope. A slope of a curved row may be small by accident, so its distance counts too. */
function rowUnits({ c, A }: Start, { lower, upper }: RowBounds, column: Float64Array, least: number): Float64Array {
  const row = new Float64Array(c.length);
  for (let i = 0; i < row.length; i++) {
    const slope = largestInRow(A, i, column);
    const distance = Math.min(Math.abs(c[i] - lower[i]), Math.abs(c[i] - upper[i]));
    row[i] = powerOfTwo(
      1 / (slope === 0 ? distance : Math.max(slope, clip(least, distance / LATITUDE.trusted, distance))),
    );
  }
  return row;
}

function areTrusted(column: Float64Array, reaches: readonly number[][]): boolean {
  return column.every((unit, j) => isPlausible(unit, reaches[j], LATITUDE.trusted));
}

/** A unit that is far from all the reaches of its variable gives way to the middle one. */
function mended(column: Float64Array, reaches: readonly number[][]): Float64Array {
  return column.map((unit, j) =>
    isPlausible(unit, reaches[j], LATITUDE.doubted) ? unit : powerOfTwo(middleOf(reaches[j])),
  );
}

/** Ruiz's scaling depends on the units that it starts from, and those of the model's author are usually the best. */
function programUnits(start: Start, rows: RowBounds, reaches: readonly number[][], doubted: boolean): Units {
  const ones = new Float64Array(start.x.length).fill(1);
  if (!doubted) return balanced(start, rows, { row: new Float64Array(start.c.length).fill(1), column: ones }, 1);
  const column = mended(ones, reaches);
  const weight = objectiveUnit(start.g, start.B, column);
  return balanced(start, rows, { row: rowUnits(start, rows, column, 0), column }, weight);
}

/** Evidence from one point is rough, so the units that the problem came in stand unless it is far against one. */
function nonlinearUnits(start: Start, rows: RowBounds, reaches: readonly number[][], doubted: boolean): Units {
  const given = start.x.map((xj) => powerOfTwo(Math.max(1, START_SHARE * Math.abs(xj))));
  const column = !doubted && areTrusted(given, reaches) ? given : mended(given, reaches);
  return { row: rowUnits(start, rows, column, 1), column };
}

export interface ScalingRequest {
  readonly bounds: Bounds;
  readonly maximise: boolean;
  /** Whether a run in the units that the problem came in has failed. */
  readonly doubted: boolean;
}

/** Call it inside a workspace. Throws an `EvaluationError` if the problem's functions throw at x. */
export function chooseScaling(
  evaluator: Evaluator,
  x: Float64Array,
  { bounds, maximise, doubted }: ScalingRequest,
): Scaling {
  const { n, m, objective, constraints } = evaluator;
  const [c, g] = [new Float64Array(m), evaluator.gradient(x, new Float64Array(n))];
  // Linear rows are zero at the usual start, and a product would copy their matrix.
  if (kindOf(evaluator) === "nonlinear-constraints" || x.some((xj) => xj !== 0)) evaluator.values(x, c);
  const start = { x, c, g, A: evaluator.jacobian(x), B: evaluator.hessian(x, 1, new Float64Array(m)) };
  const reaches = reachesAt(start, bounds, constraints);
  const choose = kindOf(evaluator) === "lp-or-qp" ? programUnits : nonlinearUnits;
  const { row, column } = choose(start, constraints, reaches, doubted);
  const unit = (maximise ? -1 : 1) * objectiveUnit(g, start.B, column);
  const linear = Float64Array.from(
    isQuadratic(objective) ? objective.linear : [],
    (cost, j) => unit * cost * column[j],
  );
  const reach = column.map((size, j) => middleOf(reaches[j]) / size || 1);
  return { row, column, objective: unit, linear, reach, isSuspect: !doubted && !areTrusted(column, reaches) };
}

/**
 * The dual of a linear program. That of  min cᵀx  subject to  Ax ≥ b, x ≥ 0  is  max bᵀy  subject to  Aᵀy ≤ c, y ≥ 0,
 * so it is tall where the program is wide. In general, each x is measured from one of its bounds and gives a constraint,
 * and each bound of a row gives a variable: the rate at which the optimum moves with that bound.
 */
import { transpose } from "../../linalg/storage/sparse.js";
import { InputError } from "../input-error.js";
import { withoutImpliedBounds } from "./implied-bounds.js";
import { buildMatrix } from "./matrix-builder.js";
import { isLinear, isQuadratic, type LinearConstraints, type Problem, type QuadraticObjective } from "./problem.js";

/** Modellers write such numbers for infinity. In the objective of the dual they would drown everything else. */
const NO_BOUND = 1e20;

/** A variable of the dual: the multiplier of a bound on a row, or of the upper bound of a variable that has two. */
interface Multiplier {
  readonly name: string;
  readonly of: "row" | "column";
  readonly index: number;
  /** Less what the row or the variable has at the origin. */
  readonly bound: number;
  /** The sign that it must have in a minimisation, or 0 if it is free. */
  readonly sign: number;
}

/** Its optimum is that of `problem`. A refusal names `file`. */
export function dualOf(problem: Problem, file?: string): Problem {
  const n = problem.start.length;
  const { objective, rows } = linearParts(problem, file);
  const constraints = { matrix: rows.matrix, ...boundsOf(rows, rows.matrix.rows, file) };
  const { lower, upper: given } = boundsOf(problem, n, file);
  const upper = withoutImpliedBounds(constraints, lower, given);
  const origin = lower.map((bound, j) => [bound, upper[j]].find(Number.isFinite) ?? 0);
  const nameOf = (j: number): string => problem.variableNames?.[j] ?? `x${j}`;

  const columns = Array.from(lower.keys()).filter((j) => lower[j] !== upper[j]);
  const multipliers = rowMultipliers(constraints, origin, problem.constraintNames);
  for (const j of columns) {
    const bound = upper[j] - lower[j];
    if (bound < Infinity) multipliers.push({ name: `${nameOf(j)}.upper`, of: "column", index: j, bound, sign: -1 });
  }

  const places = new Int32Array(n).fill(-1);
  for (const [place, j] of columns.entries()) places[j] = place;
  // A problem needs a variable, so a program with nothing to give it one gets a variable that appears nowhere.
  const count = Math.max(1, multipliers.length);
  const { start, index, value } = constraints.matrix;
  const byMultiplier = buildMatrix(count, columns.length, (add) => {
    multipliers.forEach(({ of, index: i }, k) => {
      if (of === "column") add(k, places[i], 1);
      else for (let p = start[i]; p < start[i + 1]; p++) if (places[index[p]] >= 0) add(k, places[index[p]], value[p]);
    });
  });

  // In a minimisation, the reduced cost c − Aᵀy is positive on a lower bound and negative on an upper one.
  const sense = problem.maximise ? -1 : 1;
  const signOf = (j: number): number => (lower[j] > -Infinity ? sense : upper[j] < Infinity ? -sense : 0);
  const each = (entry: (multiplier: Multiplier) => number): Float64Array =>
    new Float64Array(count).map((_, k) => (k < multipliers.length ? entry(multipliers[k]) : 0));
  return {
    name: `${problem.name}-dual`,
    maximise: !problem.maximise,
    start: new Float64Array(count),
    lower: each(({ sign }) => (sense * sign > 0 ? 0 : -Infinity)),
    upper: each(({ sign }) => (sense * sign < 0 ? 0 : Infinity)),
    objective: {
      linear: each(({ bound }) => bound),
      constant: origin.reduce((sum, xj, j) => sum + objective.linear[j] * xj, objective.constant ?? 0),
    },
    constraints: {
      matrix: transpose(byMultiplier),
      lower: Float64Array.from(columns, (j) => (signOf(j) > 0 ? -Infinity : objective.linear[j])),
      upper: Float64Array.from(columns, (j) => (signOf(j) < 0 ? Infinity : objective.linear[j])),
    },
    variableNames: multipliers.length > 0 ? multipliers.map(({ name }) => name) : ["unused"],
    constraintNames: columns.map(nameOf),
  };
}

function linearParts(
  { name, start, objective, constraints }: Problem,
  file: string | undefined,
): { objective: QuadraticObjective; rows: LinearConstraints } {
  const refusal = (because: string): InputError =>
    new InputError(`only a linear program can be replaced by its dual, and ${name} ${because}`, { file });
  if (!isQuadratic(objective)) throw refusal("has its objective as a function, not as a vector");
  if (objective.quadratic?.value.some((entry) => entry !== 0)) throw refusal("has a quadratic objective");
  const rows = constraints ?? { matrix: buildMatrix(0, start.length, () => {}), lower: [], upper: [] };
  if (!isLinear(rows)) throw refusal("has its constraints as functions, not as a matrix");
  return { objective, rows };
}

function boundsOf(
  { lower, upper }: Pick<Problem, "lower" | "upper">,
  count: number,
  file: string | undefined,
): Record<"lower" | "upper", Float64Array> {
  const side = (bounds: ArrayLike<number> | undefined, sign: number): Float64Array =>
    new Float64Array(count).map((_, k) => {
      const bound = bounds?.[k] ?? sign * Infinity;
      if (bound !== -sign * Infinity) return sign * bound >= NO_BOUND ? sign * Infinity : bound;
      throw new InputError("there is no dual of a program with a lower bound of +∞ or an upper bound of −∞", { file });
    });
  return { lower: side(lower, -1), upper: side(upper, 1) };
}

/** An equality has one that is free, a range has two, and a row without bounds has none. */
function rowMultipliers(
  { matrix, lower, upper }: LinearConstraints,
  origin: Float64Array,
  names: readonly string[] | undefined,
): Multiplier[] {
  const multipliers: Multiplier[] = [];
  for (let i = 0; i < matrix.rows; i++) {
    let activity = 0;
    for (let p = matrix.start[i]; p < matrix.start[i + 1]; p++) activity += matrix.value[p] * origin[matrix.index[p]];
    const add = (bound: number, sign: number, suffix: string): void => {
      const name = `${names?.[i] ?? `c${i}`}${suffix}`;
      if (Number.isFinite(bound)) multipliers.push({ name, of: "row", index: i, bound: bound - activity, sign });
    };
    if (lower[i] === upper[i]) {
      add(lower[i], 0, "");
    } else {
      add(lower[i], 1, upper[i] < Infinity ? ".lower" : "");
      add(upper[i], -1, lower[i] > -Infinity ? ".upper" : "");
    }
  }
  return multipliers;
}

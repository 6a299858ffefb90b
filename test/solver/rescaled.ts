/** A problem in other units. */
import { fromDense, toDense } from "#dist/linalg/storage/sparse.js";

const times = (values, units) => Array.from(values, (value, k) => value * units[k]);
const over = (values, units) => values && Array.from(values, (value, k) => value / units[k]);
const scaled = (matrix, left, right) =>
  fromDense(
    toDense(matrix).map((row, i) => row.map((entry, j) => entry * left[i] * right[j])),
    { columns: right.length },
  );

/** Its variables are x_j / column[j], its rows row[i] · c_i, and its objective weight · f + constant. */
export function rescaled({ start, lower, upper, objective, constraints, ...rest }, units) {
  return {
    ...rest,
    start: over(start, units.column),
    lower: over(lower, units.column),
    upper: over(upper, units.column),
    objective: objectiveIn(objective, units),
    constraints: constraints && constraintsIn(constraints, units),
  };
}

function objectiveIn(objective, { column, weight = 1, constant = 0 }) {
  const weighted = column.map((unit) => weight * unit);
  if ("linear" in objective) {
    return {
      linear: times(objective.linear, weighted),
      quadratic: objective.quadratic && scaled(objective.quadratic, weighted, column),
      constant: weight * (objective.constant ?? 0) + constant,
    };
  }
  return {
    value: (x) => weight * objective.value(times(x, column)) + constant,
    gradient(x, out) {
      objective.gradient(times(x, column), out);
      out.set(times(out, weighted));
    },
    hessian: (x, add) => objective.hessian(times(x, column), (i, j, v) => add(i, j, v * weighted[i] * column[j])),
  };
}

function constraintsIn(constraints, { row, column }) {
  const bounds = { lower: times(constraints.lower, row), upper: times(constraints.upper, row) };
  if ("matrix" in constraints) return { ...bounds, matrix: scaled(constraints.matrix, row, column) };
  return {
    ...bounds,
    values(x, out) {
      constraints.values(times(x, column), out);
      out.set(times(out, row));
    },
    jacobian: (x, add) => constraints.jacobian(times(x, column), (i, j, v) => add(i, j, v * row[i] * column[j])),
    hessian: (x, weights, add) =>
      constraints.hessian(times(x, column), times(weights, row), (i, j, v) => add(i, j, v * column[i] * column[j])),
  };
}

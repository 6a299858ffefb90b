/** Random linear and quadratic programs, and a check of an answer that shares no code with the solver. */
import { fileURLToPath } from "node:url";
import { expect } from "vitest";
import { fromDense, toDense } from "#dist/linalg/storage/sparse.js";
import { loadProblem } from "#dist/problems/load-problem.js";
import { seededRandom } from "#dist/problems/random.js";

export const list = (length, entry) => Array.from({ length }, (_, k) => entry(k));
export const SEEDS = list(150, (seed) => seed);
export const fixture = (name) => loadProblem(fileURLToPath(new URL(`../fixtures/solver/${name}`, import.meta.url)));
export const dot = (a, b) => a.reduce((sum, value, j) => sum + value * b[j], 0);

/** Small whole numbers make ties, repeated and empty rows. Many of these are infeasible or unbounded. */
export function randomProgram(seed, { quadratic = false, size = 8 } = {}) {
  const random = seededRandom(seed);
  const [n, m] = [random.integer(1, size), random.integer(1, 2 * size)];
  const vector = () => list(n, () => random.integer(0, 1) * random.integer(-3, 3));
  const [A, inside] = [list(m, vector), vector()];
  const boundsRound = (values, miss) => {
    const gap = () => [0, 0, 1, 5, Infinity, Infinity][random.integer(0, 5)];
    const centres = values.map((value) => value + (random.integer(0, m) === 0 ? miss : 0));
    return { lower: centres.map((value) => value - gap()), upper: centres.map((value) => value + gap()) };
  };
  const factors = list(quadratic ? random.integer(1, n) : 0, vector);
  const Q = list(n, (i) => list(n, (j) => factors.reduce((sum, row) => sum + row[i] * row[j], 0)));
  const values = A.map((row) => dot(row, inside));
  return {
    name: `random ${seed}`,
    start: list(n, () => 0),
    ...boundsRound(inside, 0),
    objective: { linear: vector(), quadratic: fromDense(Q, { lower: true }) },
    constraints: { matrix: fromDense(A), ...boundsRound(values, 3) },
  };
}

/** The same program with each row and each variable in a unit between 1/widest and widest. */
export function inOtherUnits({ lower, upper, objective, constraints, ...rest }, seed, widest) {
  const random = seededRandom(seed);
  const unit = () => Math.exp(random.uniform(-1, 1) * Math.log(widest));
  const [row, column] = [constraints.lower.map(unit), lower.map(unit)];
  const scaled = (matrix, left) => fromDense(toDense(matrix).map((a, i) => a.map((v, j) => v * left[i] * column[j])));
  return {
    ...rest,
    lower: lower.map((value, j) => value / column[j]),
    upper: upper.map((value, j) => value / column[j]),
    objective: {
      linear: objective.linear.map((value, j) => value * column[j]),
      quadratic: scaled(objective.quadratic, column),
    },
    constraints: {
      matrix: scaled(constraints.matrix, row),
      lower: constraints.lower.map((value, i) => value * row[i]),
      upper: constraints.upper.map((value, i) => value * row[i]),
    },
  };
}

/** Feasibility, stationarity and complementarity, which prove a convex program solved. */
export function expectKkt({ name, lower, upper, objective, constraints }, { x, multipliers, boundMultipliers }) {
  const A = toDense(constraints.matrix);
  const Q = objective.quadratic && toDense(objective.quadratic, { symmetric: true });
  const errors = [];
  const bounded = (value, low = -Infinity, high = Infinity, multiplier = 0) => {
    errors.push(low - value, value - high);
    if (multiplier !== 0) errors.push(Math.abs(multiplier * (value - (multiplier > 0 ? high : low))));
  };
  for (const [i, row] of A.entries()) bounded(dot(row, x), constraints.lower[i], constraints.upper[i], multipliers[i]);
  for (const [j, value] of x.entries()) {
    bounded(value, lower?.[j], upper?.[j], boundMultipliers[j]);
    const ofRows = A.reduce((sum, row, i) => sum + row[j] * multipliers[i], 0);
    errors.push(Math.abs(objective.linear[j] + (Q ? dot(Q[j], x) : 0) + ofRows + boundMultipliers[j]));
  }
  expect(Math.max(...errors), name).toBeLessThan(1e-5);
}

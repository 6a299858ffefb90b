/** Problems whose values or derivatives are not finite on a bound, each with its optimum in closed form. */
import { describe, expect, it } from "vitest";
import { fromDense } from "#dist/linalg/storage/sparse.js";
import { loadProblem } from "#dist/problems/load-problem.js";
import { seededRandom } from "#dist/problems/random.js";
import { SOLVER_MODES } from "#dist/solver/result.js";
import { solve } from "#dist/solver/solve.js";

const sum = (terms) => terms.reduce((total, term) => total + term, 0);

/** Each gives a function of t ≥ 0 with its two derivatives. */
const root = (t) => [Math.sqrt(t), 0.5 / Math.sqrt(t), -0.25 / (t * Math.sqrt(t))];
const power = (t) => [t * Math.sqrt(t), 1.5 * Math.sqrt(t), 0.75 / Math.sqrt(t)];
const log = (t) => [Math.log(t), 1 / t, -1 / (t * t)];
const entropy = (t) => [t * Math.log(t), Math.log(t) + 1, 1 / t];
const strict = (term) => (t) => {
  if (!(t > 0)) throw new RangeError("the argument must be positive");
  return term(t);
};

/** The variables t_j ≥ 0, stated as x_j = bound_j + sign_j t_j, so that the bounds are of either side and any size. */
function variables(bound, sign) {
  const t = (x, j) => sign[j] * (x[j] - bound[j]);
  const offset = (row) => sum(row.map((entry, j) => entry * sign[j] * bound[j]));
  return {
    lower: bound.map((value, j) => (sign[j] > 0 ? value : -Infinity)),
    upper: bound.map((value, j) => (sign[j] > 0 ? Infinity : value)),
    at: (values) => values.map((value, j) => bound[j] + sign[j] * value),
    /** Σ weight_j term(t_j) + cost_j t_j */
    separable: (term, weight, cost = weight.map(() => 0)) => ({
      value: (x) => sum(weight.map((w, j) => w * term(t(x, j))[0] + cost[j] * t(x, j))),
      gradient: (x, out) => out.set(weight.map((w, j) => sign[j] * (w * term(t(x, j))[1] + cost[j]))),
      hessian(x, add) {
        for (const [j, w] of weight.entries()) add(j, j, w * term(t(x, j))[2]);
      },
    }),
    rows: (rows, lower, upper) => ({
      matrix: fromDense(rows.map((row) => row.map((entry, j) => entry * sign[j]))),
      lower: rows.map((row, i) => lower[i] + offset(row)),
      upper: rows.map((row, i) => upper[i] + offset(row)),
    }),
  };
}

function atLeast(least, { value, gradient, hessian }) {
  return {
    lower: [least],
    upper: [Infinity],
    values: (x, out) => out.set([value(x)]),
    jacobian(x, add) {
      const slopes = new Float64Array(x.length);
      gradient(x, slopes);
      for (const [j, slope] of slopes.entries()) add(0, j, slope);
    },
    hessian: (x, [weight], add) => hessian(x, (i, j, entry) => add(i, j, weight * entry)),
  };
}

const linear = (t) => [t, 1, 0];

/** `w` has entries from 0.01 to 10, and `c` from −1 to 1. */
const KINDS = {
  "entropy, some of it almost zero": ({ separable, rows }, w, c, ones, guard) => {
    const cost = c.map((value, j) => 5 * value * w[j]);
    return {
      objective: separable(guard(entropy), ones, cost),
      constraints: rows([ones], [1], [1]),
      optimum: -Math.log(sum(cost.map((value) => Math.exp(-value)))),
    };
  },
  "a sum of logarithms": ({ separable, rows }, w, _c, ones, guard) => ({
    objective: separable(guard(log), w),
    constraints: rows([ones], [-Infinity], [1]),
    maximise: true,
    optimum: sum(w.map((value) => value * Math.log(value / sum(w)))),
  }),
  "roots that want to grow": ({ separable, rows }, w, _c, ones, guard) => ({
    objective: separable(guard(root), w),
    constraints: rows([ones], [-Infinity], [1]),
    maximise: true,
    optimum: Math.hypot(...w),
  }),
  "roots that fall to a row or to the bound": ({ separable, rows }, w, c, ones, guard) => ({
    objective: separable(guard(root), w),
    constraints: rows(
      ones.map((_, i) => ones.map((_, j) => Number(i === j))),
      c,
      ones.map(() => Infinity),
    ),
    optimum: sum(w.map((value, j) => value * Math.sqrt(Math.max(0, c[j])))),
  }),
  "powers with infinite curvature": ({ separable }, w, c, _ones, guard) => ({
    objective: separable(guard(power), w, c),
    optimum: sum(w.map((value, j) => (4 * Math.min(0, c[j]) ** 3) / (27 * value * value))),
  }),
  "roots in a constraint": ({ separable }, w, c, ones, guard) => ({
    objective: separable(linear, ones),
    constraints: atLeast(
      1,
      separable(
        guard(root),
        c.map((value, j) => (j === 0 ? w[0] : value)),
      ),
    ),
    optimum: 1 / sum(c.map((value, j) => (j === 0 ? w[0] : Math.max(0, value)) ** 2)),
  }),
};

describe.each(SOLVER_MODES)("mode %s", (mode) => {
  it.each(Object.keys(KINDS))("solves %s", (kind) => {
    const random = seededRandom(7);
    const missed = [];
    for (let trial = 0; trial < 30; trial++) {
      const draw = (low, high) => Array.from({ length: 1 + (trial % 7) }, () => random.uniform(low, high));
      const shifted = draw(-3, 3).map((value) => (trial % 2 === 0 ? 0 : Math.round(value)));
      const space = variables(shifted, draw(-1, 2).map(Math.sign));
      const start = space.at(draw(-1, 3).map((value) => (trial % 3 === 0 ? 0 : Math.max(0, value))));
      const guard = trial % 5 === 4 ? strict : (term) => term;
      const weights = draw(-2, 1).map((exponent) => 10 ** exponent);
      const { optimum, ...parts } = KINDS[kind](space, weights, draw(-1, 1), draw(1, 1), guard);
      const { lower, upper } = space;
      const { status, objective, reason } = solve({ name: kind, start, lower, upper, ...parts }, { mode });
      const isRight = Math.abs(objective - optimum) <= 1e-6 * Math.max(1, Math.abs(optimum));
      if (status !== "optimal" || !isRight) missed.push([trial, status, objective, optimum, reason].join());
    }
    expect(missed).toEqual([]);
  });

  it.each([
    ["sqrt-below-row", 1],
    ["power-at-bound", 0],
  ])("solves %s", async (name, optimum) => {
    const result = solve(await loadProblem(`test/fixtures/solver/${name}.mjs`), { mode });
    expect(result).toMatchObject({ status: "optimal", objective: expect.closeTo(optimum, 7) });
  });

  it("solves for a product of roots from the corner where every slope is 0/0", () => {
    const objective = {
      value: ([x, y]) => Math.sqrt(x * y),
      gradient: ([x, y], out) => out.set([y, x].map((other) => other / (2 * Math.sqrt(x * y)))),
      hessian([x, y], add) {
        const cube = 4 * x * y * Math.sqrt(x * y);
        add(0, 0, (-y * y) / cube);
        add(1, 0, (x * y) / cube);
        add(1, 1, (-x * x) / cube);
      },
    };
    const constraints = { matrix: fromDense([[1, 4]]), lower: [-Infinity], upper: [8] };
    const problem = { name: "output", start: [0, 0], lower: [0, 0], objective, constraints, maximise: true };
    expect(solve(problem, { mode })).toMatchObject({ status: "optimal", objective: expect.closeTo(2, 6) });
  });

  it("needs no slope in a variable that is fixed", () => {
    const objective = variables([0, 0], [1, 1]).separable(root, [1, -2], [0, 1]);
    const problem = { name: "fixed", start: [0, 3], lower: [0, 0], upper: [0, 5], objective };
    expect(solve(problem, { mode })).toMatchObject({ status: "optimal", objective: expect.closeTo(-1, 7) });
  });

  it.each([0, 1])("finds no minimum of a logarithm that falls without limit at the bound %d", (bound) => {
    const { lower, separable } = variables([bound], [1]);
    const { status } = solve({ name: "pit", start: [2], lower, objective: separable(log, [1]) }, { mode });
    expect(["stalled", "evaluation-error"]).toContain(status);
  });
});

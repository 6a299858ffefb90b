import { describe, expect, it } from "vitest";
import { errorOf } from "#dist/benchmarks/support/solver-cases.js";
import { fromDense } from "#dist/linalg/storage/sparse.js";
import { seededRandom } from "#dist/problems/random.js";
import { SOLVER_MODES } from "#dist/solver/result.js";
import { solve } from "#dist/solver/solve.js";
import { dot, fixture, list, SEEDS } from "./programs.js";

/** Half the squared residual of y on independent columns, by Gram and Schmidt's method applied twice. */
function misfit(columns, y) {
  const basis = [];
  const rest = (vector) =>
    [...basis, ...basis].reduce((v, q) => {
      const share = dot(v, q) / dot(q, q);
      return v.map((value, i) => value - share * q[i]);
    }, vector);
  for (const column of columns) basis.push(rest(column));
  return dot(rest(y), rest(y)) / 2;
}

/** The normal equations of a regression whose last columns are combinations of the others. */
function collinear(seed) {
  const random = seededRandom(seed);
  const draw = (size) => (seed % 2 ? random.uniform(-size, size) : random.integer(-size, size));
  const [rank, samples] = [random.integer(1, 5), random.integer(12, 40)];
  const independent = list(rank, (j) => {
    const offset = [0, 30, 2000][random.integer(0, 2)];
    return list(samples, () => (j === 0 ? 1 : offset + draw(10)));
  });
  const mixes = list(random.integer(1, 3), () => list(rank, () => draw(3)));
  const mixed = mixes.map((mix) => list(samples, (i) => independent.reduce((sum, c, j) => sum + mix[j] * c[i], 0)));
  const [columns, y] = [[...independent, ...mixed], list(samples, () => draw(9))];
  const Q = columns.map((a) => columns.map((b) => dot(a, b)));
  const objective = {
    constant: dot(y, y) / 2,
    linear: columns.map((column) => -dot(column, y)),
    quadratic: fromDense(Q, { lower: true }),
  };
  return { problem: { name: `seed ${seed}`, start: columns.map(() => 0), objective }, optimum: misfit(independent, y) };
}

/** Rows that tie each x_j to the next, so that x_0 = 0, and a last row x_0 + weak · far with the bounds given. */
function lever(seed, objective, [lower, upper]) {
  const random = seededRandom(seed);
  const [n, weak] = [random.integer(1, 4), random.uniform(1, 9) * Number(`1e-${random.integer(7, 16)}`)];
  const tie = (i) => list(n + 1, (j) => (j === i || (j === i + 1 && j < n) ? random.uniform(0.5, 2) : 0));
  const rows = [...list(n, tie), list(n + 1, (j) => (j === 0 ? 1 : j === n ? weak : 0))];
  const bounds = { lower: [...list(n, () => 0), lower], upper: [...list(n, () => 0), upper] };
  // A row that never binds, in which far has an ordinary coefficient, so that no scaling makes the weak one large.
  const constraints = {
    matrix: fromDense([...rows, list(n + 1, () => 1)]),
    lower: [...bounds.lower, -1],
    upper: [...bounds.upper, Infinity],
  };
  const problem = { name: `seed ${seed}`, start: list(n + 1, () => 0), objective: objective(n + 1), constraints };
  return { problem, far: 1 / weak };
}

describe.each(SOLVER_MODES)("mode %s", (mode) => {
  /** So far a solution may be out of reach, but no claim about it may be false. */
  const expectTrue = (problem, optimum) => {
    const { status, objective } = solve(problem, { mode, maxIterations: 100 });
    expect(["optimal", "stalled", "iteration-limit"], problem.name).toContain(status);
    if (status === "optimal") expect(errorOf(objective, optimum), problem.name).toBeLessThan(1e-6);
  };

  it("solves least squares on a constant, the year and the age", async () => {
    const result = solve(await fixture("collinear-least-squares.qps"), { mode });
    expect(result).toMatchObject({ status: "optimal", objective: expect.closeTo(1.8, 6) });
  });

  it("solves singular least squares", () => {
    for (const { problem, optimum } of SEEDS.map(collinear)) {
      const { status, objective } = solve(problem, { mode });
      expect(status, problem.name).toBe("optimal");
      expect(errorOf(objective, optimum), problem.name).toBeLessThan(1e-6);
    }
  });

  it("finds the ray once a dependent column has a cost of its own", () => {
    for (const { problem } of SEEDS.map(collinear)) {
      const { linear } = problem.objective;
      linear[linear.length - 1] += 0.01 * Math.max(1, ...linear.map(Math.abs));
      expect(solve(problem, { mode }).status, problem.name).toBe("unbounded");
    }
  });

  it("does not call a program infeasible that a weak coefficient makes feasible", async () => {
    expectTrue(await fixture("weak-coefficient.qps"), 1.25e19);
    const squares = (n) => ({
      linear: list(n, () => 0),
      quadratic: fromDense(list(n, (i) => list(n, (j) => (i === j ? 1 : 0)))),
    });
    for (const seed of SEEDS.slice(0, 50)) {
      const { problem, far } = lever(seed, squares, [1, 1]);
      expectTrue(problem, (far * far) / 2);
    }
  });

  it("does not call a program unbounded that a weak coefficient bounds", () => {
    const farthest = (n) => ({ linear: list(n, (j) => (j === n - 1 ? -1 : 0)) });
    for (const seed of SEEDS.slice(0, 50)) {
      const { problem, far } = lever(seed, farthest, [-Infinity, 1]);
      expectTrue(problem, -far);
    }
  });

  it("finds a ray along which a product of two variables falls", () => {
    const objective = {
      linear: [0, 0],
      quadratic: fromDense(
        [
          [0, 0],
          [1, 0],
        ],
        { lower: true },
      ),
    };
    const problem = { name: "product", start: [1, 1], lower: [1, -Infinity], upper: [2, Infinity], objective };
    expect(solve(problem, { mode }).status).toBe("unbounded");
  });
});

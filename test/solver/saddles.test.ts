import { describe, expect, it } from "vitest";
import { fromDense, fromTriplets } from "#dist/linalg/storage/sparse.js";
import { seededRandom } from "#dist/problems/random.js";
import { SOLVER_MODES } from "#dist/solver/result.js";
import { solve } from "#dist/solver/solve.js";
import { dot, fixture, list, SEEDS } from "./programs.js";

/** Every vector of n of these values. */
const grid = (n, values) => (n === 0 ? [[]] : grid(n - 1, values).flatMap((rest) => values.map((v) => [v, ...rest])));

/** ½ xᵀQx in a box with a corner at 0, cut by rows through 0. Mostly Q curves down only where x may not go. */
function corner(seed, rowCount) {
  const random = seededRandom(seed);
  const n = random.integer(2, 5);
  const side = list(n, () => (random.integer(0, 2) === 0 ? -1 : 1));
  const half = list(n, (i) => list(i + 1, (j) => side[i] * side[j] * random.integer(i === j ? -1 : -4, 9)));
  const Q = list(n, (i) => list(n, (j) => half[Math.max(i, j)][Math.min(i, j)]));
  const rows = list(rowCount, () => list(n, () => random.integer(-2, 2)));
  const [lower, upper] = [side.map((sign) => Math.min(0, 3 * sign)), side.map((sign) => Math.max(0, 3 * sign))];
  const zeros = list(n, () => 0);
  const problem = {
    name: `seed ${seed}`,
    start: zeros,
    lower,
    upper,
    objective: { linear: zeros, quadratic: fromDense(Q, { lower: true }) },
    constraints: rowCount
      ? { matrix: fromDense(rows), lower: rows.map(() => 0), upper: rows.map(() => Infinity) }
      : undefined,
  };
  const value = (x) => Q.reduce((sum, row, i) => sum + x[i] * dot(row, x), 0) / 2;
  const allowed = (x) => x.every((v, j) => v >= lower[j] && v <= upper[j]) && rows.every((row) => dot(row, x) >= 0);
  return { problem, value, allowed };
}

describe.each(SOLVER_MODES)("mode %s", (mode) => {
  it("leaves a saddle point on bounds whose multipliers are zero", async () => {
    const result = solve(await fixture("saddle-on-bounds.qps"), { mode });
    expect(result).toMatchObject({ status: "optimal", objective: expect.closeTo(-9, 6) });
  });

  it.each([0, 2])("ends where no neighbour on a grid is lower, from a corner with %i rows", (rowCount) => {
    const ends = new Set();
    for (const seed of SEEDS) {
      const { problem, value, allowed } = corner(seed, rowCount);
      const { status, x, objective } = solve(problem, { mode });
      const neighbours = grid(x.length, [-0.02, -0.01, 0, 0.01, 0.02]).map((step) => step.map((s, j) => x[j] + s));
      expect(status, problem.name).toBe("optimal");
      expect(Math.min(...neighbours.filter(allowed).map(value)), problem.name).toBeGreaterThan(objective - 1e-6);
      ends.add(objective < -1e-6);
    }
    expect(ends.size).toBe(2);
  });

  it("leaves as many saddle points as lie on the way", () => {
    const n = 200;
    const [zeros, ones, diagonal] = [list(n, () => 0), list(n, () => 1), list(n, (j) => j)];
    const quadratic = fromTriplets(n, n, { row: diagonal, column: diagonal, value: ones });
    const problem = { name: "cube", start: zeros, lower: zeros, upper: ones, objective: { linear: zeros, quadratic } };
    expect(solve({ ...problem, maximise: true }, { mode }).objective).toBeCloseTo(n / 2, 6);
  });

  it("finds the one variable among many along which the objective falls", () => {
    const random = seededRandom(1);
    const zeros = list(60, () => 0);
    const Q = list(60, (i) => list(60, (j) => (i !== j ? random.integer(1, 9) : i === 37 ? -0.02 : 1)));
    const objective = { linear: zeros, quadratic: fromDense(Q, { lower: true }) };
    const problem = { name: "needle", start: zeros, lower: zeros, upper: list(60, () => 10), objective };
    expect(solve(problem, { mode }).objective).toBeCloseTo(-1, 6);
  });

  it("leaves a corner at which the curvature is zero too", () => {
    const objective = {
      value: ([a, b, c]) => a * b * c,
      gradient: ([a, b, c], out) => out.set([b * c, a * c, a * b]),
      hessian([a, b, c], add) {
        add(1, 0, c);
        add(2, 0, b);
        add(2, 1, a);
      },
    };
    const constraints = { matrix: fromDense([[1, 2, 2]]), lower: [-Infinity], upper: [72] };
    const problem = { name: "parcel", start: [0, 0, 0], lower: [0, 0, 0], upper: [42, 42, 42], objective, constraints };
    const result = solve({ ...problem, maximise: true }, { mode });
    expect(result).toMatchObject({ status: "optimal", objective: expect.closeTo(24 * 12 * 12, 3) });
  });

  it.each(["sr1", "bfgs"])("sees a saddle point without second derivatives, by %s", (hessian) => {
    const objective = { value: ([a, b]) => a * a - b * b, gradient: ([a, b], out) => out.set([2 * a, -2 * b]) };
    const problem = { name: "pass", start: [1, 0], lower: [-2, -2], upper: [2, 2], objective };
    expect(solve(problem, { mode, hessian }).objective).toBeCloseTo(-4, 6);
  });
});

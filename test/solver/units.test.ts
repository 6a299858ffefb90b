/** Each test needs one rule of the scaling or of the schedule. */
import { describe, expect, it } from "vitest";
import { fromDense } from "#dist/linalg/storage/sparse.js";
import { loadProblem } from "#dist/problems/load-problem.js";
import { SOLVER_MODES } from "#dist/solver/result.js";
import { solve } from "#dist/solver/solve.js";
import { separable, shell } from "./functions.js";

const HUGE = 1024 * 1024 * 1024 * 1024;

/** 1 ≤ ‖x‖² ≤ 4, with both sides multiplied by `unit`. */
function ring(unit) {
  const { values, jacobian, hessian } = shell(1, 4);
  return {
    lower: [unit],
    upper: [4 * unit],
    values(x, out) {
      values(x, out);
      out[0] *= unit;
    },
    jacobian: (x, add) => jacobian(x, (i, j, entry) => add(i, j, unit * entry)),
    hessian: (x, [weight], add) => hessian(x, [unit * weight], add),
  };
}

describe.each(SOLVER_MODES)("mode %s", (mode) => {
  const solved = (problem, options = {}) => {
    const result = solve({ name: "test", ...problem }, { mode, ...options });
    expect(result.status).toBe("optimal");
    return result;
  };

  it.each([HUGE, 1 / HUGE])("takes the same path when a nonlinear constraint is multiplied by %d", (unit) => {
    const [plain, other] = [1, unit].map((each) =>
      solved({ start: [1, 0.5], objective: { linear: [1, 1] }, constraints: ring(each) }),
    );
    expect(other.objective).toBeCloseTo(-2 * Math.SQRT2, 7);
    expect(other.counts.iterations).toBeLessThanOrEqual(plain.counts.iterations + 5);
  });

  it.each([HUGE, 1 / HUGE])("finds the same point when the objective is multiplied by %d", (unit) => {
    const { x } = solved({ start: [1, 0.5], objective: { linear: [unit, unit] }, constraints: ring(1) });
    expect([...x]).toEqual([expect.closeTo(-Math.SQRT2, 6), expect.closeTo(-Math.SQRT2, 6)]);
  });

  it("takes long steps at once in a variable that starts large", () => {
    const objective = separable(
      (t) => t / HUGE - Math.log(t),
      (t) => 1 / HUGE - 1 / t,
      (t) => 1 / (t * t),
    );
    const { x, counts } = solved({ start: [3 * HUGE], objective });
    expect(x[0] / HUGE).toBeCloseTo(1, 6);
    expect(counts.iterations).toBeLessThan(15);
  });

  it("does no more work on an LP whose right-hand sides are all large", async () => {
    const problem = await loadProblem("OET3", { size: 100 });
    const { matrix, lower, upper } = problem.constraints;
    const constraints = { matrix, lower: lower.map((b) => b * HUGE), upper: upper.map((b) => b * HUGE) };
    const [plain, large] = [solved(problem), solved({ ...problem, constraints })];
    expect(large.objective / HUGE).toBeCloseTo(plain.objective, 7);
    expect(large.counts.systems).toBeLessThan(1.5 * plain.counts.systems);
  });

  it("balances a QP by its quadratic term too", () => {
    const quadratic = fromDense(
      [
        [HUGE * HUGE, 0],
        [0, 1 / HUGE / HUGE],
      ],
      { lower: true },
    );
    const { objective, counts } = solved({ start: [0, 0], objective: { linear: [HUGE, 1 / HUGE], quadratic } });
    expect(objective).toBeCloseTo(-1, 7);
    expect(counts.iterations).toBeLessThan(3);
  });

  it("solves no subproblem far beyond a loose tolerance", () => {
    const objective = separable(
      (t) => t * t * t * t,
      (t) => 4 * t * t * t,
      (t) => 12 * t * t,
    );
    const problem = {
      start: [1, 0.5],
      objective,
      constraints: { matrix: fromDense([[1, 0]]), lower: [1], upper: [1] },
    };
    expect(solved(problem, { tolerance: 1e-4 }).x[1]).toBeGreaterThan(1e-3);
  });
});

/** In any units, and with any constant in the objective, a solve ends the same way or else says that it stalled. */
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { errorOf } from "#dist/benchmarks/support/solver-cases.js";
import { withWorkspace } from "#dist/linalg/storage/workspace.js";
import { Evaluator } from "#dist/problems/optimisation/evaluator.js";
import { SOLVER_MODES } from "#dist/solver/result.js";
import { solve } from "#dist/solver/solve.js";
import { convexProblem, volumeProblem } from "./nonlinear-programs.js";
import { randomProgram } from "./programs.js";
import { rescaled } from "./rescaled.js";

const MOST = { variables: 8, rows: 16 };
const ACCURACY = 1e-6;
const MOST_STALLED = 0.05;

const power = fc.noBias(fc.integer({ min: -10, max: 10 })).map((exponent) => Number(`1e${exponent}`));
const powers = (length) => fc.array(power, { minLength: length, maxLength: length });
const anyUnits = fc.record({
  column: powers(MOST.variables),
  row: powers(MOST.rows),
  weight: power,
  constant: fc.tuple(fc.constantFrom(0, 1, -1), power).map(([sign, size]) => sign * size),
});

/** The objective and the largest relative violation, from the problem's own functions. */
function measured(problem, x) {
  return withWorkspace(() => {
    const evaluator = new Evaluator(problem);
    const { lower, upper } = evaluator.constraints;
    const c = evaluator.values(x, new Float64Array(evaluator.m));
    const violations = c.map((value, i) => Math.max(lower[i] - value, value - upper[i]) / Math.max(1, Math.abs(value)));
    return { objective: evaluator.value(x), violation: Math.max(0, ...violations) };
  });
}

describe.each(SOLVER_MODES)("mode %s", (mode) => {
  it.each([
    ["linear programs", 80, (seed) => ({ problem: randomProgram(seed) })],
    ["quadratic programs", 80, (seed) => ({ problem: randomProgram(seed, { quadratic: true }) })],
    ["convex problems", 40, convexProblem],
    ["least sums with a given product", 20, volumeProblem],
  ])("%s end the same way in any units", (_, numRuns, make) => {
    let stalled = 0;
    const property = fc.property(fc.noBias(fc.nat()), anyUnits, (seed, units) => {
      const { problem, status, optimum } = make(seed);
      const plain = solve(problem, { mode });
      expect(status ? [status] : ["optimal", "infeasible", "unbounded"]).toContain(plain.status);
      const column = units.column.slice(0, problem.start.length);
      const other = solve(rescaled(problem, { ...units, column }), { mode });
      if (other.status === "stalled") stalled++;
      else expect(other.status).toBe(plain.status);
      if (other.status !== "optimal") return;
      const { objective, violation } = measured(
        problem,
        other.x.map((value, j) => value * column[j]),
      );
      expect(violation).toBeLessThan(ACCURACY);
      expect(errorOf(objective, optimum ?? plain.objective)).toBeLessThan(ACCURACY);
    });
    fc.assert(property, { seed: 1992, numRuns, endOnFailure: true });
    expect(stalled).toBeLessThanOrEqual(MOST_STALLED * numRuns);
  });
});

import { expect, it } from "vitest";
import { loadProblem } from "#dist/problems/load-problem.js";
import { solve } from "#dist/solver/solve.js";
import { findStrategy } from "#dist/strategies/registry.js";

it("never gives a strategy a system that it declines, however late that comes", async () => {
  const problem = await loadProblem("OET3", { size: 20 });
  const base = findStrategy("reduced-cholesky");
  const stepped = [];
  const strategy = {
    ...base,
    sequence: undefined,
    skip: ({ mu }) => (mu < 0.05 ? "the penalty is too stiff" : undefined),
    step(system, context) {
      stepped.push(system.mu);
      return base.step(system, context);
    },
  };
  expect(() => solve(problem, { strategy })).toThrow(/cannot take this problem: the penalty is too stiff/);
  expect(new Set(stepped)).toEqual(new Set([0.1]));
});

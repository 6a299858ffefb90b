import { expect, it } from "vitest";
import { doubles, measureWorkspace, withWorkspace } from "#dist/linalg/storage/workspace.js";
import { loadProblem } from "#dist/problems/load-problem.js";
import { solve } from "#dist/solver/solve.js";
import { findStrategy } from "#dist/strategies/registry.js";

it("cuts short a step that never ends, gives the last point, frees the workspace, and can solve again", async () => {
  const [problem, honest] = [await loadProblem("OET2", { size: 20 }), findStrategy("reduced-cholesky")];
  const whole = solve(problem, { strategy: honest });
  const log = [];
  const step = (system, context) => {
    while (log.at(-1)?.counts.systems > 0) withWorkspace(() => honest.step(system, context));
    return honest.step(system, context);
  };
  const cut = solve(problem, {
    strategy: { ...honest, step, sequence: undefined },
    interruptAfter: 1,
    onIteration(iteration) {
      log.push(iteration);
    },
  });
  expect(cut).toMatchObject({ status: "time-limit", objective: log.at(-1).objective });
  expect(() => doubles(1)).toThrow(/inside withWorkspace/);
  expect(measureWorkspace(() => doubles(1e6)).peakBytes).toBe(8e6);
  expect(solve(problem, { strategy: honest }).x).toEqual(whole.x);
});

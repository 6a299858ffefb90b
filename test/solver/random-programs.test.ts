import { describe, expect, it } from "vitest";
import { loadHighs, withHighsModel } from "#dist/benchmarks/support/highs-model.js";
import { errorOf } from "#dist/benchmarks/support/solver-cases.js";
import { fromDense, toDense } from "#dist/linalg/storage/sparse.js";
import { SOLVER_MODES } from "#dist/solver/result.js";
import { solve } from "#dist/solver/solve.js";
import { expectKkt, inOtherUnits, randomProgram } from "./programs.js";

const SEEDS = Array.from({ length: 300 }, (_, seed) => seed);
const highs = await loadHighs();
const { optimal, infeasible } = highs.constants.modelStatus;

function byHighs(program) {
  return withHighsModel(highs, program, { presolve: "off" }, (model) => {
    model.run();
    return { code: model.getModelStatus(), objective: model.getObjectiveValue() };
  });
}

/** By two LPs that cannot be unbounded: one for a feasible point, and one for a ray on which Q vanishes. */
function trueStatus({ lower, upper, objective, constraints }) {
  const nothing = { linear: lower.map(() => 0) };
  if (byHighs({ lower, upper, objective: nothing, constraints }).code === infeasible) return "infeasible";
  const cone = (bounds, open) => bounds.map((bound) => (Number.isFinite(bound) ? 0 : open));
  const ray = byHighs({
    lower: cone(lower, -1),
    upper: cone(upper, 1),
    objective,
    constraints: {
      matrix: fromDense([...toDense(constraints.matrix), ...toDense(objective.quadratic, { symmetric: true })]),
      lower: [...cone(constraints.lower, -Infinity), ...nothing.linear],
      upper: [...cone(constraints.upper, Infinity), ...nothing.linear],
    },
  });
  expect(ray.code).toBe(optimal);
  return ray.objective < -1e-9 ? "unbounded" : "optimal";
}

describe.each(SOLVER_MODES)("random degenerate programs, mode %s", (mode) => {
  it.each([
    ["linear", false],
    ["quadratic", true],
  ])("%s ones get the status that HiGHS finds, and a true optimum, in any units", (_, quadratic) => {
    const seen = new Set();
    for (const seed of SEEDS) {
      const program = randomProgram(seed, { quadratic });
      const [result, rescaled] = [program, inOtherUnits(program, seed, 100)].map((each) => solve(each, { mode }));
      const status = trueStatus(program);
      seen.add(status);
      expect([result.status, rescaled.status], program.name).toEqual([status, status]);
      if (status !== "optimal") continue;
      expectKkt(program, result);
      const optimum = quadratic ? result.objective : byHighs(program).objective;
      expect(Math.max(errorOf(result.objective, optimum), errorOf(rescaled.objective, optimum))).toBeLessThan(1e-6);
    }
    expect(seen.size).toBe(3);
  });
});

import { describe, expect, it } from "vitest";
import { loadHighs, withHighsModel } from "#dist/benchmarks/support/highs-model.js";
import { InputError, loadProblem, solve } from "#dist/index.js";
import { fromDense } from "#dist/linalg/storage/sparse.js";
import { dualOf } from "#dist/problems/optimisation/dual.js";
import { validateProblem } from "#dist/problems/optimisation/validate.js";
import { seededRandom } from "#dist/problems/random.js";

const highs = await loadHighs();

/** The optimum, if there is one. */
function byHighs(program) {
  const sense = program.maximise ? -1 : 1;
  const objective = { linear: program.objective.linear.map((c) => sense * c) };
  return withHighsModel(highs, { ...program, objective }, { presolve: "off" }, (model) => {
    model.run();
    const isOptimal = model.getModelStatus() === highs.constants.modelStatus.optimal;
    return isOptimal ? sense * model.getObjectiveValue() + program.objective.constant : undefined;
  });
}

/** Small whole numbers, so that bounds are often implied exactly. Most are feasible, at the point `x`. */
function randomProgram(seed) {
  const { integer } = seededRandom(seed);
  const list = (length, entry) => Array.from({ length }, entry);
  const [n, m] = [integer(1, 6), integer(1, 5)];
  const x = list(n, () => integer(-3, 3));
  const A = list(m, () => list(n, () => integer(0, 1) * integer(-2, 3)));
  const around = (values) => {
    const pairs = values.map((value) => {
      const [below, above] = [value - integer(0, 3), value + integer(seed % 10 === 0 ? -2 : 0, 6)];
      const kinds = [
        [below, Infinity],
        [-Infinity, above],
        [-Infinity, Infinity],
        [value, value],
        [below, above],
      ];
      return kinds[Math.min(4, integer(0, 6))];
    });
    return { lower: pairs.map((pair) => pair[0]), upper: pairs.map((pair) => pair[1]) };
  };
  const activities = A.map((row) => row.reduce((sum, a, j) => sum + a * x[j], 0));
  return {
    name: "random",
    start: x,
    ...around(x),
    maximise: seed % 2 === 1,
    objective: { linear: list(n, () => integer(-4, 4)), constant: integer(-5, 5) },
    constraints: { matrix: fromDense(A), ...around(activities) },
  };
}

/** Maximises the sum of the variables, which lie in [0, 1]. */
function inUnitBox(rows, lower, upper) {
  const all = (value) => rows[0].map(() => value);
  const objective = { linear: all(1), constant: 0 };
  const constraints = { matrix: fromDense(rows), lower, upper };
  return { name: "box", start: all(0), lower: all(0), upper: all(1), maximise: true, objective, constraints };
}

describe("the dual of a linear program", () => {
  it("has the optimum that HiGHS finds for the program, with every kind of bound, or neither has one", () => {
    const seen = { optima: 0, others: 0 };
    for (let seed = 0; seed < 400; seed++) {
      const program = randomProgram(seed);
      const [dual, optimum] = [dualOf(program), byHighs(program)];
      validateProblem(dual);
      const { status, objective } = solve(dual);
      seen[optimum === undefined ? "others" : "optima"]++;
      if (optimum === undefined) {
        expect(["infeasible", "unbounded"], `seed ${seed}`).toContain(status);
      } else {
        expect(status, `seed ${seed}`).toBe("optimal");
        expect(Math.abs(objective - optimum), `seed ${seed}`).toBeLessThan(1e-6 * Math.max(1, Math.abs(optimum)));
      }
    }
    expect(seen.optima).toBeGreaterThan(250);
    expect(seen.others).toBeGreaterThan(20);
  });

  it("drops an upper bound that a row implies from either side, and keeps the others", () => {
    const rows = [
      [1, 1, 0, 0, 0],
      [0, 0, -2, -1, 0],
      [0, 0, 0, 1, 1],
    ];
    const dual = dualOf(inUnitBox(rows, [1, -2, 1], [1, 0, Infinity]));
    expect(dual.variableNames).toEqual(["c0", "c1.lower", "c1.upper", "c2", "x3.upper", "x4.upper"]);
    expect(dual.constraintNames).toEqual(["x0", "x1", "x2", "x3", "x4"]);
  });

  it("keeps one of two bounds that imply each other", () => {
    const dual = dualOf(inUnitBox([[1, -1]], [0], [0]));
    expect(dual.variableNames).toEqual(["c0", "x1.upper"]);
    expect(solve(dual).objective).toBeCloseTo(2, 6);
  });

  it("keeps a bound that only rounding implies", () => {
    const program = { ...inUnitBox([[1, 1, -1]], [-Infinity], [3]), lower: [0, 1e17, 0], upper: [1, 1e17, 1e17] };
    expect(dualOf(program).variableNames).toContain("x0.upper");
  });

  it("takes a bound of 1e30 for none", () => {
    const program = { ...inUnitBox([[1, 2]], [-1e30], [2]), lower: [0, -1e30], upper: [1, 1e30] };
    expect(solve(dualOf(program)).objective).toBeCloseTo(1.5, 6);
  });

  it("is made of a program without constraints", () => {
    const program = { name: "bounds", start: [0, 0], lower: [2, 1], objective: { linear: [3, 0] } };
    expect(solve(dualOf(program))).toMatchObject({ status: "optimal", objective: 6 });
  });

  it("comes from loadProblem, which refuses anything but a linear program", async () => {
    const [primal, dual] = await Promise.all(
      [false, true].map((dual) => loadProblem("examples/production.mps", { dual })),
    );
    expect(solve(dual).objective / solve(primal).objective).toBeCloseTo(1, 6);
    await expect(loadProblem("POWELL20", { dual: true })).rejects.toThrow(/only a linear .* has a quadratic objective/);
    await expect(loadProblem("examples/CIRCLE.SIF", { dual: true })).rejects.toThrow(/CIRCLE.SIF: only a linear/);
    expect(() => dualOf({ ...primal, lower: primal.lower.map(() => Infinity) })).toThrow(InputError);
  });
});

import { describe, expect, test } from "vitest";
import { createGrader } from "#dist/harness/grading/grade.js";
import { computeStep, configure, findFamily, findStrategy, withWorkspace } from "#dist/index.js";
import { multiplySymmetric } from "#dist/linalg/operations/products.js";
import { augmentedForm } from "#dist/strategies/forms/augmented.js";
import { barrierForm } from "#dist/strategies/forms/barrier.js";
import { fullForm } from "#dist/strategies/forms/full.js";
import { reducedForm } from "#dist/strategies/forms/reduced.js";
import { STRATEGIES } from "#dist/strategies/registry.js";
import { traitsOf } from "#dist/strategies/traits.js";
import { exactError, exactStep } from "../support/exact.js";
import { dice, forSeeds, randomDefinite, randomSystem, relativeError, systemFrom } from "../support/random-systems.js";

const DIRECT = STRATEGIES.filter((strategy) => traitsOf(strategy).method === "direct").map(({ id }) => id);
const BARE = ["naive-full", "slack-first", "reduced-cholesky"];
const stepOf = (id, refine, system) => computeStep(configure(findStrategy(id), id, { refine }), system);

test.each([fullForm, reducedForm, augmentedForm, barrierForm])(
  "the residual of the $name form is that of its matrix",
  (form) => {
    forSeeds(40, (random) => {
      const system = randomSystem(random);
      withWorkspace(() => {
        const { matrix, rhs, residual } = form.explicit(system);
        const z = random.vector(rhs.length);
        const expected = [...multiplySymmetric(matrix, z)].map((value, i) => value - rhs[i]);
        const { at } = residual();
        at(random.vector(rhs.length));
        expect(relativeError([...at(z)], expected)).toBeLessThan(1e-12);
      });
    });
  },
);

describe("on dense rows at μ = 1e-10", () => {
  const random = dice(7);
  const A = Array.from({ length: 60 }, () => [...random.vector(6)]);
  const activeX = [0, 0, 1, 0, 0, 0];
  const small = systemFrom(random, {
    B: randomDefinite(random, 6, 1),
    A,
    mu: 1e-10,
    activeX,
    activeY: A.map((_, i) => +(i < 3)),
  });
  const exact = exactStep(small);
  const large = findFamily("semi-infinite").generate({ n: 25, ratio: 100, mu: 1e-10, seed: 1 });
  const grader = createGrader(large);

  // `auto` stops at the error that makes it trust S, which is larger.
  test.each([...BARE, "reduced-update", "augmented"])("%s with ten sweeps has an error below 1e-10", (id) => {
    expect(exactError(stepOf(id, 10, small), exact)).toBeLessThan(1e-10);
    expect(grader.grade(stepOf(id, 10, large), 1e-10).status).toBe("ok");
  });

  test.each(BARE)("%s needs them for that", (id) => {
    expect(grader.grade(stepOf(id, 0, large), 1e-10).status).toBe("inaccurate");
  });
});

test.each(BARE)("%s counts its sweeps, and stops once it has converged", (id) => {
  const system = findFamily("semi-infinite").generate({ n: 10, ratio: 10, mu: 1e-9, seed: 1 });
  const [bare, once, some, many] = [0, 1, 20, 1000].map((sweeps) => stepOf(id, sweeps, system).counts.flops);
  expect(once).toBeGreaterThan(bare);
  expect(some).toBeGreaterThan(once);
  expect(many).toBe(some);
});

test("the bare augmented form factors once and solves once", () => {
  const phases = [];
  const phase = (name, work) => phases.push(name) && work();
  const system = findFamily("pairwise").generate({ n: 50, ratio: 5, mu: 1e-10, seed: 1 });
  expect(computeStep(configure(findStrategy("augmented"), "bare", { refine: 0 }), system, { phase }).status).toBe("ok");
  expect(phases).toEqual(["assemble", "analyze", "factor", "solve", "recover"]);
});

test.each(DIRECT)("%s refuses a bad setting, and fills in those that a caller leaves out", (id) => {
  const strategy = findStrategy(id);
  for (const refine of [-1, 1.5, 1e9]) expect(() => configure(strategy, id, { refine })).toThrow(/refine must be/);
  expect(() => configure(strategy, id, { reuse: "factor" })).toThrow(/none, analysis/);
  const system = randomSystem(dice(1));
  expect(computeStep(strategy, system, { options: { ordering: "amd" } })).toEqual(computeStep(strategy, system));
});

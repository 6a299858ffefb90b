import { beforeEach, expect, test, vi } from "vitest";
import { computeStep, configure, doubles, findFamily, findStrategy, withWorkspace } from "#dist/index.js";
import { measureWorkspace } from "#dist/linalg/storage/workspace.js";
import { barrierYardstick } from "#dist/strategies/builtin/barrier-yardstick.js";
import { contextFor, copyOut, preparedStep } from "#dist/strategies/compute-step.js";
import { STRATEGIES } from "#dist/strategies/registry.js";
import { traitsOf } from "#dist/strategies/traits.js";
import { forSeeds, randomSystem } from "../support/random-systems.js";

const analysed = vi.hoisted(() => ({ count: 0 }));
vi.mock("#dist/linalg/direct/ldl.js", async (original) => {
  const ldl = await original();
  const counted = (name) => [name, (...given) => ++analysed.count && ldl[name](...given)];
  return { ...ldl, ...Object.fromEntries(["analyze", "analyzeTrailingFirst", "analyzeByColumns"].map(counted)) };
});
beforeEach(() => {
  analysed.count = 0;
});

const DIRECT = [...STRATEGIES, barrierYardstick].filter((strategy) => traitsOf(strategy).method === "direct");
const generate = (family, seed, mu = 1e-3) => findFamily(family).generate({ n: 64, ratio: 6, mu, seed });
const scaled = (matrix, by) => ({ ...matrix, value: matrix.value.map((value) => by * value) });
const run = (step, strategy, system) => withWorkspace(() => copyOut(step(system, contextFor(strategy))));

test.each(DIRECT)("$id with reuse=analysis analyses before its step, and gives the same bits", (strategy) => {
  const reusing = configure(strategy, "reusing", { reuse: "analysis" });
  forSeeds(40, (random) => {
    const system = randomSystem(random, { shift: random.pick([0, 0, 4]), mu: random.pick([0.1, 1e-12, 1e-17]) });
    const expected = computeStep(strategy, system);
    withWorkspace(() => {
      const step = preparedStep(reusing, system);
      analysed.count = 0;
      for (let call = 0; call < 2; call++) expect(run(step, reusing, system)).toEqual(expected);
      expect(analysed.count).toBe(0);
    });
  });
});

test.each(DIRECT)("$id without it analyses in every step", (strategy) => {
  const system = generate("mesh", 1);
  withWorkspace(() => {
    const step = preparedStep(strategy, system);
    for (let call = 0; call < 3; call++) run(step, strategy, system);
  });
  expect(analysed.count).toBe(3);
});

test.each(DIRECT)("$id keeps its analysis along a solve for as long as the pattern stands", (strategy) => {
  const [first, second] = [generate("pairwise", 1), generate("mesh", 2)];
  const changed = (system, by) => ({ ...system, B: scaled(system.B, by), A: scaled(system.A, by), mu: by * system.mu });
  const systems = [first, changed(first, 3), changed(first, 5), second, changed(second, 7), first];
  const step = strategy.sequence();
  const counts = withWorkspace(() =>
    systems.map((system) => {
      run(step, strategy, system);
      return analysed.count;
    }),
  );
  expect(counts).toEqual([1, 1, 1, 2, 2, 3]);
});

test.each(DIRECT.filter((strategy) => !traitsOf(strategy).updates))(
  "$id gives the same bits along any sequence, whatever else uses the workspace",
  (strategy) => {
    forSeeds(10, (random) => {
      const pool = Array.from({ length: 3 }, () =>
        randomSystem(random, { mostN: 30, mostM: 90, mu: random.pick([0.1, 1e-14]) }),
      );
      const expected = pool.map((system) => computeStep(strategy, system));
      const steps = [strategy.sequence(), strategy.sequence()];
      withWorkspace(() => {
        for (let call = 0; call < 30; call++) {
          const [k, step] = [random.pick([0, 0, 0, 1, 2]), steps[+(call % 11 === 10)]];
          withWorkspace(() => {
            const mine = doubles(random.whole(0, 3000)).fill(Number.NaN);
            expect(run(step, strategy, pool[k])).toEqual(expected[k]);
            expect(mine.every(Number.isNaN)).toBe(true);
            for (let spoil = 0; spoil < 20; spoil++) doubles(random.whole(1, 500)).fill(Number.NaN);
          });
        }
      });
    });
  },
);

test("a long sequence of changing patterns takes bounded room, and gives it back", () => {
  const strategy = findStrategy("naive-full");
  const systems = [1, 2, 3].map((seed) => generate("pairwise", seed));
  const peakOf = (work) => measureWorkspace(work).peakBytes;
  const alone = peakOf(() => computeStep(strategy, systems[0]));
  const step = strategy.sequence();
  const along = peakOf(() => {
    for (let call = 0; call < 200; call++) run(step, strategy, systems[call % 3]);
  });
  expect(along).toBeLessThan(3 * alone);
  expect(peakOf(() => computeStep(strategy, systems[0]))).toBe(alone);
});

test("a copy of a built-in with another step runs that step, along a solve too", () => {
  const mine = { ...findStrategy("slack-first"), step: () => ({ status: "not-positive-definite", reason: "mine" }) };
  const system = generate("mesh", 1);
  expect(run(mine.sequence(), mine, system).reason).toBe("mine");
  expect(computeStep(configure(mine, "reusing", { reuse: "analysis" }), system).reason).toBe("mine");
});

import { describe, expect, test } from "vitest";
import { createGrader } from "#dist/harness/grading/grade.js";
import { computeStep, findFamily, findStrategy, fromDense, fromTriplets } from "#dist/index.js";
import { exactError, exactStep } from "../support/exact.js";
import { dice, forSeeds, randomDefinite, randomRows, systemFrom } from "../support/random-systems.js";

const [augmented, auto, reducedCholesky] = ["augmented", "auto", "reduced-cholesky"].map(findStrategy);
const MUS = [1e-2, 1e-6, 1e-8, 1e-10, 1e-12, 1e-14];

/** Each row has a large entry in a column of its own. */
function independentRows(random, m, n) {
  return randomRows(random, m, n).map((row, i) => row.map((x, j) => (j === i ? 2 : x / 2)));
}

/** The kinds of system that `augmented` must cope with, by name. */
const KINDS = {
  "independent rows": (random, n) => ({
    B: randomDefinite(random, n),
    A: independentRows(random, random.whole(1, n), n),
  }),
  "repeated rows": (random, n) => {
    const rows = independentRows(random, random.whole(1, n), n);
    return { B: randomDefinite(random, n), A: [...rows, rows[0], rows.at(-1).map((x) => 2 * x)] };
  },
  "more rows than variables": (random, n) => ({
    B: randomDefinite(random, n),
    A: [...independentRows(random, n, n), ...randomRows(random, n, n)],
  }),
  "a singular B": (random, n) => {
    const empty = random.whole(1, n);
    const B = randomDefinite(random, n).map((row, i) => row.map((x, j) => (Math.min(i, j) < empty ? 0 : x)));
    return { B, A: independentRows(random, empty, n) };
  },
  "an indefinite B": (random, n) => {
    const B = randomDefinite(random, n);
    B[0][0] = -B[0][0];
    return { B, A: independentRows(random, random.whole(1, n), n) };
  },
  "badly scaled rows": (random, n) => ({
    B: randomDefinite(random, n),
    A: independentRows(random, random.whole(1, n), n).map((row) => {
      const scale = random.pick([1e-3, 1, 1e3]);
      return row.map((x) => scale * x);
    }),
  }),
};

describe.each([
  [augmented.id, augmented, 1e-10],
  [auto.id, auto, 1e-6],
])("%s", (_id, strategy, accuracy) => {
  test.each(Object.keys(KINDS))("matches exact arithmetic on %s, for μ down to 1e-14", (kind) => {
    forSeeds(60, (random) => {
      const system = systemFrom(random, { ...KINDS[kind](random, random.whole(1, 7)), mu: random.pick(MUS) });
      const [expected, step] = [exactStep(system), computeStep(strategy, system)];
      expect(step.status).toBe(expected ? "ok" : "not-positive-definite");
      if (expected) expect(exactError(step, expected)).toBeLessThan(accuracy);
    });
  });

  test("stays accurate at the end of a solve, where the right-hand side is all cancellation", () => {
    forSeeds(20, (random) => {
      const A = independentRows(random, 3, 6);
      const system = systemFrom(random, { B: randomDefinite(random, 6), A, mu: 0.1 });
      system.g = system.g.map((g, j) => 1e-14 * g - A.reduce((sum, row, i) => sum + row[j] * system.multipliers[i], 0));
      expect(exactError(computeStep(strategy, system), exactStep(system))).toBeLessThan(accuracy);
    });
  });

  test("calls a singular S not positive definite, even where the system has a solution", () => {
    const system = systemFrom(dice(1), {
      B: [
        [1, 0],
        [0, 0],
      ],
      A: [[1, 0]],
      mu: 0.1,
    });
    system.g[1] = 0;
    expect(computeStep(strategy, system).status).toBe("not-positive-definite");
  });

  test("keeps a dense row sparse, though B is singular", () => {
    const n = 300;
    const path = (i, j) => (i === j ? (i > 0) + (i < n - 1) : -(Math.abs(i - j) === 1));
    const B = Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => path(i, j)));
    const system = systemFrom(dice(1), { B, A: [new Array(n).fill(1)], mu: 1 });
    const [step, expected] = [computeStep(strategy, system), computeStep(reducedCholesky, system)];
    expect(step.counts.nnzFactor).toBeLessThan(5 * n);
    for (let j = 0; j < n; j++) expect(step.px[j]).toBeCloseTo(expected.px[j], 6);
  });
});

test.each([
  ["semi-infinite", 25, 1e-3, /^chose reduced-cholesky: /],
  ["dense-row", 500, 1e-3, /^chose augmented: 53 active rows with 1650 entries/],
  ["semi-infinite", 25, 1e-17, /augmented: /],
])("auto says what it did on %s, n = %i, μ = %d", (family, n, mu, reason) => {
  const step = computeStep(auto, findFamily(family).generate({ n, ratio: 10, mu, seed: 1 }));
  expect(step).toMatchObject({ status: "ok", reason: expect.stringMatching(reason) });
});

test.each([1e-8, 1e-11, 1e-14])(
  "augmented keeps ten digits on independent rows whose condition is 1e5, at μ = %d",
  (mu) => {
    const n = 1000;
    const rowOf = (entries, i) => Array.from({ length: n }, (_, j) => entries[j - i] ?? 0);
    const B = Array.from({ length: n }, (_, i) => rowOf([1.25], i));
    const A = Array.from({ length: n - 2 }, (_, i) => rowOf([10.1, -20.2, 10.1], i));
    const system = systemFrom(dice(1), { B, A, mu });
    expect(createGrader(system).grade(computeStep(augmented, system), 1e-10)).toMatchObject({
      status: "ok",
      forward_error: expect.any(Number),
    });
  },
);

test("a solver is not kept waiting for a dense factorization that the augmented form exists to avoid", () => {
  // Two equal dense rows that ask for different things, and next to no B: the system is singular to working precision.
  const n = 2000;
  const I = [...new Array(n).keys()];
  const row = I.map((j) => 1 + Math.sin(j) / 2);
  const system = {
    ...systemFrom(dice(1), { B: [[1]], A: [[1], [1], [1]], mu: 0.1 }),
    B: fromTriplets(n, n, { row: I, column: I, value: I.map(() => 1e-18) }),
    A: fromDense([row, row.map((x) => 3 * x), row.map((x) => 0.7 * x)]),
    g: new Float64Array(n),
    activeX: new Uint8Array(n),
  };
  const [hurried, thorough] = [{ forcing: 0.1 }, {}].map((overrides) => computeStep(augmented, system, overrides));
  expect(hurried.status).toBe("not-converged");
  expect(hurried.counts.flops).toBeLessThan(thorough.counts.flops / 100);
});

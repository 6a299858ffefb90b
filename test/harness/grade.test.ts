import { Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { createGrader } from "#dist/harness/grading/grade.js";
import { referenceStep } from "#dist/harness/grading/reference.js";
import { computeStep, findFamily, findStrategy, fromDense, fromTriplets, toDense } from "#dist/index.js";
import { exact, exactError, exactReducedMatrix, exactStep, minus, rounded } from "../support/exact.js";
import { denseForms, dice, forSeeds, randomSystem, systemFrom } from "../support/random-systems.js";

const stepOf = (id, system) => computeStep(findStrategy(id), system);
const grade = (system, result, accuracy = 1e-4) => createGrader(system).grade(result, accuracy);

function observed(id, system) {
  let dense = [];
  let residue = {};
  const reducedMatrix = (matrix) => {
    [dense, residue] = [toDense(matrix, { symmetric: true }), createGrader(system).residue(matrix)];
  };
  computeStep(findStrategy(id), system, { observe: { reducedMatrix } });
  return { dense, residue };
}

test("the forward error is the exact one, at any μ and with dependent rows", () => {
  forSeeds(100, (random) => {
    const system = randomSystem(random, { mostN: 6, mostM: 10, mu: random.pick([0.1, 1e-7, 1e-11, 1e-15, 1e-19]) });
    const expected = exactStep(system);
    const nearly = expected.map((value) => rounded(value) * (1 + random.pick([0, 1e-15, 1e-8])));
    const step = {
      status: "ok",
      px: Float64Array.from(nearly.slice(0, system.g.length)),
      py: Float64Array.from(nearly.slice(system.g.length)),
    };
    expect(Math.abs(grade(system, step).forward_error - exactError(step, expected))).toBeLessThan(1e-17);
  });
});

test("the backward error and the slope are those of the dense (3.3)", () => {
  forSeeds(50, (random) => {
    const system = randomSystem(random);
    const { K, r, freePart } = denseForms(system);
    const right = stepOf("reduced-cholesky", system);
    const step = { ...right, px: right.px.map((x) => 1.01 * x) };
    const p = freePart(step);
    const largest = (values) => Math.max(...values.map(Math.abs));
    const residual = K.mmul(Matrix.columnVector(p)).subColumnVector(r).getColumn(0);
    const expected = largest(residual) / (largest(Matrix.abs(K).sum("row")) * largest(p) + largest(r));
    const { backward_error, slope } = grade(system, step);
    expect(backward_error / expected).toBeCloseTo(1, 8);
    expect(slope).toBeCloseTo(-p.reduce((sum, x, i) => sum + x * r[i], 0), 10);
  });
});

describe("the residue", () => {
  test.each(["slack-first", "reduced-cholesky"])("of %s is its own matrix minus the exact S", (id) => {
    forSeeds(30, (random) => {
      const system = randomSystem(random, { mostN: 6, mostM: 20, mu: 1e-3 });
      const [{ dense, residue }, S] = [observed(id, system), exactReducedMatrix(system).flat()];
      const largest = Math.max(...dense.flat().map((x, k) => Math.abs(rounded(minus(exact(x), S[k])))));
      expect(Math.abs(residue.residue_max - largest)).toBeLessThanOrEqual(1e-9 * largest);
      expect(residue.residue_rel * Math.max(...S.map((x) => Math.abs(rounded(x))))).toBeCloseTo(largest, 20);
      expect(residue.residue_count).toBe(dense.flat().filter((x, k) => x !== 0 && S[k][0] === 0n).length);
    });
  });

  test("lies outside the pattern of S for slack-first alone", () => {
    const system = findFamily("pairwise").generate({ n: 60, ratio: 10, mu: 1e-3, seed: 1 });
    expect(observed("slack-first", system).residue.residue_count).toBeGreaterThan(0);
    expect(observed("reduced-cholesky", system).residue.residue_count).toBe(0);
  });

  test("counts an entry of S that the matrix lacks", () => {
    const system = systemFrom(dice(1), {
      B: [
        [4, 1],
        [1, 2],
      ],
      A: [],
      mu: 1,
    });
    const residue = createGrader(system).residue(
      fromDense([
        [4, 0],
        [0, 2],
      ]),
    );
    expect(residue).toEqual({ residue_max: 1, residue_rel: 0.25, residue_count: 0 });
  });
});

describe("a step that says it is ok", () => {
  const system = findFamily("spline").generate({ n: 12, ratio: 3, mu: 0.01, seed: 1, boundShare: 0.2 });
  const right = stepOf("reduced-cholesky", system);
  const scaled = (by) => ({ ...right, px: right.px.map((x) => by * x), py: right.py.map((y) => by * y) });

  test.each([
    ["is right", right, "ok", undefined],
    ["is off by a thousandth", scaled(1.001), "inaccurate", /forward error 1.0e-3 exceeds 1.0e-4/],
    ["holds NaN", { ...right, py: right.py.with(2, NaN) }, "error", /py\[2\] is NaN/],
    ["is short", { ...right, px: right.px.slice(1) }, "error", /px has 11 values, and should have 12/],
    ["leaves a bound", { ...right, px: right.px.with(system.activeX.indexOf(1), 1e-30) }, "inaccurate", /on a bound/],
    ["is truncated and descends", { ...scaled(0.5), truncated: true }, "ok", undefined],
    ["is truncated and ascends", { ...scaled(-1), truncated: true }, "inaccurate", /slope/],
  ])("and %s", (_name, step, status, reason) => {
    const graded = grade(system, step);
    expect([graded.status, graded.reason]).toEqual([status, reason && expect.stringMatching(reason)]);
  });

  test("is judged by the accuracy asked for", () => {
    expect(grade(system, scaled(1.001), 0.01).status).toBe("ok");
  });
});

test("a failure that only rounding caused is told from a true one", () => {
  const failed = { status: "not-positive-definite" };
  const withPivot = (pivot) =>
    systemFrom(dice(1), {
      B: [
        [pivot, 0],
        [0, 1],
      ],
      A: [[0, 1]],
      mu: 1e-12,
    });
  expect(grade(withPivot(1), failed).reason).toMatch(/though the exact S is positive definite/);
  expect(grade(withPivot(-1), failed)).toEqual(failed);
});

test("a singular system has no forward error, and a wrong step on it is caught by its backward error", () => {
  const system = systemFrom(dice(1), {
    B: [
      [1, 1],
      [1, 1],
    ],
    A: [],
    mu: 1,
  });
  const graded = grade(system, { status: "ok", px: Float64Array.of(1, 1), py: new Float64Array(0) });
  expect(graded).toMatchObject({ status: "inaccurate", forward_error: undefined });
});

describe("where neither a reference step nor ‖K‖ can be computed", () => {
  // S is singular, and the free rows of ones make the x block of K too large to form.
  const n = 15_000;
  const all = Array.from({ length: n }, (_, j) => j);
  const wide = (rows) => ({
    B: fromTriplets(n, n, { row: all.slice(1), column: all.slice(1), value: all.slice(1).fill(1) }),
    A: fromTriplets(rows, n, {
      row: Array.from({ length: rows * n }, (_, p) => Math.floor(p / n)),
      column: Array.from({ length: rows * n }, (_, p) => p % n),
      value: Array(rows * n).fill(1),
    }),
    g: new Float64Array(n),
    multipliers: new Float64Array(rows),
    mu: 1,
    activeX: new Uint8Array(n),
    activeY: new Uint8Array(rows),
  });
  /** A solution is any multiple of (e₀, 1). This one is off by `error` in the second variable. */
  const near = (error) => ({
    status: "ok",
    px: new Float64Array(n).with(0, 1).with(1, error),
    py: Float64Array.of(1 + error, 1 + error),
  });
  const system = { ...wide(2), g: new Float64Array(n).with(2, 1e-30) };
  const grader = createGrader(system);

  test("nonsense is inaccurate", () => {
    const nonsense = { status: "ok", px: new Float64Array(n).fill(42), py: new Float64Array(2).fill(42) };
    expect(grader.grade(nonsense, 1e-4)).toMatchObject({
      status: "inaccurate",
      reason: expect.stringMatching(/at least/),
    });
  });

  test("a step is ok only if the upper bound on its error passes, and ungraded between the bounds", () => {
    // The residual is 1, and ‖K‖∞ lies between n + 1 and 2n + 3. The step's norm is 2.
    const statuses = [1e-5, 2.5e-5, 4e-5].map((accuracy) => grader.grade(near(1), accuracy));
    expect(statuses.map(({ status }) => status)).toEqual(["inaccurate", "ungraded", "ok"]);
    expect(statuses[2].backward_error).toBeUndefined();
  });
});

test("a reference is certified only once its corrections have settled, however small its residual", () => {
  // Nearly dependent rows leave a residual of 1e-24 long before x has its last digits.
  for (const gap of [2 ** -40, 2 ** -44, 2 ** -47]) {
    const B = [
      [3, 1],
      [1, 1 / 3 + gap],
    ];
    const system = systemFrom(dice(1), { B, A: [], mu: 1 });
    const { px } = referenceStep(system);
    const errors = exactStep(system).map(
      (x, j) => rounded(minus(minus(x, exact(px.high[j])), exact(px.low[j]))) / rounded(x),
    );
    expect(Math.max(...errors.map(Math.abs)), `hasSettled, at a gap of ${gap}`).toBeLessThan(1e-17);
  }
});

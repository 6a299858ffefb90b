import { describe, expect, it } from "vitest";
import { toDense } from "#dist/linalg/storage/sparse.js";
import { parseNl } from "#dist/problems/formats/nl/parse.js";
import { seededRandom } from "#dist/problems/random.js";
import { nlText } from "../support/nl-files.js";
import { evaluate } from "../support/sif-measures.js";

const load = (model) => parseNl(nlText(model), "p.nl");
const minimising = (body, start, defined = []) => load({ start, defined, objectives: [{ body }] });
const list = (length, entry) => Array.from({ length }, (_, k) => entry(k));
const variables = (n) => list(n, (j) => `v${j}`);

/** The values, the Jacobian and the Hessian of f + Σ w c, all dense. The first row is the objective's. */
function dense(problem, x, w = []) {
  const { f, gradient, c, jacobian, hessian } = evaluate(problem, x);
  const [J, H] = [c.length, x.length].map((rows) => list(rows, () => x.map(() => 0)));
  jacobian((i, j, value) => (J[i][j] += value));
  hessian(w, (i, j, value) => {
    expect(j).toBeLessThanOrEqual(i);
    H[i][j] += value;
    H[j][i] = H[i][j];
  });
  // The constant of a linear constraint has gone into its bounds, so a value is measured from the lower one.
  return { values: [f, ...c.map((value, i) => value - problem.constraints.lower[i])], J: [[...gradient], ...J], H };
}

function hessianEntries(problem) {
  const entries = new Set();
  evaluate(problem, problem.start).hessian([], (i, j) => entries.add(`${i} ${j}`));
  return entries.size;
}

describe("the operators of a .nl file", () => {
  const [a, b] = [-7.25, 2];
  const [yes, no] = [
    [22, "v0", "v1"],
    [22, "v1", "v0"],
  ];
  it.each([
    ["remainder", [4, "v0", "v1"], -1.25],
    ["less", [0, [6, "v1", "v0"], [6, "v0", "v1"]], 9.25],
    ["min", [11, "v1", 3, "v0", 0, 1], a],
    ["max", [12, "v0", "v1", -1], b],
    ["floor and ceil", [2, [13, "v0"], [14, "v0"]], 56],
    ["atan2", [48, "v0", "v1"], Math.atan2(a, b)],
    ["div", [55, "v0", "v1"], -3],
    ["precision", [0, [56, [2, "v0", 1001], "v1"], [56, [1, "v1", 2], 3]], -7300],
    ["round", [57, [3, "v0", 3], "v1"], -2.42],
    ["trunc", [58, [3, "v0", 3], "v1"], -2.41],
    ["count", [59, yes, no, yes], 2],
    ["numberof", [60, 2, "v1", "v0", "v1"], 2],
    ["piecewise linear, left of 0", [64, 5, -3, 1, -1, 2, 1, 7, "v0"], -2 - 2 - 5 * 4.25],
    ["piecewise linear, right of 0", [64, 5, -3, 1, -1, 2, 1, 7, "v1"], 2 + 7],
  ])("give %s", (_, body, value) => {
    expect(evaluate(minimising(body, [a, b]), [a, b]).f).toBeCloseTo(value, 10);
  });

  it.each([
    ...[22, 68].map((code) => [code, (p, q) => p < q]),
    ...[23, 62].map((code) => [code, (p, q) => p <= q]),
    ...[24, 66, 73].map((code) => [code, (p, q) => p === q]),
    ...[28, 63].map((code) => [code, (p, q) => p >= q]),
    ...[29, 67].map((code) => [code, (p, q) => p > q]),
    ...[30, 69].map((code) => [code, (p, q) => p !== q]),
    ...[20, 71].map((code) => [code, (p, q) => p + q > 0]),
    ...[21, 70].map((code) => [code, (p, q) => p * q > 0]),
  ])("give the truth table of %d", (code, holds) => {
    const problem = minimising([35, [34, [code, "v0", "v1"]], 10, 20], [0, 0]);
    for (const x of [
      [0, 0],
      [0, 1],
      [1, 0],
      [1, 1],
    ])
      expect(evaluate(problem, x).f).toBe(holds(...x) ? 20 : 10);
  });

  it("give a piecewise linear function the slope to the right of a breakpoint", () => {
    const problem = minimising([64, 5, -3, 1, 0, 2, 1, 7, "v0"], [0]);
    expect([-3, 0, 1].map((x) => evaluate(problem, [x]).gradient[0])).toEqual([1, 2, 7]);
  });

  it("give 0 to a variable power the derivatives 0", () => {
    expect(dense(minimising([5, 0, "v0"], [2]), [2])).toEqual({ values: [0], J: [[0]], H: [[0]] });
  });

  it("keep the NaN of a branch that is not taken out of the derivatives", () => {
    const body = [35, [29, "v0", 0], [2, "v1", "v1"], [5, "v0", 2]];
    const problem = minimising(body, [-3], [{ body: [39, "v0"] }]);
    expect(dense(problem, [-3])).toEqual({ values: [9], J: [[-6]], H: [[2]] });
    expect(dense(problem, [4])).toEqual({ values: [4], J: [[1]], H: [[0]] });
  });
});

describe("the derivatives from a .nl file", () => {
  /** Numbers of the form a + bε + cδ + dεδ, whose last part is a second derivative without truncation. */
  const plus = (u, v) => u.map((part, k) => part + v[k]);
  const times = ([a, b, c, d], [p, q, r, s]) => [a * p, a * q + b * p, a * r + c * p, a * s + b * r + c * q + d * p];
  const through = ([, b, c, d], f, f1, f2) => [f, f1 * b, f1 * c, f1 * d + f2 * b * c];
  const constant = (value) => [value, 0, 0, 0];
  const RULES = {
    0: plus,
    1: (u, v) => plus(u, times(v, constant(-1))),
    2: times,
    3: (u, v) => times(u, through(v, 1 / v[0], -1 / v[0] ** 2, 2 / v[0] ** 3)),
    5: (u, [p]) => through(u, u[0] ** p, p * u[0] ** (p - 1), p * (p - 1) * u[0] ** (p - 2)),
    16: (u) => times(u, constant(-1)),
    41: (u) => through(u, Math.sin(u[0]), Math.cos(u[0]), -Math.sin(u[0])),
    54: (...terms) => terms.reduce(plus),
  };

  function exactly({ defined, objectives, constraints }, x, j, k) {
    const z = x.map((value, at) => [value, Number(at === j), Number(at === k), 0]);
    const of = (e) =>
      typeof e === "number" ? constant(e) : typeof e === "string" ? z[e.slice(1)] : RULES[e[0]](...e.slice(1).map(of));
    const whole = ({ body, linear }) => linear.reduce((sum, [at, a]) => plus(sum, times(z[at], constant(a))), of(body));
    for (const definition of defined) z.push(whole(definition));
    return [...objectives, ...constraints].map(whole);
  }

  function randomModel(seed) {
    const { integer, uniform } = seededRandom(seed);
    const n = integer(1, 6);
    const expression = (known, depth) => {
      const inner = () => expression(known, depth - 1);
      const positive = () => [0, 2, [41, inner()]];
      if (depth === 0) return integer(0, 3) === 0 ? uniform(-1, 1) : `v${integer(0, known - 1)}`;
      return [
        () => [integer(0, 2), inner(), inner()],
        () => [2, inner(), inner()],
        () => [3, inner(), integer(0, 1) ? positive() : 3],
        () => [5, positive(), [2, 3, -1, 0.5, 1.3][integer(0, 4)]],
        () => [integer(0, 1) ? 16 : 41, inner()],
        () => [54, ...list(integer(1, 9), () => expression(known, depth >> 1))],
      ][integer(0, 5)]();
    };
    const row = (known) => ({ body: expression(known, integer(0, 5)), linear: [[integer(0, n - 1), uniform(-1, 1)]] });
    const defined = list(integer(0, 4), (k) => row(n + k));
    const [objectives, constraints] = [1, 3].map((count) => list(count, () => row(n + defined.length)));
    for (const constraint of constraints) constraint.range = [0, 1];
    return { start: list(n, () => uniform(-1, 1)), defined, objectives, constraints };
  }

  it("are those of exact differentiation on seeded models with defined variables and long sums", () => {
    const w = [0.7, 0, -1.3];
    for (let seed = 0; seed < 80; seed++) {
      const model = randomModel(seed);
      const problem = load(model);
      // What an earlier point leaves behind must not count.
      dense(problem, model.start.map(Math.cos), [1, 1, 1]);
      const { values, J, H } = dense(problem, model.start, w);
      const errors = H.flatMap((row, j) =>
        row.flatMap((entry, k) => {
          const exact = exactly(model, model.start, j, k);
          const second = exact.reduce((sum, parts, i) => sum + [1, ...w][i] * parts[3], 0);
          const pairs = [
            [entry, second],
            ...exact.flatMap(([f, slope], i) => [
              [values[i], f],
              [J[i][j], slope],
            ]),
          ];
          return pairs.map(([ours, theirs]) => Math.abs(ours - theirs) / (1 + Math.abs(theirs)));
        }),
      );
      expect(Math.max(...errors), `seed ${seed}`).toBeLessThan(1e-10);
    }
  });

  const n = 2000;
  const ones = list(n, () => 1);
  const sines = variables(n).map((v) => [41, v]);

  it("have a diagonal Hessian for a long sum, also under a constant factor or in a defined variable", () => {
    expect(hessianEntries(minimising([16, [3, [2, 5, [54, ...sines]], 7]], ones))).toBe(n);
    expect(hessianEntries(minimising([0, `v${n}`, `v${n}`], ones, [{ body: [54, ...sines] }]))).toBe(n);
  });

  it("have one dense row for a variable times a long sum", () => {
    expect(hessianEntries(minimising([2, "v0", [54, ...sines]], ones))).toBe(2 * n - 1);
  });

  it("evaluate a defined variable once, where spelling it out would take 2¹⁰⁰ steps", () => {
    const defined = list(100, (k) => ({ body: [3, [0, [15, `v${k}`], [15, `v${k}`]], 2] }));
    expect(dense(minimising([5, "v100", 3], [2], defined), [2])).toEqual({ values: [8], J: [[12]], H: [[12]] });
  });

  it("refuse a Hessian that would be too large, and still give the gradient", () => {
    const problem = minimising(
      [5, [54, ...variables(20_000)], 2],
      list(20_000, () => 1),
    );
    const { gradient, hessian } = evaluate(problem, problem.start);
    expect(gradient[123]).toBe(40_000);
    expect(() => hessian([], () => {})).toThrow(/long sums give the Hessian more coefficients than the limit/);
  });
});

describe("the form of a problem from a .nl file", () => {
  it("is matrices for linear constraints and a quadratic objective, however they are spelt", () => {
    const { objective, constraints } = load({
      start: [0, 0],
      defined: [
        {
          body: 1,
          linear: [
            [0, 1],
            [1, -1],
          ],
        },
      ],
      objectives: [{ body: [0, [5, "v2", 2], [2, "v0", [2, [39, 4], "v1"]]], linear: [[1, 5]] }],
      constraints: [{ body: [3, "v2", 2], linear: [[1, 3]], range: [1, 4] }],
    });
    expect([objective.constant, ...objective.linear]).toEqual([1, 2, 3]);
    expect(toDense(objective.quadratic, { symmetric: true })).toEqual([
      [2, 0],
      [0, 2],
    ]);
    expect([toDense(constraints.matrix), ...constraints.lower, ...constraints.upper]).toEqual([[[0.5, 2.5]], 0.5, 3.5]);
  });

  it("is functions for a square of a square, or a linear function of one", () => {
    const defined = [{ body: [5, "v0", 2] }];
    expect(minimising([2, "v1", "v1"], [1], defined).objective.linear).toBeUndefined();
    expect(
      load({ start: [1], defined, constraints: [{ body: "v1" }, { body: "v1" }] }).constraints.matrix,
    ).toBeUndefined();
  });
});

/** Random nonlinear problems whose status is known from their making, and whose optimum is unique. */
import { seededRandom } from "#dist/problems/random.js";
import { dot, list } from "./programs.js";

/** Convex functions of one variable, each with its two derivatives. */
const CURVES = [
  [(t) => t * t, (t) => 2 * t, () => 2],
  [(t) => t * t * t * t, (t) => 4 * t * t * t, (t) => 12 * t * t],
  [Math.exp, Math.exp, Math.exp],
];

/** The convex function linearᵀx + Σ curve(aᵀx − b). */
function ridges(linear, terms) {
  const each = (x, order, visit) => {
    for (const { curve, a, b } of terms) visit(curve[order](dot(a, x) - b), a);
  };
  return {
    value: (x) => terms.reduce((sum, { curve, a, b }) => sum + curve[0](dot(a, x) - b), dot(linear, x)),
    gradient(x, out) {
      out.set(linear);
      each(x, 1, (slope, a) => out.set(a.map((entry, j) => out[j] + slope * entry)));
    },
    hessian: (x, add) =>
      each(x, 2, (bend, a) => list(a.length, (i) => list(i + 1, (j) => add(i, j, bend * a[i] * a[j])))),
  };
}

/** functions[i](x) ≤ upper[i]. */
function atMost(functions, upper) {
  return {
    lower: upper.map(() => -Infinity),
    upper,
    values: (x, out) => out.set(functions.map(({ value }) => value(x))),
    jacobian(x, add) {
      for (const [i, { gradient }] of functions.entries()) {
        const row = new Float64Array(x.length);
        gradient(x, row);
        for (const [j, entry] of row.entries()) add(i, j, entry);
      }
    },
    hessian(x, weights, add) {
      for (const [k, { hessian }] of functions.entries()) hessian(x, (i, j, entry) => add(i, j, weights[k] * entry));
    },
  };
}

/** Convex rows round a known point, one of them a ball. In one problem of five, another ball lies apart from it. */
export function convexProblem(seed) {
  const random = seededRandom(seed);
  const n = random.integer(1, 5);
  const vector = (size) => list(n, () => random.integer(0, 1) * random.integer(-size, size));
  const zeros = list(n, () => 0);
  const ridge = () => ({ curve: CURVES[random.integer(0, 2)], a: vector(1), b: random.integer(-1, 1) });
  const axis = (j) => list(n, (k) => (k === j ? 1 : 0));
  const ball = (centre) =>
    ridges(
      zeros,
      centre.map((b, j) => ({ curve: CURVES[0], a: axis(j), b })),
    );
  const inside = vector(2);
  const rows = [
    ball(vector(1)),
    ...list(random.integer(0, 3), () => ridges(vector(2), list(random.integer(0, 2), ridge))),
  ];
  const upper = rows.map(({ value }) => value(inside) + random.integer(1, 3));
  const isInfeasible = random.integer(0, 4) === 0;
  const gap = () => [0, 1, 5, Infinity, Infinity][random.integer(0, 4)];
  const problem = {
    name: `convex ${seed}`,
    start: random.integer(0, 1) ? zeros : vector(3),
    lower: inside.map((value) => value - gap()),
    upper: inside.map((value) => value + gap()),
    objective: random.integer(0, 2) ? ridges(vector(2), list(random.integer(1, 3), ridge)) : { linear: vector(3) },
    constraints: isInfeasible ? atMost([...rows, ball(list(n, () => 12))], [...upper, 1]) : atMost(rows, upper),
  };
  return { problem, status: isInfeasible ? "infeasible" : "optimal" };
}

/** The least Σ cost_j x_j with Π x_j ≥ volume and x ≥ 0, from a feasible start. Its optimum is that of the two means. */
export function volumeProblem(seed) {
  const random = seededRandom(seed);
  const n = random.integer(2, 5);
  const [linear, start] = [list(n, () => random.integer(1, 5)), list(n, () => random.integer(2, 9))];
  const product = (x, ...without) => x.reduce((all, value, j) => (without.includes(j) ? all : all * value), 1);
  const volume = random.uniform(0.02, 1) * product(start);
  const constraints = {
    lower: [volume],
    upper: [Infinity],
    values: (x, out) => out.fill(product(x)),
    jacobian(x, add) {
      for (let j = 0; j < n; j++) add(0, j, product(x, j));
    },
    hessian(x, [weight], add) {
      for (let i = 0; i < n; i++) for (let j = 0; j < i; j++) add(i, j, weight * product(x, i, j));
    },
  };
  const problem = { name: `volume ${seed}`, start, lower: list(n, () => 0), objective: { linear }, constraints };
  return { problem, status: "optimal", optimum: n * (volume * product(linear)) ** (1 / n) };
}

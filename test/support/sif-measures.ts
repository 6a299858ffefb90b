/** The measures by which the corpus records what CUTEst computes for a problem. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { loadProblem } from "#dist/problems/load-problem.js";

export function corpusEntries(corpus: string) {
  return corpus ? JSON.parse(readFileSync(join(corpus, "sif/index.json"), "utf8")) : [];
}

function eachEntry(matrix, add) {
  for (let i = 0; i < (matrix?.rows ?? 0); i++) {
    for (let p = matrix.start[i]; p < matrix.start[i + 1]; p++) add(i, matrix.index[p], matrix.value[p]);
  }
}

const zeros = (length) => new Float64Array(length);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const norm = (values) => Math.sqrt(sum(values.map((value) => value * value)));

/** f, c and their derivatives at x, whichever way the problem gives them. Matrices are visited entry by entry. */
export function evaluate({ objective, constraints }, point) {
  const x = Float64Array.from(point);
  const [gradient, c] = [zeros(x.length), zeros(constraints.lower.length)];
  let f = 0;
  if (objective.linear) {
    eachEntry(objective.quadratic, symmetricProduct(x, gradient));
    f = objective.constant + sum(x.map((xj, j) => xj * (objective.linear[j] + gradient[j] / 2)));
    for (let j = 0; j < x.length; j++) gradient[j] += objective.linear[j];
  } else {
    f = objective.value(x);
    objective.gradient(x, gradient);
  }
  const jacobian = (add) => (constraints.matrix ? eachEntry(constraints.matrix, add) : constraints.jacobian(x, add));
  if (constraints.matrix) jacobian((i, j, value) => (c[i] += value * x[j]));
  else constraints.values(x, c);
  const hessian = (weights, add) => {
    if (objective.linear) eachEntry(objective.quadratic, add);
    else objective.hessian(x, add);
    constraints.hessian?.(x, Float64Array.from(weights), add);
  };
  return { f, gradient, c, jacobian, hessian };
}

function symmetricProduct(v, out) {
  return (i, j, value) => {
    if (j > i) throw new Error(`the entry (${i}, ${j}) is above the diagonal`);
    out[i] += value * v[j];
    if (i !== j) out[j] += value * v[i];
  };
}

export function measures(problem) {
  const { start, lower, upper, constraints } = problem;
  const v = start.map((_, j) => Math.cos(2 * (j + 1)));
  const x = start.map((xj, j) => Math.min(upper[j], Math.max(lower[j], xj + 0.01 * Math.cos(j + 1))));
  const { f, gradient, c, jacobian, hessian } = evaluate(problem, x);
  const [w, Hv] = [zeros(c.length), zeros(x.length)];
  jacobian((i, j, value) => (w[i] += value * v[j]));
  hessian(w, symmetricProduct(v, Hv));
  const bounds = [...lower, ...upper].filter(Number.isFinite);
  const distances = (side) => sum(side.map((b, i) => (Number.isFinite(b) ? Math.abs(c[i] - b) : 0)));
  return {
    n: x.length,
    m: c.length,
    equalities: constraints.lower.filter((b, i) => b === constraints.upper[i]).length,
    bounds: bounds.length,
    bound_sum: sum(bounds.map(Math.abs)),
    start: norm(start.map((xj, j) => xj + v[j])),
    objective: f,
    gradient: norm(gradient.map((gj, j) => gj + v[j])),
    distances: distances(constraints.lower) + distances(constraints.upper),
    jacobian: norm(w),
    hessian: norm(Hv),
  };
}

/** The measures on which we differ from CUTEst, each as "name: ours, theirs". A disputed entry need only load. */
export async function disagreements(corpus, { file, parameters, disputed, measures: expected }, warn?) {
  const found = measures(await loadProblem(join(corpus, "sif", file), { parameters, warn }));
  if (disputed) return [];
  return Object.entries<number>(expected)
    .filter(([name, value]) => !(Math.abs(found[name] - value) <= 1e-6 * Math.max(1, Math.abs(value))))
    .map(([name, value]) => `${name}: ${found[name]}, ${value}`);
}

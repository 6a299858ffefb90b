import { createRequire } from "node:module";
import { expect, it } from "vitest";
import { toDense } from "#dist/linalg/storage/sparse.js";
import { buildProblem, findBuiltIn } from "#dist/problems/optimisation/collection/index.js";
import { seededRandom } from "#dist/problems/random.js";
import { solve } from "#dist/solver/solve.js";

const highs = await createRequire(import.meta.url)("highs")();
const build = (name, size, seed) => buildProblem(findBuiltIn(name), size, seed);
const upTo = (count) => Array.from({ length: count }, (_, k) => k);
const term = (value, name) => `${value < 0 ? "-" : "+"} ${Math.abs(value)} ${name}`;

/** The least ½‖v − data‖² by HiGHS, from a model in LP format that shares no code with the built-in. */
function nearest(data, rows, bounds = []) {
  const terms = Object.entries(data);
  const { Status, ObjectiveValue } = highs.solve(
    `Minimize\n obj: ${terms.map(([name, d]) => term(-d, name)).join(" ")} + [ ${terms.map(([name]) => `${name}^2`).join(" + ")} ] / 2
Subject To\n${rows.map((row, k) => ` c${k}: ${row}`).join("\n")}\nBounds\n ${bounds.join("\n ")}\nEnd`,
  );
  expect(Status).toBe("Optimal");
  return ObjectiveValue + terms.reduce((sum, [, d]) => sum + (d * d) / 2, 0);
}

function metricOptimum(N, seed) {
  const random = seededRandom(seed);
  const x = (i, j) => `x${Math.max(i, j)}_${Math.min(i, j)}`;
  const pairs = upTo(N).flatMap((i) => upTo(i).map((j) => [i, j]));
  const rows = pairs.flatMap(([i, j]) =>
    upTo(N).flatMap((k) => (k === i || k === j ? [] : `${x(i, j)} - ${x(i, k)} - ${x(k, j)} <= 0`)),
  );
  return nearest(Object.fromEntries(pairs.map(([i, j]) => [x(i, j), random.uniform(0, 1)])), rows);
}

function regressionOptimum(N, seed) {
  const random = seededRandom(seed);
  const z = upTo(N).map(() => [random.uniform(-1, 1), random.uniform(-1, 1)]);
  const data = z.map(([u, v], i) => [`f${i}`, u * u + v * v + random.uniform(-0.25, 0.25)]);
  const below = (i, j) => `f${j} - f${i} ${term(z[i][0] - z[j][0], `u${i}`)} ${term(z[i][1] - z[j][1], `v${i}`)} >= 0`;
  const rows = upTo(N).flatMap((i) => upTo(N).flatMap((j) => (j === i ? [] : below(i, j))));
  const bounds = upTo(N).flatMap((i) => [`f${i} free`, `-2 <= u${i} <= 2`, `-2 <= v${i} <= 2`]);
  return nearest(Object.fromEntries(data), rows, bounds);
}

it.each([
  ["METRIC", 6, 1, metricOptimum],
  ["METRIC", 10, 2, metricOptimum],
  ["METRIC", 12, 3, metricOptimum],
  ["CONVEXREG", 10, 1, regressionOptimum],
  // The Hessian is singular, and HiGHS ends some instances with an error, such as 15 points with seed 2.
  ["CONVEXREG", 14, 2, regressionOptimum],
  ["CONVEXREG", 20, 3, regressionOptimum],
])("%s on %d points with seed %d has the optimum that HiGHS finds", (name, N, seed, optimum) => {
  const wanted = optimum(N, seed);
  expect(wanted).toBeGreaterThan(1e-3);
  for (const mode of ["slacks", "eliminated"]) {
    const { status, objective } = solve(build(name, N, seed), { mode });
    expect([status, objective]).toEqual(["optimal", expect.closeTo(wanted, 6)]);
  }
});

it.each([
  ["METRIC", 21, 105, 3],
  ["CONVEXREG", 21, 42, 4],
])("%s on 7 points has %d variables, and %d distinct rows of %d entries", (name, n, m, entries) => {
  const rows = toDense(build(name, 7).constraints.matrix);
  expect([rows[0].length, new Set(rows.map(String)).size, rows.length]).toEqual([n, m, m]);
  expect(new Set(rows.map((row) => row.filter(Boolean).length))).toEqual(new Set([entries]));
});

it("takes a seed only where the data are random", () => {
  expect(build("METRIC", 4)).toEqual(build("METRIC", 4, 1));
  expect(() => build("METRIC", 4, -1)).toThrow("the seed must be a whole number");
  expect(() => build("OET1", 4, 1)).toThrow("OET1 has no random data");
});

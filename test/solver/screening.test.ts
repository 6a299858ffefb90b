import { expect, it } from "vitest";
import { fromDense } from "#dist/linalg/storage/sparse.js";
import { loadProblem } from "#dist/problems/load-problem.js";
import { solve } from "#dist/solver/solve.js";
import { findStrategy } from "#dist/strategies/registry.js";
import { expectKkt } from "./programs.js";

function watched(problem, options = {}) {
  let rows = 0;
  const onSystem = ({ A }) => {
    rows = Math.max(rows, A.rows);
  };
  return { ...solve(problem, { ...options, onSystem }), rows };
}

/** min x₀ over 3000 rows that bound x₁ alone, but for `rare` at a place that the first sample misses. */
function needle(rare, bound, lower) {
  const isRare = (i) => i === 1501;
  const rows = Array.from({ length: 3000 }, (_, i) => (isRare(i) ? rare : [0, 1]));
  const constraints = {
    matrix: fromDense(rows),
    lower: rows.map((_, i) => (isRare(i) ? bound : 1)),
    upper: rows.map(() => Infinity),
  };
  return { name: "needle", start: [0, 0], lower, objective: { linear: [1, 0] }, constraints };
}

it.each(["OET3", "KSIP", "SIPOW4"])("solves the whole of %s on a few of its rows", async (name) => {
  const problem = await loadProblem(name, { size: 5000 });
  const [screened, whole] = [watched(problem), watched(problem, { screen: false })];
  expect(screened.status).toBe("optimal");
  expectKkt(problem, screened);
  expect(screened.objective).toBeCloseTo(whole.objective, 7);
  expect(screened.rows).toBeLessThan(whole.rows / 4);
});

it("leaves the systems whole for a named strategy and for the note's mode", async () => {
  const problem = await loadProblem("SIPOW1");
  expect(watched(problem, { strategy: findStrategy("auto") }).rows).toBe(2000);
  expect(watched(problem, { mode: "slacks" }).rows).toBe(2000);
});

it.each([
  ["cuts off the answer", needle([1, 0], 3, [0, 0]), { status: "optimal", objective: expect.closeTo(3, 7) }],
  ["is in tiny units", needle([1e-12, 0], 3e-12, [0, 0]), { status: "optimal", objective: expect.closeTo(3, 7) }],
  ["alone bounds the objective", needle([1, 0], 3), { status: "optimal", objective: expect.closeTo(3, 7), rows: 3000 }],
  ["cannot be met", needle([0, -1], 0, [0, 0]), { status: "infeasible" }],
])("finds the one row that %s", (_, problem, expected) => {
  expect(watched(problem)).toMatchObject(expected);
});

it("reports the violation of all rows when it is stopped early", () => {
  const result = solve(needle([1, 0], 30, [0, 0]), { maxIterations: 0 });
  expect(result).toMatchObject({ status: "iteration-limit", maxViolation: 30 });
});

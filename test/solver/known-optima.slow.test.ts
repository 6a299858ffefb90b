import { describe, expect, it } from "vitest";
import { builtInCases, corpusCases, judge } from "#dist/benchmarks/support/solver-cases.js";
import { fromDense, fromTriplets } from "#dist/linalg/storage/sparse.js";
import { loadProblem } from "#dist/problems/load-problem.js";
import { PROBLEMS } from "#dist/problems/optimisation/collection/index.js";
import { SOLVER_MODES } from "#dist/solver/result.js";
import { solve } from "#dist/solver/solve.js";
import { STRATEGIES } from "#dist/strategies/registry.js";
import { needs } from "../support/tools.js";

/** The cases that do not end at their reference value, with what happened instead. */
async function misses(cases, options) {
  const missed = [];
  for (const entry of cases) {
    const result = solve(await loadProblem(entry.source, { size: entry.size }), options);
    const verdict = judge(entry, result);
    if (verdict === "unsolved" || verdict === "WRONG") missed.push([entry.name, entry.size, verdict, result.status]);
  }
  return missed;
}

describe("the built-in problems", () => {
  it("all have a reference value, unless their data are random", () => {
    expect(new Set(builtInCases().map(({ name }) => name))).toEqual(
      new Set(PROBLEMS.filter(({ seeded }) => !seeded).map(({ name }) => name)),
    );
  });

  it.each(SOLVER_MODES)("reach SciPy's optimum at every size up to 2000, mode %s", async (mode) => {
    const cases = builtInCases().filter(({ size }) => size <= 2000);
    expect(await misses(cases, { mode })).toEqual([]);
  });

  describe.each(STRATEGIES)("with $id", (strategy) => {
    it.each(SOLVER_MODES)("reach it at the small sizes, mode %s", async (mode) => {
      const cases = builtInCases().filter(({ size }) => size <= 100);
      expect(await misses(cases, { mode, strategy })).toEqual([]);
    });
  });
});

const corpus = needs("corpus");
describe.skipIf(!corpus)("the corpus", () => {
  it.each(SOLVER_MODES)("ends as its index says, mode %s", async (mode) => {
    const cases = corpusCases(corpus).filter((entry) => entry.expect !== "refused");
    const slow = mode === "slacks" ? ["pilot4.mps", "QFORPLAN.QPS"] : [];
    const chosen = cases.filter(({ name }) => !slow.includes(name));
    expect(await misses(chosen, { mode })).toEqual([]);
  });
});

it("avoids S by default when one row holds thousands of variables", () => {
  const n = 5000;
  const [ones, diagonal] = [new Array(n).fill(1), Array.from({ length: n }, (_, j) => j)];
  const quadratic = fromTriplets(n, n, { row: diagonal, column: diagonal, value: ones });
  const constraints = { matrix: fromDense([ones]), lower: [n], upper: [n] };
  const zeros = new Float64Array(n);
  const result = solve({ name: "budget", start: zeros, objective: { linear: zeros, quadratic }, constraints });
  expect(result).toMatchObject({ strategy: "auto", status: "optimal", objective: expect.closeTo(n / 2, 3) });
});

it("spreads 60 points over a sphere in few Newton systems, though B is indefinite all the way", async () => {
  const { status, counts } = solve(await loadProblem("KISSING", { size: 60 }));
  expect(status).toBe("optimal");
  expect(counts.systems).toBeLessThan(1500);
});

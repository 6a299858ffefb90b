import { describe, expect, it } from "vitest";
import { builtInCases, judge } from "#dist/benchmarks/support/solver-cases.js";
import { fromDense, toDense } from "#dist/linalg/storage/sparse.js";
import { withWorkspace } from "#dist/linalg/storage/workspace.js";
import { loadProblem } from "#dist/problems/load-problem.js";
import { checkDerivatives } from "#dist/problems/optimisation/check-derivatives.js";
import { Secant } from "#dist/solver/problem/secant.js";
import { SOLVER_MODES } from "#dist/solver/result.js";
import { solve } from "#dist/solver/solve.js";
import { shell } from "./functions.js";
import { dot } from "./programs.js";

/** The approximation after visits to these points of ½ xᵀHx. */
function learnt(kind, H, points) {
  const secant = new Secant(kind, H.length, true);
  const visit = (x) => secant.update({ x: Float64Array.from(x), g: Float64Array.from(H, (row) => dot(row, x)) }, []);
  return toDense(withWorkspace(() => points.map(visit)).at(-1), { symmetric: true });
}

const near = (values) => values.map((value) => expect.closeTo(value, 10));

it("SR1 recovers an indefinite matrix from n independent steps", () => {
  const H = [
    [2, 3, 0],
    [3, -1, 1],
    [0, 1, 5],
  ];
  expect(
    learnt("sr1", H, [
      [0, 0, 0],
      [1, 0, 0],
      [1, 2, 0],
      [0, 1, 3],
    ]),
  ).toEqual(H.map(near));
});

it("BFGS matches the last step, and stays positive definite where the curvature is negative", () => {
  const B = learnt(
    "bfgs",
    [
      [4, 1],
      [1, 3],
    ],
    [
      [0, 0],
      [1, 2],
    ],
  );
  expect(B.map((row) => dot(row, [1, 2]))).toEqual(near([6, 7]));
  expect(learnt("bfgs", [[-4]], [[0], [1]])).toEqual([near([0.2])]);
});

describe.each(["sr1", "bfgs"])("%s", (hessian) => {
  it.each(SOLVER_MODES)("reaches SciPy's optima and calls no Hessian, mode %s", async (mode) => {
    const cases = builtInCases().filter(({ name, size }) => /OET[245]|TFI[13]/.test(name) && size <= 100);
    expect(cases.length).toBeGreaterThan(4);
    for (const entry of cases) {
      const problem = await loadProblem(entry.source, { size: entry.size });
      let calls = 0;
      for (const part of [problem.objective, problem.constraints]) if (part.hessian) part.hessian = () => calls++;
      const result = solve(problem, { mode, hessian });
      expect([judge(entry, result), result.hessian, calls], entry.name).toEqual(["solved", hessian, 0]);
    }
  });
});

it("solves and checks a problem that leaves out its Hessians", () => {
  const constraints = { ...shell(0, 1), hessian: undefined };
  const problem = { name: "disc", start: [0, 0], objective: { linear: [3, 4] }, constraints };
  expect(solve(problem)).toMatchObject({ status: "optimal", hessian: "bfgs", objective: expect.closeTo(-5, 6) });
  expect(checkDerivatives(problem)).toMatchObject([{ derivative: "constraints.jacobian", ok: true }]);
});

it("keeps the matrix of a QP", () => {
  const problem = { name: "bowl", start: [0], objective: { linear: [-6], quadratic: fromDense([[3]]) } };
  expect(solve(problem, { hessian: "sr1" })).toMatchObject({ hessian: "exact", objective: expect.closeTo(-6, 9) });
});

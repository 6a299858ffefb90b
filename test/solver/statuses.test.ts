import { describe, expect, it } from "vitest";
import { fromDense } from "#dist/linalg/storage/sparse.js";
import { InputError } from "#dist/problems/input-error.js";
import { loadProblem } from "#dist/problems/load-problem.js";
import { SOLVER_MODES } from "#dist/solver/result.js";
import { solve } from "#dist/solver/solve.js";
import { findStrategy } from "#dist/strategies/registry.js";
import { separable, shell } from "./functions.js";

const diagonal = (...entries) => fromDense(entries.map((entry, i) => entries.map((_, j) => (i === j ? entry : 0))));
const xMinusLog = (log) =>
  separable(
    (t) => t - log(t),
    (t) => 1 - 1 / t,
    (t) => 1 / (t * t),
  );
const strictLog = (t) => {
  if (t <= 0) throw new RangeError("log of a number that is not positive");
  return Math.log(t);
};
const exponentials = separable(Math.exp, Math.exp, Math.exp);
const sumAtLeastZero = { matrix: fromDense([[1, 1]]), lower: [0], upper: [Infinity] };

describe.each(SOLVER_MODES)("mode %s", (mode) => {
  const solved = (problem, options = {}) => solve({ name: "test", ...problem }, { mode, ...options });

  it.each([
    ["a NaN beyond the domain", 1, { start: [10], objective: xMinusLog(Math.log) }],
    ["an exception beyond the domain", 1, { start: [10], objective: xMinusLog(strictLog) }],
    ["a start whose units mislead", 2, { start: [30, -20], objective: exponentials, constraints: sumAtLeastZero }],
    ["an equality", -Math.SQRT2, { start: [0, 0], objective: { linear: [1, 1] }, constraints: shell(1, 1) }],
    [
      "a maximisation",
      2 * Math.SQRT2,
      { start: [1, 0], objective: { linear: [1, 1] }, constraints: shell(1, 4), maximise: true },
    ],
    [
      "a start at which the violation is stationary",
      1,
      { start: [0, 0], objective: { linear: [0, 0], quadratic: diagonal(2, 4) }, constraints: shell(1, Infinity) },
    ],
    [
      "a start at a saddle point on a bound",
      -4,
      { start: [0, 0], lower: [-1, 0], upper: [1, 2], objective: { linear: [0, 0], quadratic: diagonal(2, -2) } },
    ],
  ])("finds the optimum despite %s", (_, optimum, problem) => {
    const { status, objective } = solved(problem);
    expect(status).toBe("optimal");
    expect(objective).toBeCloseTo(optimum, 6);
  });

  it("gives the multipliers of ∇f + Aᵀλ + z = 0", () => {
    const problem = { start: [0, 0], lower: [-0.6, -9], objective: { linear: [5, 4] }, constraints: shell(0, 1) };
    const { x, multipliers, boundMultipliers } = solved(problem);
    const expected = [-0.6, -0.8, 2.5, -2, 0].map((value) => expect.closeTo(value, 6));
    expect([...x, ...multipliers, ...boundMultipliers]).toEqual(expected);
  });

  it.each([
    ["infeasible", /lower bound 2 above/, { start: [0], lower: [2], upper: [1], objective: { linear: [1] } }],
    ["infeasible", /of the violation/, { start: [1, 2], objective: { linear: [1, 0] }, constraints: shell(-2, -1) }],
    ["unbounded", /a ray/, { start: [1, 1], objective: { linear: [0, 0], quadratic: diagonal(1, -1) } }],
    ["unbounded", /passed 1e20/, { start: [1], objective: exponentials, maximise: true }],
    ["evaluation-error", /at the start, the objective/, { start: [-1], objective: xMinusLog(Math.log) }],
    ["evaluation-error", /objective.value threw: log/, { start: [-1], objective: xMinusLog(strictLog) }],
    ["evaluation-error", /every trial point/, { start: [3], objective: xMinusLog((t) => (t === 3 ? 1 : Number.NaN)) }],
  ])("says %s: %s", (status, reason, problem) => {
    expect(solved(problem)).toMatchObject({ status, reason: expect.stringMatching(reason) });
  });

  it("proves POWELL20 infeasible at an odd size", async () => {
    expect(solved(await loadProblem("POWELL20", { size: 101 })).status).toBe("infeasible");
  });

  it("stops at its limits, and stalls on a wrong gradient", async () => {
    const problem = await loadProblem("OET5");
    expect(solved(problem, { maxIterations: 3 })).toMatchObject({
      status: "iteration-limit",
      counts: { iterations: 3 },
    });
    expect(solved(problem, { timeLimit: 1e-9 }).status).toBe("time-limit");
    const wrongSlope = { ...exponentials, gradient: (x, out) => out.set(x.map((t) => -Math.exp(t))) };
    expect(solved({ start: [0], objective: wrongSlope }).status).toBe("stalled");
  });

  it.each([
    ["zeros", () => 0],
    ["an ascent", (value) => -value],
    ["noise", (value, j) => value + Math.sin(j + 1)],
    ["NaN", () => Number.NaN],
  ])("is not fooled by a strategy that gives %s", async (_, spoil) => {
    const honest = findStrategy("reduced-cholesky");
    const step = (system, context) => {
      const result = honest.step(system, context);
      return result.status === "ok" ? { ...result, px: result.px.map(spoil), py: result.py.map(spoil) } : result;
    };
    const options = { strategy: { ...honest, step }, maxIterations: 200 };
    const { status, objective } = solved(await loadProblem("OET3", { size: 100 }), options);
    if (status === "optimal") expect(objective).toBeCloseTo(0.0045048120652, 7);
    else expect(["stalled", "iteration-limit"]).toContain(status);
  });

  it("shows its hooks every system and every outer iteration, and repeats itself", async () => {
    const problem = await loadProblem("OET2", { size: 100 });
    const seen = { systems: 0, outerIterations: 0 };
    const watched = solved(problem, { onSystem: () => seen.systems++, onIteration: () => seen.outerIterations++ });
    expect(watched.counts).toMatchObject(seen);
    expect({ ...solved(problem), seconds: 0 }).toEqual({ ...watched, seconds: 0 });
  });
});

describe("a slip in a problem or an option", () => {
  const good = { name: "test", start: [1, 1], objective: exponentials, constraints: shell(0, 1) };
  it.each([
    [{ maximize: true }, {}, /unknown field "maximize"/],
    [{ start: [1, Number.NaN] }, {}, /start\[1\] is NaN/],
    [{ lower: [0] }, {}, /lower has 1 values, not 2/],
    [{ objective: { ...exponentials, hessian: 3 } }, {}, /objective.hessian must be a function/],
    [{ objective: { ...exponentials, hessian: undefined } }, { hessian: "exact" }, /needs objective.hessian/],
    [{}, { hessian: "dfp" }, /unknown Hessian "dfp"/],
    [{ start: new Array(2001).fill(1) }, { hessian: "sr1" }, /at most 2000 variables, not 2001/],
    [{ variableNames: ["a"] }, {}, /variableNames has 1 names, not 2/],
    [{ objective: { ...exponentials, gradient: (x) => x.map(Math.exp) } }, {}, /must write into its second argument/],
    [{ objective: { ...exponentials, hessian: (_, add) => add(0, 1, 1) } }, {}, /above the diagonal/],
    [{ constraints: { ...shell(0, 1), jacobian: (_, add) => add(1, 0, 1) } }, {}, /\(1, 0\) to a 1 × 2 matrix/],
    [{ constraints: { ...sumAtLeastZero, matrix: [[1, 1]] } }, {}, /fromDense/],
    [{}, { mode: "exact" }, /unknown mode "exact"/],
    [{}, { tolerance: 0 }, /tolerance/],
    [{}, { maxIterations: 1.5 }, /iteration limit/],
    [{}, { timeLimit: -1 }, /time limit/],
    [{}, { strategy: "auto" }, /findStrategy/],
  ])("is named: case %#", (changes, options, message) => {
    const attempt = () => solve({ ...good, ...changes }, options);
    expect(attempt).toThrow(InputError);
    expect(attempt).toThrow(message);
  });
});

/** One subproblem for each heuristic of the inner loop, on which it fails or takes far longer without it. */
import { describe, expect, it, vi } from "vitest";
import { fromDense } from "#dist/linalg/storage/sparse.js";
import { withWorkspace } from "#dist/linalg/storage/workspace.js";
import { NewtonSteps } from "#dist/solver/inner/newton-steps.js";
import { TrustRegion } from "#dist/solver/inner/trust-region.js";
import { LimitEvaluator } from "#dist/solver/problem/limit-evaluator.js";
import { ScaledProblem } from "#dist/solver/problem/scaled-problem.js";
import { Progress } from "#dist/solver/progress.js";
import { SOLVER_MODES } from "#dist/solver/result.js";
import { findStrategy } from "#dist/strategies/registry.js";

const CHOLESKY = findStrategy("reduced-cholesky");
const cholesky = (system, context) => CHOLESKY.step(system, { ...context, options: CHOLESKY.options });

/** Minimises Φ once, with λ = 0 and in the problem's own units. `fixed` lists the mask of x in each system. */
function minimise(problem, { mode = "eliminated", mu = 0.1, omega = 1e-8, step, patience = 2000 } = {}) {
  return withWorkspace(() => {
    const n = problem.start.length;
    const [lower, upper] = [problem.lower ?? -Infinity, problem.upper ?? Infinity].map((bound) =>
      new Float64Array(n).fill(bound),
    );
    const evaluator = new LimitEvaluator(problem, { lower, upper });
    const [row, column] = [evaluator.m, n].map((length) => new Float64Array(length).fill(1));
    const scaling = {
      row,
      column,
      objective: 1,
      reach: column,
      linear: Float64Array.from(problem.objective.linear ?? []),
    };
    const [progress, fixed, lambda] = [new Progress(patience, Infinity), [], new Float64Array(evaluator.m)];
    const strategy = step ? { id: "poor", step } : CHOLESKY;
    const newton = new NewtonSteps(strategy, progress, ({ activeX }) => fixed.push(activeX.join("")));
    const inner = new TrustRegion(new ScaledProblem(evaluator, { lower, upper }, scaling), mode, newton, progress);
    const lines = vi.spyOn(inner.model.slacks, "follow");
    inner.moveTo(Float64Array.from(problem.start), lambda);
    let outcome = "limit";
    try {
      outcome = inner.minimise({ lambda, mu, omega });
    } catch (error) {
      if (error.status !== "iteration-limit") throw error;
    }
    return { outcome, ...progress.counts, fixed, lines: lines.mock.calls.length };
  });
}

function quadratic(linear, rows, more) {
  return {
    start: linear.map(() => 0),
    objective: { linear, quadratic: fromDense(rows, { columns: rows.length, lower: true }) },
    ...more,
  };
}

function ofOneVariable(value, slope, curvature) {
  return {
    value: ([t]) => value(t),
    gradient: ([t], out) => out.fill(slope(t)),
    hessian: ([t], add) => add(0, 0, curvature(t)),
  };
}

const standStill = ({ A }) => ({ status: "ok", px: new Float64Array(A.columns), py: new Float64Array(A.rows) });
const valley = quadratic([-1, -1e-2, -1e-4], [[1], [0, 1e-2], [0, 0, 1e-4]]);

describe.each(SOLVER_MODES)("mode %s", (mode) => {
  it("follows a stiff circle in long steps, by a second-order correction", () => {
    const constraints = {
      lower: [1],
      upper: [1],
      values: ([x, y], out) => out.fill(x * x + y * y),
      jacobian(x, add) {
        for (const j of [0, 1]) add(0, j, 2 * x[j]);
      },
      hessian(_x, [weight], add) {
        for (const j of [0, 1]) add(j, j, 2 * weight);
      },
    };
    const circle = { start: [0.8, 0.6], objective: { linear: [1, 0] }, constraints };
    const { outcome, iterations } = minimise(circle, { mode, mu: 1e-7, omega: 1e-4 });
    expect(outcome).toBe("converged");
    expect(iterations).toBeLessThan(250);
  });

  it("accepts steps whose gain is lost in the rounding error of Φ", () => {
    const objective = ofOneVariable(
      (t) => 1e10 + t * t * t * t,
      (t) => 4 * t * t * t,
      (t) => 12 * t * t,
    );
    expect(minimise({ start: [0.7], objective }, { mode, omega: 1e-10 }).outcome).toBe("converged");
  });

  it("finds a large shift in a few tries, and keeps it for the next model", () => {
    const objective = {
      value: ([x, y]) => -1e6 * x * x + y * y - y,
      gradient: ([x, y], out) => out.set([-2e6 * x, 2 * y - 1]),
      hessian(_x, add) {
        add(0, 0, -2e6);
        add(1, 1, 2);
      },
    };
    // x stays on its ridge, and y is always free, so that every S is indefinite.
    const step = (system, context) => cholesky({ ...system, activeX: new Uint8Array(2) }, context);
    const problem = { start: [0, 1e4], objective };
    const [first, several] = [1, 6].map(
      (patience) => minimise(problem, { mode, step, patience, omega: -1 }).indefiniteSystems,
    );
    expect(first).toBeLessThan(12);
    expect(several - first).toBeLessThan(12);
  });

  it("shifts B further after a step that gains nothing", () => {
    const step = (system, context) => (system.B.value[0] > 1 + 1e-9 ? cholesky(system, context) : standStill(system));
    expect(minimise(valley, { mode, step, patience: 50 }).outcome).toBe("converged");
  });

  it("descends by the gradient if the strategy never moves", () => {
    expect(minimise(quadratic([-1, -1], [[1], [0, 2]]), { mode, step: standStill }).outcome).toBe("converged");
  });

  it("passes thousands of bounds in a few dozen products with A", () => {
    const linear = Array.from({ length: 3000 }, (_, j) => -1 - j / 3000);
    const start = linear.map(() => 0);
    const { outcome, lines } = minimise({ start, lower: -1, upper: 1, objective: { linear } }, { mode });
    expect(outcome).toBe("converged");
    expect(lines).toBeLessThan(50);
  });
});

describe("mode eliminated", () => {
  const identity = [[1], [0, 1], [0, 0, 1]];

  it("leaves a model on which the steps no longer halve the gradient", () => {
    const step = ({ g }) => ({ status: "ok", px: g.map((slope) => -slope), py: new Float64Array(0) });
    expect(minimise(valley, { step, patience: 1 }).systems).toBeLessThan(15);
  });

  it("frees first the variables whose gradients are large", () => {
    expect(minimise(quadratic([-1, -0.5, -0.01], identity, { lower: 0 })).fixed).toEqual(["001", "000"]);
  });

  it("frees nothing while the searches still meet bounds", () => {
    const problem = quadratic([-4, -3, -2, 0.5], [[2], [1, 2], [0.5, 0.5, 2], [-0.8, -0.8, 0, 1]], {
      lower: 0,
      upper: 1.2,
    });
    expect(minimise(problem).fixed.slice(0, 2)).toEqual(["0001", "1001"]);
  });

  it("fixes again, before it moves, a variable that the step sends outwards", () => {
    const { fixed, lines } = minimise(quadratic([-1, -0.5], [[1], [0.9, 1]], { lower: 0 }));
    expect({ fixed, lines }).toEqual({ fixed: ["00", "01"], lines: 1 });
  });
});

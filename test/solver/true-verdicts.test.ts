/** Small models on which a solver is easily led to say something false. */
import { describe, expect, it } from "vitest";
import { fromDense } from "#dist/linalg/storage/sparse.js";
import { SOLVER_MODES } from "#dist/solver/result.js";
import { solve } from "#dist/solver/solve.js";
import { separable, shell } from "./functions.js";
import { fixture } from "./programs.js";
import { rescaled } from "./rescaled.js";

const rows = (matrix, lower, upper) => ({ matrix: fromDense(matrix), lower, upper });
const quartics = separable(
  (t) => t * t * t * t,
  (t) => 4 * t * t * t,
  (t) => 12 * t * t,
);

describe.each(SOLVER_MODES)("mode %s", (mode) => {
  const solved = (problem) => solve({ name: "test", ...problem }, { mode });

  it.each([
    ["small-cost.mps", -1, 1e-7],
    ["small-variable.mjs", 0, 1e-8],
    ["mixed-units.qps", -5 / 32768, 1e-11],
    ["flat-maximiser.qps", -5e-7, 1e-14],
    ["offset-quartic.mjs", 999999.75, 1e-7],
    ["feasible-start.mjs", 6, 1e-6],
  ])("solves %s", async (name, optimum, accuracy) => {
    const { status, objective } = solved(await fixture(name));
    expect(status).toBe("optimal");
    expect(Math.abs(objective - optimum)).toBeLessThan(accuracy);
  });

  it.each(["square-below-zero.mjs", "infeasible-with-ray.mjs"])("soon finds %s infeasible", async (name) => {
    const { status, counts, x } = solved(await fixture(name));
    expect(status).toBe("infeasible");
    expect(counts.iterations).toBeLessThan(200);
    expect(x.at(-1)).toBeCloseTo(0, 4);
  });

  describe("a small cost", () => {
    const cheap = { start: [0, 0], lower: [0, 0], objective: { linear: [1, -1e-9] } };
    // In this row the two variables look alike, so no scaling of the matrix shows the cost to matter.
    const alike = rows([[1, 1]], [-1], [Infinity]);

    it.each([undefined, alike])("makes an LP unbounded if nothing stops its variable: case %#", (constraints) => {
      expect(solved({ ...cheap, constraints }).status).toBe("unbounded");
    });

    it("is followed to a far bound", () => {
      const result = solved({ ...cheap, upper: [Infinity, 1e9], constraints: alike });
      expect(result).toMatchObject({ status: "optimal", objective: expect.closeTo(-1, 7) });
    });

    it("is seen in the difference of two large ones", () => {
      const objective = { linear: [1, -1 - 2 ** -30] };
      const problem = { ...cheap, upper: [2 ** 30, 2 ** 30], objective, constraints: rows([[1, -1]], [0], [0]) };
      expect(solved(problem)).toMatchObject({ status: "optimal", objective: expect.closeTo(-1, 5) });
    });
  });

  it("sees a small violation of a row with no entries", () => {
    const constraints = rows([[0], [1]], [3e-9, 0], [Infinity, 1]);
    expect(solved({ start: [0], objective: { linear: [1] }, constraints }).status).toBe("infeasible");
  });

  it("minimises a tiny objective that shows nothing of itself at the start", () => {
    const problem = { start: [0, 0], objective: quartics, constraints: rows([[1, 8]], [17], [Infinity]) };
    const { status, x } = solved(rescaled(problem, { column: [1, 1], row: [1], weight: 1e-12 }));
    expect([status, ...x]).toEqual(["optimal", expect.closeTo(1, 5), expect.closeTo(2, 5)]);
  });

  it("leaves a maximiser whose loss a large constant hides", async () => {
    const { x } = solved(rescaled(await fixture("flat-maximiser.qps"), { column: [1], row: [], constant: 1e15 }));
    expect(Math.abs(x[0])).toBe(1);
  });

  it("meets a product from a start at zero, where all its derivatives vanish", async () => {
    const result = solved({ ...(await fixture("feasible-start.mjs")), start: [0, 0, 0] });
    expect(result).toMatchObject({ status: "optimal", objective: expect.closeTo(6, 6) });
  });

  it("comes back from infeasible points at which the objective falls faster than the penalty grows", () => {
    const objective = separable(
      (t) => -Math.exp(t * t),
      (t) => -2 * t * Math.exp(t * t),
      (t) => -(2 + 4 * t * t) * Math.exp(t * t),
    );
    const result = solved({ start: [0.1], objective, constraints: shell(0, 9) });
    expect([result.status, Math.abs(result.x[0])]).toEqual(["optimal", expect.closeTo(3, 6)]);
  });
});

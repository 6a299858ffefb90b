/** What is exported for plugins, and the examples that are built from it. */
import { describe, expect, test } from "vitest";
import { countColumns } from "#dist/harness/cells/count-columns.js";
import { checkedResult } from "#dist/harness/grading/checked-result.js";
import {
  addGram,
  analyze,
  computeStep,
  configure,
  contractSuite,
  cutSystem,
  Factor,
  findFamily,
  findStrategy,
  fromDense,
  fullForm,
  iterative,
  reducedForm,
  submatrix,
  toDense,
  transpose,
  withWorkspace,
} from "#dist/index.js";
import { traitsOf } from "#dist/strategies/traits.js";
import incomplete from "../../examples/incomplete-cholesky.js";
import woodbury from "../../examples/woodbury.js";

const generate = (name, changes) => findFamily(name).generate({ n: 40, ratio: 5, mu: 1e-2, seed: 1, ...changes });
const closeTo = (values) => [...values].map((value) => expect.closeTo(value, 8));

test("the cut of a system has the free columns of the active rows, and gives the step", () => {
  const system = generate("random-sparse", { boundShare: 0.2 });
  const isFree = (_, j) => !system.activeX[j];
  const isActive = (_, i) => system.activeY[i];
  withWorkspace(() => {
    const { B, A, g, multipliers, rhs, recover, freeX, activeRows } = cutSystem(system);
    expect(toDense(A)).toEqual(
      toDense(system.A)
        .filter(isActive)
        .map((row) => row.filter(isFree)),
    );
    expect(toDense(B)).toEqual(
      toDense(system.B)
        .filter(isFree)
        .map((row) => row.filter(isFree)),
    );
    expect([g, multipliers]).toEqual([system.g.filter(isFree), system.multipliers.filter(isActive)]);
    expect(toDense(submatrix(transpose(system.A), freeX, activeRows))).toEqual(toDense(transpose(A)));

    const factor = new Factor(analyze(addGram(B, A, 1 / system.mu)));
    factor.factor();
    const { px, py } = recover(factor.solve(rhs));
    const full = computeStep(findStrategy("naive-full"), system);
    expect([...px, ...py]).toEqual(closeTo([...full.px, ...full.py]));
  });
});

test.each([[[1, 0]], [[0, 0]], [[2]], [[-1]], [[0.5]]])("submatrix refuses the list %j", (list) => {
  const matrix = fromDense([
    [1, 2],
    [3, 4],
  ]);
  expect(() => withWorkspace(() => submatrix(matrix, list))).toThrow("the rows must ascend within 0 to 1");
  expect(() => withWorkspace(() => submatrix(matrix, [0], list))).toThrow("the columns must ascend");
});

describe.each([reducedForm, fullForm])("a user's preconditioner on the $name form", (form) => {
  // Its diagonal varies a hundredfold, so that Jacobi's preconditioner matters.
  const mesh = generate("mesh", { mu: 1 });
  const value = mesh.B.value.map((entry, p) => (mesh.B.start.includes(p + 1) ? entry * (1 + (p % 100)) : entry));
  const system = { ...mesh, B: { ...mesh.B, value } };
  const jacobi = {
    name: "mine",
    options: { power: 1 },
    build({ matrix, order }, { power }) {
      const diagonal = toDense(matrix()).map((row, i) => (power ? row[i] : 1));
      return { apply: (r, z) => z.set(r.map((entry, i) => entry / diagonal[i])), counts: { order } };
    },
  };
  const mine = { id: "mine", ...iterative(form, { preconditioner: jacobi, tolerance: 1e-6 }) };
  const iterations = (strategy) => computeStep(strategy, system).counts.cgIterations;
  const ours = (semiBandwidth) => iterations(iterative(form, { semiBandwidth, tolerance: 1e-6 }));

  test("is applied, under its own options", () => {
    // The sums are rounded in another order than ours, which moves the count a little.
    expect(iterations(mine) / ours(0)).toBeCloseTo(1, 1);
    expect(iterations(configure(mine, "plain", { power: 0 })) / ours(-1)).toBeCloseTo(1, 1);
    expect(ours(0) / ours(-1)).not.toBeCloseTo(1, 1);
    expect(mine.options).toEqual({ tolerance: 1e-6, maxIterations: 20_000, power: 1 });
    expect(traitsOf(mine)).toEqual({ form: form.name, method: "iterative", preconditioner: "mine" });
  });

  test("adds its counts, and leaves the flops unknown unless it gives its own", () => {
    const { counts } = computeStep(mine, system);
    expect([counts.order, counts.flops]).toEqual([counts.dimension, undefined]);
    const flopsWith = (flops) => {
      const preconditioner = { ...jacobi, build: (...given) => ({ ...jacobi.build(...given), flops }) };
      return computeStep(iterative(form, { preconditioner, tolerance: 1e-6 }), system).counts.flops;
    };
    expect(flopsWith({ build: 7, apply: 100 }) - flopsWith({ build: 0, apply: 0 })).toBe(7 + 100 * counts.cgIterations);
  });
});

test("a strategy's own counts become columns, and what is no number is named", () => {
  const counts = { flops: 9.6, restarts: 2, mean: 0.5, absent: undefined, method: "lu" };
  const result = checkedResult({ status: "ok", px: [], py: [], reason: "chose lu", counts });
  expect(result.reason).toBe("chose lu; counts.method is not a finite number, and was not stored");
  expect(countColumns(result)).toEqual({ flops: 10, count_restarts: 2, count_mean: 0.5 });
});

describe("the examples", () => {
  test.each([woodbury, configure(woodbury, "woodbury:cut=1", { cut: 1 }), ...incomplete])(
    "$id keeps the contract",
    (strategy) => {
      for (const { run } of contractSuite(strategy)) run();
    },
  );

  test("woodbury's factors stay sparse, and without a long row it counts as reduced-cholesky does", () => {
    const system = generate("dense-row", { n: 200 });
    expect(computeStep(woodbury, system).counts).toMatchObject({ longRows: 3, nnzFactor: expect.closeTo(400, -3) });
    const whole = computeStep(configure(woodbury, "whole", { cut: 200 }), system).counts;
    expect(computeStep(findStrategy("reduced-cholesky"), system).counts).toMatchObject({
      flops: whole.flops,
      nnzFactor: 20_100,
    });
  });

  test.each(incomplete)("$id is exact on a band, which has no fill", (strategy) => {
    expect(computeStep(strategy, generate("spline")).counts).toMatchObject({ cgIterations: 1, restarts: 0 });
  });
});

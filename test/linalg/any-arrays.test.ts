/** Every exported function that takes vectors or matrices, on ordinary arrays and on those of the workspace. */
import { Matrix, solve } from "ml-matrix";
import { describe, expect, test } from "vitest";
import * as slackbench from "#dist/index.js";
import { resident, residentMatrix } from "#dist/linalg/storage/workspace.js";
import { residentSystem } from "#dist/problems/newton-system.js";
import { denseForms, forSeeds, randomSystem, relativeError } from "../support/random-systems.js";

const api = { ...slackbench };
const same = (value) => value;
const KINDS = {
  ordinary: { vector: same, matrix: same, system: same },
  workspace: { vector: resident, matrix: residentMatrix, system: residentSystem },
};
const PAIRS = Object.keys(KINDS).flatMap((from) => Object.keys(KINDS).map((to) => [from, to]));
const times = (matrix, x) => matrix.mmul(Matrix.columnVector([...x])).getColumn(0);
const solved = (matrix, b) => solve(matrix, Matrix.columnVector([...b])).getColumn(0);
const close = (found, expected) => expect(relativeError([...found], [...expected])).toBeLessThan(1e-8);

describe.each(PAIRS)("from %s arrays into %s arrays", (from, to) => {
  const given = KINDS[from];
  const room = (length) => KINDS[to].vector(new Float64Array(length).fill(7));
  const forSystems = (check) =>
    forSeeds(10, (random) =>
      api.withWorkspace(() => check(randomSystem(random), (length) => given.vector(random.vector(length)))),
    );

  test("the products are right", () => {
    forSystems(({ A, B }, vector) => {
      const [denseA, denseB] = [
        new Matrix(api.toDense(given.matrix(A))),
        new Matrix(api.toDense(B, { symmetric: true })),
      ];
      const [x, y] = [vector(A.columns), vector(A.rows)];
      close(api.multiply(given.matrix(A), x, room(A.rows)), times(denseA, x));
      close(api.multiplyTransposed(given.matrix(A), y, room(A.columns)), times(denseA.transpose(), y));
      const expected = times(denseB, x);
      close(api.multiplySymmetric(given.matrix(B), x, room(B.rows)), expected);
      close(api.multiplySymmetric(given.matrix(B), x, x), expected);
    });
  });

  test.each([
    ["implicitFull", "K"],
    ["implicitReduced", "S"],
  ])("the operator of %s, its preconditioner and CG are right", (name, symbol) => {
    forSystems((system, vector) => {
      const dense = denseForms(system)[symbol];
      const { operator, bandPreconditioner } = api[name](given.system(system));
      const [x, out] = [vector(dense.rows), room(dense.rows)];
      operator.apply(x, out);
      close(out, times(dense, x));
      bandPreconditioner(dense.rows).inverse.apply(x, out);
      close(out, solved(dense, x));
      close(api.conjugateGradient(operator, x, { tolerance: 1e-13, maxIterations: 5000 }).x, solved(dense, x));
      const expected = times(dense, x);
      operator.apply(x, x);
      close(x, expected);
      expect(() => operator.apply(vector(dense.rows + 1), out)).toThrow(RangeError);
      expect(() => operator.apply(x, room(dense.rows + 1))).toThrow(RangeError);
    });
  });

  test("a factor solves, with its own values and with others", () => {
    forSystems((system, vector) => {
      const { S } = denseForms(system);
      const matrix = api.fromDense(S.to2DArray(), { lower: true });
      const ordering = given.vector(Int32Array.from({ length: S.rows }, (_, k) => S.rows - 1 - k));
      const factor = new api.Factor(api.analyze(given.matrix(matrix), { ordering }));
      const b = vector(S.rows);
      expect(factor.factor()).toBe(true);
      close(factor.solve(b, room(S.rows)), solved(S, b));
      expect(factor.factor(given.vector(matrix.value.map((value) => 2 * value)))).toBe(true);
      const expected = solved(Matrix.mul(S, 2), b);
      close(factor.solve(b, b), expected);
    });
  });

  test.each(["formFull", "formReduced", "implicitFull", "implicitReduced"])("%s recovers the step", (name) => {
    forSystems((system, vector) => {
      const { K, r, freePart } = denseForms(system);
      const { rhs, recover } = api[name](KINDS[to].system(system));
      const expected = solved(K, r);
      close(freePart(recover(given.vector(Float64Array.from(expected.slice(0, rhs.length))))), expected);
      expect(() => recover(vector(rhs.length + 1))).toThrow(RangeError);
    });
  });

  test.each(["fullForm", "reducedForm", "augmentedForm"])("%s has a small residual at its solution", (name) => {
    forSystems((system) => {
      const { matrix, rhs, residual, recover } = api[name].explicit(KINDS[to].system(system));
      const z = given.vector(Float64Array.from(solved(new Matrix(api.toDense(matrix, { symmetric: true })), rhs)));
      expect(Math.hypot(...residual().at(z))).toBeLessThan(1e-9 * Math.hypot(...rhs));
      const { K, r, freePart } = denseForms(system);
      close(freePart(recover(z)), solved(K, r));
    });
  });
});

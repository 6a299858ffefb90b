import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { EigenvalueDecomposition, Matrix, SingularValueDecomposition } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { nonzeros, toDense } from "#dist/linalg/storage/sparse.js";
import { FAMILIES, findFamily } from "#dist/problems/families/index.js";
import { InputError } from "#dist/problems/input-error.js";
import { sizesOf } from "#dist/problems/newton-system.js";
import { computeStep } from "#dist/strategies/compute-step.js";
import { findStrategy } from "#dist/strategies/registry.js";

const BASE = { n: 30, ratio: 7, mu: 1e-3, seed: 1 };
const generate = (name, changes = {}) => findFamily(name).generate({ ...BASE, ...changes });
const hessian = ({ B }) => new Matrix(toDense(B, { symmetric: true }));
const activeRows = ({ A, activeY }) => toDense(A).filter((_, i) => activeY[i]);
const eigenvalues = (matrix) => new EigenvalueDecomposition(matrix, { assumeSymmetric: true }).realEigenvalues;
const dot = (a, b) => a.reduce((sum, value, j) => sum + value * b[j], 0);
const columnsOf = ({ start, index }, i) => [...index.subarray(start[i], start[i + 1])];

function digest({ A, B, g, multipliers, activeX, activeY }) {
  const hash = createHash("sha256");
  for (const array of [A.start, A.index, A.value, B.start, B.index, B.value, g, multipliers, activeX, activeY]) {
    hash.update(array);
  }
  return hash.digest("hex").slice(0, 16);
}

function isWellFormed(matrix, lower) {
  const rowIsSorted = (i) =>
    columnsOf(matrix, i).every((j, k, all) => j > (all[k - 1] ?? -1) && j < (lower ? i + 1 : matrix.columns));
  const rows = Array.from({ length: matrix.rows }, (_, i) => i);
  const filled = rows.every((i) => columnsOf(matrix, i).length > 0);
  return (
    matrix.value.length === nonzeros(matrix) && matrix.value.every(Number.isFinite) && filled && rows.every(rowIsSorted)
  );
}

describe.each(FAMILIES.map(({ name }) => name))("%s", (name) => {
  const family = findFamily(name);

  it("gives well-formed systems of the size and the shares asked for, within its estimate", () => {
    const share = fc.oneof(fc.constantFrom(0, 1), fc.double({ min: 0, max: 1, noNaN: true }));
    const parameters = fc.record({
      n: fc.integer({ min: 4, max: 40 }),
      ratio: fc.double({ min: 0.01, max: 30, noNaN: true }),
      seed: fc.nat(),
      activeShare: share,
      boundShare: share,
    });
    const property = fc.property(parameters, (p) => {
      const system = generate(name, p);
      const m = Math.max(1, Math.round(p.ratio * p.n));
      const [mActive, nFree] = [Math.round(p.activeShare * m), p.n - Math.round(p.boundShare * p.n)];
      expect(sizesOf(system)).toEqual({ n: p.n, m, mActive, mFree: m - mActive, nFree });
      expect(isWellFormed(system.A, false) && isWellFormed(system.B, true)).toBe(true);
      expect(nonzeros(system.A) + nonzeros(system.B)).toBeLessThanOrEqual(family.estimate({ ...BASE, ...p }).nonzeros);
    });
    fc.assert(property, { seed: 1992, numRuns: 100 });
  });

  it("depends on the seed, and keeps B and g along a sweep of the ratio", () => {
    expect(digest(generate(name, { mu: 1e-9 }))).toBe(digest(generate(name)));
    expect(digest(generate(name, { seed: 2 }))).not.toBe(digest(generate(name)));
    const [few, many] = [generate(name, { ratio: 1 }), generate(name, { ratio: 9 })];
    expect([few.B, few.g]).toEqual([many.B, many.g]);
  });

  it.each([1, 20])("has B positive definite, and S of condition under 1e7, at m/n = %d", (ratio) => {
    const system = generate(name, { ratio });
    const Aa = new Matrix(activeRows(system));
    const spectrum = eigenvalues(hessian(system).add(Aa.transpose().mmul(Aa).div(system.mu)));
    expect(Math.min(...eigenvalues(hessian(system)))).toBeGreaterThan(0.01);
    expect(Math.max(...spectrum) / Math.min(...spectrum)).toBeLessThan(1e7);
  });

  it("refuses a billion variables without taking the memory, but can say what they would need", () => {
    const before = process.memoryUsage().arrayBuffers;
    expect(() => generate(name, { n: 1e9 })).toThrow(/n = 1000000000 .* more than the limit of 4.29 GB/);
    expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(1e6);
    expect(family.estimate({ ...BASE, n: 1e9 }).bytes).toBeGreaterThan(1e11);
  });
});

describe("the models", () => {
  it("semi-infinite has the rows cos(j arccos t), active at the Chebyshev extrema", () => {
    const system = generate("semi-infinite", { n: 10, ratio: 100.1 });
    toDense(system.A).forEach((row, i) => {
      for (const [j, value] of row.entries()) expect(value).toBeCloseTo(Math.cos(j * Math.acos(i / 500 - 1)), 12);
    });
    expect([...system.activeY.keys()].filter((i) => system.activeY[i])).toEqual([0, 146, 500, 854, 1000]);
  });

  it.each(["semi-infinite", "dense-row"])("%s has independent active rows and a B of condition 5 at most", (name) => {
    for (const ratio of [1, 10, 100]) {
      const system = generate(name, { n: 50, ratio });
      const spectrum = eigenvalues(hessian(system));
      expect(Math.max(...spectrum) / Math.min(...spectrum)).toBeLessThanOrEqual(5);
      expect(new SingularValueDecomposition(activeRows(system), { autoTranspose: true }).condition).toBeLessThan(50);
    }
  });

  it("mostly-active differs from semi-infinite only in its active set", () => {
    const [control, system] = [generate("mostly-active", { ratio: 10 }), generate("semi-infinite", { ratio: 10 })];
    expect([control.A, control.B, control.g]).toEqual([system.A, system.B, system.g]);
    expect(sizesOf(control).mActive).toBe(285);
  });

  it("spline rows give minus the slope of the spline t²", () => {
    // By Marsden's identity, t² has the coefficients (j − 1)² − 1/3.
    const square = Array.from({ length: 30 }, (_, j) => (j - 1) * (j - 1) - 1 / 3);
    toDense(generate("spline").A).forEach((row, i) => {
      expect(dot(row, square)).toBeCloseTo((-2 * (i + 0.5) * 27) / 210, 10);
    });
  });

  it("spline's B gives ∫ w s² + s″² for a straight line on one interval", () => {
    const B = hessian(generate("spline", { n: 4 }));
    const energy = (x) => dot(x, B.mmul(Matrix.columnVector(x)).to1DArray());
    const weight = energy([1, 1, 1, 1]);
    expect(energy([-1, 0, 1, 2])).toBeCloseTo(weight / 3, 12);
    expect(energy([2 / 3, -1 / 3, 2 / 3, 11 / 3])).toBeCloseTo(weight / 5 + 4, 12);
  });

  it("pairwise rows are opposite unit vectors on distinct pairs, and more rows add no contact", () => {
    const [near, far] = [3, 15].map((ratio) => generate("pairwise", { n: 200, ratio }));
    for (let i = 0; i < far.A.rows; i++) {
      const [x, y, ...opposite] = far.A.value.subarray(4 * i, 4 * i + 4);
      expect(Math.hypot(x, y)).toBeCloseTo(1, 14);
      expect(opposite).toEqual([-x, -y]);
    }
    expect(new Set(Array.from(far.activeY, (_, i) => String(columnsOf(far.A, i)))).size).toBe(3000);
    expect(activeRows(far)).toEqual(activeRows(near));
  });

  it("mesh annihilates constants inside the grid and interpolates each cell's own coordinates", () => {
    const system = generate("mesh", { n: 36, ratio: 49 / 36 });
    const B = hessian(system);
    for (const inner of [7, 14, 22, 28]) expect(B.getRow(inner).reduce((a, b) => a + b)).toBeCloseTo(0, 14);
    const row = toDense(system.A)[3 * 7 + 2];
    expect(columnsOf(system.A, 3 * 7 + 2)).toEqual([13, 14, 19, 20]);
    expect(row.reduce((a, b) => a + b)).toBeCloseTo(1, 14);
    expect(row[13] * row[20]).toBeCloseTo(row[14] * row[19], 14);
  });

  it("dense-row has three dense rows, all active", () => {
    const { A, activeY } = generate("dense-row", { n: 2000, ratio: 2 });
    const dense = [...activeY.keys()].filter((i) => columnsOf(A, i).length > 3);
    expect(dense.map((i) => [columnsOf(A, i).length, activeY[i]])).toEqual(Array(3).fill([2000, 1]));
  });

  it.each([0, 1, 7, 500])("dense-row has %d dense rows if asked, as far as there are rows", (longRows) => {
    const { A, activeY } = generate("dense-row", { parameters: { longRows } });
    const dense = [...activeY.keys()].filter((i) => columnsOf(A, i).length > 3);
    expect(dense.map((i) => activeY[i])).toEqual(Array(Math.min(longRows, 210)).fill(1));
    expect(isWellFormed(A, false)).toBe(true);
  });

  it.each([1, 8, 30])("random-sparse has %d entries in every row if asked", (rowLength) => {
    const { A } = generate("random-sparse", { parameters: { rowLength } });
    expect([...A.start]).toEqual(Array.from({ length: 211 }, (_, i) => i * rowLength));
    expect(isWellFormed(A, false)).toBe(true);
  });

  it("mesh is generated at n = 100,000", () => {
    expect(sizesOf(generate("mesh", { n: 100_000, ratio: 3 }))).toMatchObject({ m: 300_000, mActive: 10_000 });
  });
});

describe("what each family is there to show", () => {
  const counts = (id, system) => computeStep(findStrategy(id), system).counts;

  it("semi-infinite: L grows with m for K and not for S, to SuiteSparse's counts, and CG on K takes far longer", () => {
    const system = generate("semi-infinite", { n: 50, ratio: 100 });
    const entries = ["naive-full", "slack-first", "reduced-cholesky"].map((id) => counts(id, system).nnzFactor);
    expect(entries).toEqual([255_000, 255_000, 1275]);
    expect(counts("full-cg", system).cgIterations).toBeGreaterThan(20 * counts("reduced-cg", system).cgIterations);
  });

  it.each(["spline", "mesh"])("%s: the free rows cost a column each, but add nothing to the x block", (name) => {
    const system = generate(name, { n: 400, ratio: 10 });
    expect(counts("slack-first", system).nnzFactorX).toBe(counts("reduced-cholesky", system).nnzFactor);
  });

  it.each([
    ["pairwise", 20],
    ["random-sparse", 10],
  ])("%s: the free rows fill the x block over %d times", (name, times) => {
    const system = generate(name, { n: 400, ratio: 10 });
    expect(counts("slack-first", system).nnzFactorX).toBeGreaterThan(
      times * counts("reduced-cholesky", system).nnzFactor,
    );
  });

  it("mostly-active: the reduction saves little", () => {
    const system = generate("mostly-active", { ratio: 100 });
    expect(counts("naive-full", system).flops).toBeLessThan(1.2 * counts("reduced-cholesky", system).flops);
  });

  it("dense-row: S is dense, and the augmented system is not", () => {
    const system = generate("dense-row", { n: 400, ratio: 3 });
    expect(counts("reduced-cholesky", system).nnzFactor).toBe((400 * 401) / 2);
    expect(counts("augmented", system).nnzFactor).toBeLessThan(10 * 400);
  });
});

describe("reproducibility", () => {
  it("gives the same bits in every release, on every platform", () => {
    const digests = FAMILIES.map(({ name }) => `${name} ${digest(generate(name, { boundShare: 0.2 }))}`);
    expect(digests).toMatchInlineSnapshot(`
      [
        "semi-infinite a41125b32e332d7f",
        "spline ef08244b662fe155",
        "pairwise 2c99b95bee0db7a2",
        "mesh a60fc7bc3bdf80ee",
        "mostly-active 4fdc39f27c806be4",
        "dense-row 22427e69337cb985",
        "random-sparse 4f1f14a57b96b867",
      ]
    `);
  });

  it("uses no function whose rounding depends on the platform", () => {
    const folder = new URL("../../problems/families/", import.meta.url);
    for (const file of readdirSync(folder)) {
      const code = readFileSync(new URL(file, folder), "utf8").replace(/\/\*[\s\S]*?\*\//g, "");
      expect(code, file).not.toMatch(/\*\*|Math\.(?!(sqrt|abs|min|max|floor|ceil|round|PI)\b)/);
    }
  });
});

describe("bad parameters", () => {
  it.each([
    [{ n: 3 }, "n must be a whole number of at least 4, but it is 3"],
    [{ n: 7.5 }, "n must be"],
    [{ ratio: 0 }, "the ratio must be"],
    [{ ratio: Number.POSITIVE_INFINITY }, "the ratio must be"],
    [{ mu: -1 }, "mu must be"],
    [{ mu: Number.NaN }, "mu must be"],
    [{ mu: 1e-320 }, "mu must be"],
    [{ seed: -1 }, "the seed must be"],
    [{ seed: 4294967296 }, "the seed must be"],
    [{ activeShare: 1.5 }, "the active share must be"],
    [{ boundShare: Number.NaN }, "the bound share must be"],
  ])("refuses %o", (changes, message) => {
    expect(() => generate("spline", changes)).toThrow(InputError);
    expect(() => findFamily("spline").estimate({ ...BASE, ...changes })).toThrow(`spline: ${message}`);
  });

  it("lists the valid names after a misspelt one", () => {
    expect(() => findFamily("splines")).toThrow("semi-infinite, spline, pairwise, mesh, mostly-active, dense-row");
  });
});

import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { largestEigenvalue } from "#dist/harness/studies/eigenvalues.js";
import { studySchema } from "#dist/harness/studies/study.js";
import { studyInstance } from "#dist/harness/studies/study-instance.js";
import { thin } from "#dist/harness/studies/thin.js";
import { fromDense, toDense } from "#dist/linalg/storage/sparse.js";
import { findFamily } from "#dist/problems/families/index.js";
import { computeStep } from "#dist/strategies/compute-step.js";
import { findStrategy } from "#dist/strategies/registry.js";

const generate = (family, parameters) => findFamily(family).generate({ mu: 1e-3, seed: 1, ...parameters });
const study = (system) => studySchema.parse(JSON.parse(JSON.stringify(studyInstance("one", system))));
const flagged = (mask, flag) => [...mask.keys()].filter((k) => mask[k] === flag);
const eigenvalues = (matrix) =>
  new EigenvalueDecomposition(matrix, { assumeSymmetric: true }).realEigenvalues.toSorted((a, b) => a - b);
const relativeError = (value, exact) => Math.abs(value / exact - 1);

/** K, S and their right-hand sides, dense and straight from (3.3) and (3.8). */
function denseForms({ A, B, g, multipliers, mu, activeX, activeY }) {
  const [x, free, active] = [flagged(activeX, 0), flagged(activeY, 0), flagged(activeY, 1)];
  const rows = toDense(A);
  const formOver = (constraints, slacks) => {
    const J = new Matrix(constraints.map((i) => [...x.map((j) => rows[i][j]), ...slacks.map((k) => -Number(k === i))]));
    const hessian = Matrix.zeros(J.columns, J.columns);
    hessian.setSubMatrix(new Matrix(toDense(B, { symmetric: true })).selection(x, x), 0, 0);
    const gradient = Matrix.columnVector([...x.map((j) => g[j]), ...slacks.map(() => 0)]);
    const weights = Matrix.columnVector(constraints.map((i) => multipliers[i]));
    return {
      matrix: hessian.add(J.transpose().mmul(J).div(mu)),
      rhs: gradient.add(J.transpose().mmul(weights)).neg(),
    };
  };
  return { full: formOver([...activeY.keys()], free), reduced: formOver(active, []) };
}

function systemOf(B, A, activeY, mu) {
  const [g, multipliers] = [B, A].map(({ length }) => new Float64Array(length).fill(1));
  const masks = { activeX: new Uint8Array(B.length), activeY: Uint8Array.from(activeY) };
  return { B: fromDense(B, { lower: true }), A: fromDense(A, { columns: B.length }), g, multipliers, mu, ...masks };
}

describe("the spectra", () => {
  it("are all the eigenvalues of K and S at a small order", () => {
    const system = generate("spline", { n: 12, ratio: 5, boundShare: 0.25 });
    const [{ spectra }, forms] = [study(system), denseForms(system)];
    for (const side of ["full", "reduced"]) {
      const exact = eigenvalues(forms[side].matrix);
      expect(spectra[side].eigenvalues).toHaveLength(exact.length);
      expect(Math.max(...exact.map((value, k) => relativeError(spectra[side].eigenvalues[k], value)))).toBeLessThan(
        1e-5,
      );
    }
  });

  it.each(["semi-infinite", "pairwise", "mesh"])("are estimated to a hundredth at a larger one: %s", (family) => {
    const system = generate(family, { n: 36, ratio: 9, boundShare: 0.1 });
    const { full } = study(system).spectra;
    const exact = eigenvalues(denseForms(system).full.matrix);
    expect(full.method).toBe("lanczos");
    expect(relativeError(full.smallest, exact[0])).toBeLessThan(0.01);
    expect(relativeError(full.largest, exact.at(-1))).toBeLessThan(0.01);
  });

  it("find a smallest eigenvalue of K that rounding K would destroy", () => {
    // K = [1 + 1/μ, −1/μ; −1/μ, 1/μ] has the determinant 1/μ, and eigenvalues that tend to 1/2 and 2/μ.
    const { full } = study(systemOf([[1]], [[1]], [0], 1e-18)).spectra;
    expect(relativeError(full.smallest, 0.5)).toBeLessThan(1e-9);
    expect(relativeError(full.largest, 2e18)).toBeLessThan(1e-9);
  });

  it("are left out where S is indefinite, or too near to singular for its factor to be trusted", () => {
    expect(study(systemOf([[-1]], [[1]], [0], 1)).spectra).toBeUndefined();
    expect(study(generate("semi-infinite", { n: 10, ratio: 3, mu: 1e-14 })).spectra).toBeUndefined();
  });

  it("agree, by Lanczos, with the known largest eigenvalue of the second difference", () => {
    const order = 5000;
    const apply = (x, out) => out.set(x.map((value, i) => 2 * value - (x[i - 1] ?? 0) - (x[i + 1] ?? 0)));
    const [estimate, exact] = [largestEigenvalue({ order, apply }), 2 + 2 * Math.cos(Math.PI / (order + 1))];
    expect(estimate).toBeLessThanOrEqual(exact);
    expect(estimate).toBeGreaterThan(0.998 * exact);
  });
});

describe("the convergence histories", () => {
  const system = generate("mesh", { n: 16, ratio: 3, mu: 0.1, boundShare: 0.2 });
  const { histories } = study(system);

  it.each(["full", "reduced"])("start as a textbook CG does on the dense %s system", (side) => {
    const { matrix, rhs } = denseForms(system)[side];
    const { points } = histories.find(({ strategy }) => strategy === `${side}-cg`);
    let [r, p, least] = [rhs, rhs, Infinity];
    for (let k = 0; k < 12; k++) {
      expect(points[k][0]).toBe(k);
      least = Math.min(least, r.norm());
      expect(relativeError(points[k][1], least)).toBeLessThan(1e-5);
      const q = matrix.mmul(p);
      const next = Matrix.sub(r, Matrix.mul(q, r.dot(r) / p.dot(q)));
      [r, p] = [next, Matrix.add(next, Matrix.mul(p, next.dot(next) / r.dot(r)))];
    }
  });

  it("end at the count of each strategy", () => {
    expect(histories.map(({ strategy }) => strategy)).toEqual(
      expect.arrayContaining(["full-cg-band", "reduced-cg-jacobi"]),
    );
    for (const { strategy, converged, points } of histories) {
      expect([converged, points.at(-1)[0]]).toEqual([
        true,
        computeStep(findStrategy(strategy), system).counts.cgIterations,
      ]);
    }
  });
});

describe("the patterns", () => {
  const find = (patterns, strategy, part) => patterns.find((one) => one.strategy === strategy && one.part === part);
  const picture = (matrix) => matrix.to2DArray().map((row) => row.map((entry) => (entry ? "#" : ".")).join(""));

  it("of K and S are those of the dense matrices", () => {
    const system = generate("dense-row", { n: 12, ratio: 4, activeShare: 0.2, boundShare: 0.25 });
    const [{ patterns }, { full, reduced }] = [study(system), denseForms(system)];
    expect(find(patterns, "naive-full", "matrix").grid).toEqual(picture(full.matrix));
    expect(find(patterns, "reduced-cholesky", "matrix").grid).toEqual(picture(reduced.matrix));
  });

  it("show the fill that one inactive row leaves in the x block", () => {
    const { patterns } = study(systemOf(Matrix.eye(3).to2DArray(), [[1, 2, 3]], [0], 1));
    expect(find(patterns, "slack-first", "factor").grid).toEqual(["#...", "##..", "###.", "####"]);
    expect(find(patterns, "slack-first", "factor-x").grid).toEqual(["#..", "##.", "###"]);
    expect(find(patterns, "reduced-cholesky", "factor").grid).toEqual(["#..", ".#.", "..#"]);
  });

  it("count the entries that the strategies report, on a coarse grid too", () => {
    const system = generate("pairwise", { n: 200, ratio: 4 });
    const { patterns } = study(system);
    const counts = (id) => computeStep(findStrategy(id), system).counts;
    for (const id of ["naive-full", "slack-first", "reduced-cholesky"]) {
      expect(find(patterns, id, "factor").entries).toBe(counts(id).nnzFactor);
    }
    expect(find(patterns, "slack-first", "factor-x").entries).toBe(counts("slack-first").nnzFactorX);
    expect(find(patterns, "naive-full", "matrix").grid).toHaveLength(100);
  });
});

describe("the matrix left to factor", () => {
  const smallest = (system) => Object.fromEntries(study(system).schur.map((one) => [one.strategy, one.smallest]));

  it("has the smallest eigenvalue of S when μ is large", () => {
    const system = generate("semi-infinite", { n: 10, ratio: 20, mu: 0.1 });
    const [exact] = eigenvalues(denseForms(system).reduced.matrix);
    expect(relativeError(smallest(system)["slack-first"], exact)).toBeLessThan(1e-5);
    expect(relativeError(smallest(system)["reduced-cholesky"], exact)).toBeLessThan(1e-5);
  });

  it("loses B under slack-first once 1 + 1/μ rounds to 1/μ", () => {
    expect(smallest(systemOf([[1]], [[1]], [0], 1 / 2 ** 60))).toEqual({ "slack-first": 0, "reduced-cholesky": 1 });
  });
});

describe("a study", () => {
  it.each([
    ["no free variable", () => generate("spline", { n: 8, ratio: 2, boundShare: 1 })],
    ["no free slack", () => generate("spline", { n: 8, ratio: 2, activeShare: 1 })],
    ["no constraint", () => systemOf([[2]], [], [], 1)],
    ["a matrix that overflows", () => systemOf([[1]], [[1e200], [1e200]], [0, 1], 1e-200)],
    ["a matrix of zeros", () => systemOf([[0]], [[0]], [1], 1)],
  ])("can be stored, and is the same each time, with %s", (_, make) => {
    expect(study(make())).toEqual(study(make()));
  });
});

it("thinning keeps both ends", () => {
  expect(thin([1, 2, 3, 4, 5, 6, 7], 3)).toEqual([1, 4, 7]);
  expect(thin([1, 2], 3)).toEqual([1, 2]);
});

import { Matrix, solve } from "ml-matrix";
import { expect, test } from "vitest";
import { Band } from "#dist/linalg/iterative/band.js";
import { conjugateGradient } from "#dist/linalg/iterative/cg.js";
import { multiplySymmetric } from "#dist/linalg/operations/products.js";
import { KernelMatrix } from "#dist/linalg/storage/kernel-matrix.js";
import { fromDense } from "#dist/linalg/storage/sparse.js";
import { doubles, resident, withWorkspace } from "#dist/linalg/storage/workspace.js";
import { bytesPerRepetition } from "../support/allocation.js";
import { forSeeds, randomDefinite, relativeError } from "../support/random-systems.js";

const lower = (dense) => fromDense(dense, { lower: true });
const operatorOf = (dense) => ({ order: dense.length, apply: (x, out) => multiplySymmetric(lower(dense), x, out) });
const denseSolve = (dense, b) => solve(new Matrix(dense), Matrix.columnVector([...b])).getColumn(0);
const diagonal = (values) => Matrix.diag(values).to2DArray();
const inverseOfBand = (dense, width) =>
  new Band(dense.length, width).add(KernelMatrix.of(lower(dense))).invert(dense.length, 1);

function run(dense, b, options = {}) {
  const result = conjugateGradient(operatorOf(dense), Float64Array.from(b), {
    tolerance: 1e-12,
    maxIterations: 500,
    ...options,
  });
  return { ...result, x: [...result.x], direction: [...result.direction] };
}
const cg = (...args) => withWorkspace(() => run(...args));

test("CG agrees with a dense solve, with or without a preconditioner", () => {
  forSeeds(60, (random) => {
    const dense = randomDefinite(random, random.whole(1, 40));
    const [b, width] = [random.vector(dense.length), random.pick([undefined, 0, 5])];
    const { stop, x } = withWorkspace(() =>
      run(dense, b, { preconditioner: width === undefined ? undefined : inverseOfBand(dense, width) }),
    );
    expect(stop).toBe("converged");
    expect(relativeError(x, denseSolve(dense, b))).toBeLessThan(1e-10);
  });
});

test("it takes one iteration for each distinct eigenvalue", () => {
  expect(cg(diagonal([1, 2, 2, 5, 5, 5, 1]), [1, 2, 3, 4, 5, 6, 7]).iterations).toBe(3);
});

test("it names each way to stop", () => {
  expect(cg(diagonal([1, 2]), [0, 0])).toMatchObject({ stop: "converged", iterations: 0, x: [0, 0] });
  expect(cg(diagonal([1, 2, 3]), [1, 1, 1], { maxIterations: 2 })).toMatchObject({
    stop: "iteration-limit",
    iterations: 2,
  });
  expect(cg(diagonal([1, 2]), [1e200, 1]).stop).toBe("overflow");
  const { stop, direction } = cg(diagonal([3, -1]), [1, 1]);
  expect(stop).toBe("negative-curvature");
  expect(3 * direction[0] ** 2 - direction[1] ** 2).toBeLessThan(0);
});

test("a band preconditioner inverts the band, and nothing outside it", () => {
  forSeeds(40, (random) => {
    const [dense, width] = [randomDefinite(random, random.whole(1, 30)), random.whole(0, 6)];
    const band = dense.map((row, i) => row.map((x, j) => (Math.abs(i - j) <= width ? x : 0)));
    const r = random.vector(dense.length);
    withWorkspace(() => {
      const z = doubles(r.length);
      inverseOfBand(dense, width).apply(resident(r), z);
      expect(relativeError(z, denseSolve(band, r))).toBeLessThan(1e-13);
    });
  });
});

test("a positive definite matrix whose band is indefinite still gets a working preconditioner", () => {
  const dense = [0, 1, 2, 3].map((i) => [0, 1, 2, 3].map((j) => (i === j ? 1 : 0.9)));
  const { stop, x } = withWorkspace(() => run(dense, [1, -2, 3, 4], { preconditioner: inverseOfBand(dense, 1) }));
  expect(stop).toBe("converged");
  expect(relativeError(x, denseSolve(dense, [1, -2, 3, 4]))).toBeLessThan(1e-10);
});

test.each(["full-cg", "full-cg-band", "reduced-cg", "reduced-cg-jacobi"])(
  "the iterations of %s allocate nothing",
  (id) => {
    const { heap, workspace } = bytesPerRepetition(`
    import { findFamily, findStrategy } from "#dist/index.js";
    const system = findFamily("mesh").generate({ n: 400, ratio: 1, mu: 1e-13, seed: 1, activeShare: 0.6 });
    const strategy = findStrategy("${id}");
    function run(maxIterations) {
      const options = { ...strategy.options, maxIterations, tolerance: 1e-150 };
      const { counts } = strategy.step(system, { options, phase: (_, work) => work() });
      if (counts.cgIterations !== maxIterations) throw new Error("it stopped after " + counts.cgIterations);
    }`);
    expect(workspace).toBe(0);
    expect(Math.abs(heap)).toBeLessThan(1);
  },
);

import { createRequire } from "node:module";
import { gramFlops } from "../../linalg/operations/assembly.js";
import { nonzeros, toDense } from "../../linalg/storage/sparse.js";
import type { Strategy } from "../contract.js";
import { freePartOf } from "../forms/free-part.js";
import { formReduced } from "../forms/reduced.js";
import { NOT_POSITIVE } from "../methods/direct.js";

/** S in sparse rows, as arrays of numbers and as a Matrix, and its factor. */
const BYTES_PER_ENTRY = 30;

let library: typeof import("ml-matrix") | undefined;

/** Loaded on first use, since every timed process imports the registry. */
function mlMatrix(): typeof import("ml-matrix") {
  library ??= createRequire(import.meta.url)("ml-matrix") as typeof import("ml-matrix");
  return library;
}

/** What a JavaScript programmer would reach for. It forms S and recovers the slacks with our kernels. */
export const mlMatrixReduced: Strategy = {
  id: "ml-matrix-reduced",
  description: "ml-matrix's dense Cholesky factorization of S",
  traits: {
    form: "reduced",
    method: "direct",
    pivotOrder: "any",
    ordering: "natural",
    refine: 0,
    reuse: "none",
    library: "ml-matrix",
  },

  predict(system) {
    // Here, so that the library is not counted in the memory of the first step.
    mlMatrix();
    const { activeA, B } = freePartOf(system);
    const n = B.rows;
    return { flops: gramFlops(activeA) + (n * n * n) / 3, bytes: BYTES_PER_ENTRY * n * n };
  },

  step(system, { phase, observe }) {
    const { CholeskyDecomposition, Matrix } = mlMatrix();
    const reduced = phase("assemble", () => formReduced(system));
    observe?.reducedMatrix?.(reduced.matrix);
    const S = phase("assemble", () => new Matrix(toDense(reduced.matrix, { symmetric: true })));
    const triangle = (S.rows * (S.rows + 1)) / 2;
    const counts = { dimension: S.rows, nnzMatrix: nonzeros(reduced.matrix), nnzFactor: triangle };

    const factor = phase("factor", () => new CholeskyDecomposition(S));
    if (!factor.isPositiveDefinite()) return { status: "not-positive-definite", reason: NOT_POSITIVE, counts };
    const solution = phase("solve", () =>
      Float64Array.from(factor.solve(Matrix.columnVector(reduced.rhs)).to1DArray()),
    );
    return { status: "ok", ...phase("recover", () => reduced.recover(solution)), counts };
  },
};

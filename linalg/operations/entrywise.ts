/** The sizes and the scaling of a sparse matrix's entries. */
import { KernelMatrix } from "../storage/kernel-matrix.js";
import { inKernelMemory, kernels } from "../storage/kernels.js";
import type { SparseMatrix } from "../storage/sparse.js";
import { resident, withWorkspace } from "../storage/workspace.js";
import { input } from "./vectors.js";

/** Runs a kernel that changes `out`, which need not be in the workspace. */
function changing<T>(out: Float64Array, kernel: (out: Float64Array) => T): T {
  return withWorkspace(() => {
    const target = resident(out);
    const result = kernel(target);
    if (!inKernelMemory(out)) out.set(target);
    return result;
  });
}

/** Adds |A|ᵀ|y| to `out`: the size of the terms of Aᵀy, which sets its rounding error. */
export function addTermsTransposed(A: SparseMatrix, y: Float64Array, out: Float64Array): void {
  changing(out, (terms) =>
    kernels.addTermsTransposed(KernelMatrix.of(A).pointer, input(y, A.rows), input(terms, A.columns)),
  );
}

/** Multiplies entry (i, j) by row[i] · column[j], in place. Returns whether all the results are finite. */
export function scaleEntries(A: SparseMatrix, row: Float64Array, column: Float64Array): boolean {
  return changing(A.value, (value) =>
    Boolean(
      kernels.scaleEntries(KernelMatrix.of({ ...A, value }).pointer, input(row, A.rows), input(column, A.columns)),
    ),
  );
}

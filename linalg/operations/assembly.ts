/** Symmetric matrices built from others, in the workspace. */
import { type AnyMatrix, KernelMatrix } from "../storage/kernel-matrix.js";
import { kernels } from "../storage/kernels.js";
import { input } from "./vectors.js";

/** base + RᵀWR, where W is one number or a weight for each row. Every diagonal entry is stored. */
export function addGram(base: AnyMatrix, R: AnyMatrix, weight: number | Float64Array): KernelMatrix {
  if (R.columns !== base.rows) throw new RangeError(`rows of length ${R.columns} do not fit order ${base.rows}`);
  const [sum, rows] = [KernelMatrix.of(base).pointer, KernelMatrix.of(R).pointer];
  return new KernelMatrix(
    typeof weight === "number"
      ? kernels.addGram(sum, rows, weight)
      : kernels.addWeightedGram(sum, rows, input(weight, R.rows)),
  );
}

/** The arithmetic of `addGram`. */
export function gramFlops(R: KernelMatrix): number {
  return kernels.gramFlops(R.pointer);
}

/** The lower triangle of [ corner, scale·Rᵀ; scale·R, diagonal·I ]. `corner` must not be a selection of rows. */
export function border(corner: KernelMatrix, R: KernelMatrix, scale: number, diagonal: number): KernelMatrix {
  return new KernelMatrix(kernels.border(corner.pointer, R.pointer, scale, diagonal));
}

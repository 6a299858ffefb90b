import { setScaled, weigh } from "../../linalg/operations/vectors.js";
import { COMPENSATED_FLOPS, CompensatedSum } from "../../linalg/precision/compensated-sum.js";
import type { KernelMatrix } from "../../linalg/storage/kernel-matrix.js";
import type { Residual } from "../equations.js";

/**
 * The residual of (B + AᵀWA) x = −g − Aᵀλ, where W is one number or a weight for each row. It is g + Aᵀλ + B x + Aᵀw
 * with w = W A x. Rounding w is harmless: it is the same as a change of W in its last digit.
 */
export function normalResidual(
  B: KernelMatrix,
  A: KernelMatrix,
  weight: number | Float64Array,
  g: Float64Array,
  multipliers: Float64Array,
): Residual {
  const constant = new CompensatedSum(B.rows).start(1, g).addTransposed(A, multipliers);
  const [byRow, sum] = [new CompensatedSum(A.rows), new CompensatedSum(B.rows)];
  return {
    flops: 2 * COMPENSATED_FLOPS * (B.entries + A.entries),
    at(x) {
      const w = byRow.clear().addMultiplied(A, x).rounded();
      if (typeof weight === "number") setScaled(w, weight, w);
      else weigh(w, weight);
      return sum.startFrom(constant).addSymmetric(B, x).addTransposed(A, w).rounded();
    },
  };
}

/**
 * The augmented form, which never multiplies A_a by itself, so that a small μ costs no digits:
 *
 *     M = [ B    A_aᵀ ]     M [p_x] = [ −ĝ     ]
 *         [ A_a  −μI  ]       [ w ]   [ −μλ̂_a ]
 */

import { saddlePoint } from "../../linalg/direct/saddle-point.js";
import { gather } from "../../linalg/operations/vectors.js";
import { COMPENSATED_FLOPS, CompensatedSum } from "../../linalg/precision/compensated-sum.js";
import { productError } from "../../linalg/precision/double-double.js";
import { KernelMatrix } from "../../linalg/storage/kernel-matrix.js";
import { nonzeros, type SymmetricMatrix } from "../../linalg/storage/sparse.js";
import { doubles } from "../../linalg/storage/workspace.js";
import type { ExplicitForm, Residual, SaddlePointEquations } from "../equations.js";
import { type FreePart, freePartOf } from "./free-part.js";
import { recoverStep, recoveryFlops } from "./reduced.js";

export const augmentedForm: ExplicitForm<SaddlePointEquations> = {
  name: "augmented",
  explicit: (system) => augmentedEquations(freePartOf(system)),
};

export function augmentedEquations(part: FreePart): SaddlePointEquations {
  const { system, freeX, activeY, B, activeA } = part;
  const nFree = freeX.length;
  const rhs = doubles(nFree + activeY.length);
  gather(system.g, freeX, -1, rhs.subarray(0, nFree));
  gather(system.multipliers, activeY, -system.mu, rhs.subarray(nFree));
  const saddle = saddlePoint(B, activeA, system.mu);
  return {
    matrix: saddle.matrix,
    saddle,
    nFree,
    rhs,
    flops: recoveryFlops(part),
    residual: () => augmentedResidual(part, saddle.matrix, rhs),
    recover: (solution) => recoverStep(part, solution.subarray(0, nFree)),
  };
}

/** M holds the entries of B and A_a unrounded. Only μλ̂_a lost something, which is put back. */
function augmentedResidual({ system, freeX, activeY }: FreePart, matrix: SymmetricMatrix, rhs: Float64Array): Residual {
  const [M, sum, lost] = [KernelMatrix.of(matrix), new CompensatedSum(rhs.length), doubles(rhs.length)];
  for (let k = 0; k < activeY.length; k++) {
    lost[freeX.length + k] = productError(-system.mu, system.multipliers[activeY[k]]);
  }
  return {
    flops: 2 * COMPENSATED_FLOPS * nonzeros(matrix),
    at: (z) => sum.start(-1, rhs, lost).addSymmetric(M, z).rounded(),
  };
}

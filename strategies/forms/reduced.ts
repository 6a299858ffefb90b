/** The note's reduced system: S p_x = −ĝ − A_aᵀλ̂_a with S = B + A_aᵀA_a/μ (3.8), then p_y = μλ̂_f + A_f p_x (3.9). */

import { Band, bandFlops } from "../../linalg/iterative/band.js";
import { addGram, gramFlops } from "../../linalg/operations/assembly.js";
import { multiplyUnmasked } from "../../linalg/operations/products.js";
import { gather, norm2, onAnyArrays } from "../../linalg/operations/vectors.js";
import { kernels } from "../../linalg/storage/kernels.js";
import { doubles } from "../../linalg/storage/workspace.js";
import type { NewtonSystem } from "../../problems/newton-system.js";
import type { Step } from "../contract.js";
import type {
  CountedOperator,
  ExplicitForm,
  FormedEquations,
  ImplicitEquations,
  ImplicitForm,
  Residual,
} from "../equations.js";
import { type FreePart, freePartOf, reducedRhs, withZeros } from "./free-part.js";
import { normalResidual } from "./normal-residual.js";

export const reducedForm: ExplicitForm & ImplicitForm = {
  name: "reduced",
  explicit: formReduced,
  implicit: implicitReduced,
  squaredRows: (system) => freePartOf(system).activeA,
};

/** (3.9), in the one pass over the free rows that no strategy can avoid. A direction has no term in λ̂. */
export function recoverStep({ system, freeX, wholeA }: FreePart, free: Float64Array, isDirection = false): Step {
  const px = withZeros(free, freeX, wholeA.columns);
  return { px, py: multiplyUnmasked(wholeA, system.activeY, px, isDirection ? 0 : system.mu, system.multipliers) };
}

export function recoveryFlops({ wholeA, activeA, freeRowEntries }: FreePart): number {
  return 2 * (freeRowEntries + wholeA.rows - activeA.rows);
}

export function reducedEquations(part: FreePart): FormedEquations {
  return {
    matrix: addGram(part.B, part.activeA, 1 / part.system.mu).toSparse(),
    nFree: part.freeX.length,
    isReduced: true,
    rhs: reducedRhs(part),
    residual: () => reducedResidual(part),
    flops: gramFlops(part.activeA) + 2 * part.activeA.entries + recoveryFlops(part),
    recover: (solution) => recoverStep(part, solution),
  };
}

export function reducedResidual({ system, freeX, activeY, B, activeA }: FreePart): Residual {
  const g = gather(system.g, freeX, 1, doubles(freeX.length));
  return normalResidual(B, activeA, 1 / system.mu, g, gather(system.multipliers, activeY, 1, doubles(activeY.length)));
}

/** S and the right-hand side of (3.8), from the active rows alone. `recover` is (3.9). */
export function formReduced(system: NewtonSystem): FormedEquations {
  return reducedEquations(freePartOf(system));
}

/** S v = B v + A_aᵀ(A_a v)/μ (3.11), in one pass over the active rows. */
export function reducedOperator({ system, B, activeA }: FreePart): CountedOperator {
  const penalty = 1 / system.mu;
  return {
    order: B.rows,
    flops: 4 * B.entries + 4 * activeA.entries + activeA.rows,
    apply: onAnyArrays(B.rows, (x, out) => {
      kernels.multiplySymmetric(B.pointer, x, out);
      kernels.addNormal(activeA.pointer, penalty, x, out, false, 0, 0);
    }),
  };
}

/** (3.8) without forming S. */
export function implicitReduced(system: NewtonSystem): ImplicitEquations {
  const part = freePartOf(system);
  const { B, activeA } = part;
  const rhs = reducedRhs(part);
  return {
    operator: reducedOperator(part),
    rhs,
    referenceNorm: norm2(rhs),
    flops: 2 * activeA.entries + recoveryFlops(part),
    recover: (solution) => recoverStep(part, solution),
    recoverDirection: (direction) => recoverStep(part, direction, true),
    bandPreconditioner: (width) => ({
      inverse: new Band(B.rows, width)
        .add(B)
        .addGram(activeA, 1 / system.mu)
        .invert(B.rows, 1),
      flops: bandFlops(B.rows, width, activeA),
    }),
  };
}

/**
 * The note's full system (3.3), with the free x first and the free slacks after them:
 *
 *     K = [ B + AᵀA/μ   −A_fᵀ/μ ]     K [p_x] = [ −ĝ − Aᵀλ̂ ]
 *         [ −A_f/μ       I/μ    ]       [p_y]   [  λ̂_f      ]
 */

import { Band, bandFlops } from "../../linalg/iterative/band.js";
import { addGram, border, gramFlops } from "../../linalg/operations/assembly.js";
import { addTransposed } from "../../linalg/operations/products.js";
import {
  addScaled,
  gather,
  norm2,
  onAnyArrays,
  positionsOf,
  scatter,
  setScaled,
} from "../../linalg/operations/vectors.js";
import { COMPENSATED_FLOPS, CompensatedSum } from "../../linalg/precision/compensated-sum.js";
import type { KernelMatrix } from "../../linalg/storage/kernel-matrix.js";
import { kernels } from "../../linalg/storage/kernels.js";
import { doubles } from "../../linalg/storage/workspace.js";
import type { NewtonSystem } from "../../problems/newton-system.js";
import type { Step } from "../contract.js";
import type { ExplicitForm, FormedEquations, ImplicitEquations, ImplicitForm, Residual } from "../equations.js";
import { allRowsOf, type FreePart, freePartOf, reducedRhs, withZeros } from "./free-part.js";

export const fullForm: ExplicitForm & ImplicitForm = {
  name: "full",
  explicit: formFull,
  implicit: implicitFull,
  squaredRows: allRowsOf,
};

interface FullPart extends FreePart {
  readonly freeY: Int32Array;
  /** A and A_f, cut to the free variables. */
  readonly A: KernelMatrix;
  readonly freeA: KernelMatrix;
  readonly rhs: Float64Array;
  recover(solution: Float64Array): Step;
}

function fullPartOf(system: NewtonSystem): FullPart {
  const part = freePartOf(system);
  const { freeX, wholeA } = part;
  const freeY = positionsOf(system.activeY, 0);
  const A = wholeA.selectColumns(freeX);
  const nFree = freeX.length;
  const rhs = doubles(nFree + freeY.length);
  addTransposed(gather(system.g, freeX, -1, rhs.subarray(0, nFree)), -1, A, system.multipliers);
  gather(system.multipliers, freeY, 1, rhs.subarray(nFree));
  const recover = (solution: Float64Array): Step => ({
    px: withZeros(solution.subarray(0, nFree), freeX, wholeA.columns),
    py: withZeros(solution.subarray(nFree), freeY, wholeA.rows),
  });
  const { activeY, freeRowEntries, B, activeA } = part;
  return {
    system,
    freeX,
    freeY,
    activeY,
    wholeA,
    freeRowEntries,
    B,
    activeA,
    A,
    freeA: A.selectRows(freeY),
    rhs,
    recover,
  };
}

/** K and the right-hand side of (3.3). */
export function formFull(system: NewtonSystem): FormedEquations {
  const part = fullPartOf(system);
  const { B, A, freeA, rhs, recover } = part;
  const penalty = 1 / system.mu;
  const matrix = border(addGram(B, A, penalty), freeA, -penalty, penalty).toSparse();
  const flops = gramFlops(A) + freeA.entries + 2 * A.entries;
  return { matrix, rhs, recover, nFree: B.rows, flops, residual: () => fullResidual(part) };
}

/**
 * With w = (A p_x − p_y)/μ, the residual is ĝ + Aᵀλ̂ + B p_x + Aᵀw above −(λ̂ + w)_f. The upper part takes λ̂_f + w_f as
 * the lower part rounded it, so that this rounding cancels in the solve as A_fᵀA_f/μ does.
 */
function fullResidual({ system, freeX, freeY, activeY, A, activeA, B }: FullPart): Residual {
  const [nFree, { g, multipliers, mu }] = [freeX.length, system];
  const constant = new CompensatedSum(nFree)
    .start(1, gather(g, freeX, 1, doubles(nFree)))
    .addTransposed(activeA, gather(multipliers, activeY, 1, doubles(activeY.length)));
  const ofFreeRows = scatter(gather(multipliers, freeY, 1, doubles(freeY.length)), freeY, doubles(A.rows));
  const [byRow, upper] = [new CompensatedSum(A.rows), new CompensatedSum(nFree)];
  const [py, result] = [doubles(A.rows), doubles(nFree + freeY.length)];
  return {
    flops: 2 * COMPENSATED_FLOPS * (B.entries + A.entries),
    at(z) {
      const x = z.subarray(0, nFree);
      scatter(z.subarray(nFree), freeY, py);
      const w = byRow.start(-1, py).addMultiplied(A, x).rounded();
      addScaled(setScaled(w, 1 / mu, w), 1, ofFreeRows);
      result.set(upper.startFrom(constant).addSymmetric(B, x).addTransposed(A, w).rounded());
      gather(w, freeY, -1, result.subarray(nFree));
      return result;
    },
  };
}

/** (3.3) without forming K: a product takes one pass over A. */
export function implicitFull(system: NewtonSystem): ImplicitEquations {
  const part = fullPartOf(system);
  const { B, A, activeA, freeA, rhs, recover } = part;
  const penalty = 1 / system.mu;
  const toSlacks = B.rows * Float64Array.BYTES_PER_ELEMENT;
  const apply = onAnyArrays(rhs.length, (x, result) => {
    kernels.multiplySymmetric(B.pointer, x, result);
    kernels.addNormal(activeA.pointer, penalty, x, result, false, 0, 0);
    kernels.addNormal(freeA.pointer, penalty, x, result, true, x + toSlacks, result + toSlacks);
  });
  return {
    operator: { order: rhs.length, flops: 4 * B.entries + 4 * A.entries + A.rows + freeA.rows, apply },
    rhs,
    // Where the reduced residual starts at zero there is no relative tolerance to share.
    referenceNorm: norm2(reducedRhs(part)) || norm2(rhs),
    flops: 2 * A.entries,
    recover,
    recoverDirection: recover,
    bandPreconditioner: (width) => ({
      inverse: bandOfFull(part, width).invert(rhs.length, system.mu),
      flops: bandFlops(B.rows, width, A),
    }),
  };
}

/** The band of K as far as it is more than the diagonal I/μ: the x block, and the first few slacks. */
function bandOfFull({ system, B, A, freeA }: FullPart, width: number): Band {
  const penalty = 1 / system.mu;
  const near = Int32Array.from({ length: Math.min(width, freeA.rows) }, (_, i) => i);
  const band = new Band(B.rows + near.length, width).add(B).addGram(A, penalty);
  const { start, index, value } = freeA.selectRows(near).toSparse();
  for (const i of near) {
    band.addEntry(B.rows + i, B.rows + i, penalty);
    for (let p = start[i]; p < start[i + 1]; p++) band.addEntry(B.rows + i, index[p], -penalty * value[p]);
  }
  return band;
}

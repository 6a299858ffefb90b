/**
 * The solver shifts B only as far as its own strategy needs. Where B is singular, as in a linear program, it therefore
 * meets systems on which rounding decides which form succeeds. Such a system is recorded with a proximal term σI in B.
 */
import { fromTriplets, type SymmetricMatrix } from "../../linalg/storage/sparse.js";
import { withWorkspace } from "../../linalg/storage/workspace.js";
import type { NewtonSystem } from "../../problems/newton-system.js";
import { augmented } from "../../strategies/builtin/augmented.js";
import { reducedCholesky } from "../../strategies/builtin/reduced-cholesky.js";
import { computeStep } from "../../strategies/compute-step.js";
import { PROXIMAL_RULE, type ProximalRule } from "../plan/plan.js";

/** Past either, S is not formed, and the augmented matrix tells whether it is definite. */
const AFFORDABLE = { flops: 1e10, bytes: 5e8 };

/** The system as it is recorded, and σ if it has the term. The arrays of `system` are shared, and not changed. */
export function withProximalTerm(
  system: NewtonSystem,
  { margin, share }: ProximalRule = PROXIMAL_RULE,
): { system: NewtonSystem; shift?: number } {
  const { B, activeX } = system;
  const penalty = penaltyDiagonal(system);
  const shift = share * penalty.reduce((most, entry, j) => (activeX[j] ? most : Math.max(most, entry)), 0);
  if (!(shift > 0 && shift < Infinity)) return { system };
  const lowered = plusDiagonal(B, (j) => -margin * (penalty[j] + Math.abs(diagonalEntry(B, j))));
  if (isDefinite({ ...system, B: lowered })) return { system };
  return { system: { ...system, B: plusDiagonal(B, () => shift) }, shift };
}

/** The diagonal of AᵀA/μ, over all the rows. */
function penaltyDiagonal({ A, mu }: NewtonSystem): Float64Array {
  const squares = new Float64Array(A.columns);
  for (let p = 0; p < A.start[A.rows]; p++) squares[A.index[p]] += A.value[p] * A.value[p];
  return squares.map((sum) => sum / mu);
}

function diagonalEntry({ start, index, value }: SymmetricMatrix, j: number): number {
  const last = start[j + 1] - 1;
  return last >= start[j] && index[last] === j ? value[last] : 0;
}

function plusDiagonal({ rows, start, index, value }: SymmetricMatrix, entry: (j: number) => number): SymmetricMatrix {
  const count = start[rows];
  const all = {
    row: new Int32Array(count + rows),
    column: new Int32Array(count + rows),
    value: new Float64Array(count + rows),
  };
  all.column.set(index.subarray(0, count));
  all.value.set(value.subarray(0, count));
  for (let j = 0; j < rows; j++) {
    all.row.fill(j, start[j], start[j + 1]);
    all.row[count + j] = all.column[count + j] = j;
    all.value[count + j] = entry(j);
  }
  return fromTriplets(rows, rows, all);
}

/** Whether S is positive definite. */
function isDefinite(system: NewtonSystem): boolean {
  const { predict, options } = reducedCholesky;
  const cost = options && withWorkspace(() => predict?.(system, options));
  const affordable = cost !== undefined && cost.flops <= AFFORDABLE.flops && cost.bytes <= AFFORDABLE.bytes;
  return computeStep(affordable ? reducedCholesky : augmented, system).status !== "not-positive-definite";
}

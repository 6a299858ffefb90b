/** S = B + A_aᵀA_a/μ in double-double, and the rounding residue of a matrix that stands for it. */
import { addGram } from "../../linalg/operations/assembly.js";
import { WideVector } from "../../linalg/precision/double-double.js";
import { type SymmetricMatrix, transpose } from "../../linalg/storage/sparse.js";
import type { ResultRow } from "../store/records.js";
import type { Cut } from "./cut.js";

export interface ExactReduced {
  /** Where S is structurally nonzero. Its own values are not used. */
  readonly pattern: SymmetricMatrix;
  readonly values: WideVector;
}

/** The kernels propose the pattern, and any term that falls outside it is refused. */
export function exactReduced({ B, A, mu }: Cut): ExactReduced {
  const formed = addGram(B, A, 1).toSparse();
  const pattern = { ...formed, start: formed.start.slice(), index: formed.index.slice(), value: new Float64Array(0) };
  const columns = transpose(A);
  const values = new WideVector(pattern.index.length);
  const slot = new Int32Array(B.rows).fill(-1);
  const slotOf = (i: number, j: number): number => {
    if (slot[j] < pattern.start[i]) throw new Error(`the pattern of S lacks the entry (${i}, ${j})`);
    return slot[j];
  };
  for (let i = 0; i < B.rows; i++) {
    for (let p = pattern.start[i]; p < pattern.start[i + 1]; p++) slot[pattern.index[p]] = p;
    for (let q = columns.start[i]; q < columns.start[i + 1]; q++) {
      const row = columns.index[q];
      for (let p = A.start[row]; p < A.start[row + 1] && A.index[p] <= i; p++) {
        values.addProduct(slotOf(i, A.index[p]), columns.value[q], A.value[p]);
      }
    }
    for (let p = pattern.start[i]; p < pattern.start[i + 1]; p++) values.divide(p, mu);
    for (let p = B.start[i]; p < B.start[i + 1]; p++) values.add(slotOf(i, B.index[p]), B.value[p]);
  }
  return { pattern, values };
}

export type Residue = Pick<ResultRow, "residue_max" | "residue_rel" | "residue_count">;

/** `observed` minus the exact S. The count is of both triangles of the matrix. */
export function residueOf(observed: SymmetricMatrix, { pattern, values }: ExactReduced): Residue {
  let [largest, largestOfS, count] = [0, 0, 0];
  for (let i = 0; i < pattern.rows; i++) {
    const [ownEnd, exactEnd] = [observed.start[i + 1], pattern.start[i + 1]];
    for (let p = observed.start[i], q = pattern.start[i]; p < ownEnd || q < exactEnd; ) {
      const inOwn = p < ownEnd && (q === exactEnd || observed.index[p] <= pattern.index[q]);
      const inExact = q < exactEnd && (p === ownEnd || pattern.index[q] <= observed.index[p]);
      let difference = inOwn ? observed.value[p++] : 0;
      if (inExact) {
        largestOfS = Math.max(largestOfS, Math.abs(values.high[q]));
        difference = difference - values.high[q] - values.low[q++];
      } else if (difference !== 0) {
        count += 2;
      }
      largest = Math.max(largest, Math.abs(difference));
    }
  }
  if (!Number.isFinite(largest)) return { residue_count: count };
  return { residue_max: largest, residue_rel: largestOfS > 0 ? largest / largestOfS : undefined, residue_count: count };
}

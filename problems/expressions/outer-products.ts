import { type SparseMatrix, type SymmetricMatrix, transpose } from "../../linalg/storage/sparse.js";
import { InputError } from "../input-error.js";
import { buildMatrix } from "../optimisation/matrix-builder.js";
import type { AddEntry } from "../optimisation/problem.js";
import { MAX_ENTRIES, PAST_MAX_ENTRIES } from "./limit.js";

/** DᵀWD = Σ wᵤᵥ dᵤdᵥᵀ over the rows of D, for two matrices whose values change and whose patterns do not. */
export class OuterProducts {
  /** About how many products of two entries a sum takes. */
  readonly work: number;
  /** The fewest entries that the largest of the terms can have. */
  private readonly largest: number;
  /** Both triangles of W. In place of a value, each entry has its position in the lower one. */
  private readonly pairs: SparseMatrix;
  /** The rows of D that W touches, by columns. In place of a value, each entry has its position in D. */
  private readonly byColumn: SparseMatrix;

  constructor(
    private readonly D: SparseMatrix,
    W: SymmetricMatrix,
  ) {
    const lengthOf = (u: number): number => D.start[u + 1] - D.start[u];
    let [work, largest] = [0, 0];
    const pairs = buildMatrix(W.rows, W.rows, (add) => {
      for (let u = 0; u < W.rows; u++) {
        for (let p = W.start[u]; p < W.start[u + 1]; p++) {
          const v = W.index[p];
          add(u, v, p);
          if (v !== u) add(v, u, p);
          work += v === u ? (lengthOf(u) * (lengthOf(u) + 1)) / 2 : lengthOf(u) * lengthOf(v);
          largest = Math.max(largest, (lengthOf(u) * lengthOf(v)) / 2);
        }
      }
    });
    const touched = buildMatrix(D.rows, D.columns, (add) => {
      for (let u = 0; u < D.rows; u++) {
        if (pairs.start[u + 1] > pairs.start[u])
          for (let p = D.start[u]; p < D.start[u + 1]; p++) add(u, D.index[p], p);
      }
    });
    [this.work, this.largest, this.pairs, this.byColumn] = [work, largest, pairs, transpose(touched)];
  }

  /**
   * For the values `w` of W. It adds the lower triangle row by row, each entry once, so that many rows on few columns
   * need no storage.
   */
  add(w: Float64Array, add: AddEntry): void {
    const { byColumn, pairs } = this;
    const { start, index, value, columns } = this.D;
    const [sums, met, lastRow] = [new Float64Array(columns), new Int32Array(columns), new Int32Array(columns).fill(-1)];
    for (let j = 0, entries = 0; j < columns; j++) {
      if (Math.max(entries, this.largest) > MAX_ENTRIES) {
        throw new InputError(`nonlinear functions of long sums give the Hessian ${PAST_MAX_ENTRIES}`);
      }
      let count = 0;
      for (let q = byColumn.start[j]; q < byColumn.start[j + 1]; q++) {
        const u = byColumn.index[q];
        for (let r = pairs.start[u]; r < pairs.start[u + 1]; r++) {
          const weight = w[pairs.value[r]];
          const factor = weight * value[byColumn.value[q]];
          for (let p = start[pairs.index[r]], end = start[pairs.index[r] + 1]; p < end && index[p] <= j; p++) {
            const k = index[p];
            if (lastRow[k] !== j) {
              lastRow[k] = j;
              sums[k] = 0;
              met[count++] = k;
            }
            if (weight !== 0) sums[k] += factor * value[p];
          }
        }
      }
      for (let q = 0; q < count; q++) add(j, met[q], sums[met[q]]);
      entries += count;
    }
  }
}

/** The grader's own cut of a system to its free variables and active rows, so that a fault in a form's cannot hide. */
import type { SparseMatrix, SymmetricMatrix } from "../../linalg/storage/sparse.js";
import { doubles, ints } from "../../linalg/storage/workspace.js";
import type { NewtonSystem } from "../../problems/newton-system.js";

/** Its matrices are in the workspace. */
export interface Cut {
  /** The place of each free variable in the whole system. */
  readonly freeX: Int32Array;
  readonly B: SymmetricMatrix;
  /** A_a, ĝ and λ̂_a. */
  readonly A: SparseMatrix;
  readonly g: Float64Array;
  readonly multipliers: Float64Array;
  readonly mu: number;
}

export function cutOf({ B, A, g, multipliers, mu, activeX, activeY }: NewtonSystem): Cut {
  const freeX = Int32Array.from(activeX.keys()).filter((j) => !activeX[j]);
  const activeRows = Int32Array.from(activeY.keys()).filter((i) => activeY[i]);
  return {
    freeX,
    B: submatrix(B, freeX, freeX),
    A: submatrix(A, activeRows, freeX),
    g: Float64Array.from(freeX, (j) => g[j]),
    multipliers: Float64Array.from(activeRows, (i) => multipliers[i]),
    mu,
  };
}

function submatrix(whole: SparseMatrix, rows: Int32Array, columns: Int32Array): SparseMatrix {
  const place = new Int32Array(whole.columns).fill(-1);
  for (const [k, j] of columns.entries()) place[j] = k;
  const most = rows.reduce((sum, i) => sum + whole.start[i + 1] - whole.start[i], 0);
  const [start, index, value] = [ints(rows.length + 1), ints(most), doubles(most)];
  for (let k = 0, entries = 0; k < rows.length; k++) {
    for (let p = whole.start[rows[k]]; p < whole.start[rows[k] + 1]; p++) {
      if (place[whole.index[p]] < 0) continue;
      index[entries] = place[whole.index[p]];
      value[entries++] = whole.value[p];
    }
    start[k + 1] = entries;
  }
  const entries = start[rows.length];
  return {
    rows: rows.length,
    columns: columns.length,
    start,
    index: index.subarray(0, entries),
    value: value.subarray(0, entries),
  };
}

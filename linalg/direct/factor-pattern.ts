import { fromTriplets, nonzeros, type SymmetricMatrix } from "../storage/sparse.js";

/**
 * Visits every structural entry of L, diagonal included, for the pivots in `order`. Rows and columns are numbered by
 * pivot. Row i of L is the union of the elimination tree's paths from the entries of row i of the matrix up to i.
 */
export function forEachFactorEntry(
  matrix: SymmetricMatrix,
  order: Int32Array,
  visit: (row: number, column: number) => void,
): void {
  const { rows: n, start, index } = permuted(matrix, order);
  const parent = new Int32Array(n).fill(-1);
  const visited = new Int32Array(n);
  for (let i = 0; i < n; i++) {
    visited[i] = i;
    visit(i, i);
    for (let p = start[i]; p < start[i + 1]; p++) {
      for (let j = index[p]; visited[j] !== i; j = parent[j]) {
        visited[j] = i;
        if (parent[j] < 0) parent[j] = i;
        visit(i, j);
      }
    }
  }
}

function permuted(matrix: SymmetricMatrix, order: Int32Array): SymmetricMatrix {
  const { rows: n, start, index } = matrix;
  const position = new Int32Array(n);
  for (let k = 0; k < n; k++) position[order[k]] = k;
  const [row, column] = [new Int32Array(nonzeros(matrix)), new Int32Array(nonzeros(matrix))];
  for (let i = 0; i < n; i++) {
    for (let p = start[i]; p < start[i + 1]; p++) {
      row[p] = Math.max(position[i], position[index[p]]);
      column[p] = Math.min(position[i], position[index[p]]);
    }
  }
  return fromTriplets(n, n, { row, column, value: matrix.value.subarray(0, row.length) });
}

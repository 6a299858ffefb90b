/**
 * A matrix in compressed sparse rows. Row i holds the entries `start[i]` to `start[i + 1] - 1`, with column indices
 * ascending and none repeated. A stored zero is a structural entry like any other.
 */
export interface SparseMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly start: Int32Array;
  readonly index: Int32Array;
  readonly value: Float64Array;
}

/** A symmetric matrix, stored as its lower triangle with the diagonal: no index in row i exceeds i. */
export type SymmetricMatrix = SparseMatrix;

/** The number of stored entries. */
export function nonzeros(matrix: SparseMatrix): number {
  return matrix.start[matrix.rows];
}

/** Entries in any order, with zero-based indices. */
export interface Triplets {
  readonly row: ArrayLike<number>;
  readonly column: ArrayLike<number>;
  readonly value: ArrayLike<number>;
}

/** Compresses triplets in linear time. Repeated entries are summed in the order given. */
export function fromTriplets(rows: number, columns: number, { row, column, value }: Triplets): SparseMatrix {
  const count = value.length;
  const start = new Int32Array(columns + 1);
  for (let p = 0; p < count; p++) {
    const [i, j] = [row[p], column[p]];
    if (!(Number.isInteger(i) && i >= 0 && i < rows && Number.isInteger(j) && j >= 0 && j < columns)) {
      throw new RangeError(`entry (${i}, ${j}) lies outside a ${rows} × ${columns} matrix (indices start at 0)`);
    }
    start[j + 1]++;
  }
  for (let j = 0; j < columns; j++) start[j + 1] += start[j];
  const next = start.slice(0, columns);
  const byColumn = {
    rows: columns,
    columns: rows,
    start,
    index: new Int32Array(count),
    value: new Float64Array(count),
  };
  for (let p = 0; p < count; p++) {
    const q = next[column[p]]++;
    byColumn.index[q] = row[p];
    byColumn.value[q] = value[p];
  }
  return sumRepeats(transpose(byColumn));
}

/** Merges neighbouring entries of a row that share a column, in place. */
function sumRepeats(matrix: SparseMatrix): SparseMatrix {
  const { rows, start, index, value } = matrix;
  let kept = 0;
  for (let i = 0, p = 0; i < rows; i++) {
    for (const end = start[i + 1]; p < end; p++) {
      if (kept > start[i] && index[kept - 1] === index[p]) {
        value[kept - 1] += value[p];
      } else {
        index[kept] = index[p];
        value[kept++] = value[p];
      }
    }
    start[i + 1] = kept;
  }
  return kept === index.length ? matrix : { ...matrix, index: index.slice(0, kept), value: value.slice(0, kept) };
}

/** The transpose, with sorted rows whatever the order within the rows of `matrix`. */
export function transpose(matrix: SparseMatrix): SparseMatrix {
  const count = nonzeros(matrix);
  const start = new Int32Array(matrix.columns + 1);
  for (let p = 0; p < count; p++) start[matrix.index[p] + 1]++;
  for (let j = 0; j < matrix.columns; j++) start[j + 1] += start[j];
  const next = start.slice(0, matrix.columns);
  const index = new Int32Array(count);
  const value = new Float64Array(count);
  for (let i = 0; i < matrix.rows; i++) {
    for (let p = matrix.start[i]; p < matrix.start[i + 1]; p++) {
      const q = next[matrix.index[p]]++;
      index[q] = i;
      value[q] = matrix.value[p];
    }
  }
  return { rows: matrix.columns, columns: matrix.rows, start, index, value };
}

/** Compresses an array of rows, dropping zeros. With `lower`, keeps the lower triangle alone. */
export function fromDense(
  dense: readonly ArrayLike<number>[],
  { columns = dense[0]?.length ?? 0, lower = false }: { columns?: number; lower?: boolean } = {},
): SparseMatrix {
  const triplets = { row: [] as number[], column: [] as number[], value: [] as number[] };
  dense.forEach((entries, i) => {
    for (let j = 0; j < (lower ? i + 1 : columns); j++) {
      if (entries[j] === 0) continue;
      triplets.row.push(i);
      triplets.column.push(j);
      triplets.value.push(entries[j]);
    }
  });
  return fromTriplets(dense.length, columns, triplets);
}

/** Expands to an array of rows. With `symmetric`, mirrors the lower triangle. */
export function toDense(matrix: SparseMatrix, { symmetric = false }: { symmetric?: boolean } = {}): number[][] {
  const dense = Array.from({ length: matrix.rows }, () => new Array<number>(matrix.columns).fill(0));
  for (let i = 0; i < matrix.rows; i++) {
    for (let p = matrix.start[i]; p < matrix.start[i + 1]; p++) {
      dense[i][matrix.index[p]] = matrix.value[p];
      if (symmetric) dense[matrix.index[p]][i] = matrix.value[p];
    }
  }
  return dense;
}

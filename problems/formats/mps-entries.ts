/** The matrix entries of an MPS file, each with its line, so that a fault found at the end can still be placed. */
import { fromTriplets, nonzeros, type SparseMatrix, type SymmetricMatrix } from "../../linalg/storage/sparse.js";
import { positionOf } from "../optimisation/position-of.js";

/** Throws the error for one entry. */
type Refuse = (row: number, column: number, line: number) => never;

export class MpsEntries {
  private readonly row: number[] = [];
  private readonly column: number[] = [];
  private readonly value: number[] = [];
  private readonly line: number[] = [];

  add(row: number, column: number, value: number, line: number): void {
    this.row.push(row);
    this.column.push(column);
    this.value.push(value);
    this.line.push(line);
  }

  /** Solvers disagree on whether a repeated entry is summed, replaces the first or is dropped, so it is refused. */
  toMatrix(rows: number, columns: number, repeated: Refuse): SparseMatrix {
    const { row, column, value, line } = this;
    const matrix = fromTriplets(rows, columns, { row, column, value });
    if (nonzeros(matrix) === value.length) return matrix;
    const seen = new Uint8Array(nonzeros(matrix));
    const k = row.findIndex((i, entry) => seen[positionOf(matrix, i, column[entry])]++ > 0);
    return repeated(row[k], column[k], line[k]);
  }

  /** The lower triangle of a matrix that lists both triangles. */
  toLowerTriangle(n: number, repeated: Refuse, unsymmetric: Refuse): SymmetricMatrix {
    const full = this.toMatrix(n, n, repeated);
    const lower = new MpsEntries();
    this.row.forEach((i, k) => {
      const j = this.column[k];
      const mirror = positionOf(full, j, i);
      if ((mirror < 0 ? 0 : full.value[mirror]) !== this.value[k]) unsymmetric(i, j, this.line[k]);
      if (j <= i) lower.add(i, j, this.value[k], this.line[k]);
    });
    return lower.toMatrix(n, n, repeated);
  }
}

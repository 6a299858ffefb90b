import { fromTriplets, type SparseMatrix } from "../../linalg/storage/sparse.js";
import type { AddEntry } from "./problem.js";

/** Collects the entries of a sparse matrix whose size need not be known yet. */
export class MatrixBuilder {
  private row = new Int32Array(64);
  private column = new Int32Array(64);
  private value = new Float64Array(64);
  private count = 0;
  /** Whether the entries so far came row by row with ascending columns, so that they need no sorting. */
  private ordered = true;

  readonly add: AddEntry = (row, column, value) => {
    const at = this.count++;
    if (at === this.value.length) this.grow();
    if (at > 0 && (row < this.row[at - 1] || (row === this.row[at - 1] && column <= this.column[at - 1]))) {
      this.ordered = false;
    }
    this.row[at] = row;
    this.column[at] = column;
    this.value[at] = value;
  };

  build(rows: number, columns: number): SparseMatrix {
    const [row, column] = [this.row.subarray(0, this.count), this.column.subarray(0, this.count)];
    const value = this.value.subarray(0, this.count);
    if (!this.ordered) return fromTriplets(rows, columns, { row, column, value });
    const start = new Int32Array(rows + 1);
    for (let p = 0; p < row.length; p++) start[row[p] + 1]++;
    for (let i = 0; i < rows; i++) start[i + 1] += start[i];
    return { rows, columns, start, index: column.slice(), value: value.slice() };
  }

  private grow(): void {
    const { row, column, value } = this;
    this.row = new Int32Array(2 * row.length);
    this.column = new Int32Array(2 * row.length);
    this.value = new Float64Array(2 * row.length);
    this.row.set(row);
    this.column.set(column);
    this.value.set(value);
  }
}

/** The matrix whose entries `fill` adds. */
export function buildMatrix(rows: number, columns: number, fill: (add: AddEntry) => void): SparseMatrix {
  const builder = new MatrixBuilder();
  fill(builder.add);
  return builder.build(rows, columns);
}

export function addMatrix({ rows, start, index, value }: SparseMatrix, add: AddEntry): void {
  for (let i = 0; i < rows; i++) for (let p = start[i]; p < start[i + 1]; p++) add(i, index[p], value[p]);
}

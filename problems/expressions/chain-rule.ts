/** Turns first derivatives by z, which is x and then some inner functions, into derivatives by x. */
import type { SparseMatrix } from "../../linalg/storage/sparse.js";
import { InputError } from "../input-error.js";
import { MAX_ENTRIES, PAST_MAX_ENTRIES } from "./limit.js";

export class ChainRule {
  /** ∂z/∂x, as of the last `updateInner`. Its first rows are the identity. */
  readonly D: SparseMatrix;
  private readonly product: SparseMatrix;
  /** One row of a product while it is summed, and zeros otherwise. */
  private readonly sums: Float64Array;

  /** From the patterns of two Jacobians in z. An inner function uses only those before it. */
  constructor(inner: SparseMatrix, outer: SparseMatrix) {
    const n = inner.columns - inner.rows;
    const patterns = new Patterns(n, inner.columns + outer.rows);
    patterns.addProducts(inner);
    patterns.addProducts(outer);
    this.D = patterns.matrix(0, inner.columns);
    this.D.value.fill(1, 0, n);
    this.product = patterns.matrix(inner.columns, outer.rows);
    this.sums = new Float64Array(n);
  }

  updateInner(inner: SparseMatrix): void {
    this.multiply(inner, this.D, this.D.columns);
  }

  /** The Jacobian in x of the outer functions, valid until the next call. */
  timesD(outer: SparseMatrix): SparseMatrix {
    this.multiply(outer, this.product, 0);
    return this.product;
  }

  /** Writes AD into `out` from the row `first` on. */
  private multiply(A: SparseMatrix, out: SparseMatrix, first: number): void {
    const { sums } = this;
    const { start, index, value } = this.D;
    for (let i = 0; i < A.rows; i++) {
      for (let p = A.start[i]; p < A.start[i + 1]; p++) {
        const slope = A.value[p];
        // The branch of a condition that is not taken has a slope of zero, and may itself be NaN.
        if (slope === 0) continue;
        for (let q = start[A.index[p]], end = start[A.index[p] + 1]; q < end; q++) sums[index[q]] += slope * value[q];
      }
      for (let q = out.start[first + i], end = out.start[first + i + 1]; q < end; q++) {
        out.value[q] = sums[out.index[q]];
        sums[out.index[q]] = 0;
      }
    }
  }
}

/** The patterns of rows, of which the first `n` are those of the identity and each later one joins some earlier ones. */
class Patterns {
  private readonly start: Int32Array;
  private index: Int32Array;
  private rows: number;
  /** For each column, the last row that has it. */
  private readonly lastRow: Int32Array;

  constructor(
    private readonly n: number,
    rowsInAll: number,
  ) {
    this.start = new Int32Array(rowsInAll + 1).map((_, i) => Math.min(i, n));
    this.index = this.start.slice(0, n);
    this.rows = n;
    this.lastRow = new Int32Array(n);
  }

  /** One row for each of A, which joins the rows that its columns name. */
  addProducts(A: SparseMatrix): void {
    const { start, lastRow, n } = this;
    for (let i = 0; i < A.rows; i++) {
      const row = this.rows++;
      let end = start[row];
      if (end > MAX_ENTRIES) throw new InputError(`the derivatives have ${PAST_MAX_ENTRIES}`);
      if (end + n > this.index.length) {
        const longer = new Int32Array(2 * end + n);
        longer.set(this.index);
        this.index = longer;
      }
      const { index } = this;
      for (let p = A.start[i]; p < A.start[i + 1]; p++) {
        for (let q = start[A.index[p]]; q < start[A.index[p] + 1]; q++) {
          if (lastRow[index[q]] !== row) index[end++] = index[q];
          lastRow[index[q]] = row;
        }
      }
      index.subarray(start[row], end).sort();
      start[row + 1] = end;
    }
  }

  matrix(first: number, rows: number): SparseMatrix {
    const index = this.index.slice(this.start[first], this.start[first + rows]);
    const start = this.start.slice(first, first + rows + 1).map((at) => at - this.start[first]);
    return { rows, columns: this.n, start, index, value: new Float64Array(index.length) };
  }
}

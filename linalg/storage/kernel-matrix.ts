import { MATRIX } from "../bindings.js";
import { fieldOf, kernels } from "./kernels.js";
import type { SparseMatrix } from "./sparse.js";
import { address, requireWorkspace, view } from "./workspace.js";

/** A matrix as the kernels see it, valid until its workspace ends. It may share its rows with another. */
export class KernelMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly entries: number;

  constructor(readonly pointer: number) {
    this.rows = fieldOf(pointer, MATRIX.rows);
    this.columns = fieldOf(pointer, MATRIX.columns);
    this.entries = fieldOf(pointer, MATRIX.entries);
  }

  /** Copies the arrays of `matrix` into the workspace, unless they are there already. */
  static of(matrix: AnyMatrix): KernelMatrix {
    if (matrix instanceof KernelMatrix) return matrix;
    requireWorkspace();
    const { rows, columns, start, index, value } = matrix;
    if (start.length <= rows || index.length < start[rows] || value.length < start[rows]) {
      throw new RangeError(`the arrays of a ${rows} × ${columns} matrix are shorter than its rows need`);
    }
    return new KernelMatrix(kernels.matrixOver(rows, columns, address(start), address(index), address(value)));
  }

  /** The listed rows, sharing their entries with this matrix. */
  selectRows(list: Int32Array): KernelMatrix {
    if (list.length === this.rows) return this;
    return new KernelMatrix(kernels.shareRows(this.pointer, address(list), list.length, 0));
  }

  /** The listed columns, in ascending order: a copy, unless they are all listed. */
  selectColumns(list: Int32Array): KernelMatrix {
    if (list.length === this.columns) return this;
    return new KernelMatrix(kernels.keepColumns(this.pointer, address(list), list.length));
  }

  get longestRow(): number {
    return kernels.longestRow(this.pointer);
  }

  /** Views of the arrays, or of a packed copy where the rows are shared. */
  toSparse(): SparseMatrix {
    const { pointer, rows, columns, entries } = this;
    if (fieldOf(pointer, MATRIX.end) !== ((fieldOf(pointer, MATRIX.start) + 4) | 0)) {
      return new KernelMatrix(kernels.keepColumns(pointer, kernels.identity(columns), columns)).toSparse();
    }
    return {
      rows,
      columns,
      start: view<Int32Array>(Int32Array, fieldOf(pointer, MATRIX.start), rows + 1),
      index: view<Int32Array>(Int32Array, fieldOf(pointer, MATRIX.index), entries),
      value: view<Float64Array>(Float64Array, fieldOf(pointer, MATRIX.value), entries),
    };
  }
}

export type AnyMatrix = SparseMatrix | KernelMatrix;

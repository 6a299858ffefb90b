import { KernelMatrix } from "../storage/kernel-matrix.js";
import { kernels } from "../storage/kernels.js";
import type { SparseMatrix } from "../storage/sparse.js";
import { address, resident, residentMatrix, unsetDoubles } from "../storage/workspace.js";
import { multiply, multiplyTransposed } from "./products.js";
import { input, normInfinity, output } from "./vectors.js";

/** How many rows a block has, as in linalg/wasm/operations/lanes.ts. */
export const BLOCK = 64;
/** Longer rows are as fast in compressed form, and a second copy of them would only crowd the cache. */
const MOST_COLUMNS = 12;
const LEAST_DENSITY = 0.5;

/** Products with a matrix that serves for many. One with short and nearly full rows is copied into dense strips. */
export class RepeatedProducts {
  private source: SparseMatrix | undefined;
  private matrix: SparseMatrix | undefined;
  private largest: number | undefined;
  private readonly allBlocks: Int32Array;
  private readonly strips: number | undefined;

  /** For matrices of this shape and about so many entries. It lasts as long as the workspace. */
  constructor(
    private readonly rows: number,
    private readonly columns: number,
    entries: number,
  ) {
    this.allBlocks = resident(new Int32Array(Math.ceil(rows / BLOCK)).map((_, k) => k));
    if (columns > MOST_COLUMNS || entries < LEAST_DENSITY * rows * columns) return;
    this.strips = unsetDoubles(8 * Math.ceil(rows / 8) * columns).byteOffset;
  }

  /** Turns to `matrix`, whose values must not have changed if it is the same object. Returns it in the workspace. */
  use(matrix: SparseMatrix): SparseMatrix {
    this.matrix = residentMatrix(matrix);
    if (matrix === this.source) return this.matrix;
    if (this.strips !== undefined) kernels.packStrips(KernelMatrix.of(this.matrix).pointer, this.strips);
    [this.source, this.largest] = [matrix, undefined];
    return this.matrix;
  }

  /** The largest size of an entry. */
  get largestEntry(): number {
    this.largest ??= this.matrix ? normInfinity(this.matrix.value) : 0;
    return this.largest;
  }

  /** out = A x, in the workspace. */
  multiply(x: Float64Array, out: Float64Array): void {
    const { strips, rows, columns, matrix } = this;
    if (strips !== undefined) kernels.multiplyStrips(strips, rows, columns, input(x, columns), output(out, rows));
    else if (matrix !== undefined) multiply(matrix, x, out);
  }

  /** The same in the listed blocks of rows alone. */
  multiplyBlocks(x: Float64Array, out: Float64Array, blocks: Int32Array): void {
    const { strips = 0, rows, columns, matrix } = this;
    if (matrix === undefined) return;
    const { pointer } = KernelMatrix.of(matrix);
    kernels.multiplyBlocks(pointer, strips, input(x, columns), output(out, rows), address(blocks), blocks.length);
  }

  /** out = Aᵀy, where y is zero outside the listed blocks of rows. */
  multiplyTransposed(y: Float64Array, out: Float64Array, blocks: Int32Array = this.allBlocks): void {
    const { strips, rows, columns, matrix } = this;
    if (strips !== undefined) {
      const [from, to] = [input(y, rows), output(out, columns)];
      kernels.multiplyStripsTransposed(strips, rows, columns, from, to, address(blocks), blocks.length);
    } else if (matrix !== undefined) {
      multiplyTransposed(matrix, y, out);
    }
  }
}

/** Products of a matrix and a vector. Call them inside a workspace. The result is new there, unless `out` is given. */
import { type AnyMatrix, KernelMatrix } from "../storage/kernel-matrix.js";
import { kernels } from "../storage/kernels.js";
import { address, doubles, unsetDoubles, view } from "../storage/workspace.js";
import { applyKernel, checkLength, input, output } from "./vectors.js";

type Product = (matrix: number, x: number, out: number) => void;

/** Leaves nothing behind in the workspace, so that a caller may loop. */
function compute(product: Product, matrix: AnyMatrix, x: Float64Array, length: number, out: Float64Array): void {
  const mark = kernels.stackTop();
  const { pointer } = KernelMatrix.of(matrix);
  applyKernel((from, to) => product(pointer, from, to), checkLength(x, length), out);
  kernels.release(mark);
}

function sized(length: number, out: Float64Array = doubles(length)): Float64Array {
  if (out.length !== length) throw new RangeError(`the result has ${length} values, and room for ${out.length}`);
  return out;
}

/** A x */
export function multiply(A: AnyMatrix, x: Float64Array, out?: Float64Array): Float64Array {
  const result = sized(A.rows, out);
  compute(kernels.multiply, A, x, A.columns, result);
  return result;
}

/** B x, from the lower triangle of B. */
export function multiplySymmetric(B: AnyMatrix, x: Float64Array, out?: Float64Array): Float64Array {
  const result = sized(B.rows, out);
  compute(kernels.multiplySymmetric, B, x, B.rows, result);
  return result;
}

/** Aᵀy */
export function multiplyTransposed(A: AnyMatrix, y: Float64Array, out?: Float64Array): Float64Array {
  const result = sized(A.columns, out);
  const product: Product = (matrix, from, to) => {
    view<Float64Array>(Float64Array, to, A.columns).fill(0);
    kernels.addTransposed(matrix, 1, from, to);
  };
  compute(product, A, y, A.rows, result);
  return result;
}

/** out += scale · Aᵀy */
export function addTransposed(out: Float64Array, scale: number, A: KernelMatrix, y: Float64Array): Float64Array {
  kernels.addTransposed(A.pointer, scale, input(y, A.rows), output(out, A.columns));
  return out;
}

/** scale · y + A x in the rows where `mask` is 0, and 0 in the others, which are not read. */
export function multiplyUnmasked(
  A: KernelMatrix,
  mask: Uint8Array,
  x: Float64Array,
  scale: number,
  y: Float64Array,
): Float64Array {
  const out = unsetDoubles(A.rows);
  kernels.multiplyUnmasked(A.pointer, address(mask), input(x, A.columns), scale, input(y, A.rows), out.byteOffset);
  return out;
}

/** Adds the 1-norm of each row and of each column. They may go to the same array. */
export function addMagnitudes(A: KernelMatrix, byRow: Float64Array, byColumn: Float64Array): void {
  kernels.addMagnitudes(A.pointer, output(byRow, A.rows), output(byColumn, A.columns));
}

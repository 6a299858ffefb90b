/** Vectors in the workspace. Arrays from elsewhere may be read, but every `out` must be there. */
import { inKernelMemory, kernels } from "./kernels.js";
import { address, requireWorkspace, view } from "./workspace.js";

/** The address of a vector of `length` values that a kernel is to read. */
export function input(x: Float64Array, length: number): number {
  if (x.length !== length) throw new RangeError(`a vector has ${x.length} values where ${length} are needed`);
  return address(x);
}

/** The address of a vector of `length` values that a kernel is to write. */
export function output(out: Float64Array, length: number): number {
  if (!inKernelMemory(out)) throw new TypeError("the result must go to an array of the workspace: see doubles()");
  return input(out, length);
}

/** The positions at which `mask` equals `flag`. */
export function positionsOf(mask: Uint8Array, flag: 0 | 1): Int32Array {
  requireWorkspace();
  const at = address(mask);
  const count = kernels.countFlagged(at, mask.length, flag);
  return view<Int32Array>(Int32Array, kernels.listFlagged(at, mask.length, flag, count), count);
}

/** out[k] = scale · x[list[k]] */
export function gather(x: Float64Array, list: Int32Array, scale: number, out: Float64Array): Float64Array {
  kernels.gather(address(x), address(list), list.length, scale, output(out, list.length));
  return out;
}

/** out[list[k]] = x[k] */
export function scatter(x: Float64Array, list: Int32Array, out: Float64Array): Float64Array {
  kernels.scatter(input(x, list.length), address(list), list.length, output(out, out.length));
  return out;
}

/** out += scale · x */
export function addScaled(out: Float64Array, scale: number, x: Float64Array): Float64Array {
  kernels.addScaled(output(out, x.length), scale, address(x), x.length);
  return out;
}

/** out = scale · x */
export function setScaled(out: Float64Array, scale: number, x: Float64Array): Float64Array {
  kernels.setScaled(output(out, x.length), scale, address(x), x.length);
  return out;
}

export function norm2(x: Float64Array): number {
  const at = address(x);
  return Math.sqrt(kernels.dot(at, at, x.length));
}

/** NaN if any value is. */
export function normInfinity(x: Float64Array): number {
  return kernels.largestMagnitude(address(x), x.length);
}

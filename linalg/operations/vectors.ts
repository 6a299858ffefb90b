/** Vectors in the workspace. Arrays from elsewhere may be read, but every `out` must be there. */
import { inKernelMemory, kernels } from "../storage/kernels.js";
import { address, doubles, requireWorkspace, view, withWorkspace } from "../storage/workspace.js";

export function checkLength(x: Float64Array, length: number): Float64Array {
  if (x.length !== length) throw new RangeError(`a vector has ${x.length} values where ${length} are needed`);
  return x;
}

/** The address of a vector of `length` values that a kernel is to read. */
export function input(x: Float64Array, length: number): number {
  return address(checkLength(x, length));
}

/** The address of a vector of `length` values that a kernel is to write. */
export function output(out: Float64Array, length: number): number {
  if (!inKernelMemory(out)) throw new TypeError("the result must go to an array of the workspace: see doubles()");
  return input(out, length);
}

/**
 * Lets a kernel that maps one vector to another take any arrays: ordinary ones, and a result that overlaps the input.
 * It leaves nothing behind in the workspace, so that a caller may loop.
 */
export function applyKernel(kernel: (x: number, out: number) => void, x: Float64Array, out: Float64Array): void {
  const [from, to] = [x.byteOffset, out.byteOffset];
  const apart = from >= to + out.byteLength || to >= from + x.byteLength;
  if (apart && inKernelMemory(x) && inKernelMemory(out)) kernel(from, to);
  else applyByCopies(kernel, x, out);
}

/** A function of its own, since its closure would make every call of `applyKernel` allocate. */
function applyByCopies(kernel: (x: number, out: number) => void, x: Float64Array, out: Float64Array): void {
  withWorkspace(() => {
    const result = doubles(out.length);
    kernel(address(x), result.byteOffset);
    out.set(result);
  });
}

/** `applyKernel` for an operator of this order. */
export function onAnyArrays(
  order: number,
  kernel: (x: number, out: number) => void,
): (x: Float64Array, out: Float64Array) => void {
  return (x, out) => applyKernel(kernel, checkLength(x, order), checkLength(out, order));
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

/** out[i] *= weight[i] */
export function weigh(out: Float64Array, weight: Float64Array): Float64Array {
  kernels.weigh(output(out, weight.length), address(weight), weight.length);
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

/** The largest |x[i]| among the listed. */
export function largestListed(x: Float64Array, list: Int32Array): number {
  return kernels.largestListed(address(x), address(list), list.length);
}

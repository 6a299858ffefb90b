/** Passes over long vectors, in most of which few components matter. */

import { input } from "../operations/vectors.js";
import { kernels } from "../storage/kernels.js";
import { address, view, withWorkspace } from "../storage/workspace.js";

function forEachListed(capacity: number, fill: (list: number) => number, visit: (i: number) => void): void {
  withWorkspace(() => {
    const pointer = kernels.allocateBytes(4 * capacity, false);
    const list = view<Int32Array>(Int32Array, pointer, fill(pointer));
    for (let k = 0; k < list.length; k++) visit(list[k]);
  });
}

/** Visits the positions at which y is not zero, in ascending order. */
export function forEachNonzero(y: Float64Array, visit: (i: number) => void): void {
  forEachListed(y.length, (list) => kernels.listNonzeros(address(y), y.length, list), visit);
}

/** Visits the positions at which x is not between its bounds, in ascending order. */
export function forEachOutside(
  x: Float64Array,
  lower: Float64Array,
  upper: Float64Array,
  visit: (i: number) => void,
): void {
  const m = x.length;
  forEachListed(m, (list) => kernels.listOutside(address(x), input(lower, m), input(upper, m), m, list), visit);
}

/** ‖x − y‖∞, for finite vectors. */
export function largestDifference(x: Float64Array, y: Float64Array): number {
  return withWorkspace(() => kernels.largestDifference(address(x), input(y, x.length), x.length));
}

export function sumOfSquares(x: Float64Array): number {
  return withWorkspace(() => kernels.dot(address(x), address(x), x.length));
}

export function allFinite(x: Float64Array): boolean {
  return withWorkspace(() => Boolean(kernels.allFinite(address(x), x.length)));
}

import type { SparseMatrix } from "../../linalg/storage/sparse.js";

/** Where entry (i, j) is stored, or −1. */
export function positionOf({ start, index }: SparseMatrix, i: number, j: number): number {
  for (let low = start[i], high = start[i + 1]; low < high; ) {
    const middle = (low + high) >>> 1;
    if (index[middle] === j) return middle;
    if (index[middle] < j) low = middle + 1;
    else high = middle;
  }
  return -1;
}

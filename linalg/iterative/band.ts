/** Band preconditioners: the entries of a symmetric matrix near its diagonal, factored. Semi-bandwidth 0 is Jacobi's. */

import { onAnyArrays } from "../operations/vectors.js";
import type { KernelMatrix } from "../storage/kernel-matrix.js";
import { kernels } from "../storage/kernels.js";
import { doubles } from "../storage/workspace.js";
import type { Operator } from "./cg.js";

/** A pivot below this share of its diagonal entry is mostly rounding error. */
const LEAST_PIVOT = 1e-12;
const FIRST_BOOST = 1e-3;
const BOOST_GROWTH = 4;

export class Band {
  private readonly entries: Float64Array;

  constructor(
    readonly order: number,
    readonly semiBandwidth: number,
  ) {
    this.entries = doubles(order * (semiBandwidth + 1));
  }

  /** Adds to entry (i, j), j ≤ i, if it lies within the band. */
  addEntry(i: number, j: number, value: number): void {
    if (i - j <= this.semiBandwidth) this.entries[(this.semiBandwidth + 1) * i + i - j] += value;
  }

  /** Adds a symmetric matrix to the leading block. */
  add(matrix: KernelMatrix): this {
    kernels.addToBand(this.entries.byteOffset, this.semiBandwidth, matrix.pointer);
    return this;
  }

  /** Adds scale · RᵀR to the leading block. */
  addGram(R: KernelMatrix, scale: number): this {
    kernels.addGramToBand(this.entries.byteOffset, this.semiBandwidth, R.pointer, scale);
    return this;
  }

  /**
   * The inverse of this band followed by I/tailScale, up to `order`. The band of a positive definite matrix need not
   * be positive definite: then its diagonal is raised until it is (Manteuffel, Math. Comp. 34, 1980).
   */
  invert(order: number, tailScale: number): Operator & { readonly flops: number } {
    const { entries, semiBandwidth: w, order: n } = this;
    for (let at = 0; at < entries.length; at += w + 1) entries[at] = Math.abs(entries[at]) || 1;
    const factor = doubles(entries.length).byteOffset;
    let boost = 0;
    while (!kernels.factorBand(entries.byteOffset, n, w, 1 + boost, LEAST_PIVOT, factor) && boost < Infinity) {
      boost = Math.max(FIRST_BOOST, BOOST_GROWTH * boost);
    }
    return {
      order,
      flops: 4 * w * n + order,
      apply: onAnyArrays(order, (r, z) => kernels.solveBand(factor, n, w, order, tailScale, r, z)),
    };
  }
}

/** A bound on the arithmetic of adding RᵀR to a band and factoring it once. */
export function bandFlops(order: number, semiBandwidth: number, R: KernelMatrix): number {
  const formed = Math.min((2 * semiBandwidth + 3) * R.entries, kernels.gramFlops(R.pointer));
  return formed + order * (semiBandwidth + 1) * (semiBandwidth + 1);
}

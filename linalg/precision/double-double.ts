/**
 * Vectors whose elements are unevaluated sums of two doubles, good to about 32 digits. The error-free sum is Knuth's
 * and the error-free product Dekker's (Numer. Math. 18, 1971), which needs no fused multiply-add.
 */
import type { SparseMatrix, SymmetricMatrix } from "../storage/sparse.js";

/** 2²⁷ + 1, which splits a double into halves of 26 bits. */
const SPLITTER = 134_217_729;

/** a·b − fl(a·b), exactly. */
export function productError(a: number, b: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

export class WideVector {
  /** Element i is `high[i] + low[i]`, and `high[i]` is that sum rounded. */
  readonly high: Float64Array;
  readonly low: Float64Array;

  /** Zeros, or a copy of the given values. */
  constructor(values: number | Float64Array) {
    this.high = typeof values === "number" ? new Float64Array(values) : values.slice();
    this.low = new Float64Array(this.high.length);
  }

  /** A view of the elements from `from` up to `to`. */
  part(from: number, to?: number): WideVector {
    return Object.assign(new WideVector(0), { high: this.high.subarray(from, to), low: this.low.subarray(from, to) });
  }

  add(i: number, high: number, low = 0): void {
    const old = this.high[i];
    const sum = old + high;
    const taken = sum - old;
    const error = old - (sum - taken) + (high - taken) + (this.low[i] + low);
    const rounded = sum + error;
    const kept = rounded - sum;
    this.high[i] = rounded;
    this.low[i] = sum - (rounded - kept) + (error - kept);
  }

  /** Adds (a + aLow)(b + bLow) to element i. */
  addProduct(i: number, a: number, b: number, bLow = 0, aLow = 0): void {
    this.add(i, a * b, productError(a, b) + (a * bLow + aLow * b));
  }

  /** Divides element i by d + dLow. */
  divide(i: number, d: number, dLow = 0): void {
    const quotient = this.high[i] / d;
    this.addProduct(i, -quotient, d, dLow);
    const correction = this.high[i] / d;
    this.high[i] = quotient;
    this.low[i] = 0;
    this.add(i, correction);
  }

  /** Adds A x. */
  addMultiplied({ rows, start, index, value }: SparseMatrix, x: WideVector): this {
    for (let i = 0; i < rows; i++) {
      for (let p = start[i]; p < start[i + 1]; p++) this.addProduct(i, value[p], x.high[index[p]], x.low[index[p]]);
    }
    return this;
  }

  /** Adds Aᵀy, or with `offDiagonal` its terms from outside A's diagonal. */
  addTransposed({ rows, start, index, value }: SparseMatrix, y: WideVector, offDiagonal = false): this {
    for (let i = 0; i < rows; i++) {
      for (let p = start[i]; p < start[i + 1]; p++) {
        if (!offDiagonal || index[p] !== i) this.addProduct(index[p], value[p], y.high[i], y.low[i]);
      }
    }
    return this;
  }

  /** Adds B x, from the lower triangle of B. */
  addSymmetric(B: SymmetricMatrix, x: WideVector): this {
    return this.addMultiplied(B, x).addTransposed(B, x, true);
  }
}

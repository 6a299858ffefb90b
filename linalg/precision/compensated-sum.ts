import { addScaled, input, setScaled } from "../operations/vectors.js";
import type { KernelMatrix } from "../storage/kernel-matrix.js";
import { kernels } from "../storage/kernels.js";
import { doubles } from "../storage/workspace.js";

/** A sum of matrix-vector products that is rounded only once, for residuals in which nearly everything cancels. */
export class CompensatedSum {
  private readonly sum: Float64Array;
  private readonly error: Float64Array;

  constructor(length: number) {
    this.sum = doubles(length);
    this.error = doubles(length);
  }

  /** Starts again from ±(x + low). */
  start(sign: 1 | -1, x: Float64Array, low?: Float64Array): this {
    setScaled(this.sum, sign, x);
    if (low) setScaled(this.error, sign, low);
    else this.error.fill(0);
    return this;
  }

  /** Starts again from zero. */
  clear(): this {
    this.sum.fill(0);
    this.error.fill(0);
    return this;
  }

  /** Starts again from another sum, unrounded. */
  startFrom({ sum, error }: CompensatedSum): this {
    return this.start(1, sum, error);
  }

  /** Adds A x. */
  addMultiplied(A: KernelMatrix, x: Float64Array): this {
    kernels.addMultipliedCompensated(A.pointer, input(x, A.columns), input(this.sum, A.rows), this.error.byteOffset);
    return this;
  }

  /** Adds B x, from the lower triangle of B. */
  addSymmetric(B: KernelMatrix, x: Float64Array): this {
    kernels.addSymmetricCompensated(B.pointer, input(x, B.rows), input(this.sum, B.rows), this.error.byteOffset);
    return this;
  }

  /** Adds Aᵀy. */
  addTransposed(A: KernelMatrix, y: Float64Array): this {
    kernels.addTransposedCompensated(A.pointer, input(y, A.rows), input(this.sum, A.columns), this.error.byteOffset);
    return this;
  }

  /** The sum, in an array that the next `start` overwrites. */
  rounded(): Float64Array {
    return addScaled(this.sum, 1, this.error);
  }
}

/** The arithmetic of one term of such a sum. */
export const COMPENSATED_FLOPS = 25;

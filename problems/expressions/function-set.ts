/** Evaluates many small functions, type by type. */
import type { Formulas } from "./formulas.js";
import { type Arguments, compileHessian, compileValues, type HessianKernel, type Kernel } from "./kernels.js";

/** Stated and derived derivatives that differ by less than this, relatively, differ by rounding. */
const AGREEMENT = 1e-12;

/** The functions of one type. */
export interface Uses extends Arguments {
  readonly formulas: Formulas;
}

/** The uses of one type, and where they start among the set's values, first derivatives and second derivatives. */
interface Batch extends Uses {
  readonly first: number;
  readonly firstSlope: number;
  readonly firstEntry: number;
  /** Its part of the set's values. */
  readonly out: Float64Array;
  readonly values: Kernel;
  readonly gradients: Kernel;
  readonly hessians: HessianKernel;
}

/** The functions are numbered in the order given. A function's number is its place. */
export class FunctionSet {
  readonly count: number;
  /** The variables of the function at place e are `variables[start[e]]` up to `start[e + 1]`. */
  readonly start: Int32Array;
  readonly variables: Int32Array;
  /** How many second derivatives all the functions have. */
  readonly entryCount: number;
  private readonly batches: Batch[] = [];
  private readonly batchOf: Int32Array;
  private readonly valueBuffer: Float64Array;
  private readonly slopeBuffer: Float64Array;

  constructor(types: readonly Uses[]) {
    this.count = types.reduce((sum, { count }) => sum + count, 0);
    this.start = new Int32Array(this.count + 1);
    this.variables = new Int32Array(types.reduce((sum, { variables }) => sum + variables.length, 0));
    this.batchOf = new Int32Array(this.count);
    this.valueBuffer = new Float64Array(this.count);
    this.slopeBuffer = new Float64Array(this.variables.length);

    let [first, entries] = [0, 0];
    for (const { formulas, count, variables, parameters } of types) {
      const firstSlope = this.start[first];
      for (let e = first; e < first + count; e++) this.start[e + 1] = this.start[e] + variables.length / count;
      this.variables.set(variables, firstSlope);
      const uses = { count, variables: this.variables.subarray(firstSlope, this.start[first + count]), parameters };
      const kernels = {
        values: compileValues([formulas.value], uses),
        gradients: compileValues(formulas.gradient, uses),
        hessians: compileHessian(formulas.hessian, uses),
      };
      const out = this.valueBuffer.subarray(first);
      this.batchOf.fill(this.batches.length, first, first + count);
      this.batches.push({ ...uses, ...kernels, formulas, out, first, firstSlope, firstEntry: entries });
      first += count;
      entries += formulas.hessian.length * count;
    }
    this.entryCount = entries;
  }

  /** One for each place, valid until the next call. */
  values(x: Float64Array): Float64Array {
    for (const batch of this.batches) batch.values(x, batch.out);
    return this.valueBuffer;
  }

  valueAt(place: number, x: Float64Array): number {
    const { values, out, first } = this.batches[this.batchOf[place]];
    values(x, out, place - first, place - first + 1);
    return out[place - first];
  }

  /** One for each of `variables`, valid until the next call. */
  gradients(x: Float64Array): Float64Array {
    for (const batch of this.batches) batch.gradients(x, this.slopeBuffer.subarray(batch.firstSlope));
    return this.slopeBuffer;
  }

  /** The place of each second derivative in a lower triangle. */
  hessianEntries(): { row: Int32Array; column: Int32Array } {
    const [row, column] = [new Int32Array(this.entryCount), new Int32Array(this.entryCount)];
    let p = 0;
    for (const { count, variables, formulas } of this.batches) {
      for (let at = 0; at < variables.length; at += variables.length / count) {
        for (const entry of formulas.hessian) {
          row[p] = Math.max(variables[at + entry.row], variables[at + entry.column]);
          column[p++] = Math.min(variables[at + entry.row], variables[at + entry.column]);
        }
      }
    }
    return { row, column };
  }

  /** Adds each second derivative, times the weight of its place, to `out` at its position. */
  addHessians(x: Float64Array, weights: Float64Array, positions: Int32Array, out: Float64Array): void {
    for (const { hessians, first, firstEntry } of this.batches) {
      hessians(x, out, weights.subarray(first), positions.subarray(firstEntry));
    }
  }

  /**
   * The degree of each function, where it is a polynomial of degree 2 at most and the file's derivatives are that
   * polynomial's; otherwise Infinity. The functions take their variables from a vector of length `n`.
   */
  degrees(n: number): Float64Array {
    const degrees = new Float64Array(this.count).fill(Infinity);
    const point = new Float64Array(n).map((_, j) => 1 + ((Math.SQRT2 * (j + 1)) % 1));
    for (const batch of this.batches) {
      const { degree } = batch.formulas.value;
      if (degree <= 2 && derivativesAgree(batch, point)) degrees.fill(degree, batch.first, batch.first + batch.count);
    }
    return degrees;
  }
}

function derivativesAgree(batch: Batch, point: Float64Array): boolean {
  const out = new Float64Array(2 * batch.count);
  return batch.formulas.checks.every((pair) => {
    compileValues(pair, batch)(point, out);
    for (let p = 0; p < out.length; p += 2) {
      if (!(Math.abs(out[p] - out[p + 1]) <= AGREEMENT * Math.abs(out[p]))) return false;
    }
    return true;
  });
}

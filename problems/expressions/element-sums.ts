/** Sums tᵢ(x) = aᵢᵀx − bᵢ + Σ wᵢₑ fₑ(x) of small functions fₑ, the elements, with their derivatives. */
import { fromTriplets, type SparseMatrix, type SymmetricMatrix } from "../../linalg/storage/sparse.js";
import { InputError } from "../input-error.js";
import { positionOf } from "../optimisation/position-of.js";
import type { FunctionSet } from "./function-set.js";
import { MAX_ENTRIES, PAST_MAX_ENTRIES } from "./limit.js";

/** A pattern, and for each of a list of entries its position in that pattern. */
function patternOf(rows: number, columns: number, row: Int32Array, column: Int32Array): [SparseMatrix, Int32Array] {
  const pattern = fromTriplets(rows, columns, { row, column, value: new Float64Array(row.length) });
  return [pattern, row.map((i, p) => positionOf(pattern, i, column[p]))];
}

export class ElementSums {
  /** The Jacobian of t, as of the last `differentiate`. Its pattern never changes. */
  readonly jacobian: SparseMatrix;
  /** As of the last `secondDerivatives`. Its pattern never changes either. */
  readonly hessian: SymmetricMatrix;
  private readonly t: Float64Array;
  /** The linear terms, on the pattern of the Jacobian. */
  private readonly linearTerms: Float64Array;
  /** For each variable of each element of each sum, in that order, its position in the Jacobian. */
  private readonly slopePositions: Int32Array;
  private readonly hessianPositions: Int32Array;
  private readonly elementWeights: Float64Array;

  /** The columns of `weights` are places in `elements`. */
  constructor(
    private readonly linear: SparseMatrix,
    private readonly constants: Float64Array,
    private readonly weights: SparseMatrix,
    private readonly elements: FunctionSet,
  ) {
    const { rows, columns } = linear;
    const { start, variables } = elements;
    const fixed = linear.value.length;
    const total = weights.index.reduce((sum, e) => sum + start[e + 1] - start[e], fixed);
    if (Math.max(total, elements.entryCount) > MAX_ENTRIES) {
      throw new InputError(`the derivatives have ${PAST_MAX_ENTRIES}`);
    }
    const [row, column] = [new Int32Array(total), new Int32Array(total)];
    column.set(linear.index);
    for (let i = 0, q = fixed; i < rows; i++) {
      row.fill(i, linear.start[i], linear.start[i + 1]);
      for (let p = weights.start[i]; p < weights.start[i + 1]; p++) {
        for (let s = start[weights.index[p]]; s < start[weights.index[p] + 1]; s++) {
          row[q] = i;
          column[q++] = variables[s];
        }
      }
    }
    const [jacobian, positions] = patternOf(rows, columns, row, column);
    this.jacobian = jacobian;
    this.slopePositions = positions.slice(fixed);
    this.linearTerms = new Float64Array(jacobian.value.length);
    for (let p = 0; p < fixed; p++) this.linearTerms[positions[p]] = linear.value[p];
    const entries = elements.hessianEntries();
    [this.hessian, this.hessianPositions] = patternOf(columns, columns, entries.row, entries.column);
    this.t = new Float64Array(rows);
    this.elementWeights = new Float64Array(elements.count);
  }

  /** Valid until the next call. */
  values(x: Float64Array): Float64Array {
    const { t, constants } = this;
    const { start, index, value } = this.linear;
    const { start: first, index: element, value: weight } = this.weights;
    const f = this.elements.values(x);
    for (let i = 0, p = 0, q = 0; i < t.length; i++) {
      let sum = -constants[i];
      for (const end = start[i + 1]; p < end; p++) sum += value[p] * x[index[p]];
      for (const end = first[i + 1]; q < end; q++) sum += weight[q] * f[element[q]];
      t[i] = sum;
    }
    return t;
  }

  /** Writes each sum before it evaluates the next, so `out` may be a part of x that the later sums use. */
  valuesInTurn(x: Float64Array, out: Float64Array): void {
    const { constants, elements } = this;
    const { start, index, value } = this.linear;
    const { start: first, index: element, value: weight } = this.weights;
    for (let i = 0, p = 0, q = 0; i < constants.length; i++) {
      let sum = -constants[i];
      for (const end = start[i + 1]; p < end; p++) sum += value[p] * x[index[p]];
      for (const end = first[i + 1]; q < end; q++) sum += weight[q] * elements.valueAt(element[q], x);
      out[i] = sum;
    }
  }

  differentiate(x: Float64Array): SparseMatrix {
    const { slopePositions, jacobian } = this;
    const { index: element, value: weight } = this.weights;
    const [{ start }, slopes, out] = [this.elements, this.elements.gradients(x), jacobian.value];
    out.set(this.linearTerms);
    for (let p = 0, q = 0; p < element.length; p++) {
      for (let s = start[element[p]], end = start[element[p] + 1]; s < end; s++) {
        out[slopePositions[q++]] += weight[p] * slopes[s];
      }
    }
    return jacobian;
  }

  /** Σ factors[i] ∇²tᵢ, valid until the next call. An element that sums share is evaluated once. */
  secondDerivatives(x: Float64Array, factors: Float64Array): SymmetricMatrix {
    const { elementWeights, hessian } = this;
    const { start, index, value } = this.weights;
    elementWeights.fill(0);
    for (let i = 0; i < factors.length; i++) {
      if (factors[i] === 0) continue;
      for (let p = start[i]; p < start[i + 1]; p++) elementWeights[index[p]] += factors[i] * value[p];
    }
    this.elements.addHessians(x, elementWeights, this.hessianPositions, hessian.value.fill(0));
    return hessian;
  }

  /**
   * A bound on the degree of each tᵢ as a polynomial, counted as 1 at least, where the variables are polynomials of the
   * degrees `ofVariables`. As in `valuesInTurn`, `out` may be a part of those.
   */
  degrees(
    ofVariables: Float64Array = new Float64Array(this.linear.columns).fill(1),
    out: Float64Array = new Float64Array(this.t.length),
  ): Float64Array {
    const { linear, weights, elements } = this;
    const highest = (start: Int32Array, index: Int32Array, row: number): number => {
      let degree = 1;
      for (let p = start[row]; p < start[row + 1]; p++) degree = Math.max(degree, ofVariables[index[p]]);
      return degree;
    };
    const ofElements = elements.degrees(linear.columns);
    for (let i = 0; i < linear.rows; i++) {
      out[i] = highest(linear.start, linear.index, i);
      for (let p = weights.start[i]; p < weights.start[i + 1]; p++) {
        const e = weights.index[p];
        if (ofElements[e] > 0)
          out[i] = Math.max(out[i], ofElements[e] * highest(elements.start, elements.variables, e));
      }
    }
    return out;
  }
}

/**
 * Sums of elements whose variables z are x and then some inner sums, each of which may use those before it. With
 * D = ∂z/∂x, the Jacobian is the one in z times D. The Hessian is DᵀWD, where W is the weighted sum of the Hessians in z
 * of all the sums, and an inner sum's weight is the derivative of the weighted outer sums by it.
 */
import type { SparseMatrix } from "../../linalg/storage/sparse.js";
import { addMatrix } from "../optimisation/matrix-builder.js";
import type { AddEntry } from "../optimisation/problem.js";
import { ChainRule } from "./chain-rule.js";
import type { ElementSums } from "./element-sums.js";
import { OuterProducts } from "./outer-products.js";
import type { VectorFunction } from "./problem-parts.js";

export class NestedSums implements VectorFunction {
  readonly count: number;
  private readonly n: number;
  private readonly z: Float64Array;
  /** What it takes to get from z to x, unless they are the same. */
  private readonly nesting?: Readonly<{ chain: ChainRule; inner: OuterProducts; outer: OuterProducts }>;

  constructor(
    private readonly inner: ElementSums,
    private readonly outer: ElementSums,
  ) {
    this.count = outer.jacobian.rows;
    this.z = new Float64Array(outer.jacobian.columns);
    this.n = this.z.length - inner.jacobian.rows;
    if (this.n === this.z.length) return;
    const chain = new ChainRule(inner.jacobian, outer.jacobian);
    this.nesting = {
      chain,
      inner: new OuterProducts(chain.D, inner.hessian),
      outer: new OuterProducts(chain.D, outer.hessian),
    };
  }

  get hessianWork(): number {
    return this.nesting ? this.nesting.inner.work + this.nesting.outer.work : 0;
  }

  values(x: Float64Array, out: Float64Array): Float64Array {
    out.set(this.outer.values(this.extended(x)));
    return out;
  }

  jacobian(x: Float64Array, add: AddEntry): void {
    const z = this.extended(x);
    const inZ = this.outer.differentiate(z);
    this.nesting?.chain.updateInner(this.inner.differentiate(z));
    addMatrix(this.nesting ? this.nesting.chain.timesD(inZ) : inZ, add);
  }

  hessian(x: Float64Array, weights: Float64Array, add: AddEntry): void {
    const { inner, outer, nesting } = this;
    const z = this.extended(x);
    const W = outer.secondDerivatives(z, weights);
    if (nesting === undefined) {
      addMatrix(W, add);
      return;
    }
    const slopes = inner.differentiate(z);
    nesting.chain.updateInner(slopes);
    nesting.outer.add(W.value, add);
    const innerWeights = new Float64Array(z.length);
    passBack(outer.differentiate(z), weights, innerWeights);
    passBack(slopes, innerWeights.subarray(this.n), innerWeights);
    nesting.inner.add(inner.secondDerivatives(z, innerWeights.subarray(this.n)).value, add);
  }

  hasDegreeAtMost(most: number): boolean {
    const degrees = new Float64Array(this.z.length).fill(1);
    this.inner.degrees(degrees, degrees.subarray(this.n));
    return this.outer.degrees(degrees).every((degree) => degree <= most);
  }

  /** z, valid until the next call. */
  private extended(x: Float64Array): Float64Array {
    if (this.nesting === undefined) return x;
    this.z.set(x);
    this.inner.valuesInTurn(this.z, this.z.subarray(this.n));
    return this.z;
  }
}

/** Adds Aᵀw to `out` from the last row up, so that w may be a part of `out` to which the later rows add. */
function passBack({ rows, start, index, value }: SparseMatrix, w: Float64Array, out: Float64Array): void {
  for (let i = rows - 1; i >= 0; i--) {
    if (w[i] === 0) continue;
    for (let p = start[i]; p < start[i + 1]; p++) out[index[p]] += w[i] * value[p];
  }
}

/** The values gᵢ(tᵢ(x)) / sᵢ of a list of groups, with their derivatives by the chain rule. */
import type { SymmetricMatrix } from "../../../linalg/storage/sparse.js";
import type { ElementSums } from "../../expressions/element-sums.js";
import { OuterProducts } from "../../expressions/outer-products.js";
import type { VectorFunction } from "../../expressions/problem-parts.js";
import { addMatrix, buildMatrix } from "../../optimisation/matrix-builder.js";
import type { AddEntry } from "../../optimisation/problem.js";
import type { FunctionsByType } from "./by-type.js";

export class Groups implements VectorFunction {
  readonly count: number;
  /** The weighted second derivatives of the group functions, as a diagonal, and the position of each in it. */
  private readonly curvatures: SymmetricMatrix;
  private readonly positions: Int32Array;
  private readonly outerProducts: OuterProducts;
  /** Each group's derivative by its argument. */
  private readonly slopes: Float64Array;
  private readonly factors: Float64Array;

  constructor(
    private readonly inner: ElementSums,
    private readonly functions: FunctionsByType,
    private readonly scales: Float64Array,
  ) {
    this.count = scales.length;
    const curved = functions.hessianEntries().row;
    this.curvatures = buildMatrix(this.count, this.count, (add) => {
      for (const i of curved) add(i, i, 0);
    });
    this.positions = curved.map((i) => this.curvatures.start[i]);
    this.outerProducts = new OuterProducts(inner.jacobian, this.curvatures);
    this.slopes = scales.map((scale) => 1 / scale);
    this.factors = new Float64Array(this.count);
  }

  /** The products that the group functions add to a Hessian: a bound on the entries that they give it. */
  get hessianWork(): number {
    return this.outerProducts.work;
  }

  values(x: Float64Array, out: Float64Array): Float64Array {
    const { scales, functions } = this;
    const t = this.inner.values(x);
    for (let i = 0; i < t.length; i++) out[i] = t[i] / scales[i];
    const [g, { members }] = [functions.values(t), functions];
    for (let e = 0; e < members.length; e++) out[members[e]] = g[e] / scales[members[e]];
    return out;
  }

  jacobian(x: Float64Array, add: AddEntry): void {
    const { slopes } = this;
    this.updateSlopes(x);
    const { start, index, value } = this.inner.differentiate(x);
    for (let i = 0, p = 0; i < slopes.length; i++) {
      for (const end = start[i + 1]; p < end; p++) add(i, index[p], slopes[i] * value[p]);
    }
  }

  /** The lower triangle of Σ weights[i] (gᵢ′ ∇²tᵢ + gᵢ″ ∇tᵢ ∇tᵢᵀ) / sᵢ. */
  hessian(x: Float64Array, weights: Float64Array, add: AddEntry): void {
    const { inner, functions, factors, slopes, scales } = this;
    const t = this.updateSlopes(x);
    for (let i = 0; i < factors.length; i++) factors[i] = weights[i] === 0 ? 0 : weights[i] * slopes[i];
    addMatrix(inner.secondDerivatives(x, factors), add);
    if (t === undefined || this.positions.length === 0) return;
    const byPlace = Float64Array.from(functions.members, (i) => weights[i] / scales[i]);
    functions.addHessians(t, byPlace, this.positions, this.curvatures.value.fill(0));
    inner.differentiate(x);
    this.outerProducts.add(this.curvatures.value, add);
  }

  hasDegreeAtMost(most: number): boolean {
    const degrees = this.inner.degrees();
    this.functions.degrees(this.count).forEach((degree, e) => {
      degrees[this.functions.members[e]] *= degree;
    });
    return degrees.every((degree) => degree <= most);
  }

  /** Gives the arguments t, unless no group has a function that needs them. */
  private updateSlopes(x: Float64Array): Float64Array | undefined {
    const { members } = this.functions;
    if (members.length === 0) return undefined;
    const t = this.inner.values(x);
    const derivatives = this.functions.gradients(t);
    for (let e = 0; e < members.length; e++) this.slopes[members[e]] = derivatives[e] / this.scales[members[e]];
    return t;
  }
}

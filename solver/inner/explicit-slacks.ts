import type { RepeatedProducts } from "../../linalg/operations/repeated-products.js";
import { input, output } from "../../linalg/operations/vectors.js";
import type { PiecewiseQuadratic } from "../../linalg/search/line.js";
import { kernels } from "../../linalg/storage/kernels.js";
import { bytes, doubles } from "../../linalg/storage/workspace.js";
import type { Bounds } from "../problem/point.js";
import type { Slacks } from "./slacks.js";

/** The note's slacks: variables like any other, with simple bounds and a trust region. The gradient in y is −λ̂. */
export class ExplicitSlacks implements Slacks {
  readonly multipliers: Float64Array;
  readonly active: Uint8Array;
  private readonly m: number;
  /** A `BoxTether` of linalg/wasm/search/, with w = c + A(x̂ − x) + μλ. */
  private readonly term: number;
  /** The rate at which w changes along the line. */
  private readonly change: Float64Array;
  /** The address of p_y. */
  private direction = 0;

  constructor(
    { lower, upper }: Bounds,
    private readonly products: RepeatedProducts,
  ) {
    const m = lower.length;
    [this.m, this.multipliers, this.active, this.change] = [m, doubles(m), bytes(m), doubles(m)];
    const [multipliers, active] = [this.multipliers.byteOffset, this.active.byteOffset];
    this.term = kernels.newBoxTether(m, input(lower, m), input(upper, m), multipliers, active);
  }

  start(c: Float64Array): void {
    kernels.anchorTether(this.term, input(c, this.m));
  }

  reset(c: Float64Array, lambda: Float64Array, mu: number, radius: number): void {
    kernels.placeTether(this.term, input(c, this.m), input(lambda, this.m), mu, radius);
  }

  aim(py: Float64Array): void {
    this.direction = input(py, this.m);
  }

  follow(_step: Float64Array, chord: Float64Array): void {
    this.products.multiply(chord, this.change);
  }

  addTo(line: PiecewiseQuadratic, horizon: number): void {
    kernels.addTetherTo(this.term, line.pointer, this.change.byteOffset, this.direction, horizon);
  }

  /** (2.3), one step at a time. */
  advance(alpha: number): number {
    return kernels.advanceTether(this.term, alpha, this.change.byteOffset, this.direction);
  }

  stationarity(): number {
    return kernels.pullOf(this.term);
  }

  stepNorm(): number {
    return kernels.stepNormOf(this.term);
  }

  trialMultipliers(c: Float64Array, lambda: Float64Array, out: Float64Array): void {
    kernels.tetherGradientAt(this.term, input(c, this.m), input(lambda, this.m), output(out, this.m));
  }

  accept(estimate: Float64Array): void {
    kernels.settleTether(this.term, output(estimate, this.m));
  }
}

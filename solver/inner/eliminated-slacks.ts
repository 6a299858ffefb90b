import { BLOCK, type RepeatedProducts } from "../../linalg/operations/repeated-products.js";
import { input, output, setScaled } from "../../linalg/operations/vectors.js";
import type { PiecewiseQuadratic } from "../../linalg/search/line.js";
import { kernels } from "../../linalg/storage/kernels.js";
import { bytes, doubles, resident } from "../../linalg/storage/workspace.js";
import type { Bounds } from "../problem/point.js";
import type { Slacks } from "./slacks.js";

/**
 * Slacks that are always optimal: y = clip(w) with w = c + A(x̂ − x) + μλ, so that μλ̂ = w − y. The model is then a
 * piecewise quadratic in x alone. The distances from w to the bounds are updated, never recomputed, because dividing a
 * fresh rounding error of c by a small μ would swamp λ̂. A block of rows that x̂ cannot yet have brought to a bound is
 * left asleep.
 */
export class EliminatedSlacks implements Slacks {
  readonly multipliers: Float64Array;
  readonly active: Uint8Array;
  private readonly m: number;
  /** A `BoxDistance` of linalg/wasm/search/. */
  private readonly term: number;
  /** The rate at which w changes along the line. */
  private readonly change: Float64Array;
  private readonly awake: Int32Array;
  private awakeCount = 0;

  constructor(
    { lower, upper }: Bounds,
    private readonly products: RepeatedProducts,
  ) {
    const m = lower.length;
    [this.m, this.multipliers, this.active, this.change] = [m, doubles(m), bytes(m), doubles(m)];
    this.awake = resident(new Int32Array(Math.ceil(m / BLOCK)));
    const [multipliers, active, awake] = [this.multipliers, this.active, this.awake].map((array) => array.byteOffset);
    this.term = kernels.newBoxDistance(m, input(lower, m), input(upper, m), multipliers, active, awake);
  }

  get support(): Int32Array {
    return this.awake.subarray(0, this.awakeCount);
  }

  reset(c: Float64Array, lambda: Float64Array, mu: number): void {
    kernels.placeDistance(this.term, input(c, this.m), input(lambda, this.m), mu);
    this.awakeCount = kernels.wakeDistance(this.term, 0);
  }

  follow(step: Float64Array, chord: Float64Array, horizon: number): void {
    this.products.multiplyBlocks(chord, this.change, this.support);
    this.extend(step, chord, horizon);
  }

  extend(step: Float64Array, chord: Float64Array, horizon: number): void {
    const { term, products, change, awake, awakeCount: before } = this;
    if (before === awake.length) return;
    let [here, there] = [0, 0];
    for (let j = 0; j < step.length; j++) {
      here += Math.abs(step[j]);
      there += Math.abs(chord[j] === 0 ? step[j] : step[j] + horizon * chord[j]);
    }
    this.awakeCount = kernels.wakeDistance(term, products.largestEntry * Math.max(here, there));
    const woken = awake.subarray(before, this.awakeCount);
    if (here > 0) {
      products.multiplyBlocks(step, change, woken);
      kernels.advanceDistance(term, 1, change.byteOffset, before);
    }
    products.multiplyBlocks(chord, change, woken);
  }

  addTo(line: PiecewiseQuadratic, horizon: number): void {
    kernels.addDistanceTo(this.term, line.pointer, this.change.byteOffset, horizon);
  }

  addSampleTo(line: PiecewiseQuadratic, horizon: number): number {
    return kernels.addDistanceSampleTo(this.term, line.pointer, this.change.byteOffset, horizon);
  }

  advance(alpha: number): number {
    return kernels.advanceDistance(this.term, alpha, this.change.byteOffset, 0);
  }

  trialMultipliers(c: Float64Array, lambda: Float64Array, out: Float64Array): void {
    kernels.distanceGradientAt(this.term, input(c, this.m), input(lambda, this.m), output(out, this.m));
  }

  accept(estimate: Float64Array): void {
    setScaled(estimate, 1, this.multipliers);
  }

  // y follows from x: it has no state, no direction, no gradient and no trust region of its own.
  start(): void {}
  aim(): void {}
  stationarity(): number {
    return 0;
  }
  stepNorm(): number {
    return 0;
  }
}

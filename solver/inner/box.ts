import { bytes } from "../../linalg/storage/workspace.js";
import type { Bounds } from "../problem/point.js";
import { isLostBeside, type SteepBounds, stepTowards } from "../problem/steep-bounds.js";
import { clip } from "../problem/vectors.js";

/**
 * The note's feasible region, the simple bounds cut by the trust region, with a step inside it. All is measured from
 * the model's origin, so that a step far below the rounding error of the origin still counts.
 */
export class Box {
  readonly step: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** 1 where the Newton step must leave a component on its bound. */
  readonly active: Uint8Array;

  constructor(
    private readonly bounds: Bounds,
    private readonly steep: SteepBounds,
  ) {
    const { length } = bounds.lower;
    this.step = new Float64Array(length);
    this.lower = new Float64Array(length);
    this.upper = new Float64Array(length);
    this.active = bytes(length);
  }

  reset(origin: Float64Array, radius: number): void {
    const { bounds, steep, lower, upper } = this;
    const towards = (bound: number, isSteep: number, from: number): number =>
      isSteep ? stepTowards(bound, from) : bound - from;
    this.step.fill(0);
    for (let j = 0; j < origin.length; j++) {
      lower[j] = Math.max(towards(bounds.lower[j], steep.lower[j], origin[j]), -radius);
      upper[j] = Math.min(towards(bounds.upper[j], steep.upper[j], origin[j]), radius);
    }
  }

  isOnBound(j: number): boolean {
    return this.step[j] === this.lower[j] || this.step[j] === this.upper[j];
  }

  /** How far component j can go at this speed. */
  reach(j: number, speed: number): number {
    return speed === 0 ? 0 : ((speed > 0 ? this.upper[j] : this.lower[j]) - this.step[j]) / speed;
  }

  move(j: number, change: number): void {
    this.step[j] = clip(this.step[j] + change, this.lower[j], this.upper[j]);
  }

  moveToBound(j: number, speed: number): void {
    this.step[j] = speed > 0 ? this.upper[j] : this.lower[j];
  }

  fixAllOnBounds(): void {
    for (let j = 0; j < this.step.length; j++) this.active[j] = this.isOnBound(j) ? 1 : 0;
  }

  /** origin + step, with whatever reached a simple bound exactly on it. */
  destination(origin: Float64Array, out: Float64Array): void {
    const { step, steep } = this;
    const { lower, upper } = this.bounds;
    for (let j = 0; j < origin.length; j++) {
      if (step[j] === lower[j] - origin[j]) out[j] = lower[j];
      else if (step[j] === upper[j] - origin[j]) out[j] = upper[j];
      else out[j] = clip(origin[j] + step[j], lower[j], upper[j]);
      if (steep.lower[j] && isLostBeside(lower[j], out[j])) out[j] = lower[j];
      if (steep.upper[j] && isLostBeside(upper[j], out[j])) out[j] = upper[j];
    }
  }
}

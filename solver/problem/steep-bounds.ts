/** The bounds on x at which a function or a first derivative has been found not to be finite. */
import type { Bounds } from "./point.js";

/** What counts as just inside a bound, relative to max(1, |bound|). It is well below the usual tolerance. */
export const NEAR = 1e-10;
/** A step goes at most this share of the way to a steep bound, until x is just inside it. */
const APPROACH = 0.9;
const LOST = 64 * Number.EPSILON;

export class SteepBounds {
  /** 1 where the bound is steep. */
  readonly lower: Uint8Array;
  readonly upper: Uint8Array;
  count = 0;

  constructor(private readonly bounds: Bounds) {
    this.lower = new Uint8Array(bounds.lower.length);
    this.upper = new Uint8Array(bounds.lower.length);
  }

  /** The side whose bound x_j lies on, if there is one and x_j can leave it. */
  sideAt(j: number, xj: number): Uint8Array | undefined {
    const { lower, upper } = this.bounds;
    if (lower[j] === upper[j]) return undefined;
    return xj === lower[j] ? this.lower : xj === upper[j] ? this.upper : undefined;
  }

  mark(j: number, xj: number): void {
    const side = this.sideAt(j, xj);
    if (side === undefined || side[j] === 1) return;
    side[j] = 1;
    this.count++;
  }

  /** x, with each component that lies on a bound moved inside by `distance`, relative to max(1, |bound|). */
  inside(x: Float64Array, distance: (j: number) => number): Float64Array {
    const { lower, upper } = this.bounds;
    return x.map((xj, j) => {
      if (this.sideAt(j, xj) === undefined) return xj;
      const move = distance(j) * Math.min(Math.max(1, Math.abs(xj)), upper[j] - lower[j]);
      const visible = move === 0 ? 0 : Math.max(move, 2 * Number.EPSILON * Math.abs(xj));
      return xj === lower[j] ? Math.min(xj + visible, upper[j]) : Math.max(xj - visible, lower[j]);
    });
  }
}

/** The longest step from `origin` towards a steep bound. */
export function stepTowards(bound: number, origin: number): number {
  const whole = bound - origin;
  return Math.abs(whole) > NEAR * Math.max(1, Math.abs(bound)) ? APPROACH * whole : whole;
}

/** So near a steep bound, the rounding error of x would excuse any gradient. Such an x belongs on the bound. */
export function isLostBeside(bound: number, x: number): boolean {
  return Math.abs(x - bound) <= LOST * Math.abs(bound);
}

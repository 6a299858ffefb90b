import { allFinite } from "../../linalg/search/scans.js";
import type { SparseMatrix, SymmetricMatrix } from "../../linalg/storage/sparse.js";
import { EvaluationError, Evaluator } from "../../problems/optimisation/evaluator.js";
import { isLinear, isQuadratic, type Problem } from "../../problems/optimisation/problem.js";
import { kindOf } from "./kind.js";
import type { Bounds } from "./point.js";
import { NEAR, SteepBounds } from "./steep-bounds.js";
import { clip } from "./vectors.js";

/** A limit is taken from three points. The first is as close to the bound as `distance`, or as rounding allows. */
const LIMIT = { distance: 1e-60, multiples: [1, 16, 256] };
/** The values there have a limit if they hardly differ, or if each difference is at most this share of the next. */
const SETTLING = { change: 1e-12, share: 0.9 };
/** How far a start is moved from a steep bound. */
const START_DISTANCE = 0.01;

/**
 * Evaluates a problem whose roots, powers or logarithms throw, or are not finite, on a bound of x. Only what failed is
 * replaced, by what holds just inside: a value by its limit, if it has one, and a slope by the steep one there.
 */
export class LimitEvaluator extends Evaluator {
  readonly steep: SteepBounds;

  constructor(
    problem: Problem,
    private readonly bounds: Bounds,
  ) {
    super(problem);
    this.steep = new SteepBounds(bounds);
  }

  /** `start`, moved off the bounds at which the problem is steep or not defined. */
  usableStart(start: Float64Array): Float64Array {
    const { steep } = this;
    if (!this.touchesBound(start) || kindOf(this) === "lp-or-qp") return start;
    attempt(() => this.value(start));
    attempt(() => this.values(start, new Float64Array(this.m)));
    this.findSteepBounds(start);
    return steep.inside(start, (j) => (steep.sideAt(j, start[j])?.[j] ? START_DISTANCE : 0));
  }

  override value(x: Float64Array): number {
    if (isQuadratic(this.objective)) return super.value(x);
    const fill = (at: Float64Array, out: Float64Array): Float64Array => out.fill(super.value(at));
    return this.withLimits(x, new Float64Array(1), fill)[0];
  }

  override values(x: Float64Array, out: Float64Array): Float64Array {
    if (isLinear(this.constraints)) return super.values(x, out);
    return this.withLimits(x, out, (at, into) => super.values(at, into));
  }

  override gradient(x: Float64Array, out: Float64Array): Float64Array {
    if (isQuadratic(this.objective) || !this.touchesBound(x)) return super.gradient(x, out);
    const own = attempt(() => super.gradient(x, out));
    if (own !== undefined && allFinite(own)) return own;
    const near = super.gradient(this.justInside(x), new Float64Array(this.n));
    for (let j = 0; j < this.n; j++) {
      if (own === undefined || !Number.isFinite(own[j])) out[j] = this.steepSlope(j, x, near[j]);
    }
    return out;
  }

  override jacobian(x: Float64Array, room?: SparseMatrix): SparseMatrix {
    if (isLinear(this.constraints)) return super.jacobian(x);
    const evaluate = (at: Float64Array): SparseMatrix => super.jacobian(at, at === x ? room : undefined);
    return this.mended(x, evaluate, (_i, j, near) => this.steepSlope(j, x, near));
  }

  /** Of what failed in a variable on its bound, only upward curvature is kept: the rest would call for a vast shift. */
  override hessian(x: Float64Array, weight: number, multipliers: Float64Array): SymmetricMatrix {
    const evaluate = (at: Float64Array): SparseMatrix => super.hessian(at, weight, multipliers);
    return this.mended(x, evaluate, (i, j, near) => {
      if (!this.isOnBound(i, x) && !this.isOnBound(j, x)) return near;
      return i === j && near > 0 && near < Infinity ? near : 0;
    });
  }

  private isOnBound(j: number, x: Float64Array): boolean {
    return x[j] === this.bounds.lower[j] || x[j] === this.bounds.upper[j];
  }

  private touchesBound(x: Float64Array): boolean {
    for (let j = 0; j < x.length; j++) if (this.isOnBound(j, x)) return true;
    return false;
  }

  private justInside(x: Float64Array): Float64Array {
    return this.steep.inside(x, () => NEAR);
  }

  /** What stands for a slope in x_j that failed at x. A fixed variable needs none. */
  private steepSlope(j: number, x: Float64Array, near: number): number {
    if (this.bounds.lower[j] === this.bounds.upper[j]) return Number.isFinite(near) ? near : 0;
    if (Number.isFinite(near)) this.steep.mark(j, x[j]);
    return near;
  }

  private findSteepBounds(x: Float64Array): void {
    attempt(() => this.gradient(x, new Float64Array(this.n)));
    attempt(() => this.jacobian(x));
  }

  private withLimits(
    x: Float64Array,
    out: Float64Array,
    fill: (at: Float64Array, out: Float64Array) => Float64Array,
  ): Float64Array {
    if (!this.touchesBound(x)) return fill(x, out);
    const own = attempt(() => fill(x, out));
    if (own !== undefined && allFinite(own)) return own;
    const { lower, upper } = this.bounds;
    const closest = this.steep.inside(x, () => LIMIT.distance);
    const [nearest, nearer, near] = LIMIT.multiples.map((multiple) => {
      const at = x.map((xj, j) => clip(xj + multiple * (closest[j] - xj), lower[j], upper[j]));
      return fill(at, new Float64Array(out.length));
    });
    if (allFinite(near)) this.blameBounds(x);
    for (let i = 0; i < out.length; i++) {
      if (own === undefined || !Number.isFinite(own[i])) out[i] = limitOf(near[i], nearer[i], nearest[i]);
    }
    return out;
  }

  /** A value failed at x because of its bounds: those with infinite slopes, or else all. */
  private blameBounds(x: Float64Array): void {
    const { steep } = this;
    this.findSteepBounds(x);
    if (x.some((xj, j) => steep.sideAt(j, xj)?.[j])) return;
    for (let j = 0; j < x.length; j++) steep.mark(j, x[j]);
  }

  /** `replacement` is given the entry just inside for each one that failed. */
  private mended(
    x: Float64Array,
    evaluate: (at: Float64Array) => SparseMatrix,
    replacement: (i: number, j: number, near: number) => number,
  ): SparseMatrix {
    if (!this.touchesBound(x)) return evaluate(x);
    const own = attempt(() => evaluate(x));
    if (own !== undefined && allFinite(own.value)) return own;
    const near = evaluate(this.justInside(x));
    const { rows, start, index, value } = own ?? near;
    for (let i = 0; i < rows; i++) {
      for (let p = start[i], q = near.start[i], end = near.start[i + 1]; p < start[i + 1]; p++) {
        if (own !== undefined && Number.isFinite(value[p])) continue;
        while (q < end && near.index[q] < index[p]) q++;
        value[p] = replacement(i, index[p], q < end && near.index[q] === index[p] ? near.value[q] : 0);
      }
    }
    return own ?? near;
  }
}

/** Aitken's extrapolation, which is exact for a power. NaN for a logarithm or a pole. */
function limitOf(near: number, nearer: number, nearest: number): number {
  const [first, second] = [nearer - near, nearest - nearer];
  if (Math.abs(second) <= SETTLING.change * Math.max(1, Math.abs(nearer))) return nearest;
  const settles = Math.abs(second) <= SETTLING.share * Math.abs(first);
  return settles ? nearest + (second * second) / (first - second) : Number.NaN;
}

/** Nothing if the problem's function threw. */
function attempt<T>(evaluate: () => T): T | undefined {
  try {
    return evaluate();
  } catch (error) {
    if (error instanceof EvaluationError) return undefined;
    throw error;
  }
}

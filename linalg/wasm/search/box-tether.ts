// ‖w − y‖²/(2μ), as w moves along lines and y along their projections onto a box.
// Vectors of odd length are padded as in box-distance.ts.

import { clipPair, flagsOf, laneOf, largerLane, pairWithin } from "../operations/lanes";
import { addProduct, Doubles, newDoubles, sumLanes } from "../storage/arrays";
import { record } from "../storage/stack";
import { Line } from "./line";

@unmanaged
export class BoxTether {
  mu: f64;
  /** The largest component of `gradient` along which y can move. */
  pull: f64;
  /** The infinity norm of `step`. */
  stepNorm: f64;
  length: i32;
  lower: Doubles;
  upper: Doubles;
  /** y = origin + step, with `step` between `least` and `most`: the box, cut to a radius. */
  origin: Doubles;
  step: Doubles;
  least: Doubles;
  most: Doubles;
  /** In w. That in y is its negative. */
  gradient: Doubles;
  /** A byte for each component: 1 where `step` is `least` or `most`. */
  touching: usize;
}

export function newBoxTether(
  length: i32,
  lower: Doubles,
  upper: Doubles,
  gradient: Doubles,
  touching: usize,
): BoxTether {
  const term = record<BoxTether>();
  term.length = length;
  term.lower = lower;
  term.upper = upper;
  term.origin = newDoubles(length);
  term.step = newDoubles(length);
  term.least = newDoubles(length);
  term.most = newDoubles(length);
  term.gradient = gradient;
  term.touching = touching;
  return term;
}

export function pullOf(term: BoxTether): f64 {
  return term.pull;
}

export function stepNormOf(term: BoxTether): f64 {
  return term.stepNorm;
}

/** `speed`, with zero where it leads out of the box at once. */
function projected(speed: v128, step: v128, least: v128, most: v128): v128 {
  const zero = f64x2.splat(0);
  const rises = v128.and(f64x2.gt(speed, zero), f64x2.lt(step, most));
  const falls = v128.and(f64x2.lt(speed, zero), f64x2.gt(step, least));
  return v128.and(speed, v128.or(rises, falls));
}

function boundAhead(speed: v128, least: v128, most: v128): v128 {
  return v128.bitselect(most, least, f64x2.gt(speed, f64x2.splat(0)));
}

/** origin + step, with whatever reached a bound exactly on it. */
function destination(origin: v128, step: v128, lower: v128, upper: v128): v128 {
  const inside = clipPair(f64x2.add(origin, step), lower, upper);
  const orUpper = v128.bitselect(upper, inside, f64x2.eq(step, f64x2.sub(upper, origin)));
  return v128.bitselect(lower, orUpper, f64x2.eq(step, f64x2.sub(lower, origin)));
}

/** Puts the origin at the point of the box that is nearest to c. */
export function anchorTether(term: BoxTether, c: Doubles): void {
  for (let i = 0, m = term.length; i < m; i += 2) {
    term.origin.setPair(i, clipPair(pairWithin(c, i, m), term.lower.pair(i), term.upper.pair(i)));
  }
}

/** Puts w at c + μ · shift and y at the origin, from which it may move by `radius`. */
export function placeTether(term: BoxTether, c: Doubles, shift: Doubles, mu: f64, radius: f64): void {
  const lower = term.lower;
  const upper = term.upper;
  const origin = term.origin;
  const step = term.step;
  const least = term.least;
  const most = term.most;
  const gradient = term.gradient;
  const touching = term.touching;
  const stiffness = f64x2.splat(1 / mu);
  const down = f64x2.splat(-radius);
  const up = f64x2.splat(radius);
  const zero = f64x2.splat(0);
  let pull = zero;
  for (let i = 0, m = term.length; i < m; i += 2) {
    const y = origin.pair(i);
    const low = f64x2.pmax(f64x2.sub(lower.pair(i), y), down);
    const high = f64x2.pmin(f64x2.sub(upper.pair(i), y), up);
    const force = addProduct(pairWithin(shift, i, m), f64x2.sub(pairWithin(c, i, m), y), stiffness);
    step.setPair(i, zero);
    least.setPair(i, low);
    most.setPair(i, high);
    gradient.setPair(i, force);
    store<u16>(touching + usize(i), flagsOf(v128.or(f64x2.eq(low, zero), f64x2.eq(high, zero))));
    pull = f64x2.pmax(pull, f64x2.abs(inline.always(projected(force, zero, low, high))));
  }
  term.mu = mu;
  term.pull = largerLane(pull);
  term.stepNorm = 0;
}

/** Adds the term along w + α · change and the projection of y + α · direction, with its breakpoints before `horizon`. */
export function addTetherTo(term: BoxTether, line: Line, change: Doubles, direction: Doubles, horizon: f64): void {
  const step = term.step;
  const least = term.least;
  const most = term.most;
  const gradient = term.gradient;
  const stiffness = 1 / term.mu;
  const horizons = f64x2.splat(horizon);
  const zero = f64x2.splat(0);
  let slope = zero;
  let curvature = zero;
  for (let i = 0, m = term.length; i < m; i += 2) {
    const here = step.pair(i);
    const low = least.pair(i);
    const high = most.pair(i);
    const speed = inline.always(projected(direction.pair(i), here, low, high));
    const rate = f64x2.sub(change.pair(i), speed);
    slope = addProduct(slope, gradient.pair(i), rate);
    curvature = addProduct(curvature, rate, rate);
    const reach = f64x2.div(f64x2.sub(inline.always(boundAhead(speed, low, high)), here), speed);
    const stops = v128.and(f64x2.lt(reach, horizons), f64x2.ne(speed, zero));
    for (let lanes = i64x2.bitmask(stops); lanes !== 0; lanes &= lanes - 1) {
      const k = i + ctz(lanes);
      const at = inline.always(laneOf(reach, ctz(lanes)));
      const own = direction[k];
      const apart = change[k] - own;
      line.add(at, own * (gradient[k] + at * apart * stiffness), own * (change[k] + apart) * stiffness);
    }
  }
  line.slope += sumLanes(slope);
  line.curvature += sumLanes(curvature) * stiffness;
}

/** Goes α along that path. Returns how many components of y a bound stopped. */
export function advanceTether(term: BoxTether, alpha: f64, change: Doubles, direction: Doubles): i32 {
  const step = term.step;
  const least = term.least;
  const most = term.most;
  const gradient = term.gradient;
  const touching = term.touching;
  const alphas = f64x2.splat(alpha);
  const stiffness = f64x2.splat(1 / term.mu);
  const zero = f64x2.splat(0);
  let pull = zero;
  let stepNorm = zero;
  let stopped = 0;
  for (let i = 0, m = term.length; i < m; i += 2) {
    const here = step.pair(i);
    const low = least.pair(i);
    const high = most.pair(i);
    const speed = inline.always(projected(direction.pair(i), here, low, high));
    const moving = f64x2.ne(speed, zero);
    const bound = inline.always(boundAhead(speed, low, high));
    // The same quotient as the breakpoint's, so that a search that ends on a breakpoint ends on its bound.
    const room = f64x2.sub(bound, here);
    const arrives = v128.and(f64x2.le(f64x2.div(room, speed), alphas), moving);
    let moved = f64x2.mul(alphas, speed);
    let there = inline.always(clipPair(f64x2.add(here, moved), low, high));
    if (v128.any_true(arrives)) {
      moved = v128.bitselect(room, moved, arrives);
      there = v128.bitselect(bound, there, arrives);
    }
    const force = addProduct(gradient.pair(i), f64x2.sub(f64x2.mul(alphas, change.pair(i)), moved), stiffness);
    step.setPair(i, there);
    gradient.setPair(i, force);
    store<u16>(touching + usize(i), flagsOf(v128.or(f64x2.eq(there, low), f64x2.eq(there, high))));
    stopped += popcnt(i64x2.bitmask(v128.and(f64x2.eq(there, bound), moving)));
    pull = f64x2.pmax(pull, f64x2.abs(inline.always(projected(force, there, low, high))));
    stepNorm = f64x2.pmax(stepNorm, f64x2.abs(there));
  }
  term.pull = largerLane(pull);
  term.stepNorm = largerLane(stepNorm);
  return stopped;
}

/** The gradient if w were at c + μ · shift, with y where it is. */
export function tetherGradientAt(term: BoxTether, c: Doubles, shift: Doubles, out: Doubles): void {
  const lower = term.lower;
  const upper = term.upper;
  const origin = term.origin;
  const step = term.step;
  const stiffness = f64x2.splat(1 / term.mu);
  for (let i = 0, m = term.length; i < m; i += 2) {
    const y = inline.always(destination(origin.pair(i), step.pair(i), lower.pair(i), upper.pair(i)));
    out.setPair(i, addProduct(pairWithin(shift, i, m), f64x2.sub(pairWithin(c, i, m), y), stiffness));
  }
}

/** Moves the origin to y. `held` gets the gradient where it presses y against a bound of the box, and zero elsewhere. */
export function settleTether(term: BoxTether, held: Doubles): void {
  const lower = term.lower;
  const upper = term.upper;
  const origin = term.origin;
  const step = term.step;
  const gradient = term.gradient;
  for (let i = 0, m = term.length; i < m; i += 2) {
    const low = lower.pair(i);
    const high = upper.pair(i);
    const y = inline.always(destination(origin.pair(i), step.pair(i), low, high));
    const force = gradient.pair(i);
    origin.setPair(i, y);
    held.setPair(i, v128.and(force, f64x2.eq(y, inline.always(boundAhead(force, low, high)))));
  }
}

// ‖w − clip(w)‖²/(2μ), the squared distance from a box, as w moves along lines. The components come in blocks, and a
// block that lies inside the box sleeps, at no cost, until w may have moved far enough for one of them to reach a bound.
// Components go two at a time. A vector of odd length that is kept here, and each `change`, must be followed by a zero,
// as those of `doubles()` are.

import { BLOCK, flagsOf, pairWithin } from "../operations/lanes";
import { addProduct, Doubles, Ints, newDoubles, sumLanes } from "../storage/arrays";
import { record } from "../storage/stack";
import { Line } from "./line";

@unmanaged
export class BoxDistance {
  mu: f64;
  length: i32;
  lower: Doubles;
  upper: Doubles;
  /** w starts at c + μ · shift. */
  c: Doubles;
  shift: Doubles;
  /** How far each block started from the nearest bound, and NaN once it is awake. */
  clearance: Doubles;
  /** The blocks that are awake, in the order of their waking. */
  awake: Ints;
  awakeCount: i32;
  /** lower − w and upper − w, in those blocks. */
  toLower: Doubles;
  toUpper: Doubles;
  gradient: Doubles;
  /** A byte for each component: 1 unless it is strictly inside. */
  touching: usize;
}

/** `gradient` and `touching` must start as zeros. */
export function newBoxDistance(
  length: i32,
  lower: Doubles,
  upper: Doubles,
  gradient: Doubles,
  touching: usize,
  awake: Ints,
): BoxDistance {
  const term = record<BoxDistance>();
  term.length = length;
  term.lower = lower;
  term.upper = upper;
  term.clearance = newDoubles(length / BLOCK + 1);
  term.awake = awake;
  term.toLower = newDoubles(length);
  term.toUpper = newDoubles(length);
  term.gradient = gradient;
  term.touching = touching;
  return term;
}

/** bound − (c + μ · shift), for components i and i + 1. */
function towards(bound: Doubles, c: Doubles, shift: Doubles, mus: v128, i: i32, length: i32): v128 {
  return f64x2.sub(f64x2.sub(bound.pair(i), pairWithin(c, i, length)), f64x2.mul(mus, pairWithin(shift, i, length)));
}

/** w − clip(w) */
function excessOf(low: v128, high: v128): v128 {
  const zero = f64x2.splat(0);
  return f64x2.sub(zero, f64x2.pmin(f64x2.pmax(zero, low), high));
}

function touches(low: v128, high: v128): v128 {
  const zero = f64x2.splat(0);
  return v128.or(f64x2.ge(low, zero), f64x2.le(high, zero));
}

/** Puts w at c + μ · shift, with every block asleep. The two vectors must last for as long as blocks are woken. */
export function placeDistance(term: BoxDistance, c: Doubles, shift: Doubles, mu: f64): void {
  const m = term.length;
  const lower = term.lower;
  const upper = term.upper;
  const mus = f64x2.splat(mu);
  for (let k = 0; k < term.awakeCount; k++) {
    for (let i = term.awake[k] * BLOCK, end = min(m, i + BLOCK); i < end; i += 2) {
      term.gradient.setPair(i, f64x2.splat(0));
      store<u16>(term.touching + usize(i), 0);
    }
  }
  term.mu = mu;
  term.c = c;
  term.shift = shift;
  term.awakeCount = 0;
  for (let first = 0; first < m; first += BLOCK) {
    let mostLow = f64x2.splat(-Infinity);
    let leastHigh = f64x2.splat(Infinity);
    for (let i = first, end = min(m, first + BLOCK); i < end; i += 2) {
      mostLow = f64x2.pmax(mostLow, inline.always(towards(lower, c, shift, mus, i, m)));
      leastHigh = f64x2.pmin(leastHigh, inline.always(towards(upper, c, shift, mus, i, m)));
    }
    const nearest = f64x2.pmin(f64x2.neg(mostLow), leastHigh);
    term.clearance[first / BLOCK] = min(f64x2.extract_lane(nearest, 0), f64x2.extract_lane(nearest, 1));
  }
}

/**
 * Wakes the blocks that touch a bound, or could if no component of w were further than `reach` from its start. They
 * wake at that start. Returns how many are awake in all.
 */
export function wakeDistance(term: BoxDistance, reach: f64): i32 {
  const m = term.length;
  const lower = term.lower;
  const upper = term.upper;
  const c = term.c;
  const shift = term.shift;
  const clearance = term.clearance;
  const mus = f64x2.splat(term.mu);
  const stiffness = f64x2.splat(1 / term.mu);
  for (let block = 0; block * BLOCK < m; block++) {
    if (!(clearance[block] <= reach)) continue;
    clearance[block] = NaN;
    term.awake[term.awakeCount++] = block;
    for (let i = block * BLOCK, end = min(m, i + BLOCK); i < end; i += 2) {
      const low = inline.always(towards(lower, c, shift, mus, i, m));
      const high = inline.always(towards(upper, c, shift, mus, i, m));
      term.toLower.setPair(i, low);
      term.toUpper.setPair(i, high);
      term.gradient.setPair(i, f64x2.mul(excessOf(low, high), stiffness));
      store<u16>(term.touching + usize(i), flagsOf(touches(low, high)));
    }
  }
  return term.awakeCount;
}

/** The gradient at c + μ · shift. The term itself stays where it is. */
export function distanceGradientAt(term: BoxDistance, c: Doubles, shift: Doubles, out: Doubles): void {
  const lower = term.lower;
  const upper = term.upper;
  const mus = f64x2.splat(term.mu);
  const stiffness = f64x2.splat(1 / term.mu);
  for (let i = 0, m = term.length; i < m; i += 2) {
    const low = inline.always(towards(lower, c, shift, mus, i, m));
    const high = inline.always(towards(upper, c, shift, mus, i, m));
    out.setPair(i, f64x2.mul(excessOf(low, high), stiffness));
  }
}

/** Adds a breakpoint for each lane that crosses a bound. One that comes from outside takes its `weight` away. */
function addCrossings(line: Line, crosses: v128, toBound: v128, rate: v128, weight: v128, outside: v128): void {
  const lanes = i64x2.bitmask(crosses);
  if (lanes === 0) return;
  const at = f64x2.div(toBound, rate);
  const jump = v128.xor(weight, i64x2.shl(outside, 63));
  if (lanes & 1) line.add(f64x2.extract_lane(at, 0), 0, f64x2.extract_lane(jump, 0));
  if (lanes & 2) line.add(f64x2.extract_lane(at, 1), 0, f64x2.extract_lane(jump, 1));
}

/**
 * Adds the curvature of the term along w + α · change to `line`, with its breakpoints before `horizon`, and returns
 * its slope. With a `stride` above 2 these are estimates, from one pair in so many components.
 */
function addCurvature(term: BoxDistance, line: Line, change: Doubles, horizon: f64, stride: i32): f64 {
  const toLower = term.toLower;
  const toUpper = term.toUpper;
  const stiffness = f64x2.splat(f64(stride / 2) / term.mu);
  const horizons = f64x2.splat(horizon);
  const zero = f64x2.splat(0);
  let slope = zero;
  let curvature = zero;
  for (let k = 0; k < term.awakeCount; k++) {
    const first = term.awake[k] * BLOCK;
    // The sample moves on from block to block, so as not to fall in with a period of the components.
    for (let i = first + ((2 * k) % stride), last = min(term.length, first + BLOCK); i < last; i += stride) {
      const rate = change.pair(i);
      const low = toLower.pair(i);
      const high = toUpper.pair(i);
      const end = f64x2.mul(rate, horizons);
      const below = f64x2.gt(low, zero);
      const above = f64x2.lt(high, zero);
      const endsBelow = f64x2.gt(low, end);
      const endsAbove = f64x2.lt(high, end);
      const outside = v128.or(below, above);
      if (!v128.any_true(v128.or(outside, v128.or(endsBelow, endsAbove)))) continue;
      // Where the two bounds are one, or nothing moves, the term is a single quadratic.
      const smooth = v128.or(f64x2.eq(low, high), f64x2.eq(rate, zero));
      const weight = f64x2.mul(f64x2.mul(rate, rate), stiffness);
      slope = addProduct(slope, rate, excessOf(low, high));
      curvature = f64x2.add(curvature, v128.and(weight, v128.or(outside, smooth)));
      inline.always(addCrossings(line, v128.andnot(v128.xor(below, endsBelow), smooth), low, rate, weight, below));
      inline.always(addCrossings(line, v128.andnot(v128.xor(above, endsAbove), smooth), high, rate, weight, above));
    }
  }
  line.curvature += sumLanes(curvature);
  return sumLanes(f64x2.mul(slope, stiffness));
}

/** Adds the term along w + α · change to `line`, with its breakpoints before `horizon`. */
export function addDistanceTo(term: BoxDistance, line: Line, change: Doubles, horizon: f64): void {
  const slope = addCurvature(term, line, change, horizon, 2);
  line.slope += slope;
}

/** Likewise from a sample, and without the slope, which no sample can tell. Returns the breakpoints' likely number. */
export function addDistanceSampleTo(term: BoxDistance, line: Line, change: Doubles, horizon: f64): i32 {
  addCurvature(term, line, change, horizon, BLOCK);
  return line.count * (BLOCK / 2);
}

/** w += α · change, in the blocks from `awake[from]` on. Returns how many components began or ceased to touch. */
export function advanceDistance(term: BoxDistance, alpha: f64, change: Doubles, from: i32): i32 {
  const toLower = term.toLower;
  const toUpper = term.toUpper;
  const gradient = term.gradient;
  const touching = term.touching;
  const alphas = f64x2.splat(alpha);
  const stiffness = f64x2.splat(1 / term.mu);
  let switched = 0;
  for (let k = from; k < term.awakeCount; k++) {
    for (let i = term.awake[k] * BLOCK, end = min(term.length, i + BLOCK); i < end; i += 2) {
      const moved = f64x2.mul(alphas, change.pair(i));
      const low = f64x2.sub(toLower.pair(i), moved);
      const high = f64x2.sub(toUpper.pair(i), moved);
      toLower.setPair(i, low);
      toUpper.setPair(i, high);
      const before = i32(load<u16>(touching + usize(i)));
      const after = flagsOf(touches(low, high));
      if ((before | after) === 0) continue;
      switched += popcnt(before ^ after);
      store<u16>(touching + usize(i), after);
      gradient.setPair(i, f64x2.mul(excessOf(low, high), stiffness));
    }
  }
  return switched;
}

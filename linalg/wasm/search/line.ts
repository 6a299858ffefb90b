// The exact minimisation of a piecewise quadratic φ(α), α ≥ 0. The breakpoints are never sorted: as in quickselect, a
// pivot tells on which side of it the minimiser lies, and the breakpoints on the other side are summed or dropped.
import { addProduct, Doubles, newDoubles, sumLanes } from "../storage/arrays";
import { record } from "../storage/stack";

/** 2³² over the golden ratio. Its multiples pick pivots evenly, whatever the pattern of the breakpoints. */
const GOLDEN: u32 = 0x9e3779b9;

@unmanaged
export class Line {
  /** φ′ and φ″ just after α = 0. */
  slope: f64;
  curvature: f64;
  /** φ(0) − φ(α) for the α that `minimiseLine` returned. */
  decrease: f64;
  count: i32;
  at: Doubles;
  slopeJump: Doubles;
  curvatureJump: Doubles;

  @inline add(at: f64, slopeJump: f64, curvatureJump: f64): void {
    if (at === 0) {
      this.slope += slopeJump;
      this.curvature += curvatureJump;
    } else {
      const k = this.count++;
      this.at[k] = at;
      this.slopeJump[k] = slopeJump;
      this.curvatureJump[k] = curvatureJump;
    }
  }
}

export function newLine(capacity: i32): Line {
  const line = record<Line>();
  line.at = newDoubles(capacity + 1);
  line.slopeJump = newDoubles(capacity + 1);
  line.curvatureJump = newDoubles(capacity + 1);
  return line;
}

export function resetLine(line: Line, slope: f64, curvature: f64): void {
  line.slope = slope;
  line.curvature = curvature;
  line.count = 0;
}

export function addBreakpoint(line: Line, at: f64, slopeJump: f64, curvatureJump: f64): void {
  line.add(at, slopeJump, curvatureJump);
}

export function decreaseOf(line: Line): f64 {
  return line.decrease;
}

/** Drops the breakpoints that are not strictly between `from` and `to`. */
function keepBetween(line: Line, from: f64, to: f64): void {
  const at = line.at;
  const slopeJump = line.slopeJump;
  const curvatureJump = line.curvatureJump;
  let kept = 0;
  for (let k = 0, count = line.count; k < count; k++) {
    const here = at[k];
    at[kept] = here;
    slopeJump[kept] = slopeJump[k];
    curvatureJump[kept] = curvatureJump[k];
    kept += i32(here > from) & i32(here < to);
  }
  line.count = kept;
}

/** What the breakpoints up to a pivot add to φ, to φ′ just before it, to the jump of φ′ there, and to φ″ after it. */
const SUMS = changetype<Doubles>(memory.data(32, 16));

function sumUpTo(line: Line, pivot: f64): void {
  const at = line.at;
  const slopeJump = line.slopeJump;
  const curvatureJump = line.curvatureJump;
  const count = line.count;
  const pivots = f64x2.splat(pivot);
  const half = f64x2.splat(0.5);
  let change = f64x2.splat(0);
  let slope = change;
  let jump = change;
  let curvature = change;
  at[count] = Infinity;
  for (let k = 0; k < count; k += 2) {
    const here = at.pair(k);
    const reached = f64x2.le(here, pivots);
    const passed = f64x2.lt(here, pivots);
    const past = v128.and(f64x2.sub(pivots, here), reached);
    const ofSlope = v128.and(slopeJump.pair(k), reached);
    const ofCurvature = v128.and(curvatureJump.pair(k), reached);
    const gained = f64x2.mul(ofCurvature, past);
    change = addProduct(change, past, addProduct(ofSlope, gained, half));
    slope = f64x2.add(slope, v128.and(f64x2.add(ofSlope, gained), passed));
    jump = f64x2.add(jump, v128.andnot(ofSlope, passed));
    curvature = f64x2.add(curvature, ofCurvature);
  }
  SUMS[0] = sumLanes(change);
  SUMS[1] = sumLanes(slope);
  SUMS[2] = sumLanes(jump);
  SUMS[3] = sumLanes(curvature);
}

/** A local minimiser in [0, horizon] that is no worse than 0; the global one if φ is convex. It uses up the breakpoints. */
export function minimiseLine(line: Line, horizon: f64): f64 {
  let slope = line.slope;
  let curvature = line.curvature;
  let from = 0.0;
  let to = horizon;
  line.decrease = 0;
  if (!(slope < 0 || (slope === 0 && curvature < 0))) return 0;
  for (let share = GOLDEN; line.count > 0; share += GOLDEN) {
    const pivot = min(to, line.at[i32((u64(share) * u64(line.count)) >> 32)]);
    const length = pivot - from;
    sumUpTo(line, pivot);
    const change = length * (slope + (curvature * length) / 2) + SUMS[0];
    const slopeBefore = slope + curvature * length + SUMS[1];
    if (slopeBefore <= 0 && change <= 0) {
      from = pivot;
      slope = slopeBefore + SUMS[2];
      curvature += SUMS[3];
      line.decrease -= change;
      if (slope > 0) return from;
    } else {
      to = pivot;
    }
    keepBetween(line, from, to);
  }
  const reach = curvature > 0 ? -slope / curvature : slope < 0 || curvature < 0 ? Infinity : 0;
  const length = min(reach, to - from);
  if (length === Infinity) return from;
  line.decrease -= length * (slope + (curvature * length) / 2);
  return length === reach ? from + length : to;
}

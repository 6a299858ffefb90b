// Two components at a time. A mask has all bits set in the lanes where its condition holds.
import { Doubles } from "../storage/arrays";

/** Rows that are taken up or left aside together. A multiple of eight. */
export const BLOCK = 64;

/** Elements i and i + 1, with zero for one at `length`. */
export function pairWithin(x: Doubles, i: i32, length: i32): v128 {
  return i + 1 < length ? x.pair(i) : v128.load64_zero(changetype<usize>(x.from(i)));
}

export function clipPair(value: v128, lower: v128, upper: v128): v128 {
  return f64x2.pmax(f64x2.pmin(value, upper), lower);
}

export function laneOf(pair: v128, lane: i32): f64 {
  return lane === 0 ? f64x2.extract_lane(pair, 0) : f64x2.extract_lane(pair, 1);
}

export function largerLane(pair: v128): f64 {
  return max(f64x2.extract_lane(pair, 0), f64x2.extract_lane(pair, 1));
}

/** A mask as two bytes, each 0 or 1. */
export function flagsOf(mask: v128): i32 {
  return (i64x2.bitmask(mask) * 0x81) & 0x101;
}

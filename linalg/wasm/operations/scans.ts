// Passes over long vectors in which few components matter.
import { Doubles, Ints } from "../storage/arrays";
import { largerLane, pairWithin } from "./lanes";

/** The first position from i on at which y is not zero, or `length`. */
export function nextNonzero(y: Doubles, i: i32, length: i32): i32 {
  let at = i;
  for (; at + 7 < length; at += 8) {
    const eight = y.from(at);
    if (v128.any_true(v128.or(v128.or(eight.pair(0), eight.pair(2)), v128.or(eight.pair(4), eight.pair(6))))) break;
  }
  while (at < length && y[at] === 0) at++;
  return at;
}

/** Lists the positions at which y is not zero. Returns their count. */
export function listNonzeros(y: Doubles, length: i32, list: Ints): i32 {
  let count = 0;
  for (let i = nextNonzero(y, 0, length); i < length; i = inline.always(nextNonzero(y, i + 1, length)))
    list[count++] = i;
  return count;
}

/** Lists the positions at which x is not between `lower` and `upper`. Returns their count. */
export function listOutside(x: Doubles, lower: Doubles, upper: Doubles, length: i32, list: Ints): i32 {
  let count = 0;
  for (let i = 0; i < length; i += 2) {
    const inside = i64x2.bitmask(v128.and(f64x2.ge(x.pair(i), lower.pair(i)), f64x2.le(x.pair(i), upper.pair(i))));
    if (inside === 3) continue;
    if ((inside & 1) === 0) list[count++] = i;
    if ((inside & 2) === 0 && i + 1 < length) list[count++] = i + 1;
  }
  return count;
}

/** ‖x − y‖∞, for finite vectors. */
export function largestDifference(x: Doubles, y: Doubles, length: i32): f64 {
  let most = f64x2.splat(0);
  for (let i = 0; i < length; i += 2) {
    most = f64x2.pmax(most, f64x2.abs(f64x2.sub(pairWithin(x, i, length), pairWithin(y, i, length))));
  }
  return largerLane(most);
}

export function allFinite(x: Doubles, length: i32): bool {
  // x − x is +0, with no bit set, exactly if x is finite.
  let bits = f64x2.splat(0);
  for (let i = 0; i < length; i += 2) {
    const pair = pairWithin(x, i, length);
    bits = v128.or(bits, f64x2.sub(pair, pair));
  }
  return !v128.any_true(bits);
}

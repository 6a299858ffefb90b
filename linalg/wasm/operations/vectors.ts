import { Doubles, Ints } from "../storage/arrays";

export function dot(x: Doubles, y: Doubles, length: i32): f64 {
  return x.dot(y, length);
}

/** out += scale · x */
export function addScaled(out: Doubles, scale: f64, x: Doubles, length: i32): void {
  out.addScaled(scale, x, length);
}

/** out = scale · x */
export function setScaled(out: Doubles, scale: f64, x: Doubles, length: i32): void {
  out.setScaled(scale, x, length);
}

export function largestMagnitude(x: Doubles, length: i32): f64 {
  let largest = 0.0;
  for (let i = 0; i < length; i++) {
    const size = abs(x[i]);
    if (size <= largest) continue;
    if (isNaN(size)) return size;
    largest = size;
  }
  return largest;
}

/** The largest of the listed |x[i]| that are numbers. */
export function largestListed(x: Doubles, list: Ints, count: i32): f64 {
  let largest = 0.0;
  for (let k = 0; k < count; k++) if (abs(x[list[k]]) > largest) largest = abs(x[list[k]]);
  return largest;
}

/** out[i] *= weight[i] */
export function weigh(out: Doubles, weight: Doubles, length: i32): void {
  let i = 0;
  for (; i + 1 < length; i += 2) out.setPair(i, f64x2.mul(out.pair(i), weight.pair(i)));
  if (i < length) out[i] = out[i] * weight[i];
}

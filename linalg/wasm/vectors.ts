import { Doubles } from "./arrays";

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

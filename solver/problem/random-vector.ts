import { seededRandom } from "../../problems/random.js";
import type { Bounds } from "./point.js";
import { clip } from "./vectors.js";

/** Values in (−1, 1) with no pattern, the same in every solve. */
export function randomVector(length: number, seed = 1): Float64Array {
  const random = seededRandom(seed);
  return new Float64Array(length).map(() => random.uniform(-1, 1));
}

/** x with every component moved by about its length, and inwards where it would pass a bound. */
export function jostled(x: Float64Array, { lower, upper }: Bounds, lengths: Float64Array, seed = 1): Float64Array {
  return randomVector(x.length, seed).map((share, j) => {
    const move = (Math.min(lengths[j], upper[j] - lower[j]) * (share + Math.sign(share))) / 2;
    const fits = x[j] + move >= lower[j] && x[j] + move <= upper[j];
    return clip(fits ? x[j] + move : x[j] - move, lower[j], upper[j]);
  });
}

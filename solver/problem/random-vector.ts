import { seededRandom } from "../../problems/random.js";

/** Values in (−1, 1) with no pattern, the same in every solve. */
export function randomVector(length: number): Float64Array {
  const random = seededRandom(1);
  return new Float64Array(length).map(() => random.uniform(-1, 1));
}

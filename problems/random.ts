import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { uniformInt } from "pure-rand/distribution/uniformInt";
import { mersenne } from "pure-rand/generator/mersenne";

/** A seeded stream of random numbers, the same on every platform. */
export interface Random {
  /** Uniform on [low, high). */
  uniform(low: number, high: number): number;
  /** Uniform on the integers from `low` to `high`, both included. */
  integer(low: number, high: number): number;
  /** A new stream, unaffected by how much is later drawn from this one. */
  fork(): Random;
}

/** `seed` is a 32-bit integer. */
export function seededRandom(seed: number): Random {
  const generator = mersenne(seed);
  return {
    uniform: (low, high) => low + (high - low) * uniformFloat64(generator),
    integer: (low, high) => uniformInt(generator, low, high),
    fork: () => seededRandom(generator.next()),
  };
}

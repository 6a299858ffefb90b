import { Doubles, Ints } from "../storage/arrays";

/** D of L D Lᵀ, and the rule by which a pivot is accepted. */
@unmanaged
export class Pivots {
  /** In pivot order. */
  d: Doubles;
  /** The variable of each pivot. */
  variable: Ints;
  /** Without floors every pivot must be positive. With them, one smaller in size than its variable's floor becomes it. */
  floor: Doubles | null;

  /** Stores pivot k. False if the factorization cannot go on. */
  @inline accept(k: i32, pivot: f64): bool {
    const floor = this.floor;
    if (floor === null) {
      this.d[k] = pivot;
      return pivot > 0 && pivot < Infinity;
    }
    const least = floor[this.variable[k]];
    const accepted = abs(pivot) < abs(least) ? least : pivot;
    this.d[k] = accepted;
    return accepted !== 0 && isFinite(accepted);
  }
}

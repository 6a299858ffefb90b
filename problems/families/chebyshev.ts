import type { SparseMatrix } from "../../linalg/storage/sparse.js";
import { buildRows } from "./parts.js";

/** Row i holds the Chebyshev polynomials T₀ … Tₙ₋₁ at the i-th of m equally spaced points of [−1, 1]. */
export function chebyshevRows(n: number, m: number): SparseMatrix {
  return buildRows(m, n, m * n, (i, append) => {
    const t = m === 1 ? 0 : (2 * i) / (m - 1) - 1;
    // T₋₁ = T₁ = t starts the recurrence Tⱼ₊₁ = 2t Tⱼ − Tⱼ₋₁.
    for (let j = 0, previous = t, current = 1; j < n; j++) {
      append(j, current);
      const next = 2 * t * current - previous;
      previous = current;
      current = next;
    }
  });
}

/** The k-th from the left of the `count` extrema in [−1, 1] of the Chebyshev polynomial of degree `count` − 1. */
export function chebyshevExtremum(k: number, count: number): number {
  return count === 1 ? 0 : -cosine((Math.PI * k) / (count - 1));
}

/** Taylor's series on [0, π], because Math.cos may round differently from one platform to the next. */
function cosine(angle: number): number {
  let sum = 1;
  for (let k = 30; k > 0; k -= 2) sum = 1 - (sum * angle * angle) / (k * (k - 1));
  return sum;
}

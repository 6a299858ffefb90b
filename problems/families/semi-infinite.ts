/** A constraint a(t)ᵀx ≤ b(t) for all t in [−1, 1], imposed at m points, with a(t) the Chebyshev basis. */
import { chebyshevExtremum, chebyshevRows } from "./chebyshev.js";
import { defineFamily, type Family } from "./family.js";
import { tridiagonalHessian } from "./parts.js";

export const semiInfinite: Family = defineFamily({
  name: "semi-infinite",
  description: "A constraint on a polynomial, discretised at m points: dense rows, few of them active",
  defaults: { n: [25], ratio: [1, 3, 10, 30, 100, 300, 1000], mu: [1e-3] },
  smallestN: 1,
  nonzeros: (n, m) => m * n + 2 * n - 1,
  // The error of a minimax fit alternates at n + 1 points, so one side of its band is touched at about half of them.
  naturalActive: (n) => Math.ceil(n / 2),
  hessian: tridiagonalHessian,
  constraints: (n, m, active) => ({ A: chebyshevRows(n, m), activeY: touchingPoints(m, active) }),
});

/** The grid points nearest to the Chebyshev extrema, moved inwards where two would coincide. */
function touchingPoints(m: number, count: number): Uint8Array {
  const mask = new Uint8Array(m);
  for (let k = 0, last = -1; k < count; k++) {
    const nearest = Math.round(((chebyshevExtremum(k, count) + 1) / 2) * (m - 1));
    last = Math.min(Math.max(nearest, last + 1), m - (count - k));
    mask[last] = 1;
  }
  return mask;
}

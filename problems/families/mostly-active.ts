/** The control: the matrices of `semi-infinite`, with so few free slacks that there is little to eliminate. */
import { chebyshevRows } from "./chebyshev.js";
import { defineFamily, type Family } from "./family.js";
import { spreadMask, tridiagonalHessian } from "./parts.js";

export const mostlyActive: Family = defineFamily({
  name: "mostly-active",
  description: "The control: the rows of semi-infinite with 95% of the slacks on a bound",
  defaults: { n: [25], ratio: [1, 3, 10, 30, 100, 300, 1000], mu: [1e-3] },
  smallestN: 1,
  nonzeros: (n, m) => m * n + 2 * n - 1,
  naturalActive: (_n, m) => Math.round(0.95 * m),
  hessian: tridiagonalHessian,
  constraints: (n, m, active, random) => ({ A: chebyshevRows(n, m), activeY: spreadMask(m, active, random) }),
});

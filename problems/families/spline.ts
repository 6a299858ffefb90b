/**
 * A monotone smoothing spline s: cubic B-splines on n − 3 unit intervals, with −s′ ≤ 0 at m equally spaced points.
 * The objective is ∫ w (s − data)² + s″², with a seeded weight w on each interval.
 */
import type { SparseMatrix, SymmetricMatrix } from "../../linalg/storage/sparse.js";
import type { Random } from "../random.js";
import { defineFamily, type Family } from "./family.js";
import { buildRows, spreadMask } from "./parts.js";

/** 5040 ∫ NₐN_b over one interval, for the four B-splines that live on it. */
const MASS = [
  [20, 129, 60, 1],
  [129, 1188, 933, 60],
  [60, 933, 1188, 129],
  [1, 60, 129, 20],
];

/** 6 ∫ Nₐ″N_b″, likewise. */
const BENDING = [
  [2, -3, 0, 1],
  [-3, 6, -3, 0],
  [0, -3, 6, -3],
  [1, 0, -3, 2],
];

export const spline: Family = defineFamily({
  name: "spline",
  description: "A cubic B-spline kept monotone at m sample points: banded rows",
  defaults: { n: [200], ratio: [1, 3, 10, 30, 100, 300], mu: [1e-3] },
  smallestN: 4,
  nonzeros: (n, m) => 4 * m + 4 * n - 6,
  naturalActive: (n) => Math.ceil(n / 4),
  hessian: smoothingHessian,
  constraints: (n, m, active, random) => ({ A: slopeRows(n, m), activeY: spreadMask(m, active, random) }),
});

function smoothingHessian(n: number, random: Random): SymmetricMatrix {
  const weights = new Float64Array(n - 3).map(() => random.uniform(0.5, 1.5));
  return buildRows(n, n, 4 * n - 6, (i, append) => {
    for (let j = Math.max(0, i - 3); j <= i; j++) {
      // Interval k carries the B-splines k to k + 3.
      let sum = 0;
      for (let k = Math.max(0, i - 3); k <= Math.min(j, n - 4); k++) {
        sum += (weights[k] * MASS[i - k][j - k]) / 5040 + BENDING[i - k][j - k] / 6;
      }
      append(j, sum);
    }
  });
}

function slopeRows(n: number, m: number): SparseMatrix {
  return buildRows(m, n, 4 * m, (i, append) => {
    const t = ((i + 0.5) * (n - 3)) / m;
    const k = Math.floor(t);
    const [u, v] = [t - k, k + 1 - t];
    append(k, (v * v) / 2);
    append(k + 1, u * (2 - 1.5 * u));
    append(k + 2, -v * (2 - 1.5 * v));
    append(k + 3, -(u * u) / 2);
  });
}

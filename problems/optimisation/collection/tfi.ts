/** Y. Tanaka, M. Fukushima and T. Ibaraki, European Journal of Operational Research 36 (1988) 92-100. */
import type { LinearConstraints } from "../problem.js";
import { type BuiltInProblem, denseRows, diagonal, grid, nonPositive } from "./entry.js";

const SHAPE = { size: { usual: 100, least: 1 }, entries: (M: number): number => 3 * M };

/** x₁ + x₂t + x₃t² ≥ floor(t) on a grid of [0, 1]. */
function parabolaAbove(floor: (t: number) => number, M: number): LinearConstraints {
  const t = grid(0, 1, M);
  return denseRows(M + 1, 3, (i, a) => {
    a.set([-1, -t[i], -t[i] * t[i]]);
    return floor(t[i]);
  });
}

const tfi1: BuiltInProblem = {
  name: "TFI1",
  description: "nonconvex: least norm under an exponential constraint",
  ...SHAPE,
  define(M) {
    const points = grid(0, 1, M);
    return {
      start: [1, 1, 1],
      objective: { linear: [0, 0, 0], quadratic: diagonal(3, () => 2) },
      constraints: {
        ...nonPositive(M + 1),
        values(x, out) {
          points.forEach((t, i) => {
            out[i] = x[0] + x[1] * Math.exp(x[2] * t) + Math.exp(2 * t) - 2 * Math.sin(4 * t);
          });
        },
        jacobian(x, add) {
          points.forEach((t, i) => {
            const growth = Math.exp(x[2] * t);
            add(i, 0, 1);
            add(i, 1, growth);
            add(i, 2, x[1] * t * growth);
          });
        },
        hessian(x, weights, add) {
          points.forEach((t, i) => {
            if (weights[i] === 0) return;
            const mixed = weights[i] * t * Math.exp(x[2] * t);
            add(2, 1, mixed);
            add(2, 2, mixed * x[1] * t);
          });
        },
      },
    };
  },
};

const tfi2: BuiltInProblem = {
  name: "TFI2",
  description: "LP: the parabola of least area above tan t",
  ...SHAPE,
  define: (M) => ({
    start: [0, 0, 0],
    objective: { linear: [1, 1 / 2, 1 / 3] },
    constraints: parabolaAbove(Math.tan, M),
  }),
};

const tfi3: BuiltInProblem = {
  name: "TFI3",
  description: "convex: exponential objective, linear constraints",
  ...SHAPE,
  define: (M) => ({
    start: [1, 0.5, 0],
    objective: {
      value: (x) => Math.exp(x[0]) + Math.exp(x[1]) + Math.exp(x[2]),
      gradient: (x, out) => out.set(x.map(Math.exp)),
      hessian(x, add) {
        for (let j = 0; j < 3; j++) add(j, j, Math.exp(x[j]));
      },
    },
    constraints: parabolaAbove((t) => 1 / (1 + t * t), M),
  }),
};

export const TFI: readonly BuiltInProblem[] = [tfi1, tfi2, tfi3];

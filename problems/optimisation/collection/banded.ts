/** Two convex QPs with as many variables as constraints, every one of them active at the solution. */
import { buildMatrix } from "../matrix-builder.js";
import { type BuiltInProblem, diagonal, nonPositive } from "./entry.js";

/** W. Li and J. Swetits, SIAM Journal on Optimization 3 (1993) 466-488, with K = 2 and CUTEst's noise. */
export const LISWET1: BuiltInProblem = {
  name: "LISWET1",
  description: "convex QP: the nearest convex sequence to noisy data",
  size: { usual: 10_000, least: 1 },
  entries: (N) => 3 * N,
  define(N) {
    const n = N + 2;
    const data = new Float64Array(n).map((_, i) => Math.sqrt(i / (n - 1)) + 0.1 * Math.sin(i + 1));
    const matrix = buildMatrix(N, n, (add) => {
      for (let i = 0; i < N; i++) for (let r = 0; r < 3; r++) add(i, i + r, r === 1 ? 2 : -1);
    });
    return {
      start: new Float64Array(n),
      objective: {
        linear: data.map((d) => -d),
        quadratic: diagonal(n, () => 1),
        constant: data.reduce((sum, d) => sum + (d * d) / 2, 0),
      },
      constraints: { matrix, ...nonPositive(N) },
    };
  },
};

/** After M. J. D. Powell, Mathematical Programming Study 25 (1985) 46-61. An odd N makes it infeasible. */
export const POWELL20: BuiltInProblem = {
  name: "POWELL20",
  description: "convex QP: a cycle of constraints with no interior",
  size: { usual: 10_000, least: 2 },
  entries: (N) => 2 * N,
  define(N) {
    const { lower, upper } = nonPositive(N);
    const matrix = buildMatrix(N, N, (add) => {
      for (let k = 1; k <= N; k++) {
        add(k - 1, k - 1, 1);
        add(k - 1, k % N, -1);
        upper[k - 1] = 0.5 - (k % 2 === 0 || k === N ? k : -k);
      }
    });
    return {
      start: new Float64Array(N).map((_, j) => (j % 2 === 0 ? 0 : -1.5 - j)),
      objective: { linear: new Float64Array(N), quadratic: diagonal(N, () => 1) },
      constraints: { matrix, lower, upper },
    };
  },
};

/** Three more discretised semi-infinite programs with linear constraints. */
import { type BuiltInProblem, coordinate, denseRows, diagonal, grid } from "./entry.js";

/** E. Polak and A. L. Tits, Applied Mathematics and Optimization 8 (1982) 325-349. The variables are (u, y). */
export const PT: BuiltInProblem = {
  name: "PT",
  description: "LP: a minimax problem in one variable",
  size: { usual: 500, least: 1 },
  entries: (M) => 2 * M,
  define(M) {
    const points = grid(0, 1, M);
    const constraints = denseRows(M + 1, 2, (i, a) => {
      const w = points[i];
      a.set([-1, 2 * w * w - 1 - w * (1 - w)]);
      return w * (1 - w);
    });
    return { start: [0, 0], objective: coordinate(2, 0), constraints };
  },
};

/** Kortanek and No's semi-infinite QP. */
export const KSIP: BuiltInProblem = {
  name: "KSIP",
  description: "convex QP: a polynomial of degree 19 above sin t",
  size: { usual: 1000, least: 1 },
  entries: (M) => 20 * M,
  define(M) {
    const n = 20;
    const t = grid(0, 1, M);
    const weight = (j: number): number => 1 / (j + 1);
    return {
      start: new Float64Array(n).fill(2),
      objective: { linear: Array.from({ length: n }, (_, j) => weight(j)), quadratic: diagonal(n, weight) },
      constraints: denseRows(M + 1, n, (i, a) => {
        for (let j = 0, power = 1; j < n; j++, power *= t[i]) a[j] = -power;
        return Math.sin(t[i]);
      }),
    };
  },
};

/** The variables are (u, h₀, …, h₃₁). Each of M frequencies in each band gives the rows e − u ≤ 0 and −e − u ≤ 0. */
export const FIR: BuiltInProblem = {
  name: "FIR",
  description: "LP: minimax design of a 63-tap low-pass filter",
  size: { usual: 2000, least: 2 },
  entries: (M) => 4 * 33 * M,
  define(M) {
    const n = 33;
    const [pass, stop] = [grid(0, 0.4 * Math.PI, M - 1), grid(0.45 * Math.PI, Math.PI, M - 1)];
    const constraints = denseRows(4 * M, n, (i, a) => {
      const [point, sign] = [i >> 1, i % 2 === 0 ? 1 : -1];
      const w = point < M ? pass[point] : stop[point - M];
      a[0] = -1;
      for (let k = 0; k < n - 1; k++) a[k + 1] = sign * Math.cos(k * w);
      return point < M ? -sign : 0;
    });
    return { start: new Float64Array(n), objective: coordinate(n, 0), constraints };
  },
};

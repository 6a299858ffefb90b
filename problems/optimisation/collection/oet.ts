/**
 * Chebyshev approximation, from K. Oettershagen's thesis (Bonn, 1982): minimise u subject to |φ(y, w)| ≤ u at each
 * point w of a grid. The variables are x = (u, y₁, …), so that yₖ is x[k]. Point i gives rows 2i and 2i + 1.
 */
import type { AddEntry } from "../problem.js";
import { type BuiltInProblem, coordinate, denseRows, grid, nonPositive } from "./entry.js";

type Interval = readonly [number, number];

const SIZE = { usual: 500, least: 1 };

/** φ = target(w) − Σ yₖ basis(w)[k − 1]. */
function linearFit(
  name: string,
  interval: Interval,
  target: (w: number) => number,
  basis: (w: number) => number[],
): BuiltInProblem {
  const n = 1 + basis(0).length;
  return {
    name,
    description: "LP: Chebyshev approximation",
    size: SIZE,
    entries: (M) => 2 * n * M,
    define(M) {
      const points = grid(...interval, M);
      const constraints = denseRows(2 * points.length, n, (i, a) => {
        const [w, sign] = [points[i >> 1], i % 2 === 0 ? -1 : 1];
        a.set([-1, ...basis(w).map((value) => -sign * value)]);
        return sign * target(w);
      });
      return { start: new Float64Array(n), objective: coordinate(n, 0), constraints };
    },
  };
}

/** φ with its derivatives in x. */
interface FitError {
  readonly n: number;
  readonly start: number;
  value(x: Float64Array, w: number): number;
  /** Writes out[1] to out[n − 1]. */
  gradient(x: Float64Array, w: number, out: Float64Array): void;
  hessian(x: Float64Array, w: number, weight: number, add: AddEntry): void;
}

function nonlinearFit(name: string, model: string, interval: Interval, phi: FitError): BuiltInProblem {
  const { n } = phi;
  return {
    name,
    description: `nonconvex: Chebyshev approximation by ${model}`,
    size: SIZE,
    entries: (M) => 2 * n * M,
    define(M) {
      const points = grid(...interval, M);
      const slope = new Float64Array(n);
      return {
        start: new Float64Array(n).fill(phi.start),
        objective: coordinate(n, 0),
        constraints: {
          ...nonPositive(2 * points.length),
          values(x, out) {
            for (let i = 0; i <= M; i++) {
              const error = phi.value(x, points[i]);
              out[2 * i] = -error - x[0];
              out[2 * i + 1] = error - x[0];
            }
          },
          jacobian(x, add) {
            for (let i = 0; i <= M; i++) {
              phi.gradient(x, points[i], slope);
              for (let k = 0; k < n; k++) add(2 * i, k, k === 0 ? -1 : -slope[k]);
              for (let k = 0; k < n; k++) add(2 * i + 1, k, k === 0 ? -1 : slope[k]);
            }
          },
          hessian(x, weights, add) {
            for (let i = 0; i <= M; i++) {
              const weight = weights[2 * i + 1] - weights[2 * i];
              if (weight !== 0) phi.hessian(x, points[i], weight, add);
            }
          },
        },
      };
    },
  };
}

/** φ = 1/(1 + w) − Σ yₖ exp(y_{terms + k} w). */
function exponentials(terms: number): FitError {
  return {
    n: 2 * terms + 1,
    start: 0,
    value(x, w) {
      let error = 1 / (1 + w);
      for (let k = 1; k <= terms; k++) error -= x[k] * Math.exp(x[terms + k] * w);
      return error;
    },
    gradient(x, w, out) {
      for (let k = 1; k <= terms; k++) {
        out[k] = -Math.exp(x[terms + k] * w);
        out[terms + k] = x[k] * w * out[k];
      }
    },
    hessian(x, w, weight, add) {
      for (let k = 1; k <= terms; k++) {
        const mixed = -weight * w * Math.exp(x[terms + k] * w);
        add(terms + k, k, mixed);
        add(terms + k, terms + k, mixed * x[k] * w);
      }
    },
  };
}

/** φ = exp(w) − (y₁ + y₂w)/(1 + y₃w). */
const rational: FitError = {
  n: 4,
  start: 0,
  value: (x, w) => Math.exp(w) - (x[1] + x[2] * w) / (1 + x[3] * w),
  gradient(x, w, out) {
    const r = 1 / (1 + x[3] * w);
    out[1] = -r;
    out[2] = -w * r;
    out[3] = (x[1] + x[2] * w) * w * r * r;
  },
  hessian(x, w, weight, add) {
    const r = 1 / (1 + x[3] * w);
    const mixed = weight * w * r * r;
    add(3, 1, mixed);
    add(3, 2, mixed * w);
    add(3, 3, -2 * mixed * (x[1] + x[2] * w) * w * r);
  },
};

const parabola = (x: Float64Array, w: number): number => x[1] * w * w + x[2] * w + x[3];

/** φ = √w − y₄ + (y₁w² + y₂w + y₃)². The sign of the square is that of CUTEst's data, not of its comment. */
const squaredParabola: FitError = {
  n: 5,
  start: 1,
  value: (x, w) => Math.sqrt(w) - x[4] + parabola(x, w) * parabola(x, w),
  gradient(x, w, out) {
    out[4] = -1;
    out[3] = 2 * parabola(x, w);
    out[2] = out[3] * w;
    out[1] = out[2] * w;
  },
  hessian(_x, w, weight, add) {
    const powers = [w * w, w, 1];
    for (let j = 0; j < 3; j++) for (let k = 0; k <= j; k++) add(j + 1, k + 1, 2 * weight * powers[j] * powers[k]);
  },
};

export const OET: readonly BuiltInProblem[] = [
  linearFit(
    "OET1",
    [0, 2],
    (w) => w * w,
    (w) => [w, Math.exp(w)],
  ),
  nonlinearFit("OET2", "one exponential", [-0.5, 0.5], exponentials(1)),
  linearFit("OET3", [0, 1], Math.sin, (w) => [1, w, w * w]),
  nonlinearFit("OET4", "a rational function", [0, 1], rational),
  nonlinearFit("OET5", "a squared parabola", [0.25, 1], squaredParabola),
  nonlinearFit("OET6", "two exponentials", [-0.5, 0.5], exponentials(2)),
  nonlinearFit("OET7", "three exponentials", [-0.5, 0.5], exponentials(3)),
];

import { doubles, resident, withWorkspace } from "../../linalg/storage/workspace.js";
import type { Point } from "../problem/point.js";
import { jostled } from "../problem/random-vector.js";
import type { ScaledProblem } from "../problem/scaled-problem.js";
import { largest, largestInRow } from "../problem/vectors.js";

/** A function may be this much smaller than the scaling made it before that counts. */
const LATITUDE = 10;

/** The size of each variable at x: its value, or how far it can move, up to one unit. */
export function lengthsAt({ scaling }: ScaledProblem, x: Float64Array): Float64Array {
  return x.map((xj, j) => Math.max(Math.abs(xj), Math.min(1, scaling.reach[j])));
}

/**
 * What a residual is small beside: how much its function changes near a point as the variables move by their sizes, up
 * to the 1 that the scaling aimed at. It is far less if the units were poor, or if the start was far away or showed
 * nothing of the function. Derivatives may vanish at a solution, so where they are small the values are compared too.
 */
export class Sizes {
  private readonly lengths: Float64Array;
  private away?: Pick<Point, "f" | "c">;

  constructor(
    private readonly problem: ScaledProblem,
    private readonly point: Point,
  ) {
    this.lengths = lengthsAt(problem, point.x);
  }

  /** 1 for a constant. */
  ofObjective(): number {
    const { problem, point, lengths } = this;
    const { f, g, B } = point;
    const slope = largest(lengths.map((length, j) => length * Math.max(Math.abs(g[j]), largestInRow(B, j, lengths))));
    const isKnown = LATITUDE * slope >= 1 || problem.kind === "lp-or-qp";
    return sizeFrom(slope, isKnown ? 0 : this.valuesAway().f - f) || 1;
  }

  /** 0 for a constant, which is then measured by its bound alone. */
  ofRow(i: number): number {
    const { problem, point, lengths } = this;
    const { start, index, value } = point.A;
    for (let p = start[i]; p < start[i + 1]; p++) if (LATITUDE * Math.abs(value[p]) * lengths[index[p]] >= 1) return 1;
    const change = problem.kind === "nonlinear-constraints" ? this.valuesAway().c[i] - point.c[i] : 0;
    return sizeFrom(largestInRow(point.A, i, lengths), change);
  }

  /** Those of the point itself, if the problem is not defined there. */
  private valuesAway(): Pick<Point, "f" | "c"> {
    const { problem, point, lengths } = this;
    this.away ??= withWorkspace(() => {
      const away = { ...point, x: resident(jostled(point.x, problem.x, lengths)), c: doubles(problem.m) };
      return problem.evaluate(away) ? { f: away.f, c: away.c.slice() } : point;
    });
    return this.away;
  }
}

function sizeFrom(slope: number, change: number): number {
  return Math.min(1, LATITUDE * Math.max(slope, Math.abs(change)));
}

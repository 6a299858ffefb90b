/**
 * Evidence that a stationary point is no minimiser: a direction of negative curvature that keeps to the constraints
 * with multipliers, and crosses none of the *loose* ones, which x touches with no multiplier. The bounds on x and the
 * rows are numbered together, the n bounds first.
 */
import { multiply } from "../../linalg/operations/products.js";
import { nonzeros } from "../../linalg/storage/sparse.js";
import { computeStep } from "../../strategies/compute-step.js";
import { configure } from "../../strategies/configure.js";
import { findStrategy } from "../../strategies/registry.js";
import type { Bounds, Point } from "../problem/point.js";
import { randomVector } from "../problem/random-vector.js";
import type { ScaledProblem } from "../problem/scaled-problem.js";
import { largestShiftNeeded, shifted } from "../problem/shift.js";
import { diagonalOf, largest } from "../problem/vectors.js";
import { lagrangianGradient } from "./optimality.js";

/** A multiplier, a distance to a bound or a rate below this counts as zero, as does curvature below this share of B. */
const NEGLIGIBLE = 1e-6;
/** Stiff enough to hold CG to nearly dependent constraints, yet its rounding stays below negligible curvature. */
const PROBE_MU = 1e-9;
/** The same for every strategy under test, so that all end at the same kind of point. */
const PROBE = configure(findStrategy("reduced-cg"), "curvature probe", { maxIterations: 200 });
/** The question is NP-hard, so each of the three searches tries only so many faces: fewer, the larger the problem. */
const FACES = { least: 32, most: 1000, timesEntries: 1e5 };

/** The directions that no constraint forbids, to first order. */
export interface Cone {
  /** 1 where a multiplier, or an equality, holds x to the constraint. */
  readonly held: Uint8Array;
  /** For a loose constraint the sign of the way inwards, and otherwise 0. */
  readonly inwards: Int8Array;
}

/** The loose constraints that are held too, in ascending order. */
type Face = readonly number[];

export function coneAt(problem: ScaledProblem, point: Point, multipliers: Float64Array): Cone {
  const { n, m } = problem;
  const [held, inwards] = [new Uint8Array(n + m), new Int8Array(n + m)];
  const classify = (first: number, values: Float64Array, forces: Float64Array, { lower, upper }: Bounds): void => {
    for (let k = 0; k < values.length; k++) {
      if (Math.abs(forces[k]) > NEGLIGIBLE || lower[k] === upper[k]) held[first + k] = 1;
      else if (values[k] - lower[k] <= Math.min(NEGLIGIBLE, upper[k] - values[k])) inwards[first + k] = 1;
      else if (upper[k] - values[k] <= NEGLIGIBLE) inwards[first + k] = -1;
    }
  };
  classify(0, point.x, lagrangianGradient(problem, point, multipliers).z, problem.x);
  classify(n, point.c, multipliers, problem.c);
  return { held, inwards };
}

export function mayCurveDown({ B }: Point): boolean {
  return largestShiftNeeded(B) > 0;
}

/**
 * If a direction of negative curvature crosses loose constraints whichever way it is taken, then any that does not
 * can be found on a face that holds one of them. The last search tries them all; two quick ones come before it.
 */
export function negativeCurvature(point: Point, cone: Cone): Float64Array | undefined {
  const { A, B } = point;
  const probe = prober(point, cone);
  if (probe([]).length === 0) return undefined;
  const entries = nonzeros(A) + nonzeros(B) + A.rows;
  const limit = Math.max(FACES.least, Math.min(FACES.timesEntries / entries, FACES.most));

  const search = (roots: Iterable<Face>, branches: (crossed: number[]) => number[][]): Float64Array | undefined => {
    const seen = new Set<string>();
    const from = (face: Face): Float64Array | undefined => {
      if (seen.size >= limit || seen.size === seen.add(face.join()).size) return undefined;
      for (const { direction, crossed } of probe(face)) {
        if (crossed.length === 0) return direction;
        for (const more of branches(crossed)) {
          const found = from([...face, ...more].sort((a, b) => a - b));
          if (found !== undefined || seen.size >= limit) return found;
        }
      }
      return undefined;
    };
    for (const root of roots) {
      const found = from(root);
      if (found !== undefined || seen.size >= limit) return found;
    }
    return undefined;
  };
  const allAtOnce = (crossed: number[]): number[][] => [crossed];
  const oneByOne = (crossed: number[]): number[][] => crossed.map((k) => [k]);
  return search([[]], allAtOnce) ?? search(narrowFaces(point, cone), allAtOnce) ?? search([[]], oneByOne);
}

interface Way {
  readonly direction: Float64Array;
  readonly crossed: number[];
}

/** Both ways along the negative curvature that CG finds on a face, if any. The one that crosses less comes first. */
function prober({ x, A, B }: Point, { held, inwards }: Cone): (face: Face) => Way[] {
  const [n, scale] = [x.length, largest(B.value)];
  const system = {
    A,
    B: shifted(B, NEGLIGIBLE * scale),
    g: randomVector(n),
    multipliers: new Float64Array(A.rows),
    mu: PROBE_MU / scale,
  };
  return (face) => {
    const active = held.slice();
    for (const k of face) active[k] = 1;
    const result = computeStep(PROBE, { ...system, activeX: active.subarray(0, n), activeY: active.subarray(n) });
    if (result.status !== "not-positive-definite" || result.curvature === undefined) return [];
    const { px } = result.curvature.direction;
    const rates = new Float64Array(active.length);
    rates.set(px);
    multiply(A, px, rates.subarray(n));
    const ways = [1, -1].map((sign) => {
      const scale = sign / largest(px);
      const crossed: number[] = [];
      for (let k = 0; k < rates.length; k++) {
        if (active[k] === 0 && scale * rates[k] * inwards[k] < -NEGLIGIBLE) crossed.push(k);
      }
      return { direction: px.map((value) => scale * value), crossed };
    });
    return ways.sort((a, b) => a.crossed.length - b.crossed.length);
  };
}

/** The faces that leave only one or two variables on their loose bounds, where B curves down in those alone. */
function* narrowFaces({ x, B }: Point, { held, inwards }: Cone): Generator<Face> {
  const { start, index, value } = B;
  const loose = Array.from(x.keys()).filter((j) => inwards[j] !== 0);
  for (let i = 0; i < x.length; i++) {
    for (let p = start[i]; p < start[i + 1]; p++) {
      const j = index[p];
      if (held[i] || held[j] || !(inwards[i] || inwards[j]) || inwards[i] * inwards[j] * value[p] > 0) continue;
      const falls = i === j ? value[p] < 0 : value[p] * value[p] > Math.max(0, diagonalOf(B, i) * diagonalOf(B, j));
      if (falls) yield loose.filter((k) => k !== i && k !== j);
    }
  }
}

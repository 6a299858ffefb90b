/**
 * How far each variable can move, by the evidence at the start: its bounds, its curvature and its rows. Each gives a
 * length in that variable, which changes with its unit and with no other: not with a row's, nor with the objective's.
 */
import type { SparseMatrix } from "../../linalg/storage/sparse.js";
import type { Bounds, Point } from "./point.js";
import { diagonalOf, rowTerms, spread } from "./vectors.js";

/** The start in the units of the problem as given. B is the Hessian of the objective alone. */
export type Start = Omit<Point, "f">;
export type RowBounds = Record<keyof Bounds, ArrayLike<number>>;

/** So many rows speak for a tall matrix. */
const SAMPLE = { least: 64, perVariable: 8 };
/** A length is handed on through at most so many rows that have no size of their own. */
const MOST_HANDS = 8;
/** The rows that stop a variable soonest count most, but the very first may be an accident of rounding. */
const ROW_QUANTILE = 0.25;

/** For each variable, in ascending order, up to one length from each kind of evidence. */
export function reachesAt(start: Start, bounds: Bounds, rows: RowBounds): number[][] {
  const { x, c, g, A, B } = start;
  const sizeOf = (i: number): number => Math.max(nearest(c[i], rows.lower[i], rows.upper[i]), rowTerms(A, i, x));
  const sample = spread(A.rows, Math.max(SAMPLE.least, SAMPLE.perVariable * x.length));
  const byRows = lengthsIn(A, sample, sizeOf);
  const reaches = Array.from(x, (xj, j) => {
    const room = Math.max(...[bounds.lower[j], bounds.upper[j]].map((bound) => orZero(Math.abs(bound - xj))));
    const lengths = [room, Math.abs(g[j] / diagonalOf(B, j)), byRows[j]].filter(isLength);
    // A variable is at least as large as its start, which may be small only to keep off a singularity.
    return [...lengths.map((length) => Math.max(length, Math.abs(xj))), Math.abs(xj)].filter(isLength).sort(ascending);
  });
  handOn(reaches, start, sizeOf);
  return reaches;
}

/** A variable with no length takes one from those with which it shares a row, or else the objective. */
function handOn(reaches: number[][], { x, g, A, B }: Start, sizeOf: (i: number) => number): void {
  const offer = (lengthOf: (j: number) => number): boolean => {
    const takers = [...x.keys()].filter((j) => reaches[j].length === 0 && isLength(lengthOf(j)));
    for (const j of takers) reaches[j].push(lengthOf(j));
    return takers.length > 0;
  };
  for (let hand = 0; hand < MOST_HANDS && reaches.some(({ length }) => length === 0); hand++) {
    const known = Float64Array.from(reaches, middleOf);
    const byRows = lengthsIn(A, spread(A.rows, A.rows), (i) => Math.max(sizeOf(i), rowTerms(A, i, known)));
    if (offer((j) => byRows[j])) continue;
    const change = known.reduce((sum, length, j) => sum + length * (Math.abs(g[j]) + rowTerms(B, j, known)), 0);
    if (offer((j) => Math.min(change / Math.abs(g[j]), Math.sqrt(change / Math.abs(diagonalOf(B, j)))))) continue;
    // What is left has no size at all, as in a cone, and only its proportions can be found.
    const first = reaches.findIndex(({ length }) => length === 0);
    reaches[first].push(1);
  }
}

/** For each column, how far that variable alone goes before it changes the nearer of `rows` by their sizes. */
function lengthsIn(A: SparseMatrix, rows: readonly number[], sizeOf: (i: number) => number): number[] {
  const { start, index, value } = A;
  const lengths = Array.from({ length: A.columns }, (): number[] => []);
  for (const i of rows) {
    for (let p = start[i], size = sizeOf(i); p < start[i + 1]; p++) {
      const length = size / Math.abs(value[p]);
      if (isLength(length)) lengths[index[p]].push(length);
    }
  }
  return lengths.map((some) => Float64Array.from(some).sort()[Math.floor(ROW_QUANTILE * some.length)] ?? 0);
}

/** The median of lengths in ascending order, or 0 if there are none. */
export function middleOf(lengths: readonly number[]): number {
  const half = (lengths.length - 1) / 2;
  return lengths.length === 0 ? 0 : Math.sqrt(lengths[Math.floor(half)]) * Math.sqrt(lengths[Math.ceil(half)]);
}

/** The distance to the nearest bound that `value` is not on, or 0. */
function nearest(value: number, lower: number, upper: number): number {
  return orZero(Math.min(Math.abs(value - lower) || Infinity, Math.abs(value - upper) || Infinity));
}

const isLength = (value: number): boolean => value > 0 && value < Infinity;
const orZero = (value: number): number => (isLength(value) ? value : 0);
const ascending = (a: number, b: number): number => a - b;

/** How one instance, or one whole solve, comes to support a claim or to count against it. */

import { idsOf, NO_PAIRING, type Pairing } from "./lineup.js";
import { exactRatio, type Ratio, ratioOn } from "./ratios.js";
import { accurateCells, type Contest, type Cost, cellsOf, type Instance, type RunView, TIME } from "./run-view.js";
import { atLeast, type Comparison } from "./verdict.js";

export type Sides = Pick<Pairing, "full" | "reduced">;

/** One comparison, which supports the claim if the ratio reaches the line, or none if there is no ratio. */
export function reaching<C extends Contest>(subject: C, ratio: Ratio | undefined, line: number): Comparison<C>[] {
  return ratio ? [{ subject, factor: ratio.ratio, interval: ratio, bearing: atLeast(ratio, line) }] : [];
}

/** The same, of two figures that are exact. */
export function compareCounts<C extends Contest>(
  subject: C,
  [larger, smaller]: readonly [number | undefined, number | undefined],
  line: number,
): Comparison<C>[] {
  return reaching(subject, exactRatio(larger, smaller), line);
}

/** The cheapest accurate cell on the full system over the cheapest accurate one on the reduced system. */
export function gainOf(contest: Contest, { full, reduced }: Sides, cost: Cost): Ratio | undefined {
  return ratioOn(contest, full, reduced, cost);
}

/**
 * Whether the gain reaches the line. A failure on the reduced side alone counts against. One on the full side alone
 * says nothing of cost, unless it ran out of a time limit that was itself past the line. An ungraded step is neither
 * a success nor a failure.
 */
export function compareCosts<C extends Contest>(
  subject: C,
  sides: Sides,
  { cost, timeout }: Pick<RunView, "cost" | "timeout">,
  line: number,
): Comparison<C>[] {
  const [full, reduced] = [cellsOf(subject, sides.full), cellsOf(subject, sides.reduced)];
  if (full.length === 0 || reduced.every(({ status }) => status === "ungraded")) return [];
  if (reduced.every(({ status }) => status !== "ok")) {
    return full.some(({ status }) => status === "ok") ? [{ subject, bearing: "against" }] : [];
  }
  if (cost === TIME && full.every(({ status }) => status === "timeout")) {
    const isWithin = accurateCells(subject, sides.reduced, cost).some(
      ({ time_hi_s = NaN }) => line * time_hi_s <= timeout,
    );
    return isWithin ? [{ subject, bearing: "supports" }] : [];
  }
  return reaching(subject, gainOf(subject, sides, cost), line);
}

/** Sets aside the comparisons whose subject fails a claim's structural test. */
export function testableIf<C extends Contest>(
  isTestable: (subject: C) => boolean,
  comparisons: readonly Comparison<C>[],
): Comparison<C>[] {
  return comparisons.map((one) => (isTestable(one.subject) ? one : { subject: one.subject, bearing: "not-testable" }));
}

export const hasFreeSlack = ({ mFree }: Instance): boolean => mFree > 0;

/** The pairings whose two sides met on one of these. Failing that, the first, so that its charts are still drawn. */
export function contested(pairings: readonly Pairing[], contests: readonly Contest[]): Pairing[] {
  const met = pairings.filter(({ full, reduced }) =>
    contests.some((contest) => cellsOf(contest, full).length > 0 && cellsOf(contest, reduced).length > 0),
  );
  return met.length > 0 ? met : [pairings[0] ?? NO_PAIRING];
}

/** A pairing with only those strategies on K that pivot on the slacks first. */
export function slacksFirst(pairing: Pairing): Pairing {
  return { ...pairing, full: idsOf(pairing.members, { form: "full", pivotOrder: "slacks-first" }) };
}

export function factorsOf(comparisons: readonly Comparison[]): number[] {
  return comparisons.flatMap(({ factor }) => factor ?? []);
}

/** The most iterations that CG needs in exact arithmetic: two bounds on K, and one on S. */
export const CG_BOUNDS = new Map<string, (instance: Instance) => number>([
  ["n_f + m_f", ({ nFree, mFree }) => nFree + mFree],
  ["2 n_f + 1", ({ nFree }) => 2 * nFree + 1],
  ["n_f", ({ nFree }) => nFree],
]);

/** Quotients of costs, with their 95% intervals. A count is exact, so its interval is a point. */
import { max, median, min, sum } from "simple-statistics";
import { ratioOfTimes } from "../../harness/timing/ratio.js";
import { groupBy } from "./collections.js";
import { accurateCells, type Cell, type Contest, type Cost } from "./run-view.js";

export interface Ratio {
  readonly ratio: number;
  readonly low: number;
  readonly high: number;
}

/** A whole stored row, since the pairing of two times needs more of it than their intervals. */
type Costs = Omit<Cell, "strategy" | "status">;

/** `larger / smaller`, where two zeros are equal. */
export function quotient(larger: number, smaller: number): number {
  return larger === smaller ? 1 : larger / smaller;
}

/** Nothing if a figure is missing. */
export function exactRatio(numerator: number | undefined, denominator: number | undefined): Ratio | undefined {
  const ratio = quotient(numerator ?? NaN, denominator ?? NaN);
  return Number.isNaN(ratio) ? undefined : { ratio, low: ratio, high: ratio };
}

/** A time that has no interval could be anything. */
export function costRatio(numerator: Costs, denominator: Costs, { column }: Pick<Cost, "column">): Ratio | undefined {
  const point = exactRatio(numerator[column], denominator[column]);
  if (column !== "time_s" || point === undefined || numerator === denominator) return point;
  return ratioOfTimes(numerator, denominator) ?? { ratio: point.ratio, low: 0, high: Infinity };
}

export function scaled({ ratio, low, high }: Ratio, factor: number): Ratio {
  return { ratio: factor * ratio, low: factor * low, high: factor * high };
}

/** The least of some costs over the least of others. Each end of the interval takes whichever is least at that end. */
export function ratioOfLeast<C>(
  numerators: readonly C[],
  denominators: readonly C[],
  ratioOf: (numerator: C, denominator: C) => Ratio | undefined,
): Ratio | undefined {
  const ratios = numerators
    .map((above) => denominators.flatMap((below) => ratioOf(above, below) ?? []))
    .filter((row) => row.length > 0);
  if (ratios.length === 0) return undefined;
  const of = (part: keyof Ratio): number => min(ratios.map((row) => max(row.map((one) => one[part]))));
  return { ratio: of("ratio"), low: of("low"), high: of("high") };
}

/** The cheapest accurate strategy of some over the cheapest accurate one of others. */
export function ratioOn(
  contest: Contest,
  above: readonly string[],
  below: readonly string[],
  cost: Pick<Cost, "column">,
): Ratio | undefined {
  // Rankings and crossovers ask this of every pair on every contest.
  if (above.length === 1 && below.length === 1) {
    const [one, other] = [contest.cells.get(above[0]), contest.cells.get(below[0])];
    return one?.status === "ok" && other?.status === "ok" ? costRatio(one, other, cost) : undefined;
  }
  const [numerators, denominators] = [above, below].map((ids) => accurateCells(contest, ids, cost));
  return ratioOfLeast(numerators, denominators, (one, other) => costRatio(one, other, cost));
}

export const isProper = ({ ratio }: Ratio): boolean => ratio > 0 && ratio < Infinity;

/**
 * The geometric mean, with the same weight for each group. Its interval is of the timings alone: each contest is timed
 * afresh, so the arms add as independent errors do.
 */
export function meanOver<C extends Contest>(
  contests: readonly C[],
  ratioOf: (contest: C) => Ratio | undefined,
): Ratio | undefined {
  const ratios = contests.flatMap((contest) => {
    const ratio = ratioOf(contest);
    return ratio && isProper(ratio) ? [{ ...ratio, group: contest.group }] : [];
  });
  if (ratios.length === 0) return undefined;
  const groups = [...groupBy(ratios, ({ group }) => group).values()];
  const terms = (of: (ratio: Ratio) => number): number[] =>
    groups.flatMap((group) => group.map((ratio) => Math.log(of(ratio)) / (group.length * groups.length)));
  const arm = (of: (ratio: Ratio) => number): number =>
    Math.exp(Math.sqrt(terms(of).reduce((total, term) => total + term * term, 0)));
  const ratio = Math.exp(sum(terms((each) => each.ratio)));
  return {
    ratio,
    low: ratio / arm((each) => each.ratio / each.low),
    high: ratio * arm((each) => each.high / each.ratio),
  };
}

/** One strategy's mean cost over another's, where both are accurate. */
export function meanRatio(contests: readonly Contest[], one: string, other: string, cost: Cost): Ratio | undefined {
  return meanOver(contests, (contest) => ratioOn(contest, [one], [other], cost));
}

/** Whether the two costs cannot be told apart. */
export function isTie({ low, high }: Ratio): boolean {
  return low <= 1 && high >= 1;
}

/** One interval in twenty misses, so a search through many would always find a lead. A lead must clear this factor. */
export const CLEAR_LEAD = 1.05;

/** Whether the numerator is clearly the cheaper. */
export function isClearlyAhead({ high }: Ratio): boolean {
  return high * CLEAR_LEAD < 1;
}

/** The middle value, by order alone, so that infinite factors do no harm. */
export function middle(values: readonly number[]): number | undefined {
  if (values.length === 0) return undefined;
  const value = median([...values]);
  return Number.isNaN(value) ? Infinity : value;
}

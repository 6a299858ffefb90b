/** Quotients of costs, with their 95% intervals. A count is exact, so its interval is a point. */
import { max, median, min } from "simple-statistics";
import { type Ratio, ratioOfTimes } from "../../harness/timing/ratio.js";
import { type Cell, type Cost, TIME } from "./run-view.js";

export type { Ratio };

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
export function costRatio(numerator: Costs, denominator: Costs, cost: Cost): Ratio | undefined {
  const point = exactRatio(numerator[cost.column], denominator[cost.column]);
  if (cost !== TIME || point === undefined) return point;
  return ratioOfTimes(numerator, denominator) ?? { ratio: point.ratio, low: 0, high: Infinity };
}

/** The least of some costs over the least of others. Each end of the interval takes whichever is least at that end. */
export function ratioOfLeast(
  numerators: readonly Costs[],
  denominators: readonly Costs[],
  cost: Cost,
): Ratio | undefined {
  const ratios = numerators
    .map((above) => denominators.flatMap((below) => costRatio(above, below, cost) ?? []))
    .filter((row) => row.length > 0);
  if (ratios.length === 0) return undefined;
  const of = (part: keyof Ratio): number => min(ratios.map((row) => max(row.map((one) => one[part]))));
  return { ratio: of("ratio"), low: of("low"), high: of("high") };
}

/** Whether the two costs cannot be told apart. */
export function isTie({ low, high }: Ratio): boolean {
  return low <= 1 && high >= 1;
}

/** The middle value, by order alone, so that infinite factors do no harm. */
export function middle(values: readonly number[]): number | undefined {
  if (values.length === 0) return undefined;
  const value = median([...values]);
  return Number.isNaN(value) ? Infinity : value;
}

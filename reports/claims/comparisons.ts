/** What the claims share: making comparisons, and putting them into a sentence and a table. */
import { max, median, min } from "simple-statistics";
import { groupBy, leastBy } from "../collections.js";
import type { Table } from "../finding.js";
import { type Cost, cellsOf, cheapestAccurate, type Instance } from "../run-view.js";
import { describeInstance } from "../sweeps.js";
import { type Comparison, supporters } from "../verdict.js";
import { count, paragraph, plural, times } from "../wording.js";

export type InstanceComparison = Comparison<Instance>;

/** `larger / smaller`, where two zeros are equal. */
export function quotient(larger: number, smaller: number): number {
  return larger === smaller ? 1 : larger / smaller;
}

/** One comparison, which supports the claim at a factor of `least` or more, or none if a figure is missing. */
export function compare(
  subject: Instance,
  [larger, smaller]: readonly [number | undefined, number | undefined],
  least: number,
): InstanceComparison[] {
  if (larger === undefined || smaller === undefined) return [];
  const factor = quotient(larger, smaller);
  return Number.isNaN(factor) ? [] : [{ subject, factor, supports: factor >= least }];
}

export interface Sides {
  readonly full: readonly string[];
  readonly reduced: readonly string[];
}

/**
 * The cheapest accurate cell on the full system over the cheapest accurate one on the reduced system. A failure on
 * the full side alone proves nothing about cost and gives no comparison; one on the reduced side alone counts against.
 */
export function compareCosts(instance: Instance, sides: Sides, { column }: Cost, least: number): InstanceComparison[] {
  const full = cheapestAccurate(instance, sides.full, column);
  const tried = cellsOf(instance, sides.reduced);
  if (!full || tried.length === 0) return [];
  if (tried.every((cell) => cell.status !== "ok")) return [{ subject: instance, supports: false }];
  return compare(instance, [full[column], cheapestAccurate(instance, sides.reduced, column)?.[column]], least);
}

export function factorsOf(comparisons: readonly Comparison[]): number[] {
  return comparisons.flatMap(({ factor }) => factor ?? []);
}

/** The middle value, by order alone, so that infinite factors do no harm. */
export function middle(values: readonly number[]): number | undefined {
  if (values.length === 0) return undefined;
  const value = median([...values]);
  return Number.isNaN(value) ? Infinity : value;
}

/** "… 3× … at the median, from … to …." `phrase` is given the median factor. */
export function spread(
  comparisons: readonly InstanceComparison[],
  phrase: (factor: string) => string,
): string | undefined {
  const measured = comparisons.filter(({ factor }) => factor !== undefined);
  const least = leastBy(measured, ({ factor = 0 }) => factor);
  const most = leastBy(measured, ({ factor = 0 }) => (factor < Infinity ? -factor : Infinity));
  const infinite = measured.filter(({ factor }) => factor === Infinity).length;
  if (!least || !most) return undefined;
  const at = ({ factor, subject }: InstanceComparison): string => `${times(factor)} (${describeInstance(subject)})`;
  const typical = phrase(times(middle(factorsOf(measured))));
  return paragraph(
    least === most ? `${typical}.` : `${typical} at the median, from ${at(least)} to ${at(most)}.`,
    infinite > 0 && `On ${plural(infinite, "instance")} the factor is infinite, since its divisor is exactly zero.`,
  );
}

/** The spread, and how many instances support the claim. */
export function summarise(comparisons: readonly InstanceComparison[], phrase: (factor: string) => string): string {
  const failures = comparisons.length - factorsOf(comparisons).length;
  return paragraph(
    spread(comparisons, phrase),
    `Supported on ${count(supporters(comparisons))} of ${plural(comparisons.length, "instance")}.`,
    failures > 0 && `On ${count(failures)}, counted against, the reduced side gave no accurate step.`,
  );
}

/** The sentence of a claim that the run cannot test. */
export function needs(what: string): string {
  return `This needs ${what}.`;
}

export function familyTable(caption: string, comparisons: readonly Comparison[]): Table {
  const rows = [...groupBy(comparisons, ({ subject }) => subject.group)].map(([group, family]) => {
    const factors = factorsOf(family);
    const spread =
      factors.length > 0 ? [min(factors), middle(factors), max(factors)] : [undefined, undefined, undefined];
    return [group, count(family.length), count(supporters(family)), ...spread.map(times)];
  });
  return { caption, columns: ["family", "instances", "supporting", "least", "median", "most"], textColumns: [0], rows };
}

/** Numbers and lists as the report writes them, whatever the locale. */
import type { Ratio } from "../analysis/ratios.js";

export const ABSENT = "–";
const LIST = new Intl.ListFormat("en-GB");
const WHOLE = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 });
const TWO_DIGITS = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 2 });
const THREE_DIGITS = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 3 });

/** Three significant digits, with an exponent where plain digits would be hard to read. */
export function figure(value: number | undefined): string {
  if (value === undefined || Number.isNaN(value)) return ABSENT;
  if (!Number.isFinite(value)) return value > 0 ? "∞" : "-∞";
  const rounded = Number(value.toPrecision(3));
  const size = Math.abs(rounded);
  if (size !== 0 && (size < 0.01 || size >= 1e5)) return rounded.toExponential().replace("e+", "e");
  return THREE_DIGITS.format(rounded);
}

/** The same with its trailing zeros, for a column of ratios. */
export function threeDigits(value: number | undefined): string {
  return value !== undefined && value >= 0.01 && value < 100 ? value.toPrecision(3) : figure(value);
}

/** Always with an exponent, for a column whose values span many decades. */
export function scientific(value: number | undefined): string {
  return value && Number.isFinite(value) ? value.toExponential(2).replace("e+", "e") : figure(value);
}

export function count(value: number | undefined): string {
  return value === undefined || Number.isNaN(value) ? ABSENT : WHOLE.format(value);
}

export function percent(share: number | undefined): string {
  return share === undefined ? ABSENT : `${TWO_DIGITS.format(100 * share)}%`;
}

export function times(factor: number | undefined): string {
  return Number.isFinite(factor) ? `${figure(factor)}×` : figure(factor);
}

/** The ends of an interval. */
export function span({ low, high }: { readonly low: number; readonly high: number }): string {
  return `${figure(low)} to ${figure(high)}`;
}

/** "1.5× (1.4 to 1.6)". An exact ratio has no interval. */
export function withInterval(ratio: Ratio): string {
  return ratio.low < ratio.high ? `${times(ratio.ratio)} (${span(ratio)})` : times(ratio.ratio);
}

export function plural(number: number, noun: string): string {
  return `${count(number)} ${noun}${number === 1 ? "" : "s"}`;
}

export function list(items: readonly string[]): string {
  return LIST.format(items);
}

/** A long list is cut short. */
export function shortList(items: readonly string[], most = 4): string {
  return list(items.length > most + 1 ? [...items.slice(0, most), `${count(items.length - most)} more`] : items);
}

/** Joins the sentences that are there. */
export function paragraph(...sentences: (string | false | undefined)[]): string {
  return sentences.filter(Boolean).join(" ");
}

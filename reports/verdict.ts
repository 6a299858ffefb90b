/** From comparisons on single instances to one verdict. Every claim goes through the same rule. */
import { distinct, groupBy } from "./collections.js";
import { count, figure, list, paragraph, percent } from "./wording.js";

/** The least factor that counts as "considerably more". */
export const CONSIDERABLY = 2;
/** The least factor that counts as "more". Anything closer is a tie. */
export const MORE = 1.2;

export const VERDICT_RULE =
  "Claims 1 to 8 are the note's; 9 and 10 check them. Each is tested on every instance that can test it, by the rule " +
  "printed under it. It holds on a family if at least nine instances in ten support it, and does not hold there if " +
  "at most one in ten does. Where the families differ, or lie in between, the verdict names them. It gives a bound " +
  "on m/n or on the share of active slacks only if the claim holds within that bound and does not hold beyond it. " +
  "Claims 1, 2, 4, 7 and 10 are about structure, so they count instances that differ only in μ once, at the μ " +
  "nearest 1e-3.";

/** What a comparison was made on: an instance, or a problem. */
export interface Subject {
  readonly group: string;
  readonly ratio: number;
  readonly activeShare?: number;
}

export interface Comparison<S extends Subject = Subject> {
  readonly subject: S;
  /** The claim's quotient. Absent where the reduced side failed, which counts against the claim. */
  readonly factor?: number;
  readonly supports: boolean;
}

export const VERDICTS = {
  holds: "holds",
  "holds-only": "holds only",
  "does-not-hold": "does not hold",
  "not-measured": "not measured in this run",
} as const;

export interface Verdict {
  readonly kind: keyof typeof VERDICTS;
  /** The words of its kind, and after "holds only", where. */
  readonly text: string;
  /** "9 of 10", over all families. */
  readonly support: string;
}

export function judge(comparisons: readonly Comparison[]): Verdict {
  if (comparisons.length === 0) return { kind: "not-measured", text: VERDICTS["not-measured"], support: "" };
  const support = `${count(supporters(comparisons))} of ${count(comparisons.length)}`;
  const families = [...groupBy(comparisons, ({ subject }) => subject.group).values()];
  const kind = families.every(holds) ? "holds" : families.every(fails) ? "does-not-hold" : "holds-only";
  return { kind, text: paragraph(VERDICTS[kind], kind === "holds-only" && whereItHolds(families)), support };
}

export function supporters(comparisons: readonly Comparison[]): number {
  return comparisons.filter((comparison) => comparison.supports).length;
}

type Family = readonly Comparison[];

// Both are true of no comparisons at all.
const holds = (family: Family): boolean => 10 * supporters(family) >= 9 * family.length;
const fails = (family: Family): boolean => 10 * supporters(family) <= family.length;
const nameOf = ([{ subject }]: Family): string => subject.group;

function whereItHolds(families: readonly Family[]): string {
  const [whole, failing] = [families.filter(holds), families.filter(fails)];
  const partial = families.filter((family) => !holds(family) && !fails(family));
  const onWhole = `on ${list(whole.map(nameOf))}`;
  if (partial.length === 0) return onWhole;

  const everywhere = dividingBound(families);
  if (everywhere) return `where ${everywhere}`;
  const elsewhere = dividingBound([...whole, ...partial]);
  if (elsewhere) return `where ${elsewhere}, and not on ${list(failing.map(nameOf))}`;

  const parts = partial.map((family) => {
    const bound = dividingBound([family]);
    return `${nameOf(family)} (${bound ? `where ${bound}` : `${supporters(family)} of ${family.length}`})`;
  });
  return whole.length > 0 ? `${onWhole}, and in part on ${list(parts)}` : `in part, on ${list(parts)}`;
}

interface Bound {
  readonly text: string;
  admits(comparison: Comparison): boolean;
}

/** A bound within which the claim holds on each family, and beyond which it fails on each. */
function dividingBound(families: readonly Family[]): string | undefined {
  const divides = ({ admits }: Bound): boolean =>
    families.every((family) => holds(family.filter(admits)) && fails(family.filter((one) => !admits(one))));
  return boundsOn(families.flat()).find(divides)?.text;
}

/** Bounds at the values that supporting instances really have. Of each kind, the widest comes first. */
function boundsOn(comparisons: readonly Comparison[]): Bound[] {
  const subjects = comparisons.filter(({ supports }) => supports).map(({ subject }) => subject);
  const twoDigits = (value: number): number => Number(value.toPrecision(2));
  const ascending = (values: number[]): number[] => distinct(values.map(twoDigits)).sort((a, b) => a - b);
  const ratios = ascending(subjects.map(({ ratio }) => ratio));
  const shares = ascending(subjects.flatMap(({ activeShare }) => activeShare ?? []));
  return [
    ...ratios.map(
      (least): Bound => ({
        text: `m/n ≥ ${figure(least)}`,
        admits: ({ subject }) => twoDigits(subject.ratio) >= least,
      }),
    ),
    ...ratios.toReversed().map(
      (most): Bound => ({
        text: `m/n ≤ ${figure(most)}`,
        admits: ({ subject }) => twoDigits(subject.ratio) <= most,
      }),
    ),
    ...shares.toReversed().map(
      (most): Bound => ({
        text: `at most ${percent(most)} of the slacks are active`,
        admits: ({ subject }) => twoDigits(subject.activeShare ?? 1) <= most,
      }),
    ),
  ];
}

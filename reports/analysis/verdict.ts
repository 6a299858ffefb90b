/** From comparisons on single instances to one verdict. Every claim goes through the same rule. */

import { count, figure, list, paragraph, percent, plural } from "../words/numbers.js";
import { distinct, groupBy } from "./collections.js";
import type { Ratio } from "./ratios.js";

/** The least factor that counts as "considerably more". */
export const CONSIDERABLY = 2;
/** The least factor that counts as "more". */
export const MORE = 1.2;

export const VERDICT_RULE =
  "Claims 1 to 8 are the note's, and the others check them. Only built-in strategies and other people's libraries " +
  "take part, and the two forms are always compared under the same ordering, refinement, reuse and preconditioner. " +
  "Each distinct matrix counts once, and so does each group: a generated family, or a problem with its relatives. " +
  "An instance is not testable if its structure leaves the claim no room to show. It is inconclusive if the 95% " +
  "interval of its ratio of times straddles the claim's line. Neither kind has any say. A claim holds on a group if " +
  "nine in ten of the other instances support it, and does not hold there if at most one in ten does. The same " +
  "shares of the groups give the verdict. A headline factor is the median of the groups' medians.";

/** What a comparison was made on: a Newton system, or a whole solve. */
export interface Subject {
  readonly group: string;
  readonly ratio: number;
  readonly activeShare?: number;
}

export type Bearing = "supports" | "against" | "inconclusive" | "not-testable";

export interface Comparison<S extends Subject = Subject> {
  readonly subject: S;
  /** The claim's quotient. Absent where one side gave no answer, or the claim is not testable. */
  readonly factor?: number;
  readonly bearing: Bearing;
}

/** The bearing of the claim that a ratio reaches the line. */
export function atLeast({ low, high }: Ratio, line: number): Bearing {
  return low >= line ? "supports" : high < line ? "against" : "inconclusive";
}

/** The bearing of the claim that it stays under the line. */
export function under({ low, high }: Ratio, line: number): Bearing {
  return high < line ? "supports" : low >= line ? "against" : "inconclusive";
}

export const VERDICTS = {
  holds: "holds",
  "holds-only": "holds only",
  "does-not-hold": "does not hold",
  inconclusive: "inconclusive",
  "not-testable": "not testable in this run",
  "not-measured": "not measured in this run",
} as const;

export interface Verdict {
  readonly kind: keyof typeof VERDICTS;
  /** The words of its kind, and then where it holds or what the exceptions are. */
  readonly text: string;
  /** "9 of 10, and 2 inconclusive", over all groups. */
  readonly support: string;
}

export function isTested({ kind }: Verdict): boolean {
  return kind !== "not-measured" && kind !== "not-testable";
}

export function tally(comparisons: readonly Comparison[], bearing: Bearing): number {
  return comparisons.filter((comparison) => comparison.bearing === bearing).length;
}

export function judge(comparisons: readonly Comparison[]): Verdict {
  const decided = comparisons.filter(({ bearing }) => bearing === "supports" || bearing === "against");
  const unsure = tally(comparisons, "inconclusive");
  const support = [
    ...(decided.length > 0 ? [`${count(tally(decided, "supports"))} of ${count(decided.length)}`] : []),
    ...(unsure > 0 ? [`${count(unsure)} inconclusive`] : []),
  ].join(", and ");
  // Without this, "holds only on one group" would read as a failure on all the others.
  const open = [...groupBy(comparisons, ({ subject }) => subject.group).values()].filter(
    (group) => tally(group, "inconclusive") > 0 && !group.some((one) => decided.includes(one)),
  ).length;
  const caveat = decided.length > 0 && open > 0 && `(inconclusive on ${plural(open, "more group")})`;
  const verdict = (kind: Verdict["kind"], rest?: string | false): Verdict => ({
    kind,
    text: paragraph(VERDICTS[kind], rest, caveat),
    support,
  });
  if (unsure > 0 && decided.length === 0) return verdict("inconclusive");
  if (decided.length === 0) return verdict(comparisons.length > 0 ? "not-testable" : "not-measured");

  const families = [...groupBy(decided, ({ subject }) => subject.group).values()];
  for (const [kind, agrees] of [["holds", holds] as const, ["does-not-hold", fails] as const]) {
    const exceptions = families.filter((family) => !agrees(family));
    if (10 * exceptions.length > families.length) continue;
    return verdict(kind, exceptions.length > 0 && `except on ${namesOf(exceptions)}`);
  }
  return verdict("holds-only", whereItHolds(families));
}

type Family = readonly Comparison[];

const supports = ({ bearing }: Comparison): boolean => bearing === "supports";
// Both are true of no comparisons at all.
const holds = (family: Family): boolean => 10 * tally(family, "supports") >= 9 * family.length;
const fails = (family: Family): boolean => 10 * tally(family, "supports") <= family.length;
const nameOf = ([{ subject }]: Family): string => subject.group;
const namesOf = (families: readonly Family[]): string => list(families.map(nameOf));

/** Past this many groups a verdict counts them, and leaves their names to its table. */
const MOST_NAMES = 7;

function whereItHolds(families: readonly Family[]): string {
  const [whole, failing] = [families.filter(holds), families.filter(fails)];
  const partial = families.filter((family) => !holds(family) && !fails(family));
  const everywhere = partial.length > 0 && dividingBound(families);
  if (everywhere) return `where ${everywhere}`;
  if (families.length > MOST_NAMES) {
    if (whole.length === 0) return `in part, on ${count(partial.length)} of ${count(families.length)} groups`;
    const inPart = partial.length > 0 ? `, and in part on ${count(partial.length)}` : "";
    return `on ${count(whole.length)} of ${count(families.length)} groups${inPart}`;
  }

  const onWhole = `on ${namesOf(whole)}`;
  if (partial.length === 0) return onWhole;
  const elsewhere = dividingBound([...whole, ...partial]);
  if (elsewhere) return `where ${elsewhere}, and not on ${namesOf(failing)}`;

  const parts = partial.map((family) => {
    const bound = dividingBound([family]);
    return `${nameOf(family)} (${bound ? `where ${bound}` : `${tally(family, "supports")} of ${family.length}`})`;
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
  const subjects = comparisons.filter(supports).map(({ subject }) => subject);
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

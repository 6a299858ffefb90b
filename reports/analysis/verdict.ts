/** From comparisons on single instances to one verdict. Every claim goes through the same rule. */

import { distinct, groupBy } from "./collections.js";
import type { Ratio } from "./ratios.js";

/** The least factor that counts as "considerably more". */
export const CONSIDERABLY = 2;
/** The least factor that counts as "more". */
export const MORE = 1.2;

/** What a comparison was made on: a Newton system, or a whole solve. */
export interface Subject {
  readonly group: string;
  readonly ratio: number;
  readonly activeShare?: number;
}

/** How one comparison bears on a claim. */
export type Bearing = "supports" | "against" | "inconclusive" | "not-testable";

export interface Comparison<S extends Subject = Subject> {
  readonly subject: S;
  /** The claim's quotient. Absent where one side gave no answer, or the claim is not testable. */
  readonly factor?: number;
  /** The 95% interval of a quotient of times. */
  readonly interval?: Pick<Ratio, "low" | "high">;
  readonly bearing: Bearing;
}

/** The bearing on the claim that a ratio reaches the line. */
export function atLeast({ low, high }: Ratio, line: number): Bearing {
  return low >= line ? "supports" : high < line ? "against" : "inconclusive";
}

/** The bearing on the claim that it stays under the line. */
export function under({ low, high }: Ratio, line: number): Bearing {
  return high < line ? "supports" : low >= line ? "against" : "inconclusive";
}

/** A claim holds within it, and fails beyond it. */
export interface Bound {
  readonly on: "ratio" | "activeShare";
  readonly side: "least" | "most";
  readonly value: number;
}

export interface GroupVerdict {
  readonly group: string;
  readonly kind: "holds" | "in part" | "fails" | "inconclusive";
  /** Of a group on which the claim holds in part. */
  readonly bound?: Bound;
}

export interface Verdict {
  readonly kind: "holds" | "holds-only" | "does-not-hold" | "inconclusive" | "not-testable" | "not-measured";
  /** Those on which the claim is testable. */
  readonly groups: readonly GroupVerdict[];
  /** One that divides every group alike. */
  readonly bound?: Bound;
  /** How many comparisons had each bearing. */
  readonly tallies: Readonly<Record<Exclude<Bearing, "not-testable">, number>>;
}

export function isTested({ kind }: Pick<Verdict, "kind">): boolean {
  return kind !== "not-measured" && kind !== "not-testable";
}

export function tally(comparisons: readonly Comparison[], bearing: Bearing): number {
  return comparisons.filter((comparison) => comparison.bearing === bearing).length;
}

/** The comparisons of one group that support the claim or count against it. */
type Decided = readonly Comparison[];

// Both are true of no comparisons at all.
const holds = (decided: Decided): boolean => 10 * tally(decided, "supports") >= 9 * decided.length;
const fails = (decided: Decided): boolean => 10 * tally(decided, "supports") <= decided.length;

export function judge(comparisons: readonly Comparison[]): Verdict {
  const testable = comparisons.filter(({ bearing }) => bearing !== "not-testable");
  const byGroup = [...groupBy(testable, ({ subject }) => subject.group)].map(([group, own]) => ({
    group,
    decided: own.filter(({ bearing }) => bearing !== "inconclusive"),
  }));
  const groups = byGroup.map(({ group, decided }): GroupVerdict => {
    if (decided.length === 0) return { group, kind: "inconclusive" };
    if (holds(decided) || fails(decided)) return { group, kind: holds(decided) ? "holds" : "fails" };
    return { group, kind: "in part", bound: dividingBound([decided]) };
  });
  const [supports, against, inconclusive] = (["supports", "against", "inconclusive"] as const).map((bearing) =>
    tally(testable, bearing),
  );
  const verdict = (kind: Verdict["kind"], bound?: Bound): Verdict => ({
    kind,
    groups,
    bound,
    tallies: { supports, against, inconclusive },
  });

  const settled = byGroup.map(({ decided }) => decided).filter(({ length }) => length > 0);
  if (testable.length === 0) return verdict(comparisons.length > 0 ? "not-testable" : "not-measured");
  if (settled.length === 0) return verdict("inconclusive");
  if (10 * settled.filter(holds).length >= 9 * settled.length) return verdict("holds");
  if (10 * settled.filter(fails).length >= 9 * settled.length) return verdict("does-not-hold");
  return verdict("holds-only", groups.some(({ kind }) => kind === "in part") ? dividingBound(settled) : undefined);
}

const twoDigits = (value: number): number => Number(value.toPrecision(2));

/** Of the bounds at values that supporting instances really have, the widest of the first kind that divides them. */
function dividingBound(groups: readonly Decided[]): Bound | undefined {
  const subjects = groups.flat().flatMap(({ subject, bearing }) => (bearing === "supports" ? subject : []));
  const boundsOn = (on: Bound["on"], side: Bound["side"]): Bound[] =>
    distinct(subjects.flatMap((subject) => subject[on] ?? []).map(twoDigits))
      .sort((a, b) => (side === "least" ? a - b : b - a))
      .map((value) => ({ on, side, value }));
  const divides = ({ on, side, value }: Bound): boolean => {
    const admits = ({ subject }: Comparison): boolean =>
      side === "least" ? twoDigits(subject[on] ?? 1) >= value : twoDigits(subject[on] ?? 1) <= value;
    return groups.every((group) => holds(group.filter(admits)) && fails(group.filter((one) => !admits(one))));
  };
  return [...boundsOn("ratio", "least"), ...boundsOn("ratio", "most"), ...boundsOn("activeShare", "most")].find(
    divides,
  );
}

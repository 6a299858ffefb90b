/** From comparisons on single instances to one verdict. Every claim goes through the same rule. */
import { distinct, groupBy, leastBy } from "./collections.js";
import { figure, list, percent } from "./wording.js";

/** The least factor that counts as "considerably more". */
export const CONSIDERABLY = 2;
/** The least factor that counts as "more". Anything closer is a tie. */
export const MORE = 1.2;

export const VERDICT_RULE =
  "Claims 1 to 8 are the note's; 9 and 10 check them. " +
  "Each claim is tested on every instance that can test it, by the rule printed under it. A claim holds when, in " +
  "each family, at least nine instances in ten support it. It does not hold when, in each family, at most one in " +
  "ten does. Otherwise it holds only where the report says: the bound on m/n or on the share of active slacks, the " +
  "list of families, or both, within which it holds and which takes in most of the supporting instances. " +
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

export interface Verdict {
  readonly kind: "holds" | "holds-only" | "does-not-hold" | "not-measured";
  readonly text: string;
}

export function judge(comparisons: readonly Comparison[]): Verdict {
  if (comparisons.length === 0) return { kind: "not-measured", text: "not measured in this run" };
  const families = byFamily(comparisons);
  if (families.every(nineInTen)) return { kind: "holds", text: "holds" };
  if (families.every((family) => 10 * supporters(family) <= family.length)) {
    return { kind: "does-not-hold", text: "does not hold" };
  }
  const total = supporters(comparisons);
  const regions = boundsOn(comparisons).map((bound) => regionWithin(bound, comparisons));
  const best = leastBy(regions, (region) => -region.score);
  const where =
    best && 2 * best.covered >= total
      ? best.text
      : `in ${total} of ${comparisons.length} cases, which no simple condition singles out`;
  return { kind: "holds-only", text: `holds only ${where}` };
}

export function supporters(comparisons: readonly Comparison[]): number {
  return comparisons.filter((comparison) => comparison.supports).length;
}

function nineInTen(family: readonly Comparison[]): boolean {
  return 10 * supporters(family) >= 9 * family.length;
}

function byFamily(comparisons: readonly Comparison[]): Comparison[][] {
  return [...groupBy(comparisons, ({ subject }) => subject.group).values()];
}

interface Bound {
  readonly text?: string;
  admits(subject: Subject): boolean;
}

/** No bound, then bounds at the values that supporting instances really have, the tightest first. */
function boundsOn(comparisons: readonly Comparison[]): Bound[] {
  const subjects = comparisons.filter(({ supports }) => supports).map(({ subject }) => subject);
  const twoDigits = (value: number): number => Number(value.toPrecision(2));
  const ratios = distinct(subjects.map(({ ratio }) => twoDigits(ratio))).sort((a, b) => a - b);
  const shares = distinct(subjects.flatMap(({ activeShare }) => activeShare ?? []).map(twoDigits));
  const bounds: Bound[] = [
    ...ratios.toReversed().map((least) => ({
      text: `m/n ≥ ${figure(least)}`,
      admits: ({ ratio }: Subject) => twoDigits(ratio) >= least,
    })),
    ...shares
      .sort((a, b) => a - b)
      .map((most) => ({
        text: `at most ${percent(most)} of the slacks are active`,
        admits: ({ activeShare = 1 }: Subject) => twoDigits(activeShare) <= most,
      })),
    ...ratios.map((most) => ({
      text: `m/n ≤ ${figure(most)}`,
      admits: ({ ratio }: Subject) => twoDigits(ratio) <= most,
    })),
  ];
  return [{ admits: () => true }, ...bounds];
}

/** A condition in two parts must take in a quarter more instances than one in a single part to be preferred. */
const TWO_PART_DISCOUNT = 0.8;

/** The families on which the claim holds within a bound. */
function regionWithin(bound: Bound, all: readonly Comparison[]): { text: string; covered: number; score: number } {
  const families = byFamily(all.filter(({ subject }) => bound.admits(subject)));
  const holding = families.filter(nineInTen);
  const failing = families.filter((family) => !nineInTen(family));
  const names = (some: Comparison[][]): string => list(some.map(([{ subject }]) => subject.group));
  const parts = bound.text ? [`where ${bound.text}`] : [];
  if (failing.length > 0) {
    const asException = bound.text && failing.length < holding.length;
    parts.push(asException ? `except on ${names(failing)}` : `on ${names(holding)}`);
  }
  const covered = supporters(holding.flat());
  return { text: parts.join(", "), covered, score: parts.length > 1 ? TWO_PART_DISCOUNT * covered : covered };
}

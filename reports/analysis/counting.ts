/** Each distinct matrix counts once, and each group once. */
import { max, min } from "simple-statistics";
import { seededRandom } from "../../problems/random.js";
import { distinct, groupBy } from "./collections.js";
import { factorsOf } from "./comparisons.js";
import { middle } from "./ratios.js";
import type { Contest, Instance } from "./run-view.js";
import type { Comparison } from "./verdict.js";

type Subject = Contest & Partial<Omit<Instance, keyof Contest>>;

/**
 * Subjects that share one of these are the same. A generated system is the same at another μ. So is a recorded one
 * that has the sizes of another from the same problem, whichever mode or file it came from.
 */
function identitiesOf(subject: Subject): string[] {
  const { id, group, setting, variation, generated, problem, seed, n, m, nFree, mActive, fingerprint } = subject;
  const source = generated
    ? [group, seed, { ...setting, mu: undefined }]
    : problem
      ? [problem.name, problem.seed, problem.parameters]
      : [id];
  return [JSON.stringify([source, variation, n, m, nFree, mActive]), ...(fingerprint ? [fingerprint] : [])];
}

/** How far μ is from the families' usual 1e-3, in decades. */
export function oddityOfMu({ mu }: Pick<Instance, "mu">): number {
  return Math.abs(Math.log10(mu) + 3);
}

/** Of repeats, the one nearest the usual μ. The further sizes of a preset's problem are there for the charts alone. */
export function countedOnce<C extends Subject>(comparisons: readonly Comparison<C>[]): Comparison<C>[] {
  const oddity = ({ subject: { mu } }: Comparison<C>): number => (mu ? oddityOfMu({ mu }) : 0);
  const seen = new Set<string>();
  const repeats = new Set<Comparison<C>>();
  const eligible = comparisons.filter(({ subject: { problem } }) => problem?.role !== "variant" || problem.hessian);
  for (const comparison of eligible.toSorted((a, b) => oddity(a) - oddity(b))) {
    const identities = identitiesOf(comparison.subject);
    if (identities.some((identity) => seen.has(identity))) repeats.add(comparison);
    for (const identity of identities) seen.add(identity);
  }
  return eligible.filter((comparison) => !repeats.has(comparison));
}

/** With fewer groups than this, a bootstrap has too little to draw from, and their range is given. */
const FEWEST_TO_RESAMPLE = 5;
const RESAMPLES = 2000;

export interface Headline {
  /** The median of the groups' medians. */
  readonly factor: number;
  readonly groups: number;
  /** The 95% percentile bootstrap interval over groups, or their range. */
  readonly low: number;
  readonly high: number;
  readonly withoutOne?: Span;
}

/** What a headline's `low` and `high` are. One group has neither. */
export function spreadOf({ groups }: Headline): "95% interval" | "range" | undefined {
  if (groups === 1) return undefined;
  return groups < FEWEST_TO_RESAMPLE ? "range" : "95% interval";
}

export interface Span {
  readonly low: number;
  readonly high: number;
}

/** The least and the most that a statistic becomes when one group is left out. It takes three groups to tell. */
export function withoutOne<Group>(
  groups: readonly Group[],
  statistic: (rest: Group[]) => number | undefined,
): Span | undefined {
  const values = groups.flatMap((_, k) => statistic(groups.toSpliced(k, 1)) ?? []);
  return values.length > 2 ? { low: min(values), high: max(values) } : undefined;
}

/** A group's variations, such as another share of active slacks, count only if it has nothing else. */
export function headlineOf(comparisons: readonly Comparison<Contest>[]): Headline | undefined {
  const measured = comparisons.filter(({ factor }) => factor !== undefined);
  const medians = [...groupBy(measured, ({ subject }) => subject.group).values()].flatMap((group) => {
    const usual = group.filter(({ subject }) => subject.variation === undefined);
    return middle(factorsOf(usual.length > 0 ? usual : group)) ?? [];
  });
  const factor = middle(medians);
  if (factor === undefined) return undefined;
  const [low, high] = medians.length < FEWEST_TO_RESAMPLE ? [min(medians), max(medians)] : bootstrap(medians);
  return { factor, groups: medians.length, low, high, withoutOne: withoutOne(medians, middle) };
}

/** The same of any figure, over the contests that have it. */
export function headlineOver<C extends Contest>(
  contests: readonly C[],
  figureOf: (contest: C) => number | undefined,
): Headline | undefined {
  const comparisons = contests.map((subject) => ({ subject, factor: figureOf(subject), bearing: "supports" as const }));
  return headlineOf(comparisons.filter(({ factor }) => Number.isFinite(factor)));
}

export function groupsOf(contests: readonly Contest[]): string[] {
  return distinct(contests.map(({ group }) => group));
}

/** The contests that `countedOnce` would keep. */
export function eachOnce<C extends Subject>(contests: readonly C[]): C[] {
  return countedOnce(contests.map((subject) => ({ subject, bearing: "supports" }))).map(({ subject }) => subject);
}

function bootstrap(values: readonly number[]): [number, number] {
  const random = seededRandom(0);
  const sorted = Float64Array.from(values).sort();
  const resample = (): number[] => values.map(() => sorted[random.integer(0, sorted.length - 1)]);
  const medians = Float64Array.from({ length: RESAMPLES }, () => middle(resample()) ?? NaN).sort();
  return [medians[RESAMPLES / 40], medians[RESAMPLES - 1 - RESAMPLES / 40]];
}

/** All that is decided about one way of making a claim's comparison: what counts, the verdict and the factors. */
import { max, min } from "simple-statistics";
import { countedOnce, type Headline, headlineOf } from "./counting.js";
import type { Contest } from "./run-view.js";
import { type Comparison, type GroupVerdict, judge, type Verdict } from "./verdict.js";

export const SOURCES = ["real", "generated"] as const;
export type Source = (typeof SOURCES)[number];

export interface GroupFactor extends GroupVerdict {
  readonly source: Source;
  /** Absent where one side never gave an answer. */
  readonly factor?: number;
  /** From the least to the most that the intervals of its instances allow. */
  readonly reach?: readonly [number, number];
}

export interface Judgement<C extends Contest = Contest> extends Record<Source, Headline | undefined> {
  /** Those that count, the real ones first. */
  readonly comparisons: readonly Comparison<C>[];
  readonly verdict: Verdict;
  readonly groups: readonly GroupFactor[];
}

export function fromSource<C extends Contest>(source: Source, comparisons: readonly Comparison<C>[]): Comparison<C>[] {
  return comparisons.filter(({ subject }) => subject.generated === (source === "generated"));
}

export function judgementOf<C extends Contest>(all: readonly Comparison<C>[]): Judgement<C> {
  const counted = countedOnce(all);
  const [real, generated] = SOURCES.map((source) => fromSource(source, counted));
  const comparisons = [...real, ...generated];
  const verdict = judge(comparisons);
  const groups = verdict.groups.map((group): GroupFactor => {
    const own = comparisons.filter(({ subject }) => subject.group === group.group);
    const ends = own
      .flatMap(({ factor, interval }) => [factor, interval?.low, interval?.high].filter((end) => end !== undefined))
      .filter((end) => end > 0 && end < Infinity);
    const reach = ends.length > 0 && min(ends) < max(ends) ? ([min(ends), max(ends)] as const) : undefined;
    return {
      ...group,
      source: own[0].subject.generated ? "generated" : "real",
      factor: headlineOf(own)?.factor,
      reach,
    };
  });
  return { comparisons, verdict, groups, real: headlineOf(real), generated: headlineOf(generated) };
}

/** The sentences, the picture and the tables of a claim, once it is judged. Every claim is told the same way. */
import { max, min } from "simple-statistics";
import { groupBy, leastBy } from "../analysis/collections.js";
import { factorsOf } from "../analysis/comparisons.js";
import { headlineOf } from "../analysis/counting.js";
import { fromSource, type Judgement, judgementOf, SOURCES } from "../analysis/judgement.js";
import { middle } from "../analysis/ratios.js";
import type { Contest } from "../analysis/run-view.js";
import { type Comparison, isTested, judge, tally } from "../analysis/verdict.js";
import { type Pictured, verdictChart } from "../charts/verdict.js";
import type { Exhibits, Finding, Section } from "../sections/section.js";
import { describe, settingWords } from "../words/names.js";
import { ABSENT, count, paragraph, plural, span, times } from "../words/numbers.js";
import { type Column, type Table, tableOf } from "../words/table.js";
import { groupsSentence, headlineText, spreadText, supportText, verdictPhrase } from "../words/verdict.js";

type Comparisons<C extends Contest = Contest> = readonly Comparison<C>[];

export const NO_FREE_SLACK = "no slack is free, so that K is S";

/** One way of making a claim's comparison. */
export interface Way<C extends Contest = Contest> {
  /** Part of the names of its figures. */
  readonly id: string;
  readonly label: string;
  readonly comparisons: Comparisons<C>;
}

export interface Claim<C extends Contest> extends Pictured, Partial<Exhibits>, Pick<Section, "figures"> {
  readonly number: string;
  readonly title: string;
  /** When an instance supports the claim. */
  readonly rule: string;
  /** What a run must have to measure it. */
  readonly needs: string;
  /** Why an instance that fails the structural test cannot test it. */
  readonly untestable?: string;
  /** What a comparison is made on; "instance" unless given. */
  readonly noun?: string;
  /** The first gives the verdict. The others are shown beside it. */
  readonly ways: readonly Way<C>[];
  /** What follows "At the median,", around the factor. */
  phrase(factor: string): string;
  /** Further sentences, given the testable comparisons of the verdict. */
  remarks?(comparisons: Comparisons<C>): (string | false | undefined)[];
}

type Judged<C extends Contest = Contest> = Way<C> & Judgement<C>;

export function findingOf<C extends Contest>(claim: Claim<C>): Finding {
  const { id, number, title, rule, charts = [], tables = [] } = claim;
  const [first, ...others] = claim.ways.map((way): Judged<C> => ({ ...way, ...judgementOf(way.comparisons) }));
  const ways = [first, ...others.filter(({ verdict }) => isTested(verdict))];
  const { verdict, comparisons } = first;
  return {
    ...{ id, number, title, rule },
    verdict: { ...verdict, text: verdictPhrase(verdict), support: supportText(verdict) },
    text: textOf(claim, first),
    evidence: isTested(verdict) ? evidenceOf(claim, first) : "",
    headlines: { real: headlineText(first.real), generated: headlineText(first.generated) },
    charts: [verdictChart(claim, first.groups)],
    tables: [],
    details: {
      charts,
      tables: [
        groupTable(id, `${claim.measure}, by group`, isTested(verdict) ? comparisons : []),
        waysTable(
          `${id}.ways`,
          `${claim.measure}: the comparison made in other ways`,
          isTested(verdict) && ways.length > 1 ? ways : [],
        ),
        ...tables,
      ],
    },
    figures: Object.fromEntries([
      ...quotablesOf(first),
      ...ways.flatMap((way) => quotablesOf(way).map(([name, text]) => [`${way.id}.${name}`, text])),
      ...Object.entries(claim.figures ?? {}),
    ]),
  };
}

const testableOf = <C extends Contest>({ comparisons }: Judged<C>): Comparisons<C> =>
  comparisons.filter(({ bearing }) => bearing !== "not-testable");

function textOf<C extends Contest>(claim: Claim<C>, way: Judged<C>): string {
  if (way.verdict.kind === "not-measured") return `This needs ${claim.needs}.`;
  if (way.verdict.kind === "not-testable") return `On every ${claim.noun ?? "instance"}, ${claim.untestable}.`;
  const remarks = paragraph(...(claim.remarks?.(testableOf(way)) ?? []));
  return [factorSentence(claim, way), groupsSentence(way.verdict), remarks].filter(Boolean).join("\n");
}

function evidenceOf<C extends Contest>({ noun = "instance", untestable }: Claim<C>, way: Judged<C>): string {
  const testable = testableOf(way);
  const { supports, against, inconclusive } = way.verdict.tallies;
  const unanswered = testable.filter(({ factor }) => factor === undefined);
  const [failures, overtime] = [tally(unanswered, "against"), tally(unanswered, "supports")];
  const untested = way.comparisons.length - testable.length;
  return paragraph(
    supports + against > 0 && `Supported on ${count(supports)} of ${plural(supports + against, noun)}.`,
    failures > 0 && `On ${count(failures)} of them, counted against, the reduced side gave no answer.`,
    overtime > 0 && `On ${count(overtime)} of them, counted in favour, the full side ran out of time.`,
    inconclusive > 0 && `Inconclusive on ${plural(inconclusive, noun)}, where the interval straddles the line.`,
    untested > 0 && `Not testable on ${plural(untested, noun)}, where ${untestable}.`,
    way.real?.withoutOne &&
      `Without any one group, the factor on real problems runs from ${span(way.real.withoutOne)}.`,
    extremesSentence(testable, noun),
  );
}

function factorSentence({ phrase }: Pick<Claim<Contest>, "phrase">, { real, generated }: Judged): string | undefined {
  const first = real ?? generated;
  if (first === undefined) return undefined;
  const opening = `At the median, ${phrase(times(first.factor))}`;
  if (!real || !generated) return `${opening}${spreadText(first)}.`;
  return `${opening} on real problems${spreadText(real)}. On generated families the factor is ${headlineText(generated)}.`;
}

function extremesSentence(comparisons: Comparisons, noun: string): string | false {
  const measured = comparisons.filter(({ factor }) => factor !== undefined);
  const least = leastBy(measured, ({ factor = 0 }) => factor);
  const most = leastBy(measured, ({ factor = 0 }) => (factor < Infinity ? -factor : Infinity));
  const infinite = measured.filter(({ factor }) => factor === Infinity).length;
  const at = ({ factor, subject }: Comparison<Contest>): string => `${times(factor)} (${describe(subject)})`;
  return paragraph(
    least && most && least !== most && `On the ${noun}s that count, the factor runs from ${at(least)} to ${at(most)}.`,
    infinite > 0 && `On ${count(infinite)} the factor is infinite, since its divisor is exactly zero.`,
  );
}

const rowName = ({ group, variation }: Contest): string => [group, ...settingWords(variation)].join(", ");

function groupTable(id: string, caption: string, comparisons: Comparisons): Table {
  const statistic = (of: (factors: number[]) => number | undefined) => (group: Comparisons) => {
    const factors = factorsOf(group);
    return times(factors.length > 0 ? of(factors) : undefined);
  };
  const bearings = (["supports", "against", "inconclusive", "not-testable"] as const)
    .filter((bearing, k) => k < 2 || tally(comparisons, bearing) > 0)
    .map(
      (bearing): Column<Comparisons> => [
        bearing === "supports" ? "supporting" : bearing.replace("-", " "),
        (group) => count(tally(group, bearing)),
      ],
    );
  const columns: Column<Comparisons>[] = [
    ["group", ([{ subject }]) => rowName(subject), "text"],
    ["kind", ([{ subject }]) => (subject.generated ? "generated" : "real"), "text"],
    ...bearings,
    ["least", statistic(min)],
    ["median", statistic(middle)],
    ["most", statistic(max)],
  ];
  return tableOf(id, caption, columns, [...groupBy(comparisons, ({ subject }) => rowName(subject)).values()]);
}

function waysTable(id: string, caption: string, ways: readonly Judged[]): Table {
  const columns: Column<Judged>[] = [
    ["comparison", (way) => (way === ways[0] ? `${way.label} (the verdict)` : way.label), "text"],
    ["verdict", ({ verdict }) => verdictPhrase(verdict), "text"],
    ["supported on", ({ verdict }) => supportText(verdict), "text"],
    ...SOURCES.filter((source) => ways.some((way) => way[source])).map(
      (source): Column<Judged> => [source, (way) => headlineText(way[source]), "text"],
    ),
  ];
  return tableOf(id, caption, columns, ways);
}

function quotablesOf(way: Judged): [string, string][] {
  const bySource = SOURCES.flatMap((source): [string, string][] => {
    const [headline, comparisons] = [way[source], fromSource(source, way.comparisons)];
    if (headline === undefined) return [];
    return [
      [source, times(headline.factor)],
      [`${source}.headline`, headlineText(headline)],
      [`${source}.interval`, span(headline)],
      [`${source}.without`, headline.withoutOne ? span(headline.withoutOne) : ABSENT],
      [`${source}.groups`, count(headline.groups)],
      [`${source}.least`, times(min(factorsOf(comparisons)))],
      [`${source}.most`, times(max(factorsOf(comparisons)))],
      [`${source}.verdict`, verdictPhrase(judge(comparisons))],
      [`${source}.support`, supportText(judge(comparisons))],
    ];
  });
  const byGroup = [...groupBy(way.comparisons, ({ subject }) => subject.group)].flatMap(
    ([group, comparisons]): [string, string][] => {
      const factor = headlineOf(comparisons)?.factor;
      return factor === undefined ? [] : [[`on.${group}`, times(factor)]];
    },
  );
  return [
    ["verdict", verdictPhrase(way.verdict)],
    ["support", supportText(way.verdict)],
    ["not-testable", count(tally(way.comparisons, "not-testable"))],
    ...bySource,
    ...byGroup,
  ];
}

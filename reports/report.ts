/** Everything that the report says about a run, before it is put in any format. */
import { reproduceCommand } from "../harness/store/manifest.js";
import type { StoredRun } from "../harness/store/read-run.js";
import { analyse, isSurvey } from "./analysis/analysis.js";
import { distinct } from "./analysis/collections.js";
import { middle, ratioOn } from "./analysis/ratios.js";
import { type RunView, TIME, withCosts } from "./analysis/run-view.js";
import { isTested } from "./analysis/verdict.js";
import { findingsOf } from "./claims/index.js";
import { questionsOf } from "./questions/index.js";
import { answerSection, runName } from "./sections/answer.js";
import type { Report } from "./sections/contents.js";
import { fillSection, iterationsSection, ownCountsSection, residueSection } from "./sections/measures.js";
import { othersSection } from "./sections/others.js";
import { problemsSection } from "./sections/problems.js";
import { profilesSection } from "./sections/profiles.js";
import { RANKING_RULE, rankingSections } from "./sections/rankings.js";
import { rulesSection } from "./sections/rules.js";
import { chartsIn, type Finding, type Section, tablesIn } from "./sections/section.js";
import { strategiesSection } from "./sections/strategies.js";
import { provenanceTable, settingsTable, solvesTable, stepsTable, summaryTables } from "./sections/tables.js";
import { solvesSection, timeSection } from "./sections/time.js";
import { shiftSentence } from "./words/names.js";
import { count, figure, paragraph, percent, plural } from "./words/numbers.js";

export function reportOf(stored: StoredRun, versus?: string): Report {
  const data = printable(stored);
  const { manifest } = data;
  const run = analyse(data, printable(versus));
  const findings = findingsOf(run);
  const questions = questionsOf(run);
  const hasExhibits = (section: Section): boolean => chartsIn(section).length + tablesIn(section).length > 0;
  const measures = run.instances.length > 0 ? [timeSection, fillSection, iterationsSection, residueSection] : [];
  return {
    title: runName(run, manifest.options.preset),
    date: manifest.provenance[0].date.replace(/T(\d\d:\d\d).*Z$/, " $1 UTC"),
    answer: answerSection(run, questions),
    questions,
    scope: scopeOf(run, data),
    warnings: warningsOf(run, data),
    isSurvey: isSurvey(run),
    rankings: rankingSections(run),
    rankingRule: RANKING_RULE,
    measures: [...measures.map((of) => of(run)), ...[solvesSection(run), ownCountsSection(run)].filter(hasExhibits)],
    findings,
    overview: [
      strategiesSection(run),
      ...[rulesSection, profilesSection, othersSection, problemsSection].map((of) => of(withCosts(run))),
      leftoverSection(findings),
    ].filter(hasExhibits),
    summaries: summaryTables(run, data.solves).filter(({ rows }) => rows.length > 0),
    steps: stepsTable(data.rows),
    solves: solvesTable(data.solves),
    command: reproduceCommand(manifest),
    sources: [provenanceTable(manifest), settingsTable(manifest)],
  };
}

/** A run may have the measurements of a claim that it cannot test. */
function leftoverSection(findings: readonly Finding[]): Section {
  const untested = findings.filter(({ verdict }) => !isTested(verdict));
  return {
    id: "further",
    title: "Further measurements",
    text: "The charts and tables of the claims that this run cannot test.",
    charts: [],
    tables: [],
    details: { charts: untested.flatMap(chartsIn), tables: untested.flatMap(tablesIn) },
  };
}

/**
 * A copy with a space for each control character, since neither SVG nor LaTeX can hold one, and a space after a name
 * such as "constructor", which Vega would look up on `Object.prototype`.
 */
function printable<T>(value: T): T {
  if (typeof value === "string" && value in Object.prototype) return `${value} ` as T;
  if (typeof value === "string") return value.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, " ") as T;
  if (Array.isArray(value)) return value.map(printable) as T;
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(Object.entries(value).map((entry) => entry.map(printable))) as T;
}

function scopeOf(run: RunView, { rows, solves }: StoredRun): string {
  const instances = distinct([...run.instances, ...run.raw]);
  const failed = rows.filter(({ status }) => status !== "ok").length;
  const disturbed = disturbedShare([...rows, ...solves]);
  return paragraph(
    `This run has ${plural(rows.length, "step")} on ${plural(instances.length, "Newton system")};`,
    failed === 0 ? "none failed." : `${count(failed)} did not end “ok”.`,
    solves.length > 0 && `It also has ${plural(solves.length, "whole solve")}.`,
    shiftSentence(run),
    instances.some(({ generated }) => generated) &&
      "In a generated family, the active constraints are set by the generator, not found by a solver.",
    disturbed !== undefined && `At the median, the machine was disturbed during ${percent(disturbed)} of the timing.`,
  );
}

export function disturbedShare(rows: readonly { readonly disturbed_share?: number }[]): number | undefined {
  return middle(rows.flatMap(({ disturbed_share }) => disturbed_share ?? []));
}

/** Past this factor between the ends of an interval, the verdicts' lines are within the noise. */
const WIDE_INTERVAL = 1.5;

function warningsOf(run: RunView, { manifest, rows }: StoredRun): string[] {
  const { complete, shard, plan, provenance } = manifest;
  const machines = distinct(provenance.map(({ cpu, node }) => `${cpu}, Node ${node}`));
  const ratios = [...run.instances, ...run.solves].flatMap((contest) =>
    [...contest.cells.keys()].flatMap(
      (id) => (id !== run.reference.id && ratioOn(contest, [id], [run.reference.id], TIME)) || [],
    ),
  );
  const width = middle(ratios.map(({ low, high }) => high / low)) ?? 1;
  return [
    !complete && "This run is unfinished: the report rests on the results stored so far.",
    shard !== undefined && `This is shard ${shard.index} of ${shard.count}: the report rests on its instances alone.`,
    run.cost !== TIME && rows.length > 0 && "No step of this run was timed, so costs are counted in flops.",
    width > WIDE_INTERVAL &&
      `The timings are noisy: the median 95% interval of a ratio spans a factor of ${figure(width)}. Use a quiet machine, or more --rounds.`,
    plan.ordering === "natural" &&
      "The factorizations ran without a fill-reducing ordering, which is unfair to the full system above all.",
    provenance.some(({ boundsChecks }) => boundsChecks) &&
      "A limit on address space made WebAssembly check every access to memory, which slows the built-in strategies.",
    machines.length > 1 &&
      `This run comes from ${machines.length} kinds of machine. Times compare fairly within an instance, but not from one instance to the next.`,
  ].filter((warning) => warning !== false);
}

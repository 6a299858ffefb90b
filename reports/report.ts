/** Everything that the report says about a run, before it is put in any format. */
import { reproduceCommand } from "../harness/store/manifest.js";
import type { StoredRun } from "../harness/store/read-run.js";
import { analyse } from "./analysis/analysis.js";
import { distinct } from "./analysis/collections.js";
import { middle } from "./analysis/ratios.js";
import { type RunView, TIME, withCosts } from "./analysis/run-view.js";
import { isTested } from "./analysis/verdict.js";
import type { Chart } from "./charts/chart.js";
import { findingsOf } from "./claims/index.js";
import { answerSections } from "./sections/answer.js";
import { fillSection, iterationsSection, ownCountsSection, residueSection } from "./sections/measures.js";
import { othersSection } from "./sections/others.js";
import { problemsSection } from "./sections/problems.js";
import { profilesSection } from "./sections/profiles.js";
import { rulesSection } from "./sections/rules.js";
import { chartsIn, type Finding, type Section, tablesIn } from "./sections/section.js";
import { provenanceTable, settingsTable, solvesTable, stepsTable, summaryTables } from "./sections/tables.js";
import { solvesSection, timeSection } from "./sections/time.js";
import { shiftSentence } from "./words/names.js";
import { ABSENT, count, figure, list, paragraph, percent, plural } from "./words/numbers.js";
import { type Column, type Table, tableOf } from "./words/table.js";

export const NOTATION =
  "A problem has n variables, n_f of them free, and m constraints, of whose slacks m_f are free and m_a on a bound " +
  "(active). An instance is one Newton system. Its full matrix K, the note's (3.3), has order n_f + m_f. The reduced " +
  "matrix S of (3.8) has order n_f and holds only the active rows. μ is the penalty parameter, and L a Cholesky factor.";

export interface Report {
  /** The rankings. */
  readonly answer: readonly Section[];
  /** What ran, in a sentence or two. */
  readonly scope: string;
  /** What a reader must know before trusting the rankings and the verdicts. */
  readonly warnings: readonly string[];
  /** Every claim, whether or not the run could test it. */
  readonly findings: readonly Finding[];
  readonly overview: readonly Section[];
  readonly summaries: readonly Table[];
  readonly steps: Table;
  readonly solves: Table;
  readonly command: string;
  /** Where it ran, and with what settings. */
  readonly sources: readonly Table[];
}

export function reportOf(stored: StoredRun, versus?: string): Report {
  const data = printable(stored);
  const { manifest } = data;
  const run = analyse(data, printable(versus));
  const findings = findingsOf(run);
  return {
    answer: answerSections(run),
    scope: scopeOf(run, data),
    warnings: warningsOf(run, data),
    findings,
    overview: [
      ...[timeSection, fillSection, iterationsSection, residueSection, ownCountsSection, solvesSection].map((of) =>
        of(run),
      ),
      ...[profilesSection, rulesSection, othersSection, problemsSection].map((of) => of(withCosts(run))),
      leftoverSection(findings),
    ].filter((section) => chartsIn(section).length + tablesIn(section).length > 0),
    summaries: summaryTables(run, data.solves).filter(({ rows }) => rows.length > 0),
    steps: stepsTable(data.rows),
    solves: solvesTable(data.solves),
    command: reproduceCommand(manifest),
    sources: [provenanceTable(manifest), settingsTable(manifest)],
  };
}

export function testedFindings({ findings }: Pick<Report, "findings">): Finding[] {
  return findings.filter(({ verdict }) => isTested(verdict));
}

/** The claims that the run cannot test, and the one line that they fold into. */
export function untestedFindings({ findings }: Report): { untested: Finding[]; line: string } {
  const untested = findings.filter(({ verdict }) => !isTested(verdict));
  const numbers = list(untested.map(({ number }) => number));
  return { untested, line: `This run cannot test ${untested.length > 1 ? "claims" : "claim"} ${numbers}.` };
}

export function verdictTable(findings: readonly Finding[]): Table {
  const columns: Column<Finding>[] = [
    ["claim", ({ number, title }) => `${number}. ${title}`, "text"],
    ["verdict", ({ verdict }) => verdict.text, "text"],
    ["supported on", ({ verdict }) => verdict.support, "text"],
    ["factor, real problems", ({ headlines }) => headlines.real, "text"],
    ["factor, generated families", ({ headlines }) => headlines.generated, "text"],
  ];
  const shown = columns.filter(([, text]) => findings.some((finding) => text(finding) !== ABSENT));
  return tableOf("verdicts", "The verdicts of this run", shown, findings);
}

/** A run may have the measurements of a claim that it cannot test. */
function leftoverSection(findings: readonly Finding[]): Section {
  const untested = findings.filter(({ verdict }) => !isTested(verdict));
  return {
    id: "further",
    title: "Further measurements",
    text: "The charts and tables of the claims that this run cannot test.",
    charts: untested.flatMap(chartsIn),
    tables: untested.flatMap(tablesIn),
  };
}

export function sectionsOf(report: Report): Section[] {
  return [...report.answer, ...testedFindings(report), ...report.overview];
}

export function chartsOf(report: Report): Chart[] {
  return sectionsOf(report).flatMap(chartsIn);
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
  const { instances } = run;
  const failed = rows.filter(({ status }) => status !== "ok").length;
  const disturbed = disturbedShare([...rows, ...solves]);
  return paragraph(
    `This run has ${plural(rows.length, "step")} on ${plural(instances.length, "Newton system")};`,
    failed === 0 ? "none failed." : `${count(failed)} failed or ${failed > 1 ? "were" : "was"} skipped.`,
    solves.length > 0 && `It also has ${plural(solves.length, "whole solve")}.`,
    shiftSentence(run),
    instances.some(({ generated }) => generated) &&
      "In a generated family, the active constraints are set by the generator, not found by a solver.",
    disturbed !== undefined &&
      `At the median, ${percent(disturbed)} of the timing was set aside because the machine was disturbed.`,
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
  const width = middle(rows.flatMap(({ time_lo_s: low, time_hi_s: high }) => (low && high ? high / low : []))) ?? 1;
  return [
    !complete && "This run is unfinished: the report rests on the results stored so far.",
    shard !== undefined && `This is shard ${shard.index} of ${shard.count}: the report rests on its instances alone.`,
    run.cost !== TIME && rows.length > 0 && "No step of this run was timed, so costs are counted in flops.",
    width > WIDE_INTERVAL &&
      `The timings are noisy: the median 95% interval spans a factor of ${figure(width)}. Use a quiet machine, or more --rounds.`,
    plan.ordering === "natural" &&
      "The factorizations ran without a fill-reducing ordering, which is unfair to the full system above all.",
    provenance.some(({ boundsChecks }) => boundsChecks) &&
      "A limit on address space made WebAssembly check every access to memory, which slows the built-in strategies.",
    machines.length > 1 &&
      `This run comes from ${machines.length} kinds of machine. Times compare fairly within an instance, but not from one instance to the next.`,
  ].filter((warning) => warning !== false);
}

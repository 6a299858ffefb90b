/** The parts of a report, in the order in which they are read. */

import { groupBy } from "../analysis/collections.js";
import { isTested } from "../analysis/verdict.js";
import type { Chart } from "../charts/chart.js";
import { ABSENT, list } from "../words/numbers.js";
import { type Column, type Table, tableOf } from "../words/table.js";
import { chartsIn, type Finding, type Section, tablesIn } from "./section.js";

export interface Report {
  /** The run in plain words, and when it began. */
  readonly title: string;
  readonly date: string;
  readonly answer: Section;
  /** What a run over many groups of real problems says of them all. */
  readonly questions: readonly Section[];
  /** What ran, in a sentence or two. */
  readonly scope: string;
  /** What a reader must know before trusting the rankings and the verdicts. */
  readonly warnings: readonly string[];
  /** Whether it covers so many groups that its verdicts come before its rankings. */
  readonly isSurvey: boolean;
  readonly rankings: readonly Section[];
  readonly rankingRule: string;
  /** Time, fill-in, CG iterations and residue, and whole solves and own counts where there are any. */
  readonly measures: readonly Section[];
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
  const notes = ["Two rows need not rest on the same problems."];
  return { ...tableOf("verdicts", "The verdicts of this run", shown, findings), notes };
}

export function sectionsOf(report: Report): Section[] {
  return [
    report.answer,
    ...report.questions,
    ...report.rankings,
    ...report.measures,
    ...testedFindings(report),
    ...report.overview,
  ];
}

/** Each once, though the answer's chart belongs to a later section too. */
export function chartsOf(report: Report): Chart[] {
  return [...groupBy(sectionsOf(report).flatMap(chartsIn), ({ id }) => id).values()].map(([first]) => first);
}

/** Every table of the page. */
export function tablesOfReport(report: Report): Table[] {
  const tables = [
    verdictTable(testedFindings(report)),
    ...sectionsOf(report).flatMap(tablesIn),
    report.steps,
    report.solves,
    ...report.sources,
  ];
  return tables.filter(({ rows }) => rows.length > 0);
}

/** The parts of a run's report that a page of the manual may quote, by name. */
import type { StoredRun } from "../../harness/store/read-run.js";
import { distinct } from "../analysis/collections.js";
import type { Chart } from "../charts/chart.js";
import { disturbedShare, reportOf } from "../report.js";
import { chartsOf, verdictTable } from "../sections/contents.js";
import { type Section, tablesIn } from "../sections/section.js";
import { ABSENT, count, list, percent } from "../words/numbers.js";
import type { Table } from "../words/table.js";

export type Excerpt = { readonly words: string } | { readonly table: Table } | { readonly chart: Chart };

/** What the run did not measure has no name, so that a page cannot quote a blank. */
export function excerptsOf(run: StoredRun): Map<string, Excerpt> {
  const report = reportOf(run);
  const sections: Section[] = [
    report.answer,
    ...report.questions,
    ...report.rankings,
    ...report.measures,
    ...report.findings,
    ...report.overview,
  ];
  const words = [
    ...Object.entries(factsOf(run)).map(([name, text]) => [`run.${name}`, text]),
    ...sections.flatMap(({ id, text, figures }) =>
      Object.entries({ text, ...figures }).map(([name, text]) => [`${id}.${name}`, text]),
    ),
  ];
  const tables = [verdictTable(report.findings), ...sections.flatMap(tablesIn), ...report.sources];
  return new Map<string, Excerpt>([
    ...words.filter(([, text]) => text !== "" && text !== ABSENT).map(([name, words]) => [name, { words }] as const),
    ...tables.filter(({ rows }) => rows.length > 0).map((table) => [`table.${table.id}`, { table }] as const),
    ...chartsOf(report).map((chart) => [`figure.${chart.id}`, { chart }] as const),
  ]);
}

function factsOf({ manifest: { provenance }, rows, solves }: StoredRun): Record<string, string> {
  const each = (of: (sitting: (typeof provenance)[number]) => string | undefined): string =>
    list(distinct(provenance.flatMap((sitting) => of(sitting) ?? [])));
  return {
    machine: each(({ cpu, cores, node }) => `${cpu}, ${cores} cores, Node ${node.replace(/^v/, "")}`),
    commit: each(({ commit }) => commit?.replace(/^(\w{7})\w+/, "$1")),
    date: each(({ date }) => date.slice(0, 10)),
    steps: count(rows.length),
    instances: count(distinct(rows.map(({ instance }) => instance)).length),
    solves: count(solves.length),
    disturbed: percent(disturbedShare([...rows, ...solves])),
  };
}

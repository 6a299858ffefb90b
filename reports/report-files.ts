/** The files of a report folder. */

import { setImmediate } from "node:timers/promises";
import type { Listeners } from "../harness/cells/listeners.js";
import type { StoredRun } from "../harness/store/read-run.js";
import { csvOfRecords } from "../problems/files/csv.js";
import { analyse } from "./analysis/analysis.js";
import { dataFilesOf } from "./analysis/data-files.js";
import { chartFiles } from "./formats/chart-files.js";
import type { Drawing } from "./formats/html-figures.js";
import { latexFile } from "./formats/html-tables.js";
import { latexTable } from "./formats/latex.js";
import { markdownTable } from "./formats/markdown.js";
import { markdownFindings } from "./formats/markdown-findings.js";
import { pageOf } from "./formats/page.js";
import { reportOf } from "./report.js";
import { chartsOf, type Report, tablesOfReport } from "./sections/contents.js";

export interface ReportOptions extends Listeners {
  /** The strategy that ratios are taken to. By default the run's own `versus`, else reduced-cholesky, else the first. */
  readonly versus?: string;
}

/** The text of each file, by its path within the folder. The page is last, since it links to the others. */
export async function reportFiles(run: StoredRun, options: ReportOptions = {}): Promise<Map<string, string>> {
  const data = dataFilesOf(analyse(run, options.versus));
  const files = await filesOf(reportOf(run, options.versus), options);
  return new Map([...data.map(({ name, columns, rows }) => [name, csvOfRecords(rows, columns)] as const), ...files]);
}

/** A chart that cannot be drawn is reported, and leaves a note in its place. */
export async function filesOf(report: Report, { onProgress, onWarning }: Listeners = {}): Promise<Map<string, string>> {
  const files = new Map<string, string>();
  const drawings = new Map<string, Drawing>();
  const charts = chartsOf(report);
  for (const [k, chart] of charts.entries()) {
    onProgress?.({ fraction: k / charts.length, activity: `report: chart ${k + 1} of ${charts.length}` });
    // Drawing never waits, so nothing else would let a progress bar or Ctrl-C through.
    await setImmediate();
    try {
      const own = await chartFiles(chart);
      for (const [extension, text] of Object.entries(own)) files.set(`charts/${chart.id}.${extension}`, text);
      drawings.set(chart.id, { svg: own.svg });
    } catch (error) {
      const failure = error instanceof Error ? error.message : String(error);
      onWarning?.(`the chart ${chart.id} could not be drawn: ${failure}`);
      drawings.set(chart.id, { failure });
    }
  }
  for (const table of tablesOfReport(report)) files.set(latexFile(table), latexTable(table));
  return files
    .set(
      "findings.md",
      markdownFindings(report, ({ id }) => files.has(`charts/${id}.svg`)),
    )
    .set("summary.md", report.summaries.map(markdownTable).join("\n"))
    .set("summary.tex", report.summaries.map((table) => latexTable(table, false)).join("\n"))
    .set("index.html", pageOf(report, drawings));
}

/** The report as one HTML file that needs no network, and no script to be read. */
import { readFileSync } from "node:fs";
import { sum } from "simple-statistics";
import type { Chart } from "../charts/chart.js";
import { NOTATION, type Report, testedFindings, untestedFindings, verdictTable } from "../report.js";
import { RANKING_RULE } from "../sections/answer.js";
import { chartsIn, type Finding, type Section, tablesIn } from "../sections/section.js";
import { count, paragraph } from "../words/numbers.js";
import type { Table } from "../words/table.js";
import { VERDICT_RULE } from "../words/verdict.js";
import { html, Markup, prose } from "./html.js";
import { longTable, plainTable, table, tableRow } from "./html-tables.js";

export type Drawing = { readonly svg: string } | { readonly failure: string };
/** By the id of the chart. */
type Drawings = ReadonlyMap<string, Drawing>;

/** The tables of every result get what the charts leave of this, but never less than the second figure. */
const MOST_BYTES = 4_700_000;
const LEAST_TABLE_BYTES = 200_000;
/** Charts up to this wide stand two abreast, shrunk a little if need be. */
const HALF_PAGE = 640;
const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

export function pageOf(report: Report, drawings: Drawings): string {
  const { answer, overview } = report;
  const tested = testedFindings(report);
  const drawn = sum([...drawings.values()].map((drawing) => ("svg" in drawing ? Buffer.byteLength(drawing.svg) : 0)));
  const room = Math.max(LEAST_TABLE_BYTES, MOST_BYTES - drawn);
  const results = report.steps.rows.length + report.solves.rows.length;
  const fitted = (whole: Table, file: string): Table => shortened(whole, (room * whole.rows.length) / results, file);
  const links = [
    ["claims", "The note's claims"],
    ...overview.map(({ id, title }) => [id, title]),
    ["tables", "All results"],
  ];
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,">
<title>slackbench report</title>
<style>${asset("page.css")}</style>
</head>
<body>
<h1>slackbench report</h1>
<main>
<section id="ranking">
${report.warnings.map((warning) => html`<p class="warning">${warning}</p>`)}
${answer.map((section, k) => rankingSection(section, drawings, k === 0))}
<p>${report.scope}</p>
<p class="rule">${answer.length > 0 && RANKING_RULE} In the charts, exact zeros and results with no value have rows of
their own beyond a dotted line. <span class="needs-script" hidden>Hover over a marker for its figures; click a legend to
pick a series, and shift-click for more.</span></p>
<nav>Further down: ${links.map(([id, title]) => html`<a href="#${id}">${title}</a> · `)}<a href="#provenance">Provenance</a></nav>
</section>
<section id="claims">
<h2>Does it pay to eliminate the slack variables?</h2>
<p>What this run says of the claims in section 4 of A. R. Conn, N. Gould and Ph. L. Toint, <cite>A note on exploiting
structure when using slack variables</cite> (1992). ${prose(NOTATION)}</p>
${tested.length > 0 && verdicts(tested)}
${folded(report)}
${tested.length > 0 && html`<p class="rule">${VERDICT_RULE}</p>`}
${tested.map((finding) => findingSection(finding, drawings))}
</section>
${overview.map((section) => html`<section id="${section.id}"><h2>${section.title}</h2><p>${section.text}</p>${exhibits(section, drawings)}</section>`)}
<section id="tables">
<h2>All results</h2>
<p>A summary is saved as <a href="summary.tex">LaTeX</a> and <a href="summary.md">Markdown</a>, and the rankings and
verdicts as <a href="findings.md">findings.md</a>. Every ratio is in <a href="ratios.csv">ratios.csv</a>, beside <a href="growth.csv">growth.csv</a> and <a href="crossovers.csv">crossovers.csv</a>. “Disturbed” is the share of the timing that was set aside because the
machine was disturbed. <span class="needs-script" hidden>Click a heading to sort by it.</span></p>
${longTable(fitted(report.steps, "results.csv"))}${longTable(fitted(report.solves, "solves.csv"))}
</section>
<section id="provenance">
<h2>Provenance</h2>
<p>This command makes the run again:</p>
<pre><code>${report.command}</code></pre>
${report.sources.map(table)}
</section>
</main>
<div id="tooltip" hidden></div>
<script>${asset("page-script.js")}</script>
</body>
</html>
`.source;
}

/** As many rows as fit. If some do not, the failures come first. */
function shortened(whole: Table, room: number, file: string): Table {
  const status = whole.columns.indexOf("status");
  const isFine = (row: readonly string[]): boolean => row[status] === "ok" || row[status] === "optimal";
  const rows = whole.rows.toSorted((a, b) => +isFine(a) - +isFine(b));
  let bytes = 0;
  const fitting = rows.findIndex((row) => {
    bytes += Buffer.byteLength(tableRow(whole, row).source);
    return bytes > room;
  });
  if (fitting < 0) return whole;
  const caption = `${count(fitting)} of ${count(rows.length)} results, failures first. All are in ${file}`;
  return { ...whole, caption, rows: rows.slice(0, fitting) };
}

function rankingSection({ id, title, text, tables, charts }: Section, drawings: Drawings, isFirst: boolean): Markup {
  const [ranking, drawn] = [tables.map(plainTable), charts.map((chart) => chart && figure(chart, drawings))];
  return html`<div id="${id}">${isFirst ? html`<h2>${title}</h2>` : html`<h4>${title}</h4>`}
${text.split("\n").map((line) => html`<p${isFirst && html` class="lead"`}>${prose(line)}</p>`)}
${isFirst ? html`<div class="figures">${ranking}${drawn}</div>` : html`<details><summary>The whole ranking</summary>${ranking}</details>`}</div>\n`;
}

function verdicts(findings: readonly Finding[]): Markup {
  const { columns, rows } = verdictTable(findings);
  const row = ({ id, verdict }: Finding, k: number): Markup => {
    const [claim, , ...figures] = rows[k];
    return html`<tr><td class="text"><a href="#${id}">${prose(claim)}</a></td><td class="text">${badged(verdict)}</td>
${figures.map((text, j) => html`<td class="text" data-heading="${columns[j + 2]}">${prose(text)}</td>`)}</tr>\n`;
  };
  return html`<table id="verdicts"><thead><tr>${columns.map((name) => html`<th class="text">${name}</th>`)}</tr></thead>
<tbody>${findings.map(row)}</tbody></table>`;
}

function folded(report: Report): Markup | false {
  const { untested, line } = untestedFindings(report);
  const items = untested.map(({ number, title, text }) => html`<li>${prose(`${number}. ${title}. ${text}`)}</li>`);
  return untested.length > 0 && html`<details id="untested"><summary>${line}</summary><ul>${items}</ul></details>`;
}

function badged({ kind, text }: Finding["verdict"]): Markup {
  return html`<span class="verdict ${kind}">${text}</span>`;
}

function findingSection(finding: Finding, drawings: Drawings): Markup {
  const { id, number, title, verdict, text, rule } = finding;
  return html`<section id="${id}">
<h3>${number}. ${prose(title)}</h3>
<p>${badged(verdict)}</p>
<p>${prose(paragraph(text, finding.evidence))}</p>
<p class="rule">Rule. ${prose(rule)}</p>
${exhibits(finding, drawings)}
</section>\n`;
}

function exhibits(section: Section, drawings: Drawings): Markup {
  const [charts, tables] = [chartsIn(section), tablesIn(section)];
  return html`<div class="figures">${charts.map((chart) => chart && figure(chart, drawings))}</div>${tables.map(table)}`;
}

function figure({ id, title, caption }: Chart, drawings: Drawings): Markup | undefined {
  const drawing = drawings.get(id);
  if (drawing === undefined) return undefined;
  if ("failure" in drawing)
    return html`<p class="warning">The chart “${title}” could not be drawn: ${drawing.failure}</p>`;
  const width = Number(/ width="([\d.]+)"/.exec(drawing.svg)?.[1]);
  return html`<figure${width <= HALF_PAGE && html` class="half"`}>
<div class="chart" data-chart="${id}" role="img" aria-label="${title}">${new Markup(drawing.svg)}</div>
<figcaption>${prose(caption)} <span class="files"><a href="charts/${id}.svg">SVG</a>
<a href="charts/${id}.vl.json">Vega-Lite</a> <a href="charts/${id}.csv">CSV</a></span></figcaption></figure>\n`;
}

function asset(name: string): Markup {
  return new Markup(readFileSync(new URL(name, import.meta.url), "utf8"));
}

/** The report as one HTML file that needs no network. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type { Chart } from "../charts/chart.js";
import type { Finding, Section, Table } from "../finding.js";
import { chartsOf, NOTATION, type Report } from "../report.js";
import { VERDICT_RULE, VERDICTS, type Verdict } from "../verdict.js";
import { count } from "../wording.js";
import { embeddedJson, html, Markup, prose } from "./html.js";

const MOST_BYTES = 4_900_000;
const POLICY = "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; style-src 'unsafe-inline'; img-src data:";

export function pageOf(report: Report): string {
  const whole = render(report, report.cells).source;
  const excess = Buffer.byteLength(whole) - MOST_BYTES;
  return excess > 0 ? render(report, shortened(report.cells, excess)).source : whole;
}

/** The table of cells less some bytes. Cells that are `ok` go first, from the end. */
function shortened(cells: Table, bytes: number): Table {
  const status = cells.columns.indexOf("status");
  const rows = cells.rows.toSorted((a, b) => +(a[status] === "ok") - +(b[status] === "ok"));
  for (let freed = 0; freed < bytes && rows.length > 0; ) {
    freed += Buffer.byteLength(tableRow(cells, rows.pop() ?? []).source);
  }
  const caption = `${count(rows.length)} of ${count(cells.rows.length)} cells, failures first. All are in results.csv`;
  return { ...cells, caption, rows };
}

function render(report: Report, cells: Table): Markup {
  const { findings, overview } = report;
  const specs = Object.fromEntries(chartsOf(report).map(({ id, spec }) => [id, spec]));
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
<header>
<h1>Does it pay to eliminate the slack variables?</h1>
<p>The claims of section 4 of A. R. Conn, N. Gould and Ph. L. Toint, <cite>A note on exploiting structure when using
slack variables</cite> (1992), measured by slackbench. ${report.scope}</p>
<p>${prose(NOTATION)}</p>
${report.warnings.map((warning) => html`<p class="warning">${warning}</p>`)}
<table id="verdicts">
<thead><tr><th class="text">claim</th><th class="text">verdict in this run</th><th>supported on</th></tr></thead>
<tbody>${findings.map(verdictRow)}</tbody>
</table>
<p class="rule">${VERDICT_RULE}</p>
<p class="rule">In the charts, a hollow marker is a cell that did not end ok. Exact zeros, and unsolved cells with no
value, have rows of their own beyond a dotted line. Hover over a marker for its figures; click a legend to pick a
series, and shift-click for more.</p>
<nav>Further down: ${overview.map(({ id, title }) => html`<a href="#${id}">${title}</a> · `)}<a href="#tables">Tables</a> ·
<a href="#provenance">Provenance</a></nav>
</header>
<main>
${findings.map(findingSection)}
${overview.map((section) => html`<section id="${section.id}"><h2>${section.title}</h2><p>${section.text}</p>${exhibits(section)}</section>`)}
<section id="tables">
<h2>Tables</h2>
<p>The summary is also saved as <a href="summary.tex">LaTeX</a> and <a href="summary.md">Markdown</a>, and the verdicts
as <a href="findings.md">findings.md</a>. Click a heading to sort by it.</p>
${[report.summary, cells, report.solves].map(longTable)}
</section>
<section id="provenance">
<h2>Provenance</h2>
<p>This command makes the run again:</p>
<pre><code>${report.command}</code></pre>
${report.sources.map(table)}
</section>
</main>
<script type="application/json" id="specs">${embeddedJson(specs)}</script>
${["vega", "vega-lite", "vega-embed"].map((name) => html`<script>${bundle(name)}</script>\n`)}
<script>${asset("page-script.js")}</script>
</body>
</html>
`;
}

function verdictRow({ id, title, verdict }: Finding, k: number): Markup {
  return html`<tr><td class="text"><a href="#${id}">${k + 1}. ${prose(title)}</a></td>
<td class="text">${badged(verdict)}</td><td>${verdict.support}</td></tr>`;
}

function badged({ kind, text }: Verdict): Markup {
  return html`<span class="verdict ${kind}">${VERDICTS[kind]}</span>${prose(text.slice(VERDICTS[kind].length))}`;
}

function findingSection(finding: Finding, k: number): Markup {
  const { id, title, verdict, text, rule } = finding;
  return html`<section id="${id}">
<h2>${k + 1}. ${prose(title)}</h2>
<p>${badged(verdict)}</p>
<p>${prose(text)}</p>
<p class="rule">Rule. ${prose(rule)}</p>
${exhibits(finding)}
</section>\n`;
}

function exhibits({ charts, tables }: Section): Markup {
  return html`<div class="figures">${charts.map((chart) => chart && figure(chart))}</div>${tables.map(table)}`;
}

function figure({ id, title, caption }: Chart): Markup {
  return html`<figure><div class="chart" data-chart="${id}" aria-label="${title}"></div>
<figcaption>${prose(caption)} <span class="files"><a href="charts/${id}.svg">SVG</a>
<a href="charts/${id}.vl.json">Vega-Lite</a> <a href="charts/${id}.csv">CSV</a></span></figcaption></figure>\n`;
}

function table(content: Table): Markup | false {
  return (
    content.rows.length > 0 && html`<h3>${content.caption}</h3><div class="scroll">${tableElement(content)}</div>\n`
  );
}

function longTable(content: Table): Markup | false {
  return (
    content.rows.length > 0 &&
    html`<div class="long"><h3>${content.caption}</h3><input type="search" placeholder="Filter rows" aria-label="Filter rows">
<div class="scroll">${tableElement(content)}</div></div>\n`
  );
}

function tableElement(content: Table): Markup {
  const heading = (name: string, k: number): Markup =>
    html`<th${alignment(content, k)}><button type="button">${prose(name)}</button></th>`;
  return html`<table class="sortable"><thead><tr>${content.columns.map(heading)}</tr></thead>
<tbody>${content.rows.map((row) => tableRow(content, row))}</tbody></table>`;
}

function tableRow(content: Table, row: readonly string[]): Markup {
  return html`<tr>${row.map((cell, k) => html`<td${alignment(content, k)}>${cell}</td>`)}</tr>\n`;
}

function alignment({ textColumns }: Table, column: number): Markup | false {
  return textColumns.includes(column) && html` class="text"`;
}

function asset(name: string): Markup {
  return new Markup(readFileSync(new URL(name, import.meta.url), "utf8"));
}

/** A library's browser build, which its package does not export but keeps beside its entry point. */
function bundle(name: string): Markup {
  const folder = dirname(createRequire(import.meta.url).resolve(name));
  const source = readFileSync(join(folder, `${name}.min.js`), "utf8").replace(/^\/\/# sourceMappingURL=.*$/m, "");
  const licence = readFileSync(join(folder, "..", "LICENSE"), "utf8");
  return new Markup(`/* ${name}\n${licence}*/\n${source}`.replace(/<(\/script|!--)/gi, "\\x3C$1"));
}

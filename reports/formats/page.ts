/** The report as one HTML file that needs no network, and no script to be read. */
import { readFileSync } from "node:fs";
import { sum } from "simple-statistics";
import type { Chart } from "../charts/chart.js";
import { chartsOf, type Report, testedFindings, untestedFindings, verdictTable } from "../sections/contents.js";
import { chartsIn, type Exhibits, type Finding, type Section, tablesIn } from "../sections/section.js";
import { count } from "../words/numbers.js";
import type { Table } from "../words/table.js";
import { VERDICT_RULE } from "../words/verdict.js";
import { html, Markup, prose } from "./html.js";
import { chartLinks, type Drawings, figuresOf, repeatsAmong } from "./html-figures.js";
import { latexFile, longTable, table, tableRow } from "./html-tables.js";

/** The tables of every result get what the charts leave of this, but never less than the second figure. */
const MOST_BYTES = 4_400_000;
const LEAST_TABLE_BYTES = 200_000;
const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

type Figure = ReturnType<typeof figuresOf>;

/** A part of the page with an entry in its navigation. Its body is made in the page's order, as a chart shows once. */
interface Part {
  readonly id: string;
  readonly title: string;
  body(): Markup;
}

export function pageOf(report: Report, drawings: Drawings): string {
  const { title, date, answer, questions, rankings, measures, overview, isSurvey } = report;
  const repeats = repeatsAmong(chartsOf(report).filter(({ id }) => "svg" in (drawings.get(id) ?? {})));
  const figure = figuresOf(drawings, repeats);
  const partOf = (section: Section): Part => ({
    ...section,
    body: () => html`${paragraphs(section.text)}${exhibits(section, figure)}`,
  });
  const isShown = (section: Section): boolean =>
    tablesIn(section).length > 0 || chartsIn(section).some(({ id }) => !repeats.some((repeat) => repeat.id === id));
  const verdicts: Part[] =
    testedFindings(report).length > 0
      ? [{ id: "verdicts", title: "The verdicts", body: () => verdictList(report) }]
      : [];
  const parts: Part[] = [
    ...questions.map(partOf),
    ...(isSurvey ? verdicts : []),
    ...(rankings.length > 0 ? [{ id: "ranking", title: "Ranking", body: () => rankingsBody(report) }] : []),
    ...measures.map(partOf),
    { id: "claims", title: "The note's claims", body: () => claimsBody(report, figure) },
    ...overview.filter(isShown).map(partOf),
    { id: "tables", title: "All results", body: () => resultsBody(report, drawings, repeats) },
    { id: "provenance", title: "Provenance", body: () => provenanceBody(report) },
  ];
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,">
<title>${title} · slackbench, ${date}</title>
<style>${asset("page.css")}</style>
</head>
<body>
<nav aria-label="Sections"><b>slackbench</b>
${[answer, ...parts].map(({ id, title }) => html`<a href="#${id}">${title}</a>\n`)}</nav>
<main>
<header id="${answer.id}">
<p class="dateline">slackbench report, ${date}</p>
<h1>${title}</h1>
${report.warnings.map((warning) => html`<p class="warning">${warning}</p>`)}
<div class="beside"><div class="lead">${paragraphs(answer.text)}
<p class="note">${prose(report.scope)} Every result is in <a href="../results.csv">results.csv</a>.
<span class="needs-script" hidden>Hover over a marker for its figures; click a legend to pick a series, and shift-click for more.</span></p>
</div>${answer.charts.map(figure)}</div>
</header>
${parts.map(({ id, title, body }) => html`<section id="${id}"><h2>${title}</h2>\n${body()}</section>\n`)}
</main>
<div id="tooltip" hidden></div>
<script>${asset("page-script.js")}</script>
</body>
</html>
`.source;
}

const paragraphs = (text: string): Markup[] =>
  text
    .split("\n")
    .filter(Boolean)
    .map((line) => html`<p>${prose(line)}</p>\n`);

function shown({ charts, tables }: Exhibits, figure: Figure): Markup | undefined {
  const figures = charts.flatMap((chart) => figure(chart) ?? []);
  const filled = tables.filter(({ rows }) => rows.length > 0);
  if (figures.length + filled.length === 0) return undefined;
  return html`<div class="figures">${figures}</div><div class="tables">${filled.map((one) => table(one))}</div>`;
}

function exhibits(section: Section, figure: Figure): Markup {
  const [open, folded] = [shown(section, figure), section.details && shown(section.details, figure)];
  return html`${open}${folded && html`<details class="more"><summary>More charts and tables</summary>${folded}</details>`}`;
}

function rankingsBody({ answer, rankings, rankingRule }: Report): Markup {
  const unsaid = (text: string): string =>
    text
      .split("\n")
      .filter((line) => !answer.text.includes(line))
      .join("\n");
  const one = ({ id, title, text, tables }: Section, k: number): Markup =>
    html`<div id="${id}">${rankings.length > 1 && html`<h3>${title}</h3>`}${paragraphs(unsaid(text))}${tables.map((own) => table(rankings.length > 1 ? { ...own, caption: "The whole ranking" } : own, k > 0))}</div>\n`;
  return html`${rankings.map(one)}<p class="note">${rankingRule}</p>`;
}

const badge = ({ verdict }: Finding): Markup =>
  html`<span class="verdict ${verdict.kind}">${prose(verdict.text)}</span>`;

function verdictList(report: Report): Markup {
  const findings = testedFindings(report);
  const content = verdictTable(findings);
  const { columns, rows, notes = [] } = content;
  const row = (finding: Finding, k: number): Markup => {
    const [claim, , ...figures] = rows[k];
    const cell = (text: string, j: number): Markup => {
      const [factor, spread] = text.split(/ (?=\()/);
      return html`<td data-heading="${columns[j + 2]}">${prose(factor)} <small>${prose(spread ?? "")}</small></td>`;
    };
    return html`<tr><td><a href="#${finding.id}">${prose(claim)}</a></td><td>${badge(finding)}</td>${figures.map(cell)}</tr>\n`;
  };
  return html`<div class="table"><h4>${content.caption} <span class="files"><a href="${latexFile(content)}">LaTeX</a></span></h4>
<table class="verdicts"><thead><tr>${columns.map((name) => html`<th>${name}</th>`)}</tr></thead>
<tbody>${findings.map(row)}</tbody></table>${notes.map((note) => html`<p class="note">${note}</p>`)}</div>`;
}

function claimsBody(report: Report, figure: Figure): Markup {
  const tested = testedFindings(report);
  const { untested, line } = untestedFindings(report);
  const items = untested.map(({ number, title, text }) => html`<li>${prose(`${number}. ${title}. ${text}`)}</li>`);
  const claim = (finding: Finding): Markup => html`<article id="${finding.id}">
<div class="beside"><div><h3>${finding.number}. ${prose(finding.title)}</h3>
<p>${badge(finding)}</p>${paragraphs(finding.text)}</div>${finding.charts.map(figure)}</div>
<details class="more"><summary>The evidence and the rule</summary><p>${prose(finding.evidence)}</p>
<p class="note">Rule. ${prose(finding.rule)}</p>${finding.details && shown(finding.details, figure)}</details>
</article>\n`;
  return html`<p>What this run says of the claims in section 4 of A. R. Conn, N. Gould and Ph. L. Toint, <cite>A note on
exploiting structure when using slack variables</cite> (1992).</p>
${tested.length > 0 && !report.isSurvey && verdictList(report)}
${untested.length > 0 && html`<details id="untested"><summary>${line}</summary><ul>${items}</ul></details>`}
${tested.length > 0 && html`<details><summary>How a verdict is reached</summary><p>${VERDICT_RULE}</p></details>`}
${tested.map(claim)}`;
}

function resultsBody({ steps, solves }: Report, drawings: Drawings, repeats: readonly Chart[]): Markup {
  const drawn = sum(
    [...drawings].map(([id, one]) =>
      "svg" in one && !repeats.some((repeat) => repeat.id === id) ? Buffer.byteLength(one.svg) : 0,
    ),
  );
  const room = Math.max(LEAST_TABLE_BYTES, MOST_BYTES - drawn);
  const results = steps.rows.length + solves.rows.length;
  const fitted = (whole: Table, file: string): Table => shortened(whole, (room * whole.rows.length) / results, file);
  const link = (file: string, path = file): Markup => html`<a href="${path}">${file}</a>`;
  return html`<p>The measurements are in ${link("results.csv", "../results.csv")}${solves.rows.length > 0 && html` and ${link("solves.csv", "../solves.csv")}`},
and the conclusions in ${link("ratios.csv")}, ${link("growth.csv")} and ${link("crossovers.csv")}. This page's words are in
${link("findings.md")}, and a summary is in ${link("summary.tex")} and ${link("summary.md")}.</p>
<p class="note">“Disturbed” is the share of the timing during which the machine was disturbed.
<span class="needs-script" hidden>Click a heading to sort by it.</span></p>
${longTable(fitted(steps, "results.csv"))}${longTable(fitted(solves, "solves.csv"))}
${
  repeats.length > 0 &&
  html`<details><summary>Charts that are saved but not shown, since one above has all their points</summary>
<ul>${repeats.map((chart) => html`<li>${prose(`${chart.title}. ${chart.caption}`)} ${chartLinks(chart)}</li>`)}</ul></details>`
}`;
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

function provenanceBody({ command, sources }: Report): Markup {
  return html`<p>This command makes the run again:</p>
<pre><code>${command}</code></pre>
<div class="tables">${sources.map((source) => table(source))}</div>`;
}

function asset(name: string): Markup {
  return new Markup(readFileSync(new URL(name, import.meta.url), "utf8"));
}

/** Tables and findings as GitHub's Markdown. */
import type { Section, Table } from "../finding.js";
import { NOTATION, type Report } from "../report.js";
import { VERDICT_RULE } from "../verdict.js";

/** An underscore inside a word starts nothing, so n_f is left as it is. */
function markdownText(text: string): string {
  return text.replace(/\s+/g, " ").replace(/[\\`*[\]<>|&~$]|(?<![a-z\d])_|_(?![a-z\d])/gi, "\\$&");
}

export function markdownTable({ caption, columns, textColumns, rows }: Table): string {
  const line = (cells: readonly string[]): string => `| ${cells.map(markdownText).join(" | ")} |`;
  const alignment = `|${columns.map((_, k) => (textColumns.includes(k) ? "---" : "--:")).join("|")}|`;
  return [`${markdownText(caption)}:`, "", line(columns), alignment, ...rows.map(line), ""].join("\n");
}

/** The page's words and tables, with links to its charts. */
export function markdownFindings({ scope, warnings, findings, overview, command, sources }: Report): string {
  const verdicts: Table = {
    caption: "The verdicts of this run",
    columns: ["claim", "verdict", "supported on"],
    textColumns: [0, 1],
    rows: findings.map(({ title, verdict }, k) => [`${k + 1}. ${title}`, verdict.text, verdict.support]),
  };
  const asParagraph = (text: string): string => `${markdownText(text)}\n`;
  return [
    "# Findings\n",
    ...[scope, ...warnings, NOTATION].map(asParagraph),
    markdownTable(verdicts),
    asParagraph(VERDICT_RULE),
    ...findings.flatMap((finding, k) => [
      `## ${k + 1}. ${finding.title}\n`,
      `**Verdict: ${markdownText(finding.verdict.text)}.** ${asParagraph(finding.text)}`,
      asParagraph(`Rule. ${finding.rule}`),
      ...exhibits(finding),
    ]),
    ...overview.flatMap((section) => [`## ${section.title}\n`, asParagraph(section.text), ...exhibits(section)]),
    "## Provenance\n",
    `    ${command}\n`,
    ...sources.map(markdownTable),
  ].join("\n");
}

function exhibits({ charts, tables }: Section): string[] {
  const links = charts.flatMap((chart) => (chart ? `[${markdownText(chart.title)}](charts/${chart.id}.svg)` : []));
  return [
    ...tables.filter(({ rows }) => rows.length > 0).map(markdownTable),
    ...(links.length > 0 ? [`Charts: ${links.join("; ")}.\n`] : []),
  ];
}

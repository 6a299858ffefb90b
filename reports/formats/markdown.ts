/** Tables and findings as GitHub's Markdown. */
import type { Table } from "../finding.js";
import type { Report } from "../report.js";

/** An underscore inside a word starts nothing, so n_f is left as it is. */
function markdownText(text: string): string {
  return text.replace(/\s+/g, " ").replace(/[\\`*[\]<>|&~$]|(?<![a-z\d])_|_(?![a-z\d])/gi, "\\$&");
}

export function markdownTable({ caption, columns, textColumns, rows }: Table): string {
  const line = (cells: readonly string[]): string => `| ${cells.map(markdownText).join(" | ")} |`;
  const alignment = `|${columns.map((_, k) => (textColumns.includes(k) ? "---" : "--:")).join("|")}|`;
  return [`${markdownText(caption)}:`, "", line(columns), alignment, ...rows.map(line), ""].join("\n");
}

export function markdownFindings({ scope, warnings, findings, command, sources }: Report): string {
  const sections = findings.flatMap(({ title, verdict, text, tables }, k) => [
    `## ${k + 1}. ${title}\n`,
    `**Verdict: ${markdownText(verdict.text)}.** ${markdownText(text)}\n`,
    ...tables.filter(({ rows }) => rows.length > 0).map(markdownTable),
  ]);
  return [
    "# Findings\n",
    ...[scope, ...warnings].map((text) => `${markdownText(text)}\n`),
    ...sections,
    "## Provenance\n",
    `    ${command}\n`,
    ...sources.map(markdownTable),
  ].join("\n");
}

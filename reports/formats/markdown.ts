/** Text and tables as GitHub's Markdown. */
import type { Table } from "../words/table.js";

/** An underscore inside a word starts nothing, so n_f is left as it is. */
export function markdownText(text: string): string {
  return text.replace(/\s+/g, " ").replace(/[\\`*[\]<>|&~$]|(?<![a-z\d])_|_(?![a-z\d])/gi, "\\$&");
}

export function markdownTable({ caption, columns, textColumns, rows, notes = [] }: Table): string {
  const line = (cells: readonly string[]): string => `| ${cells.map(markdownText).join(" | ")} |`;
  const alignment = `|${columns.map((_, k) => (textColumns.includes(k) ? "---" : "--:")).join("|")}|`;
  return [
    `${markdownText(caption)}:`,
    "",
    line(columns),
    alignment,
    ...rows.map(line),
    "",
    ...notes.map((note) => `${markdownText(note)}\n`),
  ].join("\n");
}

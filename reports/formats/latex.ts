/** A table for LaTeX with the booktabs package. */
import type { Table } from "../finding.js";

const COMMANDS = new Map([
  ["\\", "\\textbackslash{}"],
  ["~", "\\textasciitilde{}"],
  ["^", "\\textasciicircum{}"],
  ["<", "\\textless{}"],
  [">", "\\textgreater{}"],
  ["|", "\\textbar{}"],
  // In braces, since a row that starts with one would be read as an argument of the \\ before it.
  ["[", "{[}"],
  ["*", "{*}"],
  ["μ", "$\\mu$"],
  ["∞", "$\\infty$"],
  ["–", "--"],
]);

function latexText(text: string): string {
  return [...text.replace(/\s+/g, " ")]
    .map((character) => COMMANDS.get(character) ?? ("#$%&_{}".includes(character) ? `\\${character}` : character))
    .join("");
}

function latexNumber(text: string): string {
  const parts = /^(-?[\d.]+)e(-?\d+)$/.exec(text);
  if (!parts) return latexText(text);
  return `$${parts[1] === "1" ? "" : `${parts[1]} \\times `}10^{${parts[2]}}$`;
}

export function latexTable({ caption, columns, textColumns, rows }: Table): string {
  const line = (cells: readonly string[]): string => `${cells.join(" & ")} \\\\`;
  const body = rows.flatMap((row, i) => [
    ...(i > 0 && row[0] !== rows[i - 1][0] ? ["\\addlinespace"] : []),
    line(row.map((cell, k) => (textColumns.includes(k) ? latexText(cell) : latexNumber(cell)))),
  ]);
  return [
    `% ${caption}. Needs \\usepackage{booktabs}.`,
    `\\begin{tabular}{${columns.map((_, k) => (textColumns.includes(k) ? "l" : "r")).join("")}}`,
    "\\toprule",
    line(columns.map(latexText)),
    "\\midrule",
    ...body,
    "\\bottomrule",
    "\\end{tabular}",
    "",
  ].join("\n");
}

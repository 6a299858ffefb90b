/** A table for LaTeX with the booktabs package. */
import type { Table } from "../words/table.js";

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

/** pdfLaTeX stops at a character that its fonts lack, so any beyond the accented Latin letters is given by number. */
function latexText(text: string): string {
  const written = (character: string): string => {
    if ("#$%&_{}".includes(character)) return `\\${character}`;
    const isSafe = /[ -~À-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿ]/.test(character);
    return isSafe ? character : `(U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")})`;
  };
  return [...text.replace(/\s+/g, " ")].map((character) => COMMANDS.get(character) ?? written(character)).join("");
}

function latexNumber(text: string): string {
  const parts = /^(-?[\d.]+)e(-?\d+)$/.exec(text);
  if (!parts) return latexText(text);
  return `$${parts[1] === "1" ? "" : `${parts[1]} \\times `}10^{${parts[2]}}$`;
}

/** A `tabular` cannot break across pages. */
const MOST_ROWS = 36;

/** One `tabular` for each page that the table needs. */
export function latexTable({ caption, columns, textColumns, rows }: Table): string {
  const line = (cells: readonly string[]): string => `${cells.join(" & ")} \\\\`;
  const tabular = (part: Table["rows"]): string[] => [
    `\\begin{tabular}{${columns.map((_, k) => (textColumns.includes(k) ? "l" : "r")).join("")}}`,
    "\\toprule",
    line(columns.map(latexText)),
    "\\midrule",
    ...part.flatMap((row, i) => [
      ...(i > 0 && row[0] !== part[i - 1][0] ? ["\\addlinespace"] : []),
      line(row.map((cell, k) => (textColumns.includes(k) ? latexText(cell) : latexNumber(cell)))),
    ]),
    "\\bottomrule",
    "\\end{tabular}",
    "",
  ];
  const pages = Array.from({ length: Math.ceil(rows.length / MOST_ROWS) }, (_, k) => k * MOST_ROWS);
  const tabulars = pages.flatMap((first) => tabular(rows.slice(first, first + MOST_ROWS)));
  return [`% ${caption}. Needs \\usepackage{booktabs}.`, ...tabulars].join("\n");
}

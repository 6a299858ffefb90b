import { stringify } from "csv-stringify/sync";
import { columnsOf, type Table } from "./tables.js";

/** Text that a spreadsheet would run as a formula, perhaps behind apostrophes of its own. */
const FORMULA = /^'*[\s=+\-@＝＋－＠]/;

/** A file is written again at every cell, so a row is formatted only when the columns have changed. */
const formatted = new WeakMap<object, { header: string; line: string }>();

export function csvText<Row extends object>(table: Table<Row>, rows: readonly Row[]): string {
  const columns = columnsOf(table, rows);
  const header = csvLine(columns);
  const lineOf = (row: Row): string => {
    const known = formatted.get(row);
    const line = known?.header === header ? known.line : csvLine(columns.map((column) => row[column]));
    formatted.set(row, { header, line });
    return line;
  };
  return header + rows.map(lineOf).join("");
}

/** Numbers are written with the fewest digits that read back exactly. */
export function csvLine(values: readonly unknown[]): string {
  const cell = (value: unknown): string => (typeof value === "string" ? protect(value) : String(value ?? ""));
  // Where the list separator is a semicolon or a tab, a spreadsheet would start a new cell at an unquoted one.
  return stringify([values.map(cell)], { quoted_match: /[;\t]/ });
}

/** Puts an apostrophe before a formula. */
function protect(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

/** The exact inverse of the protection. */
export function unprotect(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}

import { stringify } from "csv-stringify/sync";
import { columnsOf, type Table } from "./tables.js";

/** Text that a spreadsheet would run as a formula, perhaps behind apostrophes of its own. */
const FORMULA = /^'*[\s=+\-@＝＋－＠]/;

export function csvHeader<Row>(table: Table<Row>): string {
  return stringify([columnsOf(table)]);
}

/** Numbers are written with the fewest digits that read back exactly. */
export function csvLine<Row>(table: Table<Row>, row: Row): string {
  const cell = (value: unknown): string => (typeof value === "string" ? protect(value) : String(value ?? ""));
  // Where the list separator is a semicolon or a tab, a spreadsheet would start a new cell at an unquoted one.
  return stringify([columnsOf(table).map((column) => cell(row[column]))], { quoted_match: /[;\t]/ });
}

/** Puts an apostrophe before a formula. */
function protect(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

/** The exact inverse of the protection. */
export function unprotect(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}

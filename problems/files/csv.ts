/** The text of every CSV file that we write. No cell of it runs as a formula in a spreadsheet. */
import { stringify } from "csv-stringify/sync";

/** Text that a spreadsheet would run as a formula, perhaps behind apostrophes of its own. */
const FORMULA = /^'*[\s=+\-@＝＋－＠]/;

/**
 * One line for each row. Give a number as a number: it is written with the fewest digits that read back exactly,
 * whereas the string "-1" is guarded like any formula. `undefined` and `null` are empty cells.
 */
export function csvOfRows(rows: readonly (readonly unknown[])[]): string {
  const cell = (value: unknown): string =>
    typeof value === "number" ? String(value) : String(value ?? "").replace(FORMULA, "'$&");
  // Where the list separator is a semicolon or a tab, a spreadsheet would start a new cell at an unquoted one.
  return stringify(
    rows.map((row) => row.map(cell)),
    { quoted_match: /[;\t]/ },
  );
}

/** A header, then one line for each record. The columns are by default all the keys, in the order in which they appear. */
export function csvOfRecords<Row extends object>(
  records: readonly Row[],
  columns: readonly (keyof Row)[] = [...new Set(records.flatMap(Object.keys))] as (keyof Row)[],
): string {
  return csvOfRows([columns, ...records.map((record) => columns.map((column) => record[column]))]);
}

/** The exact inverse of the guard, which is an apostrophe. */
export function unprotect(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}

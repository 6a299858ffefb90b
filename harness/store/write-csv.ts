import { csvOfRows } from "../../problems/files/csv.js";
import { columnsOf, type Table } from "./tables.js";

/** A file is written again at every cell, so a row is formatted only when the columns have changed. */
const formatted = new WeakMap<object, { header: string; line: string }>();

export function csvText<Row extends object>(table: Table<Row>, rows: readonly Row[]): string {
  const columns = columnsOf(table, rows);
  const header = csvOfRows([columns]);
  const lineOf = (row: Row): string => {
    const known = formatted.get(row);
    const line = known?.header === header ? known.line : csvOfRows([columns.map((column) => row[column])]);
    formatted.set(row, { header, line });
    return line;
  };
  return header + rows.map(lineOf).join("");
}

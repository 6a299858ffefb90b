/** Rows as CSV that a spreadsheet opens safely. */
import { stringify } from "csv-stringify/sync";

export function csvOf(rows: readonly object[], columns?: readonly string[]): string {
  return stringify([...rows], { header: true, columns, escape_formulas: true, bom: columns === undefined });
}

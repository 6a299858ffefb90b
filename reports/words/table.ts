/** A table of plain text. Each output format does its own escaping. */

export interface Table {
  /** The name by which a page of the manual may quote it. */
  readonly id?: string;
  readonly caption: string;
  readonly columns: readonly string[];
  /** The columns that hold words. The others hold numbers. */
  readonly textColumns: readonly number[];
  readonly rows: readonly (readonly string[])[];
  /** How many columns, from the left, name a row; 1 unless given. */
  readonly keyColumns?: number;
  /** For a narrow page: a heading for each row, to stand over the rows that share it in place of some columns. */
  readonly bands?: { readonly replace: readonly string[]; readonly labels: readonly string[] };
  /** Paragraphs to stand under it. */
  readonly notes?: readonly string[];
}

export type Column<Row> = readonly [name: string, cell: (row: Row) => string, kind?: "text"];

export function tableOf<Row>(
  id: string,
  caption: string,
  columns: readonly Column<Row>[],
  rows: readonly Row[],
): Table {
  return {
    id,
    caption,
    columns: columns.map(([name]) => name),
    textColumns: columns.flatMap(([, , kind], k) => (kind ? [k] : [])),
    rows: rows.map((row) => columns.map(([, cell]) => cell(row))),
  };
}

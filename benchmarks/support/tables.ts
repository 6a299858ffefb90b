/** How benchmarks print their figures. */
import { currentProvenance } from "../../harness/store/provenance.js";
import { markdownTable } from "../../reports/formats/markdown.js";

/** Three digits, with separators. */
export function figure(value: number): string {
  return Number(value.toPrecision(3)).toLocaleString("en", { maximumFractionDigits: 9 });
}

export function milliseconds(seconds = 0): string {
  return figure(1000 * seconds);
}

export function machine(): string {
  const { cpu, cores, node } = currentProvenance();
  return `${cpu}, ${cores} cores; Node ${node}`;
}

/** Markdown, with the columns that hold only numbers aligned right. */
export function printTable(caption: string, columns: string[], rows: string[][]): void {
  if (rows.length === 0) return;
  const textColumns = columns.flatMap((_, k) => (rows.every((row) => /^[\d,.%e+-]*$/.test(row[k])) ? [] : [k]));
  console.log(markdownTable({ caption, columns, textColumns, rows }));
}

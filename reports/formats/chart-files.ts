/** A chart as files of its own: SVG, Vega-Lite and CSV. */
import { csvOfRecords } from "../../problems/files/csv.js";
import type { Chart } from "../charts/chart.js";
import { svgOf } from "./svg.js";

/** The text of each file, by its extension. */
export async function chartFiles(chart: Chart): Promise<Record<"svg" | "vl.json" | "csv", string>> {
  const spec = chart.spec();
  return {
    svg: await svgOf(spec),
    "vl.json": `${JSON.stringify(spec)}\n`,
    // The mark tells a spreadsheet that the panels' μ is UTF-8.
    csv: `\ufeff${csvOfRecords(chart.data)}`,
  };
}

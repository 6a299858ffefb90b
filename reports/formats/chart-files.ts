/** A chart as files of its own: SVG, Vega-Lite and CSV. */
import type { Chart } from "../charts/chart.js";
import { csvOf } from "./csv.js";
import { svgOf } from "./svg.js";

/** The text of each file, by its extension. */
export async function chartFiles(chart: Chart): Promise<Record<"svg" | "vl.json" | "csv", string>> {
  const spec = chart.spec();
  return {
    svg: await svgOf(spec),
    "vl.json": `${JSON.stringify(spec)}\n`,
    csv: csvOf(chart.data),
  };
}

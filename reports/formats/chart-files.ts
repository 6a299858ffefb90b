/** A chart as files of its own: SVG, Vega-Lite and CSV. */
import { stringify } from "csv-stringify/sync";
import { parse, View } from "vega";
import { compile } from "vega-lite";
import type { Chart } from "../charts/chart.js";

/** The text of each file, by its name. */
export async function chartFiles({ id, spec, data }: Chart): Promise<[string, string][]> {
  // Vega writes the fields that it derives into the rows that it is given.
  const view = new View(parse(compile(structuredClone(spec)).spec), { renderer: "none" });
  const svg = await view.toSVG();
  view.finalize();
  return [
    [`${id}.svg`, svg],
    [`${id}.vl.json`, `${JSON.stringify(spec)}\n`],
    [`${id}.csv`, stringify([...data], { header: true, escape_formulas: true, bom: true })],
  ];
}

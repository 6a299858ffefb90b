/** A chart as files of its own: SVG, Vega-Lite and CSV. */
import { stringify } from "csv-stringify/sync";
import { sum } from "simple-statistics";
import * as vega from "vega";
import { compile } from "vega-lite";
import type { Chart } from "../charts/chart.js";

/** About the width of a character of Helvetica, in ems. */
function ems(character: string): number {
  if (/[ ,.:;'()/fijlrt|‖⁻⁰¹²³⁴-⁹-]/.test(character)) return 0.35;
  return /[A-Zmw%]|[\u2e80-\uffff]/.test(character) ? 0.85 : 0.58;
}

// Without a canvas Vega gives every character 0.8 em, which pulls the axes away from their panels.
const { textMetrics } = vega as unknown as {
  textMetrics: { width(item: { fontSize?: number }, text: unknown): number };
};
textMetrics.width = ({ fontSize = 11 }, text) => Math.ceil(fontSize * sum([...String(text ?? "")].map(ems)));

/** The text of each file, by its name. */
export async function chartFiles({ id, spec, data }: Chart): Promise<[string, string][]> {
  // Vega writes the fields that it derives into the rows that it is given.
  const view = new vega.View(vega.parse(compile(structuredClone(spec)).spec), { renderer: "none" });
  const svg = await view.toSVG();
  view.finalize();
  return [
    [`${id}.svg`, svg],
    [`${id}.vl.json`, `${JSON.stringify(spec)}\n`],
    [`${id}.csv`, stringify([...data], { header: true, escape_formulas: true, bom: true })],
  ];
}

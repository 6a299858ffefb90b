/** Charts on the page, each at most once. */
import type { Chart } from "../charts/chart.js";
import { html, Markup, prose } from "./html.js";

export type Drawing = { readonly svg: string } | { readonly failure: string };
/** By the id of the chart. */
export type Drawings = ReadonlyMap<string, Drawing>;

/** A chart up to this wide can shrink to a phone's screen and still be read. */
const NARROW = 660;

/** The charts whose every point another chart shows too. Of two that are the same, the first is not among them. */
export function repeatsAmong(charts: readonly Chart[]): Chart[] {
  const points = charts.map(({ data }) => new Set(data.map((datum) => JSON.stringify(datum))));
  const holds = (whole: number, part: number): boolean =>
    (points[whole].size > points[part].size || whole < part) &&
    [...points[part]].every((point) => points[whole].has(point));
  return charts.filter((_, k) => k > 0 && charts.some((_other, j) => j !== k && holds(j, k)));
}

export function chartLinks({ id }: Chart): Markup {
  return html`<span class="files"><a href="charts/${id}.svg">SVG</a> <a href="charts/${id}.vl.json">Vega-Lite</a> <a href="charts/${id}.csv">CSV</a></span>`;
}

/** A function that gives a chart's figure the first time that it is asked, and nothing for those in `hidden`. */
export function figuresOf(
  drawings: Drawings,
  hidden: readonly Chart[],
): (chart: Chart | undefined) => Markup | undefined {
  const done = new Set(hidden.map(({ id }) => id));
  return (chart) => {
    const drawing = chart && !done.has(chart.id) && drawings.get(chart.id);
    if (!drawing) return undefined;
    const { id, title, caption } = chart;
    done.add(id);
    if ("failure" in drawing)
      return html`<p class="warning">The chart “${title}” could not be drawn: ${drawing.failure}</p>`;
    const width = Number(/ width="([\d.]+)"/.exec(drawing.svg)?.[1]);
    return html`<figure${width > NARROW && html` class="wide"`} style="--width: ${width}">
<div class="chart" data-chart="${id}" role="img" aria-label="${title}">${new Markup(drawing.svg)}</div>
<figcaption>${prose(caption)} ${chartLinks(chart)}</figcaption></figure>\n`;
  };
}

/** A chart is a Vega-Lite specification over one flat table, which is also saved as its CSV. */
import type { TopLevelSpec } from "vega-lite";
import { distinct } from "../analysis/collections.js";
import { factored } from "../words/names.js";

export type Datum = Readonly<Record<string, string | number | null>>;

export interface Heading {
  /** The name of its files. */
  readonly id: string;
  readonly title: string;
  readonly caption: string;
  /** What holds for the whole chart. By default, what the names of its panels have in common. */
  readonly subtitle?: string;
}

export interface Chart extends Heading {
  readonly data: readonly Datum[];
  /** Made only when the chart is drawn, so that a fault in it costs nothing else. */
  spec(): TopLevelSpec;
}

/** Part of a specification. The compiler checks the whole, and the tests allow it no warning. */
export type Fragment = Record<string, unknown>;

const INK = "#222222";

const CONFIG = {
  font: "Helvetica, Arial, sans-serif",
  view: { stroke: "#bbbbbb" },
  title: { anchor: "start", fontSize: 16, color: INK, offset: 10, subtitleColor: "#555555", subtitleFontSize: 12 },
  axis: {
    labelFontSize: 12,
    titleFontSize: 13,
    titleFontWeight: "normal",
    titlePadding: 7,
    labelColor: INK,
    titleColor: INK,
    gridColor: "#ececec",
    domain: false,
    tickColor: "#bbbbbb",
  },
  header: { labelFontSize: 12.5, labelColor: INK, labelPadding: 5, title: null },
  legend: { orient: "top", title: null, labelFontSize: 13, labelLimit: 0, symbolSize: 110, columnPadding: 12 },
};

const HOLLOW = "A hollow marker is an inaccurate, failed or truncated result.";

export function isHollow({ status = "ok" }: Datum): boolean {
  return status !== "ok";
}

/** A chart, or nothing if there is nothing to draw. */
export function chartOf(heading: Heading, data: readonly Datum[], body: () => Fragment): Chart | undefined {
  if (data.length === 0) return undefined;
  const { id, title, caption } = heading;
  const subtitle = [heading.subtitle ?? factored(panelsOf(data)).common, data.some(isHollow) && HOLLOW].filter(Boolean);
  const spec = (): Fragment => ({
    $schema: "https://vega.github.io/schema/vega-lite/v6.json",
    title: { text: title, subtitle: subtitle.length > 0 ? subtitle : undefined },
    description: caption,
    background: "white",
    padding: 10,
    config: CONFIG,
    data: { values: data },
    ...body(),
  });
  return { id, title, caption, data, spec: spec as unknown as Chart["spec"] };
}

const panelsOf = (data: readonly Datum[]): string[] => distinct(data.map(({ panel }) => String(panel)));

/** A label broken at its commas into lines of about so many characters. */
function linesOf(label: string, characters: number): string[] {
  const lines: string[] = [];
  for (const part of label.split(/(?<=,) /)) {
    const fits = lines.length > 0 && `${lines.at(-1)} ${part}`.length <= characters;
    lines.push(fits ? `${lines.pop()} ${part}` : part);
  }
  return lines;
}

/** A Vega expression for the label of each value of an axis or a header. */
export function lookup(values: readonly unknown[], labels: readonly unknown[]): string {
  return `${JSON.stringify(labels)}[indexof(${JSON.stringify(values)}, datum.value)]`;
}

/** A Vega expression for a field of any name. */
export const datum = (field: string): string => `datum[${JSON.stringify(field)}]`;

const MOST_COLUMNS = 3;
/** Two full rows, for a chart of examples. */
export const MOST_PANELS = 6;

/** One small chart for each value of the field `panel`, in the order in which they first come in the data. */
export function inPanels(data: readonly Datum[], panel: Fragment, ownScales: readonly ("x" | "y")[] = []): Fragment {
  const names = panelsOf(data);
  const panels = names.length;
  const columns = panels === 4 ? 2 : Math.min(panels, MOST_COLUMNS);
  const [width, height] = [
    [440, 280],
    [400, 240],
    [280, 190],
  ][Math.max(columns, 1) - 1];
  if (panels === 1) return { width, height, ...panel };
  const labels = factored(names).rests.map((label) => linesOf(label, Number(panel.width ?? width) / 6.3));
  return {
    transform: [{ window: [{ op: "row_number", as: "position" }] }],
    facet: {
      field: "panel",
      type: "nominal",
      sort: { field: "position", op: "min" },
      header: { labelLimit: 0, labelExpr: lookup(names, labels), labelBaseline: "bottom" },
    },
    columns,
    spacing: { row: 18, column: 24 },
    spec: { width, height, ...panel },
    // Or else a short last row leaves axes under its gaps.
    resolve: {
      axis: { x: "independent" },
      scale: Object.fromEntries(ownScales.map((channel) => [channel, "independent"])),
    },
  };
}

/** A tooltip with the fields of the data, each as it is stored. Vega would take a dot in a name for a path. */
export function tooltipOf(data: readonly Datum[], except: readonly string[] = []): Fragment[] {
  const fields = distinct(data.flatMap(Object.keys)).filter((field) => !except.includes(field));
  return fields.map((title) => ({ field: title.replace(/[.[\]\\'"]/g, "\\$&"), title, type: "nominal" }));
}

/** Six significant digits, which is more than any chart shows. */
export function plotted(value: number | undefined): number | null {
  if (value === undefined || !Number.isFinite(value)) return null;
  return Number.isInteger(value) ? value : Number(value.toPrecision(6));
}

export function plottedColumns(columns: Readonly<Record<string, number>> = {}): Datum {
  return Object.fromEntries(Object.entries(columns).map(([name, value]) => [name, plotted(value)]));
}

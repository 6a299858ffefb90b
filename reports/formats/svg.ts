/** A chart as SVG that needs no script and no style sheet. Marks name their series, and markers have a tooltip. */
import { sum } from "simple-statistics";
import * as vega from "vega";
import { compile, type TopLevelSpec } from "vega-lite";
import { html } from "./html.js";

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

/** What is read and set here of Vega's scene graph, in which marks and their items alternate. */
interface SceneMark {
  readonly role: string;
  readonly marktype: string;
  readonly items: SceneItem[];
}
interface SceneItem {
  readonly datum?: Record<string, unknown>;
  readonly tooltip?: Record<string, unknown>;
  readonly size?: number;
  readonly items?: SceneMark[];
  description?: string;
}

interface Note {
  readonly attribute: "data-series" | "data-legend";
  readonly series: string;
  readonly tooltip?: string;
}

/** A marker smaller than this only traces a line. */
const LEAST_SIZE = 10;

export async function svgOf(spec: TopLevelSpec): Promise<string> {
  const errors: unknown[] = [];
  // Vega logs an error in its dataflow and goes on, to draw half a chart.
  const logger = vega.logger(vega.Error, undefined, (_method, _level, [error]) => errors.push(error));
  // Vega writes the fields that it derives into the rows that it is given.
  const view = new vega.View(vega.parse(compile(structuredClone(spec)).spec), { renderer: "none", logger });
  try {
    await view.runAsync();
    if (errors.length > 0) throw errors[0];
    const notes: Note[] = [];
    annotate((view.scenegraph() as unknown as { root: SceneMark }).root, notes);
    return withNotes(compact(await view.toSVG()), notes);
  } finally {
    view.finalize();
  }
}

/** Vega writes no attribute of ours, but it does write an item's description. That carries the number of its note. */
function annotate({ role, marktype, items }: SceneMark, notes: Note[]): void {
  for (const item of items) {
    for (const mark of item.items ?? []) annotate(mark, notes);
    const isLegend = role === "legend-symbol" || role === "legend-label";
    const series = isLegend ? item.datum?.value : role === "mark" && (item.datum?.series ?? item.datum?.phase);
    const isUntitledRect = marktype === "rect" && !item.tooltip;
    if (typeof series !== "string" || isUntitledRect) continue;
    const fields = Object.entries(item.tooltip ?? {}).filter(
      ([, value]) => !["", "null", "undefined", "ok"].includes(String(value)),
    );
    const hasTooltip = fields.length > 0 && (item.size ?? LEAST_SIZE) >= LEAST_SIZE;
    const tooltip = hasTooltip ? fields.map(([name, value]) => `${name}: ${value}`).join("\n") : undefined;
    item.description = `#${notes.push({ attribute: isLegend ? "data-legend" : "data-series", series, tooltip }) - 1}`;
  }
}

function withNotes(svg: string, notes: readonly Note[]): string {
  return svg.replace(/<(\w+) aria-label="#(\d+)"([^>]*?)(\/?)>/g, (_, tag, number, rest, selfClosing) => {
    const { attribute, series, tooltip } = notes[Number(number)];
    const opening = `<${tag} ${attribute}="${html`${series}`.source}"${rest}`;
    return selfClosing && tooltip
      ? `${opening}>${html`<title>${tooltip}</title>`.source}</${tag}>`
      : `${opening}${selfClosing}>`;
  });
}

/** Less what draws nothing, and with coordinates to a hundredth of a pixel. That about halves it. */
function compact(svg: string): string {
  const rounded = (numbers: string): string =>
    numbers.replace(/-?\d+\.\d{3,}(?:e-\d+)?/g, (number) => String(Math.round(100 * Number(number)) / 100));
  return svg
    .replace(/<path class="(?:back|fore)ground"(?![^>]* (?:stroke|fill)="#)[^>]*\/>/g, "")
    .replace(/<g(?: [^>]*)?\/>/g, "")
    .replace(/<[^>]*>/g, (tag) =>
      tag
        .replace(
          / (?:role|aria-roledescription|aria-hidden|pointer-events)="[^"]*"| aria-label="[^#"][^"]*"| opacity="1"| class="(?!mark-[a-z]+ role-mark)[^"]*"/g,
          "",
        )
        .replace(/ (?:d|transform|x2|y2)="[^"]*"/g, rounded),
    );
}

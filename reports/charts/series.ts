/** One colour and one shape for each strategy. The colours are from the palettes of Okabe and Ito, and of Paul Tol. */
import { distinct } from "../collections.js";
import type { Datum, Fragment } from "./chart.js";

export interface Style {
  readonly colour: string;
  readonly shape: string;
}

// These three often coincide, so each is sized to show from under the next.
const SQUARE = "M-1.1,-1.1H1.1V1.1H-1.1Z";
const DIAMOND = "M-1.35,0L0,-1.35L1.35,0L0,1.35Z";
const CIRCLE = "M-.9,0A.9,.9 0 1 0 .9,0A.9,.9 0 1 0 -.9,0Z";
const STAR = "M0,-1.3L.33,-.45L1.24,-.4L.53,.17L.76,1.05L0,.56L-.76,1.05L-.53,.17L-1.24,-.4L-.33,-.45Z";
const SALTIRE = "M-1,-.6L-.6,-1L0,-.4L.6,-1L1,-.6L.4,0L1,.6L.6,1L0,.4L-.6,1L-1,.6L-.4,0Z";
const HOURGLASS = "M-.9,-1H.9L-.9,1H.9Z";
const BOW_TIE = "M-1,-.9V.9L1,-.9V.9Z";
const PENTAGON = "M0,-1.05L1,-.32L.62,.85H-.62L-1,-.32Z";
const WIDE_BAR = "M-1.2,-.45H1.2V.45H-1.2Z";
const TALL_BAR = "M-.45,-1.2H.45V1.2H-.45Z";
const DOME = "M-1.1,.6A1.1,1.2 0 0 1 1.1,.6Z";
const BOWL = "M-1.1,-.6A1.1,1.2 0 0 0 1.1,-.6Z";
const CORNER = "M-.9,-.9V.9H.9Z";
const TEE = "M-1,-1H1V-.35H.35V1H-.35V-.35H-1Z";
const SLANT = "M-1.2,.8L-.2,-.8H1.2L.2,.8Z";
const CHEVRON = "M-1.1,.9L0,-1L1.1,.9L0,.2Z";

const BUILT_IN = new Map<string, Style>([
  ["naive-full", { colour: "#D55E00", shape: SQUARE }],
  ["slack-first", { colour: "#E69F00", shape: DIAMOND }],
  ["reduced-cholesky", { colour: "#0072B2", shape: CIRCLE }],
  ["augmented", { colour: "#009E73", shape: "cross" }],
  ["auto", { colour: "#000000", shape: STAR }],
  ["reduced-update", { colour: "#AA4499", shape: PENTAGON }],
  ["full-cg", { colour: "#CC79A7", shape: "triangle-up" }],
  ["full-cg-jacobi", { colour: "#882255", shape: "triangle-right" }],
  ["full-cg-band", { colour: "#999933", shape: HOURGLASS }],
  ["reduced-cg", { colour: "#56B4E9", shape: "triangle-down" }],
  ["reduced-cg-jacobi", { colour: "#332288", shape: "triangle-left" }],
  ["reduced-cg-band", { colour: "#117733", shape: BOW_TIE }],
  ["cholmod-full", { colour: "#661100", shape: WIDE_BAR }],
  ["cholmod-reduced", { colour: "#44AA99", shape: TALL_BAR }],
  ["ml-matrix-reduced", { colour: "#888888", shape: SALTIRE }],
]);

// Seven colours against six shapes: the pairs repeat only after 42 plugins.
const GUEST_COLOURS = ["#EE3377", "#997700", "#004488", "#CC3311", "#6699CC", "#225522", "#EE99AA"];
const GUEST_SHAPES = [DOME, CORNER, TEE, SLANT, BOWL, CHEVRON];

export type Styles = ReadonlyMap<string, Style>;

/** The styles of the built-in strategies, in the order of every legend, then those of the run's other strategies. */
export function stylesOf(strategies: readonly string[]): Styles {
  const guests = strategies.filter((strategy) => !BUILT_IN.has(strategy));
  return new Map([
    ...BUILT_IN,
    ...guests.map((name, k): [string, Style] => [
      name,
      { colour: GUEST_COLOURS[k % GUEST_COLOURS.length], shape: GUEST_SHAPES[k % GUEST_SHAPES.length] },
    ]),
  ]);
}

/** Series under names of their own, each with the look of the built-in strategy that it belongs to. */
export function styledAs(strategyOf: Readonly<Record<string, string>>): Styles {
  return new Map(
    Object.entries(strategyOf).flatMap(([name, strategy]) => {
      const style = BUILT_IN.get(strategy);
      return style ? [[name, style] as const] : [];
    }),
  );
}

const NEUTRAL: readonly Style[] = [
  { colour: "#222222", shape: "M-.7,0L0,-.7L.7,0L0,.7Z" },
  { colour: "#777777", shape: "M-.55,-.55H.55V.55H-.55Z" },
  { colour: "#aaaaaa", shape: "M-.6,0A.6,.6 0 1 0 .6,0A.6,.6 0 1 0 -.6,0Z" },
];

/** Adds grey styles for up to three series that are not strategies. */
export function withNeutral(styles: Styles, names: readonly string[]): Styles {
  return new Map([...styles, ...names.map((name, k): [string, Style] => [name, NEUTRAL[k]])]);
}

/** A second name for the series, since Vega-Lite merges the legends of all channels that share a field. */
export const TINT = { calculate: "datum.series", as: "tint" };

/** Encodings of the field `series`. `color` and `shape` make one legend; `stroke` and `fill` make none, and need `TINT`. */
export function seriesEncodings(
  data: readonly Datum[],
  styles: Styles,
): Record<"color" | "shape" | "stroke" | "fill", Fragment> {
  const shown = distinct(data.map((datum) => datum.series));
  const entries = [...styles].filter(([name]) => shown.includes(name));
  const domain = entries.map(([name]) => name);
  const series = { field: "series", type: "nominal" };
  const colours = { ...series, scale: { domain, range: entries.map(([, style]) => style.colour) } };
  const legend = { columns: domain.length === 6 ? 3 : domain.join("").length < 45 ? 5 : 4, symbolOpacity: 1 };
  return {
    color: { ...colours, legend },
    shape: { ...series, scale: { domain, range: entries.map(([, style]) => style.shape) }, legend },
    stroke: { ...colours, field: TINT.as, legend: null },
    fill: { ...colours, field: TINT.as, legend: null },
  };
}

/** A click on the legend picks a series; with the shift key, several. */
export const LEGEND_FILTER = [{ name: "picked", select: { type: "point", fields: ["series"] }, bind: "legend" }];

export function fadedUnlessPicked(opacity: number): Fragment {
  return { condition: { param: "picked", value: opacity }, value: 0.06 * opacity };
}

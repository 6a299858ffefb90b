/** A colour and a shape for each kind of strategy. The colours are from the palettes of Okabe and Ito, and of Paul Tol. */
import type { StoredTraits } from "../../harness/store/strategy-traits.js";
import { distinct } from "../analysis/collections.js";
import { type Competitor, hasTraits, type Lineup } from "../analysis/lineup.js";
import type { Sweep } from "../analysis/sweeps.js";
import type { Datum, Fragment } from "./chart.js";

export interface Style {
  readonly colour: string;
  readonly shape: string;
  /** Of its line, which is solid without it. */
  readonly dash?: readonly [number, number];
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

/** The first entry whose traits a strategy has gives its look. They are of a built-in unless `origin` says otherwise. */
const LOOKS: readonly (readonly [Partial<StoredTraits>, Style])[] = [
  [{ updates: true }, { colour: "#AA4499", shape: PENTAGON }],
  [
    { method: "direct", form: "full", pivotOrder: "slacks-first" },
    { colour: "#E69F00", shape: DIAMOND },
  ],
  [
    { method: "direct", form: "full" },
    { colour: "#D55E00", shape: SQUARE },
  ],
  [
    { method: "direct", form: "reduced" },
    { colour: "#0072B2", shape: CIRCLE },
  ],
  [
    { method: "direct", form: "augmented" },
    { colour: "#009E73", shape: "cross" },
  ],
  [{ form: "chosen" }, { colour: "#000000", shape: STAR }],
  [
    { form: "full", preconditioner: "none" },
    { colour: "#CC79A7", shape: "triangle-up" },
  ],
  [
    { form: "full", preconditioner: "jacobi" },
    { colour: "#882255", shape: "triangle-right" },
  ],
  [
    { form: "full", preconditioner: "band" },
    { colour: "#999933", shape: HOURGLASS },
  ],
  [
    { form: "reduced", preconditioner: "none" },
    { colour: "#56B4E9", shape: "triangle-down" },
  ],
  [
    { form: "reduced", preconditioner: "jacobi" },
    { colour: "#332288", shape: "triangle-left" },
  ],
  [
    { form: "reduced", preconditioner: "band" },
    { colour: "#117733", shape: BOW_TIE },
  ],
  [
    { origin: "peer", library: "cholmod", form: "full" },
    { colour: "#661100", shape: WIDE_BAR },
  ],
  [
    { origin: "peer", library: "cholmod", form: "reduced" },
    { colour: "#44AA99", shape: TALL_BAR },
  ],
  [
    { origin: "peer", library: "mumps", form: "full" },
    { colour: "#A6761D", shape: HOURGLASS },
  ],
  [
    { origin: "peer", library: "mumps", form: "reduced" },
    { colour: "#7570B3", shape: BOW_TIE },
  ],
  [
    { origin: "peer", library: "mumps", form: "augmented" },
    { colour: "#66A61E", shape: SALTIRE },
  ],
  [
    { origin: "peer", library: "ml-matrix" },
    { colour: "#888888", shape: SALTIRE },
  ],
];

// Seven colours against six shapes: the pairs repeat only after 42 strategies.
const SPARE_COLOURS = ["#EE3377", "#997700", "#004488", "#CC3311", "#6699CC", "#225522", "#EE99AA"];
const SPARE_SHAPES = [DOME, CORNER, TEE, SLANT, BOWL, CHEVRON];

export type Styles = ReadonlyMap<string, Style>;

/** The look of a kind of strategy, whether or not the run has one. */
export function lookOf(traits: Partial<StoredTraits>): Style | undefined {
  const competitor: Competitor = { id: "", origin: "built-in", ...traits };
  return LOOKS.find(([wanted]) => hasTraits(competitor, { origin: "built-in", ...wanted }))?.[1];
}

/** A form keeps its colour when its refinement or its reuse is changed, and gets another shape and a broken line. */
function styleOf(competitor: Competitor): Style | undefined {
  const look = lookOf(competitor);
  const refinesUsually =
    competitor.origin === "built-in" && (competitor.form === "augmented" || competitor.form === "chosen");
  const changes = Number(Boolean(competitor.refine) !== refinesUsually) + 2 * Number(competitor.reuse === "analysis");
  return look && changes > 0 ? { ...look, shape: [BOWL, CHEVRON, TEE][changes - 1], dash: [7, 3] } : look;
}

export const truncatedSeries = (strategy: string): string => `${strategy} (truncated)`;

/** In the order of the lineup. The user's strategies, and any whose look is taken, get the spare ones in turn. */
export function stylesOf(lineup: Lineup): Styles {
  const styles = new Map<string, Style>();
  let spares = 0;
  const spare = (k: number): Style => ({
    colour: SPARE_COLOURS[k % SPARE_COLOURS.length],
    shape: SPARE_SHAPES[k % SPARE_SHAPES.length],
  });
  for (const competitor of lineup) {
    const own = styleOf(competitor);
    const isTaken = [...styles.values()].some(({ colour, shape }) => colour === own?.colour && shape === own.shape);
    const style = own && !isTaken ? own : spare(spares++);
    styles.set(competitor.id, style).set(truncatedSeries(competitor.id), { ...style, dash: [1, 3] });
  }
  return styles;
}

const NEUTRAL: readonly Style[] = [
  { colour: "#222222", shape: "M-.7,0L0,-.7L.7,0L0,.7Z" },
  { colour: "#777777", shape: "M-.55,-.55H.55V.55H-.55Z" },
  { colour: "#aaaaaa", shape: "M-.6,0A.6,.6 0 1 0 .6,0A.6,.6 0 1 0 -.6,0Z" },
];

/** Adds grey styles for up to three series that are not strategies. */
export function withNeutral(styles: Styles, names: readonly string[]): Styles {
  return new Map([...styles, ...names.map((name, k): [string, Style] => [name, { ...NEUTRAL[k], dash: [5, 3] }])]);
}

/** Styles for series that are quantities and not strategies. */
export function quantities(names: readonly string[]): Styles {
  const looks = [
    { colour: "#3b3486", shape: "circle" },
    { colour: "#b8741a", shape: "triangle-up" },
    { colour: "#9a9a9a", shape: "square" },
  ];
  return new Map(names.map((name, k) => [name, looks[k % looks.length]]));
}

/** A second name for the series, since Vega-Lite merges the legends of all channels that share a field. */
export const TINT = { calculate: "datum.series", as: "tint" };

/** Encodings of the field `series`. `color` and `shape` make one legend; the others make none, and need `TINT`. */
export function seriesEncodings(
  data: readonly Datum[],
  styles: Styles,
): Record<"color" | "shape" | "stroke" | "fill" | "strokeDash", Fragment> {
  const shown = distinct(data.map((datum) => datum.series));
  const entries = [...styles].filter(([name]) => shown.includes(name));
  const domain = entries.map(([name]) => name);
  const series = { field: "series", type: "nominal" };
  const colours = { ...series, scale: { domain, range: entries.map(([, style]) => style.colour) } };
  // About as many characters as fit above one panel, or above a row of several.
  const room = distinct(data.map((datum) => datum.panel)).length > 1 ? 110 : 62;
  const columns = Math.max(1, Math.floor(room / (4 + Math.max(...domain.map(({ length }) => length)))));
  const legend = { columns: Math.ceil(domain.length / Math.ceil(domain.length / columns)), symbolOpacity: 1 };
  const dashes = entries.map(([, style]) => style.dash ?? [1, 0]);
  return {
    color: { ...colours, legend },
    shape: { ...series, scale: { domain, range: entries.map(([, style]) => style.shape) }, legend },
    stroke: { ...colours, field: TINT.as, legend: null },
    fill: { ...colours, field: TINT.as, legend: null },
    strokeDash: { field: TINT.as, type: "nominal", scale: { domain, range: dashes }, legend: null },
  };
}

/** A click on the legend picks a series; with the shift key, several. */
export const LEGEND_FILTER = [{ name: "picked", select: { type: "point", fields: ["series"] }, bind: "legend" }];

export function fadedUnlessPicked(opacity: number): Fragment {
  return { condition: { param: "picked", value: opacity }, value: 0.06 * opacity };
}

/** The settings of a strategy, as one curve, look like the first of them. */
export function withSweptOptions(styles: Styles, sweeps: readonly Sweep[]): Styles {
  const curves = sweeps.flatMap(({ curves }) => curves).filter(({ name }) => !styles.has(name));
  return new Map(
    [...styles].flatMap(([id, style]) => [
      ...curves.filter(({ competitor }) => competitor.id === id).map(({ name }) => [name, style] as const),
      [id, style] as const,
    ]),
  );
}

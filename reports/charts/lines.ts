/** The chart that most of the report uses: series of points joined by lines, in panels. */

import { distinct } from "../analysis/collections.js";
import { type AlongPlacement, type Axis, endsOf, place, placeAlong } from "./axes.js";
import {
  type Chart,
  chartOf,
  type Datum,
  datum,
  type Fragment,
  type Heading,
  inPanels,
  plotted,
  plottedColumns,
} from "./chart.js";
import { guideLayer, MARKER_SIZE, markerLayers } from "./markers.js";
import { fadedUnlessPicked, type Styles, seriesEncodings, TINT } from "./series.js";

export interface Point {
  readonly panel: string;
  readonly series: string;
  readonly x: number;
  /** The axis of its panel, where that need not be the chart's. */
  readonly along?: Axis;
  /** Without it, the point is drawn in the row "unsolved". */
  readonly y?: number;
  /** The ends of an interval around y. */
  readonly interval?: readonly [number, number];
  /** Anything but "ok" is drawn hollow. */
  readonly status?: string;
  readonly line?: string;
  /** Points of one series are joined only if they agree in this, by default their `line`. Those at one x are averaged. */
  readonly curve?: string;
  readonly instance?: string;
  /** Further columns of the chart's data. */
  readonly columns?: Readonly<Record<string, number>>;
}

/** A place on the x axis of a panel, with its interval. */
export interface Mark {
  readonly panel: string;
  readonly at: number;
  readonly low: number;
  readonly high: number;
  readonly label: string;
}

export interface LinesOptions extends Heading {
  readonly x: Axis;
  readonly y: Axis;
  readonly styles: Styles;
  readonly marks?: readonly Mark[];
  /** For lines of many points: markers on the middle one and the last only. */
  readonly sparseMarkers?: boolean;
  readonly steps?: boolean;
  /** Whether each panel has its own range of x, which must then be linear. */
  readonly ownX?: boolean;
}

export function linesChart(options: LinesOptions, points: readonly Point[]): Chart | undefined {
  if (!points.some((point) => plotted(point.y) !== null)) return undefined;
  const banded = points.some((point) => point.interval);
  const [low, high] = endsOf(options.y);
  const data = points.map(
    ({ along, ...point }): Datum => ({
      panel: point.panel,
      series: point.series,
      [options.x.field]: null,
      [options.y.field]: plotted(point.y),
      ...(banded && { [low]: plotted(point.interval?.[0]), [high]: plotted(point.interval?.[1]) }),
      status: point.status ?? "ok",
      line: point.line ?? "",
      instance: point.instance ?? "",
      ...(along && { axis: along.field }),
      ...plottedColumns(point.columns),
      [(along ?? options.x).field]: plotted(point.x),
    }),
  );
  return chartOf(options, data, () => bodyOf(options, points, data));
}

function bodyOf(options: LinesOptions, points: readonly Point[], data: readonly Datum[]): Fragment {
  const banded = points.some((point) => point.interval);
  const [low, high] = endsOf(options.y);
  const x = placeAlong(options.x, points);
  const y = place(
    options.y,
    points.flatMap((point) => [point.y, ...(point.interval ?? [])].map(plotted)),
  );
  const at = { x: x.encoding, y: y.encoding("y") };
  const { stroke, fill, strokeDash } = seriesEncodings(data, options.styles);
  const detail = { field: "curve", type: "nominal" };
  const meanOf = (...fields: string[]): Fragment => ({
    aggregate: fields.map((field) => ({ op: "mean", field, as: field })),
    groupby: ["series", "tint", "curve", "x"],
  });
  const test = "datum.place === datum.places || datum.place === ceil(datum.places / 2)";
  const fewMarkers = { condition: { test, value: MARKER_SIZE }, value: 5 };
  const bands = {
    transform: [
      { filter: `isValid(${datum(low)})` },
      { calculate: y.expression(low), as: "y" },
      { calculate: y.expression(high), as: "y2" },
      meanOf("y", "y2"),
    ],
    mark: { type: "area", aria: false },
    encoding: { ...at, y2: { field: "y2" }, fill, detail, opacity: fadedUnlessPicked(0.2) },
  };
  const lines = {
    transform: [{ filter: `isValid(${datum(options.y.field)})` }, meanOf("y")],
    mark: { type: "line", strokeWidth: 1.7, interpolate: options.steps ? "step-after" : "linear", aria: false },
    encoding: { ...at, stroke, detail, opacity: fadedUnlessPicked(0.9), strokeDash },
  };
  const panels = distinct(points.map(({ panel }) => panel));
  const marks = (options.marks ?? []).filter(({ panel }) => panels.includes(panel));

  return {
    ...inPanels(data, {
      transform: [
        TINT,
        { calculate: y.expression(options.y.field), as: "y" },
        ...(options.sparseMarkers
          ? [
              { window: [{ op: "row_number", as: "place" }], groupby: ["panel", "series"] },
              { joinaggregate: [{ op: "count", as: "places" }], groupby: ["panel", "series"] },
            ]
          : []),
      ],
      layer: [
        ...y.dividers.map((level) => guideLayer({ y: at.y }, { y: level })),
        ...(marks.length > 0 ? markLayers(marks, x) : []),
        ...(banded ? [bands] : []),
        lines,
        ...markerLayers(data, options.styles, at, { size: options.sparseMarkers ? fewMarkers : undefined }),
        ...(x.titles ? [titleLayer(x.titles)] : []),
      ],
    }),
    data: {
      values: points.map((point, k) => ({
        ...data[k],
        x: x.of(point.panel, point.x),
        curve: point.curve ?? point.line ?? "",
      })),
    },
    ...((options.ownX || x.titles) && { resolve: { scale: { x: "independent" } } }),
  };
}

/** Transforms that give each panel the rows that are listed for it, as the field `row`. */
function rowsByPanel(rows: readonly { readonly panel: string }[]): Fragment[] {
  return [
    { aggregate: [{ op: "count", as: "points" }], groupby: ["panel"] },
    { calculate: JSON.stringify(rows), as: "row" },
    { flatten: ["row"] },
    { filter: "datum.row.panel === datum.panel" },
  ];
}

/** A strip over the interval, a line at the place, and a label along the top that stays inside the panel. */
function markLayers(marks: readonly Mark[], x: AlongPlacement): Fragment[] {
  const rows = marks.map((mark) => {
    const [at, low, high] = [mark.at, mark.low, mark.high].map((value) => x.of(mark.panel, value));
    return { ...mark, at, low, high, turn: marks.filter(({ panel }) => panel === mark.panel).indexOf(mark) };
  });
  const at = (field: string): Fragment[] => [...rowsByPanel(rows), { calculate: `datum.row.${field}`, as: "x" }];
  return [
    {
      transform: [...at("low"), { calculate: "datum.row.high", as: "x2" }],
      mark: { type: "rect", color: "#777777", opacity: 0.13, aria: false },
      encoding: { x: x.encoding, x2: { field: "x2" } },
    },
    {
      transform: at("at"),
      mark: { type: "rule", color: "#555555", strokeDash: [5, 3], aria: false },
      encoding: { x: x.encoding },
    },
    {
      transform: [...rowsByPanel(rows), { calculate: "datum.row.label", as: "label" }],
      mark: {
        type: "text",
        x: 6,
        y: { expr: "11 + 13 * datum.row.turn" },
        align: "left",
        fontSize: 11,
        color: "#444444",
        aria: false,
      },
      encoding: { text: { field: "label" } },
    },
  ];
}

/** Facets share the title of an axis, so panels along different axes get theirs as text. */
function titleLayer(titles: NonNullable<AlongPlacement["titles"]>): Fragment {
  return {
    transform: [...rowsByPanel(titles), { calculate: "datum.row.title", as: "label" }],
    mark: { type: "text", y: "height", dy: 32, fontSize: 13, color: "#222222", aria: false },
    encoding: { text: { field: "label" } },
  };
}

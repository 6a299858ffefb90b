/** The chart that most of the report uses: series of points joined by lines, in panels. */

import { mean } from "simple-statistics";
import { distinct } from "../analysis/collections.js";
import { type AlongPlacement, type Axis, endsOf, type Placement, place, placeAlong } from "./axes.js";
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

/** Where two series cross in a panel, with the interval of that place. */
export interface Mark {
  readonly panel: string;
  readonly at: number;
  readonly low: number;
  readonly high: number;
  readonly series: readonly string[];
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
    ...inPanels(
      data,
      {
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
          ...(banded ? [bands] : []),
          lines,
          ...markerLayers(data, options.styles, at, { size: options.sparseMarkers ? fewMarkers : undefined }),
          ...(marks.length > 0 ? [markLayer(marks, points, x, y)] : []),
          ...(x.titles ? [titleLayer(x.titles)] : []),
        ],
      },
      options.ownX || x.titles ? ["x"] : [],
    ),
    data: {
      values: points.map((point, k) => ({
        ...data[k],
        x: x.of(point.panel, point.x),
        curve: point.curve ?? point.line ?? "",
      })),
    },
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

/** The geometric mean of the lines of a mark's series, where they pass it. */
function heightOf({ panel, at, series }: Mark, points: readonly Point[], x: AlongPlacement): number {
  const logs = series.flatMap((name) => {
    const line = points.filter((point) => point.panel === panel && point.series === name && (point.y ?? 0) > 0);
    const [left, right] = [line.findLast((point) => point.x <= at), line.find((point) => point.x > at)];
    if (!left || !right) return [];
    const [from, here, to] = [left.x, at, right.x].map((value) => x.of(panel, value));
    const level = (end: Point): number =>
      mean(line.filter((point) => point.x === end.x).map(({ y = 1 }) => Math.log(y)));
    return level(left) + ((here - from) / (to - from)) * (level(right) - level(left));
  });
  return logs.length > 0 ? Math.exp(mean(logs)) : NaN;
}

/** A ring with a bar over its interval, and a dotted line up to its label. */
function markLayer(marks: readonly Mark[], points: readonly Point[], x: AlongPlacement, y: Placement): Fragment {
  const rows = marks.flatMap((mark) => {
    const { panel, label } = mark;
    const [at, low, high] = [mark.at, mark.low, mark.high].map((value) => x.of(panel, value));
    const turn = marks.filter((other) => other.panel === panel).indexOf(mark);
    const height = heightOf(mark, points, x);
    return height > 0 ? { panel, label, at, low, high, height, top: 10 + 13 * turn, side: at % 10 < 0.6 ? 1 : -1 } : [];
  });
  // Vega-Lite's optimizer never returns from three sibling layers with the same data, so each gets a field of its own.
  const layer = (part: string, mark: Fragment, encoding: Fragment): Fragment => ({
    transform: [{ calculate: JSON.stringify(part), as: "part" }],
    mark: { ...mark, color: "#222222", aria: false },
    encoding: { x: x.encoding, ...encoding },
  });
  const [level, top] = [{ y: y.encoding("y") }, { expr: "datum.row.top" }];
  const align = { expr: "datum.row.side > 0 ? 'left' : 'right'" };
  const fields = Object.entries({ x: "at", from: "low", to: "high", height: "height", label: "label" });
  return {
    transform: [
      ...rowsByPanel(rows),
      ...fields.map(([as, name]) => ({ calculate: `datum.row.${name}`, as })),
      { calculate: y.expression("height"), as: "y" },
    ],
    layer: [
      layer(
        "bar",
        { type: "rule", strokeWidth: 1.5 },
        { ...level, x: { ...x.encoding, field: "from" }, x2: { field: "to" } },
      ),
      layer("leader", { type: "rule", strokeWidth: 0.8, strokeDash: [2, 3], y2: top }, level),
      layer("ring", { type: "point", size: 130, strokeWidth: 1.5, opacity: 1 }, level),
      layer(
        "label",
        { type: "text", y: top, align, dx: { expr: "4 * datum.row.side" }, fontSize: 11.5 },
        { text: { field: "label" } },
      ),
    ],
  };
}

/** Facets share the title of an axis, so panels along different axes get theirs as text. */
function titleLayer(titles: NonNullable<AlongPlacement["titles"]>): Fragment {
  return {
    transform: [...rowsByPanel(titles), { calculate: "datum.row.title", as: "label" }],
    mark: { type: "text", y: "height", dy: 32, fontSize: 13, color: "#222222", aria: false },
    encoding: { text: { field: "label" } },
  };
}

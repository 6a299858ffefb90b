/** The chart that most of the report uses: series of points joined by lines, in panels. */

import { type Axis, endsOf, place } from "./axes.js";
import { type Chart, chartOf, type Datum, type Fragment, type Heading, inPanels, plotted } from "./chart.js";
import { guideLayer, MARKER_SIZE, markerLayers } from "./markers.js";
import { fadedUnlessPicked, type Styles, seriesEncodings, TINT } from "./series.js";

export interface Point {
  readonly panel: string;
  readonly series: string;
  readonly x: number;
  /** Without it, the point is drawn in the row "unsolved". */
  readonly y?: number;
  /** The ends of an interval around y. */
  readonly interval?: readonly [number, number];
  /** Anything but "ok" is drawn hollow. */
  readonly status?: string;
  /** Points of one series are joined only if they agree in this. */
  readonly line?: string;
  readonly instance?: string;
}

export interface LinesOptions extends Heading {
  readonly x: Axis;
  readonly y: Axis;
  readonly styles: Styles;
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
    (point): Datum => ({
      panel: point.panel,
      series: point.series,
      [options.x.field]: plotted(point.x),
      [options.y.field]: plotted(point.y),
      ...(banded && { [low]: plotted(point.interval?.[0]), [high]: plotted(point.interval?.[1]) }),
      status: point.status ?? "ok",
      line: point.line ?? "",
      instance: point.instance ?? "",
    }),
  );
  return chartOf(options, data, () => bodyOf(options, points, data));
}

function bodyOf(options: LinesOptions, points: readonly Point[], data: readonly Datum[]): Fragment {
  const banded = points.some((point) => point.interval);
  const [low, high] = endsOf(options.y);
  const xs = points.map((point) => plotted(point.x));
  const ys = points.flatMap((point) => [point.y, ...(point.interval ?? [])].map(plotted));
  const x = place(options.x, xs);
  const y = place(options.y, ys);
  const at = { x: x.encoding("x"), y: y.encoding("y") };
  const { stroke, fill, strokeDash } = seriesEncodings(data, options.styles);
  const detail = { field: "line", type: "nominal" };
  const test = "datum.place === datum.places || datum.place === ceil(datum.places / 2)";
  const fewMarkers = { condition: { test, value: MARKER_SIZE }, value: 5 };
  const bands = {
    transform: [
      { filter: `isValid(datum.${low})` },
      { calculate: y.expression(low), as: "y" },
      { calculate: y.expression(high), as: "y2" },
    ],
    mark: { type: "area", aria: false },
    encoding: { ...at, y2: { field: "y2" }, fill, detail, opacity: fadedUnlessPicked(0.2) },
  };
  const lines = {
    transform: [{ filter: `isValid(datum.${options.y.field})` }],
    mark: { type: "line", strokeWidth: 1.7, interpolate: options.steps ? "step-after" : "linear", aria: false },
    encoding: {
      ...at,
      stroke,
      detail,
      opacity: fadedUnlessPicked(0.9),
      strokeDash,
    },
  };

  return {
    ...inPanels(data, {
      transform: [
        TINT,
        { calculate: x.expression(options.x.field), as: "x" },
        { calculate: y.expression(options.y.field), as: "y" },
        { window: [{ op: "row_number", as: "place" }], groupby: ["panel", "series"] },
        { joinaggregate: [{ op: "count", as: "places" }], groupby: ["panel", "series"] },
      ],
      layer: [
        ...y.dividers.map((level) => guideLayer({ y: at.y }, { y: level })),
        ...x.dividers.map((level) => guideLayer({ x: at.x }, { x: level })),
        ...(banded ? [bands] : []),
        lines,
        ...markerLayers(data, options.styles, at, { size: options.sparseMarkers ? fewMarkers : undefined }),
      ],
    }),
    ...(options.ownX && { resolve: { scale: { x: "independent" } } }),
  };
}

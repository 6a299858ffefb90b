/** A dot plot: one row for each name, one marker for each series. */

import { distinct } from "../analysis/collections.js";
import { type Axis, endsOf, place } from "./axes.js";
import {
  type Chart,
  chartOf,
  type Datum,
  datum,
  type Fragment,
  type Heading,
  inPanels,
  lookup,
  plotted,
  plottedColumns,
} from "./chart.js";
import { guideLayer, markerLayers } from "./markers.js";
import { fadedUnlessPicked, type Styles, seriesEncodings, TINT } from "./series.js";

export interface Dot {
  readonly panel: string;
  readonly name: string;
  /** What stands beside the row, if not its name. */
  readonly label?: string;
  readonly series: string;
  /** Without it, the dot is drawn in the column "unsolved". */
  readonly value?: number;
  readonly interval?: readonly [number, number];
  /** Anything but "ok" is drawn hollow. */
  readonly status?: string;
  /** Further columns of the chart's data. */
  readonly columns?: Readonly<Record<string, number>>;
}

/** The share of the axis that the word "unsolved" needs beside the last tick. */
const LABEL_ROOM = 0.24;

type DotsOptions = Heading & { readonly x: Axis; readonly styles: Styles };

export function dotsChart(options: DotsOptions, dots: readonly Dot[]): Chart | undefined {
  if (dots.every(({ value }) => plotted(value) === null)) return undefined;
  const { field } = options.x;
  const banded = dots.some(({ interval }) => interval);
  const [low, high] = endsOf(options.x);
  const data = dots.map(({ panel, name, series, value, interval, status = "ok", columns }) => ({
    ...{ panel, name, series, [field]: plotted(value) },
    ...(banded && { [low]: plotted(interval?.[0]), [high]: plotted(interval?.[1]) }),
    status,
    ...plottedColumns(columns),
  }));
  return chartOf(options, data, () => bodyOf(options, dots, data));
}

function bodyOf(options: DotsOptions, dots: readonly Dot[], data: readonly Datum[]): Fragment {
  const { field } = options.x;
  const banded = dots.some(({ interval }) => interval);
  const [low, high] = endsOf(options.x);
  const x = place(
    options.x,
    dots.flatMap(({ value, interval = [] }) => [value, ...interval].map(plotted)),
    LABEL_ROOM,
  );
  const names = distinct(dots.map(({ name }) => name));
  const labels = names.map((name) => dots.find((dot) => dot.name === name)?.label ?? name);
  const series = [...options.styles.keys()].filter((name) => dots.some((dot) => dot.series === name));
  const oneToARow = distinct(dots.map(({ panel, name }) => `${panel}\n${name}`)).length === dots.length;
  const bySeries = dots.every((dot) => dot.name === dot.series);
  const at = {
    x: x.encoding("x"),
    y: {
      field: "name",
      type: "nominal",
      scale: { type: "band", domain: bySeries ? series : names, paddingInner: 0.3, paddingOuter: 0.15 },
      axis: { title: null, grid: true, tickBand: "extent", labelLimit: 0, labelExpr: lookup(names, labels) },
    },
    ...(!oneToARow && { yOffset: { field: "series", type: "nominal", scale: { domain: series } } }),
  };
  const intervals = {
    transform: [
      { filter: `isValid(${datum(low)})` },
      { calculate: x.expression(low), as: "x" },
      { calculate: x.expression(high), as: "x2" },
    ],
    mark: { type: "rule", strokeWidth: 2, aria: false },
    encoding: {
      ...at,
      x2: { field: "x2" },
      stroke: seriesEncodings(data, options.styles).stroke,
      opacity: fadedUnlessPicked(0.5),
    },
  };
  // Where each row is named for its series, a legend would only repeat the names.
  const markers = markerLayers(data, options.styles, at, { legend: !bySeries });
  return inPanels(data, {
    ...(bySeries && { width: 360 }),
    height: names.length * (oneToARow ? (bySeries ? 24 : 17) : Math.max(20, 8 + 8 * series.length)),
    transform: [TINT, { calculate: x.expression(field), as: "x" }],
    layer: [
      ...x.dividers.map((level) => guideLayer({ x: at.x }, { x: level })),
      ...(banded ? [intervals] : []),
      ...markers,
    ],
  });
}

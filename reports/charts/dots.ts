/** A dot plot: one row for each name, one marker for each series. */
import { distinct } from "../collections.js";
import { type Axis, place } from "./axes.js";
import { type Chart, chartOf, type Heading, inPanels, plotted, tooltipOf } from "./chart.js";
import { fadedUnlessPicked, LEGEND_FILTER, type Styles, seriesEncodings } from "./series.js";

export interface Dot {
  readonly panel: string;
  readonly problem: string;
  readonly series: string;
  /** Without it, the dot is drawn in the column "unsolved". */
  readonly value?: number;
  readonly status: string;
}

export function dotsChart(options: Heading & { x: Axis; styles: Styles }, dots: readonly Dot[]): Chart | undefined {
  if (dots.every(({ value }) => value === undefined)) return undefined;
  const data = dots.map(({ value, ...rest }) => ({ ...rest, [options.x.field]: plotted(value) }));
  const x = place(
    options.x,
    dots.map(({ value }) => plotted(value)),
  );
  const { color, shape } = seriesEncodings(data, options.styles);
  const problems = distinct(dots.map(({ problem }) => problem));
  const series = distinct(dots.map((dot) => dot.series));
  return chartOf(
    options,
    data,
    inPanels(data, {
      height: problems.length * Math.max(30, 5 * series.length),
      transform: [{ calculate: x.expression(options.x.field), as: "x" }],
      params: LEGEND_FILTER,
      mark: { type: "point", filled: true, size: 85, aria: false },
      encoding: {
        x: x.encoding("x"),
        y: {
          field: "problem",
          type: "nominal",
          scale: { domain: problems, paddingInner: 0.4, paddingOuter: 0.2 },
          axis: { title: null, grid: true, tickBand: "extent" },
        },
        yOffset: { field: "series", type: "nominal", scale: { domain: series } },
        color,
        shape,
        opacity: fadedUnlessPicked(1),
        tooltip: tooltipOf(data),
      },
    }),
  );
}

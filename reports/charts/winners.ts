/** The map of winners: a row for each sweep, and a column for each value that ran. */

import { distinct } from "../analysis/collections.js";
import type { Instance } from "../analysis/run-view.js";
import type { Square } from "../analysis/winners.js";
import { axisTitle, factored, valueText } from "../words/names.js";
import { list } from "../words/numbers.js";
import { type Chart, chartOf, type Heading, plotted, plottedColumns, tooltipOf } from "./chart.js";
import { fadedUnlessPicked, LEGEND_FILTER, type Styles, seriesEncodings, TINT } from "./series.js";

export interface MapRow {
  readonly label: string;
  readonly squares: readonly Square<Instance>[];
}

const SQUARE_WIDTH = 66;

/** Without an axis, the rows are single systems and the map has one column. */
export function winnersChart(
  heading: Heading,
  axis: string | undefined,
  rows: readonly MapRow[],
  styles: Styles,
): Chart | undefined {
  const { common, rests } = factored(rows.map(({ label }) => label));
  const columnOf = (at: number): string => (axis === undefined ? "" : valueText(axis, at));
  const data = rows.flatMap(({ squares }, k) =>
    squares.flatMap(({ at, contests, winners, lead, wins, ran }) => {
      const [{ model, setting, ratio, activeShare }] = contests;
      return winners.map((series) => ({
        ...{ panel: model, ratio: plotted(ratio), active_share: plotted(activeShare), series },
        ...{ tied: winners.length > 1 ? list(winners) : null, lead: plotted(lead), wins, instances: contests.length },
        ...{
          strategies: ran,
          ...plottedColumns({ ...setting, ...(axis && { [axis]: at }) }),
          row: rests[k],
          column: columnOf(at),
        },
      }));
    }),
  );
  const places = rows.flatMap(({ squares }) => squares.map(({ at }) => at)).sort((a, b) => a - b);
  const [columns, labels] = [distinct(places.map(columnOf)), distinct(data.map(({ row }) => row))];
  const square = ["row", "column"];
  return chartOf({ ...heading, subtitle: common }, data, () => {
    const { color, shape, fill } = seriesEncodings(data, styles);
    return {
      width: Math.max(2, columns.length) * SQUARE_WIDTH,
      height: labels.length * (labels.length > 12 ? 34 : 44),
      transform: [
        TINT,
        { window: [{ op: "row_number", as: "place" }], groupby: square },
        { joinaggregate: [{ op: "count", as: "places" }], groupby: square },
      ],
      encoding: {
        x: {
          field: "column",
          type: "ordinal",
          scale: { domain: columns },
          axis: axis ? { title: axisTitle(axis), labelAngle: 0 } : null,
        },
        y: { field: "row", type: "ordinal", scale: { domain: labels }, axis: { title: null, labelLimit: 0 } },
        tooltip: tooltipOf(data, ["row", "column"]),
      },
      layer: [
        {
          transform: [{ filter: "datum.place === 1" }],
          mark: { type: "rect", stroke: "white", strokeWidth: 2, aria: false },
          encoding: {
            fill: { condition: { test: "datum.places === 1", ...fill }, value: "#999999" },
            opacity: fadedUnlessPicked(0.25),
          },
        },
        {
          params: LEGEND_FILTER,
          mark: {
            ...{ type: "point", filled: true, yOffset: -7, aria: false },
            size: { expr: "datum.places === 1 ? 110 : 70" },
            xOffset: { expr: "min(14, 54 / datum.places) * (datum.place - (datum.places + 1) / 2)" },
          },
          encoding: { color, shape, opacity: fadedUnlessPicked(1) },
        },
        {
          transform: [
            { filter: "datum.place === 1" },
            {
              calculate: "datum.places > 1 ? 'tie' : isValid(datum.lead) ? format(datum.lead, '.3~r') + '×' : 'alone'",
              as: "label",
            },
          ],
          mark: { type: "text", dy: 9, fontSize: 11, aria: false },
          encoding: { text: { field: "label" } },
        },
      ],
    };
  });
}

/** What a chart reads from one instance: a value for each series. */
import type { ResultRow } from "../../harness/store/records.js";
import { ratioOn } from "../analysis/ratios.js";
import type { Contest, Cost, Instance } from "../analysis/run-view.js";
import type { Point } from "./lines.js";
import { truncatedSeries } from "./series.js";

export type Reading = Pick<Point, "series" | "y" | "interval" | "status">;

export type NumberColumn = {
  [Name in keyof ResultRow]-?: ResultRow[Name] extends number | undefined ? Name : never;
}[keyof ResultRow];

/**
 * Reads a column, or a value derived from a cell. A failed cell always gives a point; an `ok` one, if it has a value.
 * Truncated steps make a series of their own.
 */
export function readCells(
  strategies: readonly string[],
  measure: NumberColumn | ((cell: ResultRow) => number | undefined),
): (instance: Instance) => Reading[] {
  return ({ cells, truncated }) =>
    strategies.flatMap((strategy): Reading[] => {
      const cell = cells.get(strategy) ?? truncated.get(strategy);
      if (cell === undefined) return [];
      const y = typeof measure === "function" ? measure(cell) : cell[measure];
      if (y === undefined && cell.status === "ok") return [];
      const interval = measure === "time_s" ? intervalOf(cell) : undefined;
      return cell.truncated
        ? [{ series: truncatedSeries(strategy), y, interval, status: "truncated" }]
        : [{ series: strategy, y, interval, status: cell.status }];
    });
}

export function intervalOf({ time_lo_s, time_hi_s }: Pick<ResultRow, "time_lo_s" | "time_hi_s">): Point["interval"] {
  return time_lo_s === undefined || time_hi_s === undefined ? undefined : [time_lo_s, time_hi_s];
}

/** The cost of each accurate strategy of `above` over the least of `below`. */
export function ratioReadings(
  contest: Contest,
  above: readonly string[],
  below: readonly string[],
  cost: Cost,
): Reading[] {
  return above.flatMap((series): Reading[] => {
    const ratio = ratioOn(contest, [series], below, cost);
    if (ratio === undefined) return [];
    const hasInterval = ratio.low > 0 && ratio.low < ratio.high;
    return [{ series, y: ratio.ratio, interval: hasInterval ? [ratio.low, ratio.high] : undefined }];
  });
}

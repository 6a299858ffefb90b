/** The report's conclusions as rows, for programs to read. */
import { ratioOfTimes } from "../../harness/timing/ratio.js";
import type { Analysis } from "./analysis.js";
import { type Contest, type RunView, statusOf } from "./run-view.js";
import type { Measure } from "./samples.js";
import type { Curve } from "./sweeps.js";

export interface DataFile {
  readonly name: string;
  readonly columns: readonly string[];
  readonly rows: readonly Readonly<Record<string, string | number | undefined>>[];
}

export function dataFilesOf(run: Analysis): DataFile[] {
  return [ratiosFile(run), growthFile(run), crossoversFile(run)];
}

/** A ratio is empty where the reference was not timed. */
function ratiosFile({ instances, solves, reference: { id: versus } }: RunView): DataFile {
  const rowsOf = ({ cells, truncated }: Contest, instance: string, mode?: string): DataFile["rows"] => {
    const below = cells.get(versus) ?? truncated.get(versus);
    const timed = [...cells.values(), ...truncated.values()].filter(({ time_s }) => time_s !== undefined);
    return timed.map((cell) => {
      const measured = below && cell !== below ? ratioOfTimes(cell, below) : undefined;
      const ratio = cell === below ? { ratio: 1, low: 1, high: 1 } : measured;
      return {
        ...{ instance, mode, strategy: cell.strategy, versus },
        ...{ time_ratio: ratio?.ratio, time_ratio_lo: ratio?.low, time_ratio_hi: ratio?.high },
        paired: measured && String(measured.paired),
        ...{ status: statusOf(cell), versus_status: below && statusOf(below) },
      };
    });
  };
  return {
    name: "ratios.csv",
    columns: [
      ...["instance", "mode", "strategy", "versus", "time_ratio", "time_ratio_lo", "time_ratio_hi"],
      ...["paired", "status", "versus_status"],
    ],
    rows: [
      ...instances.flatMap((instance) => rowsOf(instance, instance.id)),
      ...solves.flatMap((solve) => rowsOf(solve, solve.problem.unit, solve.mode)),
    ],
  };
}

/** The strategies, of these, whose measure is their own count. */
const ownCount = (measure: Measure, ...curves: Curve[]): string =>
  curves
    .flatMap(({ name, competitor }) => (measure !== "time_s" && competitor.origin === "user" ? name : []))
    .join(" ");

function growthFile({ growth }: Analysis): DataFile {
  return {
    name: "growth.csv",
    columns: [
      ...["sweep", "axis", "strategy", "measure", "exponent", "exponent_lo", "exponent_hi"],
      ...["from", "to", "points", "shape", "last_slope", "own_count"],
    ],
    rows: growth.map(({ sweep, curve, measure, exponent, interval, from, to, points, shape, lastSlope }) => ({
      ...{ sweep: sweep.id, axis: sweep.axis, strategy: curve.name, measure, exponent },
      ...{ exponent_lo: interval?.low, exponent_hi: interval?.high, from, to, points, shape },
      ...{ last_slope: lastSlope, own_count: ownCount(measure, curve) },
    })),
  };
}

function crossoversFile({ crossovers }: Analysis): DataFile {
  return {
    name: "crossovers.csv",
    columns: [
      ...["sweep", "axis", "measure", "better_below", "better_above", "at", "at_lo", "at_hi"],
      ...["from", "to", "leading", "own_count"],
    ],
    rows: crossovers.map(({ sweep, measure, below, above, at, low, high, from, to, leading }) => ({
      ...{ sweep: sweep.id, axis: sweep.axis, measure, better_below: below.name, better_above: above.name },
      ...{
        at,
        at_lo: low,
        at_hi: high,
        from,
        to,
        leading: String(leading),
        own_count: ownCount(measure, below, above),
      },
    })),
  };
}

/** The report's conclusions as rows, for programs to read. */
import { ratioOfTimes } from "../../harness/timing/ratio.js";
import { type Contest, type RunView, statusOf } from "./run-view.js";

export interface DataFile {
  readonly name: string;
  readonly columns: readonly string[];
  readonly rows: readonly Readonly<Record<string, string | number | undefined>>[];
}

export function dataFilesOf(run: RunView): DataFile[] {
  return [ratiosFile(run)];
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

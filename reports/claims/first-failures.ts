/** The μ at which each strategy first gives a wrong step, or none, as μ falls. */
import type { ResultRow } from "../../harness/store/records.js";
import { TELLING } from "../analysis/failures.js";
import { cellsOf, type Instance, type RunView } from "../analysis/run-view.js";
import { contestsOf, type Sweep, sweepsOf } from "../analysis/sweeps.js";
import { sweepLabel } from "../words/names.js";
import { ABSENT, figure, list } from "../words/numbers.js";
import type { Table } from "../words/table.js";

/** The cell with the largest μ at which any seed failed, or else with the smallest that was tried. */
function firstFailure(sweep: Sweep<Instance>, strategy: string): ResultRow | undefined {
  const cells = contestsOf(sweep)
    .toReversed()
    .flatMap((instance) => cellsOf(instance, [strategy]))
    .filter(({ status }) => TELLING.includes(status));
  if (cells.every(({ mu }) => mu === cells[0].mu)) return undefined;
  return cells.find(({ status }) => status !== "ok") ?? cells.at(-1);
}

function entry(cell: ResultRow | undefined): string {
  if (!cell) return ABSENT;
  return cell.status === "ok" ? `none down to ${figure(cell.mu)}` : `${figure(cell.mu)} (${cell.status})`;
}

/** The sentence is of the strategies named, on the first sweep. The table has every strategy and sweep. */
export function firstFailures(
  run: RunView,
  named: readonly string[],
): { sentence: string | false; table: Table; figures: Record<string, string> } {
  const sweeps = sweepsOf(run.instances, run.lineup).filter(({ axis }) => axis === "mu");
  const rows = run.lineup
    .map(({ id }) => ({ id, cells: sweeps.map((sweep) => firstFailure(sweep, id)) }))
    .filter(({ cells }) => cells.some(Boolean));
  const clauses = rows.flatMap(({ id, cells: [cell] }) =>
    cell && named.includes(id)
      ? [`${id} ${cell.status === "ok" ? "is accurate down to" : "first fails at"} ${figure(cell.mu)}`]
      : [],
  );
  const columns = ["strategy", ...sweeps.map(sweepLabel)];
  return {
    sentence: clauses.length > 0 && `As μ falls (${sweepLabel(sweeps[0])}), ${list(clauses)}.`,
    table: {
      id: "first-failures",
      caption: "The μ at which each strategy first fails, under any seed",
      columns,
      notes: [`A step fails if its relative error passes ${figure(run.accuracy)}.`],
      textColumns: [...columns.keys()],
      rows: rows.map(({ id, cells }) => [id, ...cells.map(entry)]),
    },
    // The name says which figure it is, so that a quotation cannot outlive a change from one to the other.
    figures: Object.fromEntries(
      rows
        .flatMap(({ cells }) => cells.filter((cell) => cell !== undefined).toReversed())
        .map(({ status, family, strategy, mu }) => [
          `${status === "ok" ? "accurate-to" : "fails-at"}.${family}.${strategy}`,
          figure(mu),
        ]),
    ),
  };
}

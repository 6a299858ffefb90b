/** Strategies and peers on a system in memory, graded and timed in processes of their own, as `bench` does it. */
import { checkCell, type Outcome, timeColumns } from "../../harness/cells/check-cell.js";
import { Instance } from "../../harness/cells/instance.js";
import { settingsOf } from "../../harness/inputs/make-plan.js";
import { Roster } from "../../harness/inputs/roster.js";
import { withSandbox } from "../../harness/isolation/sandbox.js";
import { saveSystem } from "../../harness/workers/save-system.js";
import type { NewtonSystem } from "../../problems/newton-system.js";
import { type Timed, timeContenders } from "./timer.js";

export interface CheckedCell {
  readonly id: string;
  readonly outcome: Outcome;
  /** Present if the step is accurate. */
  readonly timed?: Timed;
}

export interface StepJob {
  readonly system: NewtonSystem;
  /** Systems of one family take the same paths through the code, so a process is warmed up for each family. */
  readonly family: string;
  readonly strategies: readonly string[];
  readonly rounds?: number;
  /** Whether an accurate step is worth timing. Left out, all are. */
  readonly worthTiming?: (cell: CheckedCell, all: readonly CheckedCell[]) => boolean;
}

/** The columns of each strategy's row. */
export type MeasureSteps = (job: StepJob) => Promise<Outcome[]>;

export function withSteps<T>(work: (measure: MeasureSteps) => Promise<T>): Promise<T> {
  const [roster, settings] = [new Roster(), settingsOf({}, 0)];
  return withSandbox((sandbox) =>
    work(({ system, family, strategies, rounds, worthTiming }) =>
      new Instance(sandbox, saveSystem(sandbox.newPath(), system)).use(async (instance) => {
        const cells: CheckedCell[] = [];
        for (const id of strategies) {
          const { outcome, candidate } = await checkCell(
            { sandbox, settings, instance, family },
            roster.find(id, settings),
          );
          cells.push({
            id,
            outcome,
            timed: candidate && outcome.status === "ok" ? { ...candidate.timed, label: id } : undefined,
          });
        }
        const chosen = cells.filter((cell) => cell.timed && (worthTiming?.(cell, cells) ?? true));
        const measured = await timeContenders(
          chosen.flatMap(({ timed }) => timed ?? []),
          rounds,
        );
        return cells.map((cell) => {
          const measurement = measured[chosen.indexOf(cell)];
          return { ...cell.outcome, ...(measurement && timeColumns(measurement)) };
        });
      }),
    ),
  );
}

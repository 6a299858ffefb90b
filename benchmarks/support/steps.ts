/** Strategies and peers on a system in memory, graded and timed in processes of their own, as `bench` does it. */

import { Instance } from "../../harness/cells/instance.js";
import { type StepColumns, stepCell } from "../../harness/cells/step-cell.js";
import { settingsOf } from "../../harness/inputs/make-plan.js";
import { Roster } from "../../harness/inputs/roster.js";
import { withSandbox } from "../../harness/isolation/sandbox.js";
import { saveSystem } from "../../harness/workers/save-system.js";
import type { NewtonSystem } from "../../problems/newton-system.js";
import { measureHere } from "./timer.js";

export interface StepJob {
  readonly system: NewtonSystem;
  /** Systems of one family take the same paths through the code, so a process is warmed up for each family. */
  readonly family: string;
  readonly strategies: readonly string[];
  readonly rounds?: number;
}

/** The columns of each strategy's row. */
export type MeasureSteps = (job: StepJob) => Promise<StepColumns[]>;

export function withSteps<T>(work: (measure: MeasureSteps) => Promise<T>): Promise<T> {
  const [roster, settings] = [new Roster(), settingsOf({}, 0)];
  return withSandbox((sandbox) =>
    work(({ system, family, strategies, rounds }) =>
      new Instance(sandbox, saveSystem(sandbox.newPath(), system)).use(async (instance) => {
        const rows: StepColumns[] = [];
        const cells = strategies.map((id, k) =>
          stepCell({ sandbox, settings, instance, family }, id, roster.find(id, settings), (columns) => {
            rows[k] = columns;
          }),
        );
        await measureHere(cells, rounds);
        return rows;
      }),
    ),
  );
}

/** One strategy on one Newton system, as a thing to be measured. */
import { PHASES, type StepResult } from "../../strategies/contract.js";
import type { Runnable } from "../inputs/roster.js";
import { oneLine } from "../isolation/cell-failure.js";
import type { ResultRow, Status } from "../store/records.js";
import { rounded } from "../timing/estimate.js";
import { countColumns } from "./count-columns.js";
import type { Checked, Measurable } from "./measure.js";
import type { CellSite } from "./site.js";
import { tryExternal } from "./try-external.js";
import { tryModule } from "./try-module.js";

/** The columns that belong to the strategy, as opposed to the instance. */
export type StepColumns = Pick<ResultRow, "status"> & Partial<ResultRow>;

/** A step that the strategy stands by is timed, whatever its accuracy. */
const TIMED: readonly Status[] = ["ok", "inaccurate", "ungraded"];

export function stepCell(
  site: CellSite,
  label: string,
  runnable: Runnable,
  store: (columns: StepColumns) => void,
): Measurable<StepColumns> {
  return {
    label,
    check: async () => {
      const { columns, contender } = await checkStep(site, runnable);
      return { columns, contender };
    },
    parts: ({ timing, shares }) =>
      Object.fromEntries(
        PHASES.filter((phase) => phase in shares).map((phase) => [
          `${phase}_s`,
          rounded(shares[phase] * timing.time_s),
        ]),
      ),
    store,
  };
}

/** One call in a child process, graded. It throws a `CellFailure` where the strategy was skipped or did not return. */
export async function checkStep(
  site: CellSite,
  runnable: Runnable,
): Promise<Checked<StepColumns> & { result: StepResult }> {
  const trial = runnable.kind === "module" ? tryModule(site, runnable) : tryExternal(site, runnable.strategy);
  const { result, memoryBytes, reducedMatrix, contender } = await trial;
  const grade = await site.instance.call("grade", { result, accuracy: site.settings.accuracy });
  const residue = reducedMatrix && (await site.instance.call("residue", reducedMatrix));
  const reason = oneLine(grade.reason ?? result.reason ?? "") || undefined;
  const truncated = result.status === "ok" && result.truncated ? ("true" as const) : undefined;
  const columns = { ...countColumns(result), memory_bytes: memoryBytes, ...grade, ...residue, reason, truncated };
  return { result, columns, contender: TIMED.includes(grade.status) ? contender : undefined };
}

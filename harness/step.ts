/** `step`: one strategy on one system folder, graded but not timed. */
import { InputError } from "../problems/input-error.js";
import { Instance, labelOf } from "./cells/instance.js";
import { checkStep } from "./cells/step-cell.js";
import { settingsOf } from "./inputs/make-plan.js";
import { Roster } from "./inputs/roster.js";
import { CellFailure, failureColumns } from "./isolation/cell-failure.js";
import { withSandbox } from "./isolation/sandbox.js";
import { type CellOptions, cellOptions, checkOptions } from "./plan/options.js";
import { type UnitOf, unitsOf } from "./plan/units.js";
import type { ResultRow } from "./store/records.js";

export interface StepOptions extends CellOptions {
  /** Left out, it is the strategy that `plugin` or `external` names, or else reduced-cholesky. */
  readonly strategy?: string;
}

/** The untimed columns of a row, and the step if the strategy gave one. */
export type GradedStep = ResultRow & { readonly px?: Float64Array; readonly py?: Float64Array };

export async function step(folder: string, { strategy: named, ...rest }: StepOptions = {}): Promise<GradedStep> {
  const options = checkOptions(cellOptions, rest);
  const settings = settingsOf(options, 0);
  return withSandbox(async (sandbox) => {
    const roster = await Roster.load(sandbox, options);
    if (named === undefined && roster.userIds.length > 1) {
      throw new InputError(`choose one of ${roster.userIds.join(", ")} with --strategy`);
    }
    const strategy = named ?? roster.userIds[0] ?? "reduced-cholesky";
    const runnable = roster.find(strategy, settings);
    const sweep = { kind: "system" as const, folder, strategies: [strategy], studies: false };
    const unit = unitsOf({ sweeps: [sweep] })[0] as UnitOf<"system">;
    const built = await Instance.build(sandbox, unit, settings.maxBytes).catch((error) => {
      if (!(error instanceof CellFailure)) throw error;
      throw error.cause ?? new InputError(`could not be read: ${error.message}`, { file: folder });
    });
    return built.use(async (instance) => {
      const { columns, result } = await checkStep({ sandbox, settings, instance, family: "system" }, runnable).catch(
        (error) => ({ columns: failureColumns(error), result: undefined }),
      );
      const vectors = result !== undefined && "px" in result ? { px: result.px, py: result.py } : {};
      return { ...labelOf(unit), ...instance.saved.columns, strategy, ...columns, ...vectors };
    });
  });
}

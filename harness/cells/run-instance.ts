/** All the cells of one instance, which are measured side by side. */
import { InputError } from "../../problems/input-error.js";
import { failureColumns } from "../isolation/cell-failure.js";
import type { Unit } from "../plan/units.js";
import { sittingOf, type TimedContext } from "./context.js";
import type { Instance, Label } from "./instance.js";
import { measure } from "./measure.js";
import { stepCell } from "./step-cell.js";
import { missingYardsticks, yardstickCell } from "./yardstick-cells.js";

/** `build` is called only if something is left to do. If it fails, so does every cell, under `label` as given. */
export async function runInstance(
  context: TimedContext,
  { strategies, studies }: Pick<Unit, "strategies" | "studies">,
  label: Label,
  build: () => Promise<Instance>,
): Promise<void> {
  const { sandbox, settings, roster, ledger } = context;
  const name = label.instance;
  const pending = strategies.filter((strategy) => !ledger.rows.has({ instance: name, strategy }));
  const yardsticks = studies || settings.rounds > 0 ? await missingYardsticks(context, name, strategies) : [];
  const needsStudy = studies && !ledger.studies.has({ instance: name });
  if (pending.length === 0 && yardsticks.length === 0 && !needsStudy) return;

  const sitting = sittingOf(context, name, pending.length + yardsticks.length, "step");
  sitting.onTask?.("building");
  const built = await build().catch(failureColumns);
  if ("status" in built) {
    for (const strategy of pending) ledger.rows.add({ ...label, strategy, ...built });
    return;
  }

  await built.use(async (instance) => {
    const columns = { ...label, ...instance.saved.columns };
    const stored = strategies.map((strategy) => ledger.rows.get({ instance: name, strategy })?.fingerprint);
    if (stored.some((fingerprint) => fingerprint !== undefined && fingerprint !== columns.fingerprint)) {
      throw new InputError(`the system of ${name} has changed since its first cells were stored: start a new run`);
    }
    const site = { sandbox, settings, instance, family: label.family };
    if (needsStudy) {
      sitting.onTask?.("study");
      const study = await instance.call("study", name).catch(failureColumns);
      if ("status" in study) context.onWarning?.(`${name} has no study: ${study.reason}`);
      else ledger.studies.add(study);
    }
    const steps = pending.map((strategy) =>
      stepCell(site, strategy, roster.find(strategy, settings), (own) =>
        ledger.rows.add({ ...columns, strategy, ...own }),
      ),
    );
    const cells = [...steps, ...yardsticks.map((key) => yardstickCell(context, site, key))];
    await measure(cells, { ...sitting, onChecked: () => instance.rest() });
  });
}

import type { Unit } from "../plan/units.js";
import { Timer } from "../timing/timer.js";
import { partOf, type RunContext } from "./context.js";
import { Instance, labelOf } from "./instance.js";
import { runInstance } from "./run-instance.js";
import { runProblem } from "./run-problem.js";

/** What a run of one unit may spend on precision. A run of k units, whose ratios are pooled, gets a k-th of it in all. */
const SPARE_SECONDS = 30;

/** Runs whatever of `units` the ledger lacks, one cell at a time. */
export async function runUnits(whole: RunContext, units: readonly Unit[]): Promise<void> {
  const timer = new Timer();
  for (const [k, unit] of units.entries()) {
    const settings = unit.timed ? whole.settings : { ...whole.settings, rounds: 0 };
    const context = partOf({ ...whole, settings, timer, spareSeconds: SPARE_SECONDS / units.length }, k, units.length);
    if (unit.kind === "problem") {
      await runProblem(context, unit);
    } else {
      await runInstance(context, unit, labelOf(unit), () =>
        Instance.build(whole.sandbox, unit, settings.maxBytes, settings.timeout),
      );
    }
    if (timer.probeSeconds !== undefined) whole.onProbe?.(timer.probeSeconds);
  }
  whole.onProgress?.({ fraction: 1, activity: "done" });
}

/** The plan with which a stored run goes on. */
import { isDeepStrictEqual } from "node:util";
import { InputError } from "../../problems/input-error.js";
import type { Sandbox } from "../isolation/sandbox.js";
import type { PlanOptions } from "../plan/options.js";
import { type Plan, planDifference } from "../plan/plan.js";
import { namesOnlyCode, requireCodeAgain } from "../plan/user-code.js";
import type { Manifest } from "../store/manifest.js";
import { asStored } from "./fingerprints.js";
import { buildPlan, planOf } from "./make-plan.js";
import type { Roster } from "./roster.js";

/**
 * What `given` asks of a stored run, with the files as they are now. The run's own options stand for its stored
 * sweeps, since `all`, a preset or a folder may have come to mean more.
 */
export async function planAgain(sandbox: Sandbox, roster: Roster, given: PlanOptions, stored: Manifest): Promise<Plan> {
  const { versus, ...original } = stored.options;
  if (!namesOnlyCode(given) && !isDeepStrictEqual(given, original)) return buildPlan(sandbox, roster, given);
  requireCodeAgain(stored.plan, given);
  const { sweeps, only, plugins, externals, inputs, ...settings } = stored.plan;
  return planOf(sandbox, roster, { sweeps, only }, settings);
}

export function requireSamePlan(folder: string, stored: Manifest, wanted: Manifest): void {
  const inputs = wanted.plan.inputs.map((now, k) => asStored(now, now.path, stored.plan.inputs[k]));
  const plugins = wanted.plan.plugins.map((now, k) => asStored(now, now.file, stored.plan.plugins[k]));
  const again = { ...wanted.plan, inputs, plugins, shard: wanted.shard };
  const difference = planDifference({ ...stored.plan, shard: stored.shard }, again, stored.unrecorded);
  if (difference === undefined) return;
  throw new InputError(`was started with a different plan (${difference}), so it cannot be resumed`, { file: folder });
}

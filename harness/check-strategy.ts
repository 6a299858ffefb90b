/** `check-strategy`: the contract suite on the strategies of a plugin, in child processes and under a run's limits. */
import type { z } from "zod";
import { InputError } from "../problems/input-error.js";
import { startUpDeadline } from "./inputs/inspect-input.js";
import { settingsOf } from "./inputs/make-plan.js";
import { Roster } from "./inputs/roster.js";
import { failureColumns, oneLine } from "./isolation/cell-failure.js";
import { type Sandbox, withSandbox } from "./isolation/sandbox.js";
import { Worker } from "./isolation/worker.js";
import { cellOptions, checkOptions, planOptions } from "./plan/options.js";
import type { Settings } from "./plan/plan.js";
import type { ContractWorkerApi as Api } from "./workers/contract-worker.js";

const checkStrategyOptions = cellOptions
  .pick({ accuracy: true, timeout: true, maxMemory: true })
  .extend({ strategy: planOptions.shape.strategy });

export type CheckStrategyOptions = z.infer<typeof checkStrategyOptions>;

export interface StrategyCheck {
  readonly strategy: string;
  readonly check: string;
  readonly ok: boolean;
  /** Present where the strategy declares a limit that excuses it. The check was not run, and counts as `ok`. */
  readonly waived?: true;
  /** Why it failed, or was waived. */
  readonly reason?: string;
}

/** Checks every strategy in the file, or the ids in `strategy`, which may be settings such as `mine:sweeps=2`. */
export async function checkStrategy(plugin: string, options: CheckStrategyOptions = {}): Promise<StrategyCheck[]> {
  const { strategy: ids, accuracy, ...limits } = checkOptions(checkStrategyOptions, options);
  const settings = settingsOf(limits, 0);
  return withSandbox(async (sandbox) => {
    const roster = await Roster.load(sandbox, { ...limits, plugin: [plugin] });
    const sources = roster.expand(ids ?? roster.userIds).map((id) => {
      const runnable = roster.find(id, settings);
      if (runnable.kind === "module" && typeof runnable.source.origin === "object") return runnable.source;
      throw new InputError(`has no strategy ${id}, only ${roster.userIds.join(", ")}`, { file: plugin });
    });
    const checks: StrategyCheck[] = [];
    for (const source of sources) checks.push(...(await runSuite(sandbox, settings, { source, accuracy })));
    return checks;
  });
}

/** A check that throws or passes a limit ends its worker, and the next gets a new one. A time-out ends the suite. */
async function runSuite(
  sandbox: Sandbox,
  { timeout, maxBytes }: Settings,
  suite: Parameters<Api["open"]>[0],
): Promise<StrategyCheck[]> {
  const checks: StrategyCheck[] = [];
  const record = (check: string, reason?: string): void => {
    checks.push({ strategy: suite.source.id, check, ok: reason === undefined, reason: reason && oneLine(reason) });
  };
  let planned: Awaited<ReturnType<Api["open"]>> | undefined;
  while (planned === undefined || checks.length < planned.length) {
    try {
      await new Worker<Api>(sandbox, "contract-worker", { maxBytes, echo: true }).use(async (worker) => {
        planned = await worker.call("open", suite, startUpDeadline(timeout));
        for (const { name, waived } of planned.slice(checks.length)) {
          if (waived) checks.push({ strategy: suite.source.id, check: name, ok: true, waived: true, reason: waived });
          else record(name, await worker.call("run", checks.length, { seconds: timeout, stated: timeout }));
        }
      });
    } catch (error) {
      const { status, reason } = failureColumns(error);
      record(planned?.[checks.length]?.name ?? "says which systems it skips", reason);
      if (planned === undefined || status === "timeout") break;
    }
  }
  return checks;
}

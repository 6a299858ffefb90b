/** `export`: generated or recorded Newton systems, as folders that any language can read. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { writingTo } from "../problems/files/system-errors.js";
import { makeFolder } from "../problems/files/write-whole.js";
import { InputError } from "../problems/input-error.js";
import { Instance } from "./cells/instance.js";
import type { Listeners } from "./cells/listeners.js";
import { record } from "./cells/replay.js";
import { inspectInput, unreadable } from "./inputs/inspect-input.js";
import { buildPlan } from "./inputs/make-plan.js";
import { Roster } from "./inputs/roster.js";
import { CellFailure } from "./isolation/cell-failure.js";
import { withSandbox } from "./isolation/sandbox.js";
import { problemsIn } from "./plan/collections.js";
import {
  checkOptions,
  type InstanceOptions,
  instanceOptions,
  type LimitOptions,
  limitOptions,
} from "./plan/options.js";
import { recordedModes, recordedName, unitsOf } from "./plan/units.js";
import { ANOTHER_OUT } from "./store/run-folder.js";

export interface ExportOptions extends InstanceOptions, Omit<LimitOptions, "maxFlops">, Pick<Listeners, "onWarning"> {
  /** Each system becomes a folder in here, named as `bench` names its instance. */
  readonly out: string;
  /** Called with each folder once it is written. */
  readonly onSystem?: (folder: string) => void;
}

/** Gives the folders written. None is ever overwritten. A bad file in a folder or a glob gets a warning. */
export async function exportSystems({ out, onSystem, onWarning, ...rest }: ExportOptions): Promise<string[]> {
  const options = checkOptions(instanceOptions.extend(limitOptions.omit({ maxFlops: true }).shape), rest);
  const written: string[] = [];
  const members = options.problem?.flatMap(problemsIn) ?? [];
  const collected = new Set(members.filter((member) => member.collected).map(({ path }) => path));
  const freeFolder = (name: string): string => {
    const folder = join(out, name);
    if (existsSync(folder)) throw new InputError("exists already, and will not be overwritten", { file: folder });
    return folder;
  };
  const write = async (instance: Instance, name: string): Promise<void> => {
    const folder = freeFolder(name);
    await instance.use(() => instance.call("writeFolder", folder));
    written.push(folder);
    onSystem?.(folder);
    const shift = instance.saved.columns.proximal_shift;
    if (shift !== undefined)
      onWarning?.(`${name} is nearly singular, so ${shift} I was added to its B (--no-proximal)`);
  };

  await withSandbox(async (sandbox) => {
    const plan = await buildPlan(sandbox, new Roster(), options);
    const units = unitsOf(plan);
    for (const unit of units) if (unit.kind === "family") freeFolder(unit.name);
    writingTo(out, ANOTHER_OUT, () => makeFolder(out));
    for (const unit of units) {
      try {
        if (unit.kind !== "problem") {
          await write(await Instance.build(sandbox, unit, plan.maxBytes, plan.timeout), unit.name);
          continue;
        }
        await inspectInput({ sandbox, timeout: plan.timeout }, unit.problem, "describeProblem", unit).catch((error) => {
          throw unreadable(error, unit.problem);
        });
        for (const mode of recordedModes(unit)) {
          const { systems } = await record({ sandbox, settings: plan }, unit, mode);
          for (const saved of systems) await write(new Instance(sandbox, saved), recordedName(unit, mode, saved.index));
        }
      } catch (error) {
        if (!(error instanceof CellFailure)) throw error;
        const fault = `${unit.name} cannot be exported: ${error.message}`;
        if (unit.kind !== "problem" || !collected.has(unit.problem)) throw new InputError(fault);
        onWarning?.(fault);
      }
    }
  });
  if (written.length === 0 && collected.size > 0) throw new InputError("no system could be exported");
  return written;
}

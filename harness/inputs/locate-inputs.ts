/** Finds a stored run's files from here, for `verify`, and sets aside the units that cannot be run again. */
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { InputError } from "../../problems/input-error.js";
import { problemFile } from "../../problems/resolve-problem.js";
import { fingerprintOfFile, NO_FINGERPRINT } from "../plan/file-fingerprint.js";
import type { PlanOptions } from "../plan/options.js";
import type { Input } from "../plan/plan.js";
import type { Unit, UnitOf } from "../plan/units.js";
import { isCode, modulesIn } from "../plan/user-code.js";
import type { Difference } from "../store/differences.js";
import type { Manifest } from "../store/manifest.js";
import { asStored, inputOf, pathOf, whereToGet } from "./fingerprints.js";
import { type InspectionSite, Inspector } from "./inspect-input.js";

export interface Located {
  readonly units: Unit[];
  /** Why a unit is not run, by its name. */
  readonly barred: Map<string, string>;
  /** The problem files that are no longer what they were. */
  readonly changed: Difference[];
}

/** The files of an input or a plugin whose fingerprints are not the stored ones. It is called by `name`. */
export function changedFiles(
  manifest: Manifest,
  stored: Omit<Input, "path">,
  found: Input,
  name = found.path,
): Difference[] {
  const now = asStored(found, found.path, stored);
  const imported = manifest.unrecorded.includes("imports") ? [] : Object.keys({ ...stored.imports, ...now.imports });
  return [
    { cell: name, stored: stored.fingerprint, recomputed: now.fingerprint },
    ...imported.map((file) => ({
      cell: `${file} (imported by ${name})`,
      stored: stored.imports?.[file] ?? NO_FINGERPRINT,
      recomputed: now.imports?.[file] ?? NO_FINGERPRINT,
    })),
  ].flatMap((file) => (file.stored === file.recomputed ? [] : { ...file, column: "fingerprint" }));
}

/** Only the modules that `given` names are run. */
export function locateInputs(
  site: InspectionSite,
  planned: readonly Unit[],
  manifest: Manifest,
  given: Pick<PlanOptions, "family" | "problem"> & { readonly onWarning?: (message: string) => void },
): Promise<Located> {
  const storedInput = (path?: string): Input | undefined => manifest.plan.inputs.find((input) => input.path === path);
  const locate = (path: string): string => {
    const places = [path, ...manifest.provenance.map(({ directory = "." }) => resolve(directory, path))];
    const found = places.find((place) => existsSync(place));
    if (found === undefined) throw new InputError("is an input of the run, and is no longer there", { file: path });
    return found;
  };
  const allowed = modulesIn({ problem: given.problem });

  return Inspector.with(site, async (inspector) => {
    const families = new Map<string, string>();
    for (const file of given.family ?? []) {
      const { name, imports } = await inspector.inspect(file, "describeFamily", file);
      families.set(name, file);
      const unit = planned.find((each) => each.kind === "family" && each.family === name);
      const stored = unit && storedInput(pathOf(unit));
      const now = { path: file, fingerprint: fingerprintOfFile(file), imports };
      for (const { cell } of stored ? changedFiles(manifest, stored, now) : [])
        given.onWarning?.(`${cell} has changed since the run`);
    }

    const changes = new Map<string, Difference[]>();
    const problemUnit = async (unit: UnitOf<"problem">): Promise<Unit | string> => {
      const stored = storedInput(unit.problem);
      if (stored?.fingerprint === NO_FINGERPRINT) return "its file could not be read when the run was made";
      const isLookedUp = stored?.mastsif || stored?.corpus;
      if (isLookedUp && problemFile(unit.problem) === undefined) return whereToGet(unit.problem);
      const problem = stored === undefined || isLookedUp ? unit.problem : locate(unit.problem);
      if (isCode(problem) && !allowed.includes(resolve(problem))) {
        return "its problem is code, which runs only if passed again with --problem";
      }
      if (stored !== undefined && !changes.has(problem)) {
        const now = await inputOf(inspector, { ...unit, problem }, problem);
        changes.set(problem, changedFiles(manifest, stored, now, unit.problem));
      }
      return changes.get(problem)?.length ? "its problem file has changed" : { ...unit, problem };
    };
    const unitOrWhyNot = (unit: Unit): Unit | string | Promise<Unit | string> => {
      if (unit.kind === "problem") return problemUnit(unit);
      if (unit.kind === "system") return { ...unit, folder: locate(unit.folder) };
      if (unit.file === undefined) return unit;
      const file = families.get(unit.family);
      return file === undefined
        ? "its family is code, which runs only if passed again with --family"
        : { ...unit, file };
    };

    const [units, barred] = [[] as Unit[], new Map<string, string>()];
    for (const unit of planned) {
      const found = await unitOrWhyNot(unit);
      if (typeof found === "string") barred.set(unit.name, found);
      else units.push(found);
    }
    return { units, barred, changed: [...changes.values()].flat() };
  });
}

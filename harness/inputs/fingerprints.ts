/** The files that a plan reads, and their fingerprints. */
import { realpathSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { isModuleFile } from "../../problems/load-module.js";
import { findBuiltIn } from "../../problems/optimisation/collection/index.js";
import { problemFile } from "../../problems/resolve-problem.js";
import { fingerprintOfFile, isEarlierFingerprint, NO_FINGERPRINT } from "../plan/file-fingerprint.js";
import type { Input, Scope } from "../plan/plan.js";
import { type Unit, unitsOf } from "../plan/units.js";
import { type InspectionSite, Inspector, isFaultOfInput } from "./inspect-input.js";

const SIF_NAME = /^[^/\\]+\.SIF$/;
const CORPUS_PATH = /^(lp|nl|qps)\//;

/** Whether it names a public file that $MASTSIF or $SLACKBENCH_CORPUS lacks. */
export function isMissing(problem: string): boolean {
  return (SIF_NAME.test(problem) || CORPUS_PATH.test(problem)) && problemFile(problem) === undefined;
}

export function whereToGet(problem: string): string {
  return `its file was not found: get it as docs/study.md says, and set ${problem.includes("/") ? "SLACKBENCH_CORPUS" : "MASTSIF"}`;
}

/** `now`, of an input or a plugin in `file`, with those of the stored fingerprints that still stand for its files. */
export function asStored<Now extends Omit<Input, "path">>(now: Now, file: string, stored?: Omit<Input, "path">): Now {
  const either = (fresh: string, earlier: string | undefined, locate: () => string): string =>
    earlier !== undefined && earlier !== fresh && isEarlierFingerprint(earlier, locate()) ? earlier : fresh;
  const imports = Object.entries(now.imports ?? {}).map(([name, fresh]) => [
    name,
    either(fresh, stored?.imports?.[name], () => resolve(dirname(realpathSync(file)), name)),
  ]);
  const fingerprint = either(now.fingerprint, stored?.fingerprint, () => problemFile(file) ?? file);
  return { ...now, fingerprint, imports: now.imports && Object.fromEntries(imports) };
}

/** The module, system folder or problem that a unit reads, if any. */
export function pathOf(unit: Unit): string | undefined {
  if (unit.kind === "problem") return findBuiltIn(unit.problem) === undefined ? unit.problem : undefined;
  return unit.kind === "system" ? unit.folder : unit.file;
}

/** Runs the modules among them, to learn what they import. */
export function inputsOf(site: InspectionSite, scope: Scope): Promise<Input[]> {
  return Inspector.with(site, async (inspector) => {
    const inputs = new Map<string, Input>();
    for (const unit of unitsOf(scope)) {
      const path = pathOf(unit);
      if (path !== undefined && !inputs.has(path)) inputs.set(path, await inputOf(inspector, unit, path));
    }
    return [...inputs.values()];
  });
}

export async function inputOf(inspector: Inspector, unit: Unit, path: string): Promise<Input> {
  if (unit.kind === "system") {
    const described = await ifReadable(inspector.inspect(path, "describeSystem", path));
    return { path, fingerprint: described?.fingerprint ?? NO_FINGERPRINT };
  }
  if (unit.kind === "family") {
    const { imports } = await inspector.inspect(path, "describeFamily", path);
    return { path, fingerprint: fingerprintOfFile(path), imports };
  }
  const file = problemFile(path);
  const described = isModuleFile(path) ? await ifReadable(inspector.inspect(path, "describeProblem", unit)) : undefined;
  const isLookedUp = file === undefined ? isMissing(path) : file !== path;
  const where = isLookedUp && { [path.includes("/") ? "corpus" : "mastsif"]: true };
  return { path, fingerprint: fingerprintOfFile(file), imports: described?.imports, ...where };
}

/** A file that cannot be read fails in its own rows, later. */
export function ifReadable<T>(description: Promise<T>): Promise<T | undefined> {
  return description.catch((error) => {
    if (isFaultOfInput(error)) return undefined;
    throw error;
  });
}

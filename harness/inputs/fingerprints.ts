/** The files that a plan reads, and their fingerprints. */
import { readFileSync } from "node:fs";
import { isModuleFile } from "../../problems/load-module.js";
import { findBuiltIn } from "../../problems/optimisation/collection/index.js";
import { problemFile } from "../../problems/optimisation/resolve.js";
import { fingerprintOfBytes } from "../isolation/system-file.js";
import type { Input, Scope } from "../plan/plan.js";
import { type Unit, unitsOf } from "../plan/units.js";
import { type InspectionSite, Inspector, isFaultOfInput } from "./inspect-input.js";

/** The fingerprint of a file that is not there or cannot be read. */
export const NO_FINGERPRINT = "none";

export const MISSING_FILE =
  "its SIF file was not found: clone https://github.com/GrattonToint/S2MPJ, and set MASTSIF to its folder sif";

/** Whether it is the name of a SIF file that $MASTSIF lacks. */
export function isMissing(problem: string): boolean {
  return /^[^/\\]+\.SIF$/.test(problem) && problemFile(problem) === undefined;
}

export function fingerprintOfFile(file: string | undefined): string {
  try {
    return file === undefined ? NO_FINGERPRINT : fingerprintOfBytes([readFileSync(file)]);
  } catch {
    return NO_FINGERPRINT;
  }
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
  const mastsif = file === undefined ? isMissing(path) : file !== path;
  return { path, fingerprint: fingerprintOfFile(file), imports: described?.imports, mastsif: mastsif || undefined };
}

/** A file that cannot be read fails in its own rows, later. */
export function ifReadable<T>(description: Promise<T>): Promise<T | undefined> {
  return description.catch((error) => {
    if (isFaultOfInput(error)) return undefined;
    throw error;
  });
}

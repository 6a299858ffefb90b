/** A run folder may come from anyone, so the code that it names runs only if the user names it again. */
import { resolve } from "node:path";
import { InputError } from "../../problems/input-error.js";
import { isModuleFile } from "../../problems/load-module.js";
import { problemsIn } from "./collections.js";
import { argumentsOf, type PlanOptions } from "./options.js";
import type { Plan } from "./plan.js";
import { shellWord } from "./shell.js";

export function namesOnlyCode({ plugin, external, family = [], problem = [], ...others }: PlanOptions): boolean {
  return Object.keys(others).length === 0 && [...family, ...problem].every(isModuleFile);
}

/** The test is on the resolved path, since a stored one may end in anything, such as "/.". */
export function isCode(path: string): boolean {
  return isModuleFile(resolve(path));
}

/** The modules of families and problems that the options name, as full paths. */
export function modulesIn({ family = [], problem = [] }: Pick<PlanOptions, "family" | "problem">): string[] {
  const problems = problem.filter(isModuleFile).flatMap(problemsIn);
  return [...family.filter(isModuleFile), ...problems.map(({ path }) => path)].map((path) => resolve(path));
}

/** Throws unless `given` names all the code of a stored plan, and no other module. */
export function requireCodeAgain({ sweeps, plugins, externals }: Plan, given: PlanOptions): void {
  const families = sweeps.flatMap((sweep) => (sweep.kind === "family" ? (sweep.file ?? []) : []));
  const problems = sweeps.flatMap((sweep) => (sweep.kind === "problem" && isCode(sweep.problem) ? sweep.problem : []));
  const named = modulesIn(given);
  const unnamed = (files: string[]): string[] => [...new Set(files)].filter((file) => !named.includes(resolve(file)));
  const missing = argumentsOf({
    plugin: given.plugin ? undefined : plugins.map(({ file }) => file),
    external: given.external ? undefined : externals.map(({ id, command }) => `${id}=${command}`),
    family: unnamed(families),
    problem: unnamed(problems),
  });
  if (missing.length > 0) {
    throw new InputError(`this run's code is run only if you pass it again: ${missing.map(shellWord).join(" ")}`);
  }
  const stray = named.find((file) => ![...families, ...problems].some((other) => resolve(other) === file));
  if (stray !== undefined)
    throw new InputError("is not part of the run, which was started with a different plan", { file: stray });
}

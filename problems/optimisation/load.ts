import { existsSync } from "node:fs";
import { basename, extname } from "node:path";
import { readMps } from "../formats/mps.js";
import { InputError, unknownName } from "../input-error.js";
import { isModuleFile, loadUserModule } from "../load-module.js";
import { buildProblem, findBuiltIn, PROBLEMS } from "./collection/index.js";
import type { Problem } from "./problem.js";
import { validateProblem } from "./validate.js";

export const PROBLEM_NAMES: readonly string[] = PROBLEMS.map(({ name }) => name);

export interface LoadOptions {
  /** The size of a built-in problem, or the argument of a module that exports a function. */
  readonly size?: number;
  /** Hears of whatever in an MPS file was read by a convention on which solvers differ. */
  readonly warn?: (message: string) => void;
}

/** A built-in problem by its name in any letter case, a .ts or .js module, or an MPS or QPS file, plain or gzipped. */
export async function loadProblem(nameOrFile: string, { size, warn }: LoadOptions = {}): Promise<Problem> {
  const builtIn = findBuiltIn(nameOrFile);
  if (builtIn !== undefined) return buildProblem(builtIn, size);
  if (!existsSync(nameOrFile)) {
    if (/[./\\]/.test(nameOrFile)) throw new InputError("no such file", { file: nameOrFile });
    throw unknownName("problem", nameOrFile, PROBLEM_NAMES);
  }
  if (isModuleFile(nameOrFile)) return loadModule(nameOrFile, size);
  if (size !== undefined) throw new InputError("an MPS file has one size: leave the size out", { file: nameOrFile });
  return readMps(nameOrFile, warn);
}

async function loadModule(file: string, size: number | undefined): Promise<Problem> {
  const exported = (await loadUserModule(file)).default;
  try {
    if (size !== undefined && typeof exported !== "function") {
      throw new InputError("to take a size, the default export must be a function of it");
    }
    const definition: unknown = typeof exported === "function" ? await exported(size) : exported;
    if (typeof definition !== "object" || definition === null) {
      throw new InputError("the default export must be a problem, or a function that returns one");
    }
    const problem = { name: basename(file, extname(file)), ...definition } as Problem;
    validateProblem(problem);
    return problem;
  } catch (error) {
    throw new InputError(error instanceof Error ? error.message : String(error), { file });
  }
}

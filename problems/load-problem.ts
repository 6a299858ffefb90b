import { basename, extname } from "node:path";
import { readProblemFile } from "./formats/problem-file.js";
import { InputError } from "./input-error.js";
import { isModuleFile, loadUserModule } from "./load-module.js";
import { buildProblem } from "./optimisation/collection/index.js";
import { dualOf } from "./optimisation/dual.js";
import type { Problem } from "./optimisation/problem.js";
import { validateProblem } from "./optimisation/validate.js";
import { type ProblemSource, resolveProblem } from "./resolve-problem.js";

export { PROBLEM_NAMES, problemFile } from "./resolve-problem.js";

export interface LoadOptions {
  /** The size of a built-in problem, the first marked parameter of a SIF file, or a module's first argument. */
  readonly size?: number;
  /** Values for the parameters of a SIF file, or a module's second argument. */
  readonly parameters?: Readonly<Record<string, number>>;
  /** The seed of a built-in problem that is drawn at random. */
  readonly seed?: number;
  /** Replaces a linear program by its dual, which has the same optimum. Any other problem is refused. */
  readonly dual?: boolean;
  /** Hears of whatever in a file was ignored, or read by a convention on which solvers differ. */
  readonly warn?: (message: string) => void;
}

/**
 * A built-in problem by its name in any letter case, a .ts or .js module, or an MPS, QPS, SIF or .nl file, plain or
 * gzipped. Any other name is looked up in the folder $MASTSIF.
 */
export async function loadProblem(nameOrFile: string, options: LoadOptions = {}): Promise<Problem> {
  const source = resolveProblem(nameOrFile);
  const problem = await loadSource(source, options);
  return options.dual ? dualOf(problem, source.file) : problem;
}

async function loadSource({ builtIn, file }: ProblemSource, options: LoadOptions): Promise<Problem> {
  const { size, parameters = {}, seed, warn } = options;
  if (builtIn === undefined) {
    if (seed !== undefined) throw new InputError("a problem from a file takes no seed", { file });
    return isModuleFile(file) ? loadModule(file, size, parameters) : readProblemFile(file, { size, parameters }, warn);
  }
  const [name] = Object.keys(parameters);
  if (name === undefined) return buildProblem(builtIn, size, seed);
  const remedy = `set its size with --size, or ask for the SIF file as ${builtIn.name}.SIF`;
  throw new InputError(`the built-in ${builtIn.name} has no parameter "${name}": ${remedy}`);
}

async function loadModule(file: string, size: number | undefined, parameters: object): Promise<Problem> {
  const exported = (await loadUserModule(file)).default;
  try {
    if (size !== undefined && typeof exported !== "function") {
      throw new InputError("to take a size, the default export must be a function of it");
    }
    if (Object.keys(parameters).length > 0 && typeof exported !== "function") {
      throw new InputError("to take parameters, the default export must be a function (size, parameters)");
    }
    const definition = typeof exported === "function" ? await define(exported as Define, size, parameters) : exported;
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

type Define = (size: number | undefined, parameters?: object) => unknown;

/** A parameter that the function never reads is refused, since a misspelt one would otherwise change nothing. */
async function define(exported: Define, size: number | undefined, parameters: object): Promise<unknown> {
  const unread = new Set<string | symbol>(Object.keys(parameters));
  if (unread.size === 0) return exported(size);
  const get = (target: object, name: string | symbol): unknown => {
    unread.delete(name);
    return Reflect.get(target, name);
  };
  const definition = await exported(size, new Proxy(parameters, { get }));
  const [name] = unread;
  if (name === undefined) return definition;
  throw new InputError(`the default export does not read the parameter "${String(name)}" from its second argument`);
}

/** The flags that choose one instance of a problem. */
import { parseNumber } from "../problems/formats/numbers.js";
import { InputError } from "../problems/input-error.js";
import type { Problem } from "../problems/optimisation/problem.js";
import { namesFlag, numberFlag } from "./flags.js";

export interface ProblemArguments {
  problem: string;
  size?: number;
  param?: string[];
  seed?: number;
  dual?: boolean;
}

export const PROBLEM_POSITIONAL = {
  type: "string",
  demandOption: true,
  describe: "A built-in name, a name in $MASTSIF, a SIF, MPS, QPS or .nl file, or a .ts or .js module",
} as const;

export const PROBLEM_FLAGS = {
  size: numberFlag("size", "The size of a built-in problem or a SIF file, or the argument of a module's function"),
  param: namesFlag("param", "NAME=VALUE: a parameter of a SIF file or a module"),
  seed: numberFlag("seed", "The seed of a built-in problem with random data"),
  dual: { type: "boolean", describe: "Replace a linear program by its dual, which is tall where it is wide" },
} as const;

export async function chosenProblem({ problem, size, param = [], seed, dual }: ProblemArguments): Promise<Problem> {
  const { loadProblem } = await import("../problems/load-problem.js");
  const warn = (message: string): void => console.error(`warning: ${message}`);
  return loadProblem(problem, { size, parameters: parametersOf(param), seed, dual, warn });
}

function parametersOf(given: readonly string[]): Record<string, number> {
  const parameters = new Map<string, number>();
  for (const text of given) {
    const [, name, token] = /^(.+?)\s*=\s*([^=]*)$/.exec(text) ?? [];
    if (name === undefined) {
      throw new InputError(`--param=${given.join(",")}: write it as NAME=VALUE. Only bench takes a list of values`);
    }
    const value = parseNumber(token);
    if (value === undefined) throw new InputError(`--param=${text}: "${token}" is not a number`);
    if (parameters.has(name)) throw new InputError(`--param: ${name} is given twice`);
    parameters.set(name, value);
  }
  return Object.fromEntries(parameters);
}

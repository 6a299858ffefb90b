/** The CSV file of `solve --solution`: one line for each variable, then one for each constraint. */
import { accessSync, constants, existsSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { csvOfRows } from "../problems/files/csv.js";
import { accessing } from "../problems/files/system-errors.js";
import { writeWholeFile } from "../problems/files/write-whole.js";
import { InputError } from "../problems/input-error.js";
import type { Problem } from "../problems/optimisation/problem.js";
import type { SolveResult } from "../solver/result.js";

const COLUMNS = ["kind", "name", "value", "lower", "upper", "multiplier"];

/** Refuses before the solve, whose result would be lost, and keeps the file from replacing one of the `inputs`. */
export function checkSolutionFile(file: string, inputs: readonly string[]): void {
  const existing = accessing(file, () => statSync(file, { throwIfNoEntry: false }));
  if (existing?.isDirectory()) throw new InputError("is a folder: --solution takes the name of a file", { file });
  const isInput = (input: string): boolean => {
    const found = statSync(input, { throwIfNoEntry: false });
    return found !== undefined && found.dev === existing?.dev && found.ino === existing.ino;
  };
  if (inputs.some(isInput)) throw new InputError("is an input, which --solution would overwrite", { file });
  if (!existsSync(dirname(file))) throw new InputError("cannot be written: its folder does not exist", { file });
  accessing(file, () => accessSync(existing ? file : dirname(file), constants.W_OK));
}

export function writeSolution(file: string, problem: Problem, result: SolveResult): void {
  // An open side, or a value that was never computed, is an empty cell.
  const cells = (...values: (number | undefined)[]): (number | undefined)[] =>
    values.map((value) => (Number.isFinite(value) ? value : undefined));
  const { lower, upper, constraints } = problem;
  const variables = Array.from(result.x, (value, j) => [
    "variable",
    result.variableNames?.[j] ?? `x${j}`,
    ...cells(value, lower?.[j], upper?.[j], result.boundMultipliers[j]),
  ]);
  const rows = Array.from(result.constraintValues, (value, i) => [
    "constraint",
    result.constraintNames?.[i] ?? `c${i}`,
    ...cells(value, constraints?.lower[i], constraints?.upper[i], result.multipliers[i]),
  ]);
  writeWholeFile(file, csvOfRows([COLUMNS, ...variables, ...rows]));
}

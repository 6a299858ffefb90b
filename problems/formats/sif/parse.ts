/**
 * Reads the Standard Input Format of CUTEst, as defined by A. R. Conn, N. I. M. Gould, D. Orban and Ph. L. Toint,
 * "The SIF Reference Report" (revised version).
 */
import { basename } from "node:path";
import { InputError } from "../../input-error.js";
import type { Problem } from "../../optimisation/problem.js";
import { assembler } from "./assemble.js";
import { cardsOf } from "./cards.js";
import { readDataPart } from "./data-part.js";
import { readFunctionParts } from "./function-parts.js";
import { Parameters } from "./parameters.js";
import { chosenValues, type Settings } from "./settings.js";
import { toProblem } from "./to-problem.js";
import { Warnings } from "./warnings.js";

export function parseSif(
  text: string,
  file: string,
  settings: Settings = {},
  warn?: (message: string) => void,
): Problem {
  const warnings = new Warnings(file);
  const source = { text, file, warn: warnings.add.bind(warnings) };
  try {
    const cards = cardsOf(source);
    const model = readDataPart(cards, new Parameters(chosenValues(source, settings)));
    const problem = toProblem(model.name || basename(file), model, assembler(model, readFunctionParts(cards)));
    for (const warning of warnings.list()) warn?.(warning);
    return problem;
  } catch (error) {
    throw error instanceof InputError && error.file === undefined ? new InputError(error.message, { file }) : error;
  }
}

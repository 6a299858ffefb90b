/** Reads a problem from a data file, in whichever format its contents show. */
import { InputError } from "../input-error.js";
import type { Problem } from "../optimisation/problem.js";
import { modellingFormat } from "./foreign-formats.js";
import { parseMps } from "./mps.js";
import { hasNlExtension } from "./nl/names.js";
import { parseNl, readContent, TEXT_OPENING } from "./nl/parse.js";
import { hasSifExtension } from "./sif/folder.js";
import { parseSif } from "./sif/parse.js";
import type { Settings } from "./sif/settings.js";
import { warnWhereSifDiffers } from "./sif/versus-mps.js";

/** A section, or a card that sets a parameter, which MPS does not have. */
const ONLY_IN_SIF =
  /^(GROUPS|VARIABLES|CONSTRAINTS|CONSTANTS|START POINT|QUADRATIC|HESSIAN|QUADS|ELEMENT TYPE|GROUP TYPE|OBJECT BOUND|FREE FORMAT)\b|^ [IR]E \S.{9} {10}|^ .{13}'(DEFAULT|SCALE|default|scale)'/m;

/** SIF extends MPS, but a few of its conventions differ from today's, so a file that is valid MPS is read as MPS. */
export function readProblemFile(file: string, settings: Settings, warn?: (message: string) => void): Problem {
  const text = readContent(file);
  if (typeof text !== "string" || TEXT_OPENING.test(text)) {
    refuseSettings("a .nl file", file, settings);
    return parseNl(text, file, warn);
  }
  let problem: Problem;
  try {
    problem = parseMps(text, file, warn);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const foreign = modellingFormat(text);
    if (foreign) throw new InputError(foreign, { file });
    if (hasNlExtension(file) && !ONLY_IN_SIF.test(text)) return parseNl(text, file, warn);
    if (hasSifExtension(file) || ONLY_IN_SIF.test(text)) return parseSif(text, file, settings, warn);
    throw error;
  }
  refuseSettings("an MPS file", file, settings);
  if (warn && hasSifExtension(file)) warnWhereSifDiffers(problem, text, file, warn);
  return problem;
}

function refuseSettings(kind: string, file: string, { size, parameters = {} }: Settings): void {
  if (size !== undefined) throw new InputError(`${kind} has one size: leave the size out`, { file });
  const [name] = Object.keys(parameters);
  if (name !== undefined) throw new InputError(`${kind} has no parameters: leave ${name} out`, { file });
}

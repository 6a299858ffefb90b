/** What the name of a problem stands for. */
import { existsSync, statSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { findSif, hasSifExtension, sifFolder } from "./formats/sif/folder.js";
import { InputError } from "./input-error.js";
import { isModuleFile } from "./load-module.js";
import type { BuiltInProblem } from "./optimisation/collection/entry.js";
import { findBuiltIn, PROBLEMS } from "./optimisation/collection/index.js";

export const PROBLEM_NAMES: readonly string[] = PROBLEMS.map(({ name }) => name);

export type ProblemSource =
  | { readonly builtIn: BuiltInProblem; readonly file?: undefined }
  | { readonly builtIn?: undefined; readonly file: string };

/** A name without a folder is neither built in, nor a file here, nor a file in $MASTSIF. */
export class SifNotFoundError extends InputError {}

/** The folder of public files that are not SIF. */
export function corpusFolder(): string | undefined {
  return process.env.SLACKBENCH_CORPUS || undefined;
}

/** A built-in problem in any letter case, or else a path, or else a path in the corpus or a name in $MASTSIF. */
export function resolveProblem(nameOrFile: string): ProblemSource {
  const builtIn = findBuiltIn(nameOrFile);
  if (builtIn !== undefined) return { builtIn };
  const exists = existsSync(nameOrFile);
  const isSif = hasSifExtension(nameOrFile);
  const isName = !/[/\\]/.test(nameOrFile) && (isSif || !nameOrFile.includes("."));
  if (exists && (!isName || statSync(nameOrFile).isFile())) return { file: nameOrFile };
  if (!isName) {
    // A bare name stays the user's own, and so does code.
    const corpus =
      isAbsolute(nameOrFile) || !nameOrFile.includes("/") || isModuleFile(nameOrFile) ? undefined : corpusFolder();
    if (corpus && existsSync(join(corpus, nameOrFile))) return { file: join(corpus, nameOrFile) };
    throw new InputError("no such file", { file: nameOrFile });
  }

  const folder = sifFolder();
  const file = (folder && findSif(nameOrFile, folder)) || (exists ? nameOrFile : undefined);
  if (file !== undefined) return { file };
  const advice = folder
    ? `It is not in ${folder} either, the folder that MASTSIF names`
    : "For a CUTEst problem, clone https://bitbucket.org/optrove/sif and set MASTSIF to that folder";
  if (isSif) throw new SifNotFoundError(`no such file. ${advice}`, { file: nameOrFile });
  throw new SifNotFoundError(`unknown problem "${nameOrFile}". Valid names: ${PROBLEM_NAMES.join(", ")}. ${advice}`);
}

/** The file that a name stands for. A built-in problem has none, and nor has a name that is not found. */
export function problemFile(nameOrFile: string): string | undefined {
  try {
    return resolveProblem(nameOrFile).file;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Folders and globs that stand for many problems or systems. */
import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { accessing } from "../../problems/files/system-errors.js";
import { sifFolder } from "../../problems/formats/sif/folder.js";
import { InputError } from "../../problems/input-error.js";
import { isModuleFile } from "../../problems/load-module.js";
import { findBuiltIn } from "../../problems/optimisation/collection/index.js";
import { isGlob, pathsMatching } from "./globs.js";
import { storedPath, withSlashes } from "./paths.js";

const PROBLEM_FILE = /\.(sif|mps|qps|nl)(\.gz)?$/i;

/** What AMPL and Pyomo write beside STUB.nl. */
const COMPANION = /\.(col|row|sol)(\.gz)?$/i;

/** A problem or system as the plan stores it. */
export interface Member {
  readonly path: string;
  /** Whether a folder or a glob brought it in. Its faults then cost its own rows, and do not end the command. */
  readonly collected: boolean;
}

/** Modules are code, so only a glob that ends as a module does takes any. */
export function problemsIn(name: string): Member[] {
  const builtIn = findBuiltIn(name);
  if (builtIn !== undefined) return [{ path: builtIn.name, collected: false }];
  if (isFolder(name)) {
    const files = entriesOf(name).filter((path) => PROBLEM_FILE.test(path) && !isFolder(path));
    return collection(name, files, "holds no .SIF, .mps, .qps or .nl file: name other files with a quoted glob");
  }
  if (!isGlob(name)) return [{ path: existsSync(name) ? storedPath(name) : withSlashes(name), collected: false }];
  const library = basename(name) === name ? sifFolder() : undefined;
  const here = pathsMatching(name, { onlyFiles: true });
  const files = here.length === 0 && library ? pathsMatching(name, { onlyFiles: true, cwd: library }) : here;
  return collection(
    name,
    files.filter((path) => (isModuleFile(name) || !isModuleFile(path)) && !COMPANION.test(path)),
    "matches no problem file",
  );
}

export function systemsIn(name: string): Member[] {
  if (isGlob(name))
    return collection(
      name,
      pathsMatching(name, { onlyDirectories: true }).filter(isSystem),
      "matches no system folder",
    );
  const inside = isFolder(name) && !isSystem(name) ? entriesOf(name).filter(isSystem) : [];
  return inside.length > 0 ? collection(name, inside, "") : [{ path: storedPath(name), collected: false }];
}

function collection(name: string, paths: readonly string[], ifEmpty: string): Member[] {
  if (paths.length === 0) throw new InputError(ifEmpty, { file: name });
  return paths
    .map(storedPath)
    .sort()
    .map((path) => ({ path, collected: true }));
}

function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

/** A damaged system still counts as one, so that it is reported and not passed over. */
function isSystem(path: string): boolean {
  return isFolder(path) && entriesOf(path).some((file) => /^(system\.json|A\.mtx)(\.gz)?$/i.test(basename(file)));
}

/** Without hidden files, such as the ._NAME beside each file of an archive from macOS. */
function entriesOf(folder: string): string[] {
  const names = accessing(folder, () => readdirSync(folder));
  return names.filter((name) => !name.startsWith(".")).map((name) => join(folder, name));
}

/** Finds the local files that a user's module loads, so that a change in any of them is noticed. */
import { existsSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, isAbsolute, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { isModuleFile } from "../../problems/load-module.js";
import { fingerprintOfFile } from "../plan/file-fingerprint.js";
import type { Imports } from "../plan/plan.js";
import { packageFolder } from "../store/provenance.js";

/**
 * Runs `load`, and gives the files other than `file` that it imported. Several loaders may take part, so V8 is asked
 * what it has compiled. That is all that the process ever loaded, so each module needs a process of its own.
 */
export async function withImports<T>(file: string, load: () => Promise<T>): Promise<[T, Imports | undefined]> {
  if (!isModuleFile(file)) return [await load(), undefined];
  const session = new (await import("node:inspector")).Session();
  const scripts: string[] = [];
  session.connect();
  session.on("Debugger.scriptParsed", ({ params: { url } }) => {
    scripts.push(url.startsWith("file:") ? fileURLToPath(url) : url);
  });
  session.post("Debugger.enable");
  session.post("Debugger.setSkipAllPauses", { skip: true });
  try {
    const loaded = await load();
    // JSON files and native addons are not scripts.
    return [
      loaded,
      fingerprintsOf(realpathSync(file), [...scripts, ...Object.keys(createRequire(import.meta.url).cache)]),
    ];
  } finally {
    session.disconnect();
  }
}

function fingerprintsOf(entry: string, loaded: readonly string[]): Imports | undefined {
  const folder = dirname(entry);
  const isOurs = (path: string): boolean =>
    path.startsWith(join(packageFolder(), "dist", sep)) || path === join(packageFolder(), "package.json");
  // A module that is itself installed has its own files under node_modules.
  const isInstalled = (path: string): boolean =>
    (path.startsWith(folder + sep) ? relative(folder, path) : path).split(sep).includes("node_modules");
  const local = loaded
    .filter((path) => isAbsolute(path) && existsSync(path))
    .map((path) => realpathSync(path))
    .filter((path) => path !== entry && !isOurs(path) && !isInstalled(path));
  const entries = [...new Set(local)]
    .sort()
    .map((path) => [relative(folder, path).replaceAll(sep, "/"), fingerprintOfFile(path)]);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

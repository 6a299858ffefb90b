/** Globs on paths. The folders with which one opens are taken literally, whatever their names hold. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { globSync, isDynamicPattern } from "tinyglobby";
import { withSlashes } from "./paths.js";

/** The longest start that is a folder, and the rest. */
export function splitGlob(name: string): { folder: string; pattern: string } {
  const path = withSlashes(name);
  const ends = [...path.matchAll(/\/+(?=[^/])/g)].map(({ 0: slashes, index }) => index + slashes.length);
  const end = ends.findLast((length) => existsSync(path.slice(0, length))) ?? 0;
  return { folder: path.slice(0, end), pattern: path.slice(end) };
}

export function isGlob(name: string): boolean {
  return !existsSync(name) && isDynamicPattern(splitGlob(name).pattern);
}

/** With `cwd`, the name must hold no folder. */
export function pathsMatching(
  name: string,
  options: { onlyFiles?: true; onlyDirectories?: true; cwd?: string },
): string[] {
  const { folder, pattern } = splitGlob(name);
  // Parentheses are part of a name, as in `copy (2)`, unless they hold alternatives or follow an extended glob's sign.
  const escaped = pattern.replace(/(?<![\\@!+*?])\(([^()|\\]*)\)/g, "\\($1\\)");
  return globSync(escaped, { cwd: folder || ".", ...options, expandDirectories: false }).map((path) =>
    join(folder, path),
  );
}

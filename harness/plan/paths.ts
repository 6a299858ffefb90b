/** Paths as a run stores them: with "/", which every platform reads. */
import { basename, normalize, resolve, sep } from "node:path";

/** Earlier releases stored Windows' paths as they were, which is with a backslash and no slash. */
function isWindowsPath(path: string): boolean {
  return path.includes("\\") && !path.includes("/");
}

/** A path or a glob of this platform. Where a backslash is part of a name, it is not left to look like Windows' own. */
export function withSlashes(path: string, separator: string = sep): string {
  if (separator === "\\") return path.replaceAll("\\", "/");
  return isWindowsPath(path) ? `./${path}` : path;
}

/** One spelling for `a`, `./a` and `a/`, with the folder's own name in it. */
export function storedPath(path: string): string {
  const plain = withSlashes(normalize(path)).replace(/(?<=[^:])\/$/, "");
  return [".", ".."].includes(basename(plain)) ? withSlashes(resolve(plain)) : plain;
}

/** A path that any release stored, on any platform. */
export function fromStored(path: string): string {
  return isWindowsPath(path) ? withSlashes(path, "\\") : path;
}

/** The names of the variables and the constraints, which are in STUB.col and STUB.row beside STUB.nl. */
import { existsSync } from "node:fs";
import { InputError } from "../../input-error.js";
import { readText } from "../text.js";

const EXTENSION = /\.nl(\.gz)?$/i;

const KINDS = { col: "variables", row: "constraints" } as const;

export function hasNlExtension(file: string): boolean {
  return EXTENSION.test(file);
}

export function stubOf(file: string): string {
  return file.replace(EXTENSION, "");
}

/**
 * The first `count` lines of a file beside `file`, after which it may name `extra` defined variables or objectives.
 * Names change no number, so a file of them that does not fit is passed over.
 */
export function namesBeside(
  file: string,
  extension: keyof typeof KINDS,
  [count, extra]: readonly [number, number],
  warn: (message: string) => void,
): string[] | undefined {
  const found = [`${stubOf(file)}.${extension}`, `${stubOf(file)}.${extension}.gz`].find((name) => existsSync(name));
  if (found === undefined) return undefined;
  try {
    const names = readText(found).match(/\S.*/g) ?? [];
    if (names.length >= count && names.length <= count + extra) return names.slice(0, count).map((name) => name.trim());
    throw new InputError(`should name ${count} ${KINDS[extension]}, but has ${names.length} lines`, { file: found });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warn(`${error.message}, so its names are not used`);
    return undefined;
  }
}

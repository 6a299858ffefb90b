/** The folder of SIF files that the environment variable MASTSIF names, as in CUTEst. */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { accessing } from "../../files/system-errors.js";
import { InputError } from "../../input-error.js";
import { readText } from "../text.js";
import { type SifParameter, settableParameters } from "./settings.js";

const EXTENSION = /\.sif(\.gz)?$/i;

export function hasSifExtension(file: string): boolean {
  return EXTENSION.test(file);
}

export function sifFolder(): string | undefined {
  return process.env.MASTSIF || undefined;
}

function sifFiles(folder: string): string[] {
  return accessing(`${folder} (MASTSIF)`, () => readdirSync(folder))
    .filter(hasSifExtension)
    .sort();
}

/** The file of a name, with or without its extension. The case of letters matters only between two files. */
export function findSif(name: string, folder: string): string | undefined {
  const stem = name.replace(EXTENSION, "");
  const alike = sifFiles(folder).filter((file) => file.replace(EXTENSION, "").toUpperCase() === stem.toUpperCase());
  const found = alike.find((file) => file === name) ?? alike.find((file) => file.startsWith(stem)) ?? alike[0];
  return found && join(folder, found);
}

export interface SifSummary {
  /** The name of the file, which `loadProblem` takes. */
  readonly name: string;
  /** CUTEst's code for the kind of problem, such as LOR2-AN-3-V, where the file gives one. */
  readonly classification?: string;
  readonly parameters: SifParameter[];
  /** Why the file could not be read. */
  readonly error?: string;
}

export interface SifFolder {
  readonly folder: string;
  readonly problems: SifSummary[];
  /** Why the folder could not be read. */
  readonly error?: string;
}

/** What each file says of itself. No problem is built. */
export function summariseFolder(folder: string): SifFolder {
  try {
    return { folder, problems: sifFiles(folder).map((name) => summarise(folder, name)) };
  } catch (error) {
    return { folder, problems: [], error: inputFault(error) };
  }
}

function summarise(folder: string, name: string): SifSummary {
  const file = join(folder, name);
  try {
    const text = readText(file);
    const classification = /^\*[ \t]*classification[ \t:]+([\w-]+)/im.exec(text)?.[1];
    return { name, classification, parameters: settableParameters({ text, file, warn: () => {} }) };
  } catch (error) {
    return { name, parameters: [], error: inputFault(error) };
  }
}

function inputFault(error: unknown): string {
  if (error instanceof InputError) return error.message;
  throw error;
}

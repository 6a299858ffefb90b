/** The files of a run folder, and how those in JSON are read. */
import type { z } from "zod";
import { lineAt, readText } from "../../problems/formats/text.js";
import { InputError } from "../../problems/input-error.js";

export const FILES = {
  manifest: "run.json",
  rows: "results.csv",
  yardsticks: "yardsticks.csv",
  solves: "solves.csv",
  studies: "studies.json",
  traces: "traces.json",
} as const;

export function readJson(file: string): unknown {
  const text = readText(file);
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const offset = /at position (\d+)/.exec(message)?.[1];
    const line = offset === undefined ? undefined : lineAt(text, Number(offset));
    throw new InputError(`is not valid JSON: ${message}`, { file, line });
  }
}

export function parseStored<Schema extends z.ZodType>(schema: Schema, value: unknown, file: string): z.infer<Schema> {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw new InputError(path.length > 0 ? `${path.join(".")}: ${message}` : message, { file });
}

/** Kinds of flag. They only parse: ranges are checked by the library, for its callers too. */
import { existsSync } from "node:fs";
import { parseNumber } from "../problems/formats/numbers.js";
import { InputError } from "../problems/input-error.js";

export interface Flag<Value> {
  readonly type: "string";
  readonly requiresArg: true;
  readonly describe: string;
  readonly coerce: (given: string | string[]) => Value;
}

function flag<Value>(name: string, describe: string, read: (values: string[]) => Value): Flag<Value> {
  const coerce = (given: string | string[]): Value => {
    const values = [given].flat();
    if (values.some((value) => typeof value !== "string" || value.trim() === "")) {
      throw new InputError(`--${name} needs a value`);
    }
    return read(values);
  };
  return { type: "string", requiresArg: true, describe, coerce };
}

function only(name: string, values: string[]): string {
  if (values.length > 1) throw new InputError(`--${name} takes one value, and was given ${values.join(" and ")}`);
  return values[0];
}

function split(name: string, value: string): string[] {
  const items = value.split(",").map((item) => item.trim());
  if (items.includes("")) throw new InputError(`--${name}=${value}: the list has an empty item`);
  return items;
}

function toNumber(name: string, token: string): number {
  const value = parseNumber(token.trim());
  if (value === undefined) throw new InputError(`--${name}=${token}: must be a number`);
  return value;
}

export function textFlag(name: string, describe: string): Flag<string> {
  return flag(name, describe, (values) => only(name, values));
}

export function numberFlag(name: string, describe: string): Flag<number> {
  return flag(name, describe, (values) => toNumber(name, only(name, values)));
}

/** Repeated only: its values may hold commas. */
export function repeatedFlag(name: string, describe: string): Flag<string[]> {
  return flag(name, describe, (values) => values);
}

/** Comma-separated or repeated. */
export function namesFlag(name: string, describe: string): Flag<string[]> {
  return flag(name, describe, (values) => values.flatMap((value) => split(name, value)));
}

/** Like names, but an existing path is taken whole even if it holds a comma. */
export function pathsFlag(name: string, describe: string): Flag<string[]> {
  return flag(name, describe, (values) => values.flatMap((value) => (existsSync(value) ? value : split(name, value))));
}

export function numbersFlag(name: string, describe: string): Flag<number[]> {
  return flag(name, describe, (values) =>
    values.flatMap((value) => split(name, value)).map((token) => toNumber(name, token)),
  );
}

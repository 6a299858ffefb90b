import { parseNumber } from "../../problems/formats/numbers.js";
import { InputError } from "../../problems/input-error.js";

/** The values by name, from `--param=M=100,1000 --param=K=2`, which may also be written `M=100,1000,K=2`. */
export function parameterLists(given: readonly string[]): Record<string, number[]> {
  const lists = new Map<string, number[]>();
  for (const text of given) {
    let name: string | undefined;
    for (const item of text.split(",")) {
      const at = item.lastIndexOf("=");
      if (at >= 0) name = item.slice(0, at).trim();
      if (!name) throw new InputError(`--param=${text}: write it as --param=NAME=VALUES`);
      const token = item.slice(at + 1).trim();
      const value = parseNumber(token);
      if (value === undefined || !Number.isFinite(value))
        throw new InputError(`--param=${text}: "${token}" is not a number`);
      lists.set(name, [...(lists.get(name) ?? []), value]);
    }
  }
  return Object.fromEntries(lists);
}

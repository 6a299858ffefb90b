/** `woodbury:cut=10,20,40,augmented`: lists of an option's values, within a list of strategies. */
import { parseNumber } from "../../problems/formats/numbers.js";
import type { StrategyOptions } from "../../strategies/contract.js";
import { combinations } from "../plan/combinations.js";

/** A strategy, and for each `OPTION=` that was written after it, the values as they were written. */
interface Listed {
  readonly base: string;
  readonly settings: { readonly option?: string; readonly values: string[] }[];
}

/** A value as its option's type has it. Text that is not of that type stays text. */
export function optionValue(text: string, usual: unknown): StrategyOptions[string] {
  if (typeof usual === "number") return parseNumber(text) ?? text;
  return typeof usual === "boolean" && /^(true|false)$/.test(text) ? text === "true" : text;
}

/**
 * One id for each combination of a strategy's values. The items come cut at their commas. One that names no strategy is
 * a further value of the option before it, if it has that option's type. `optionsOf` gives nothing for an unknown name.
 */
export function expandLists(
  items: readonly string[],
  optionsOf: (base: string) => StrategyOptions | undefined,
): string[] {
  const listed: Listed[] = [];
  for (const item of items) {
    const [head, ...settings] = item.split(":");
    const last = listed.at(-1);
    const open = last?.settings.at(-1);
    const usual = last && open?.option !== undefined ? optionsOf(last.base)?.[open.option] : undefined;
    const isValue = head !== "all" && optionsOf(head) === undefined && typeof optionValue(head, usual) === typeof usual;
    if (isValue) open?.values.push(head);
    else listed.push({ base: head, settings: [] });

    const current = listed[listed.length - 1];
    for (const setting of settings) {
      const [, option, text = setting] = /^([^=]+)=(.+)$/.exec(setting) ?? [];
      // A caller of the library may leave a list uncut. Only text can hold a comma of its own.
      const isList = option !== undefined && typeof optionsOf(current.base)?.[option] !== "string";
      current.settings.push({ option, values: isList ? text.split(",") : [text] });
    }
  }
  return listed.flatMap(({ base, settings }) => {
    const written = settings.map(({ option, values }) =>
      values.map((value) => (option ? `${option}=${value}` : value)),
    );
    return combinations(Object.fromEntries(written.entries())).map((some) => [base, ...Object.values(some)].join(":"));
  });
}

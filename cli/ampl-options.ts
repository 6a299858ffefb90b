/** The options of `slackbench STUB -AMPL`, which are those of `solve` written as key=value. */
import yargs from "yargs";
import { InputError, unknownName } from "../problems/input-error.js";
import { booleanValues } from "./flags.js";
import { PROBLEM_FLAGS } from "./problem-flags.js";
import { SOLVE_FLAGS, type SolveArguments } from "./solve-flags.js";

export const OPTIONS_VARIABLE = "slackbench_options";

/** The model is the caller's, so the flags that would change it are left out. */
const FLAGS = Object.fromEntries(Object.entries(SOLVE_FLAGS).filter(([name]) => !(name in PROBLEM_FLAGS)));

/** AMPL lets blanks stand beside the = or in its place, and quotes stand around a value. */
const SETTING = /([^\s=]+)\s*=?\s*(?:"([^"]*)"|'([^']*)'|(\S*))/g;

/** From the text of the variable, and then from the `words` of the command line. The last value of a key counts. */
export function amplOptions(variable: string, words: readonly string[]): Omit<SolveArguments, "problem"> {
  const settings = Array.from(variable.matchAll(SETTING), ([, key, a, b, c]) => [key, a ?? b ?? c]);
  for (const word of words) {
    const [, key, value] = /^([^=]+)=(.*)$/s.exec(word) ?? [];
    if (key === undefined) throw new InputError(`after -AMPL, write each option as key=value, and not as "${word}"`);
    settings.push([key, value]);
  }
  const flags = new Map<string, string>();
  for (const [key, value] of settings) {
    // Python has no hyphen in a name.
    const name = key.replaceAll("_", "-");
    if (!Object.hasOwn(FLAGS, name)) throw unknownName("option", key, Object.keys(FLAGS));
    flags.set(name, `--${name}=${value}`);
  }
  const given = [...flags.values()];
  const booleans = Object.keys(FLAGS).filter((name) => FLAGS[name].type === "boolean");
  const parsed = yargs(given)
    .options(FLAGS)
    .fail((message) => {
      throw new InputError(message);
    })
    .parseSync();
  return { ...parsed, ...booleanValues(given, booleans) } as Omit<SolveArguments, "problem">;
}

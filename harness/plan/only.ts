/** `--only`: part of a plan, picked by name. */
import { InputError } from "../../problems/input-error.js";
import { SOLVER_MODES } from "../../solver/result.js";
import { PROBLEM_PREFIX, stemOf, type Unit } from "./units.js";

const MOST_NAMED = 8;

/** What follows a problem's name in the name of a system recorded from it. */
const RECORDED = new RegExp(`_(${SOLVER_MODES.join("|")})[_k\\d*?]*$`, "i");

/** The units that any of the globs picks. A glob that picks none is an error. */
export function pickUnits(units: readonly Unit[], globs: readonly string[]): Unit[] {
  const picked = globs.flatMap((glob) => {
    const [matches, matchesProblem] = [matcherOf(glob), matcherOf(glob.replace(RECORDED, ""))];
    const found = units.filter(
      (unit) => namesOf(unit).some(matches) || (unit.kind === "problem" && matchesProblem(unit.name)),
    );
    if (found.length > 0) return found;
    const names = units
      .slice(0, MOST_NAMED)
      .map(({ name }) => name)
      .join(", ");
    const more = units.length > MOST_NAMED ? ` and ${units.length - MOST_NAMED} more` : "";
    throw new InputError(`--only=${glob} matches no instance or problem. There are: ${names || "none"}${more}`);
  });
  const wanted = new Set(picked);
  return units.filter((unit) => wanted.has(unit));
}

/** Its own name, and those that it shares with its other sizes. */
function namesOf(unit: Unit): string[] {
  if (unit.kind === "family") return [unit.name, unit.family];
  const shared = unit.kind === "problem" ? [PROBLEM_PREFIX + unit.name, stemOf(unit.problem)] : [];
  return [unit.name, ...shared, ...(unit.series === undefined ? [] : [unit.series])];
}

/** A name is no path, so only * ? [1-3] and {a,b} are special. A name that holds those still matches itself. */
function matcherOf(glob: string): (name: string) => boolean {
  const translated = (text: string): string =>
    text.replace(/\*+|\[(!?)((?:\w-\w|\w)+)\]|\{([^{}]*)\}|\W/g, (token, not, set?: string, choices?: string) => {
      if (set !== undefined) return `[${not ? "^" : ""}${set}]`;
      if (choices !== undefined) return `(?:${choices.split(",").map(translated).join("|")})`;
      return token[0] === "*" ? ".*" : token === "?" ? "." : `\\${token}`;
    });
  try {
    const pattern = new RegExp(`^${translated(glob)}$`, "i");
    return (name) => name === glob || pattern.test(name);
  } catch {
    throw new InputError(`--only=${glob}: a range in brackets must ascend`);
  }
}

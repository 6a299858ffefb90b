/** The parameters of a file that a user may set: those that it assigns from a constant. */
import { InputError } from "../../input-error.js";
import { quoted } from "../text.js";
import type { Card, Source } from "./card.js";
import { cardsOf } from "./cards.js";

export interface SifParameter {
  readonly name: string;
  /** The file's own value. */
  readonly value: number;
  readonly integer: boolean;
  /** Whether the file marks it with $-PARAMETER, as one that is meant to be changed. */
  readonly marked: boolean;
}

export interface Settings {
  /** The value of the first marked parameter. */
  readonly size?: number;
  readonly parameters?: Readonly<Record<string, number>>;
}

/** Some files assign thousands of data from constants, so a message names only so many. */
const MOST_NAMED = 20;

/** The marked ones come first. A parameter such as 1, which is named after its value, is left out. */
export function settableParameters(source: Source): SifParameter[] {
  const found = new Map<string, SifParameter>();
  for (const card of cardsOf({ ...source, warn: () => {} })) {
    if (card.opens === "ENDATA") break;
    if (!/^[IRA]E$/.test(card.code)) continue;
    const [name, value] = [card.name(2), card.number(4)];
    if (Number(name) === value || (card.code === "AE" && name.includes("("))) continue;
    const earlier = found.get(name);
    const integer = card.code === "IE" || earlier?.integer === true;
    const marked = /^\$-PARAMETER/i.test(card.comment) || earlier?.marked === true;
    found.set(name, { name, value, integer, marked });
  }
  return [...found.values()].sort((a, b) => Number(b.marked) - Number(a.marked));
}

export function describeParameters(parameters: readonly SifParameter[], most = MOST_NAMED): string {
  const named = parameters.slice(0, most).map(({ name, value }) => `${name}=${value}`);
  return named.join(", ") + (parameters.length > most ? ` and ${parameters.length - most} more` : "");
}

/** Checks the user's settings against the file, and gives the value, if any, that replaces a card's constant. */
export function chosenValues(source: Source, { size, parameters = {} }: Settings): (card: Card) => number | undefined {
  const given = Object.entries(parameters);
  if (size === undefined && given.length === 0) return () => undefined;
  const settable = settableParameters(source);
  const refuse = (cause: string): InputError => new InputError(cause, { file: source.file });
  const choices = settable.length > 0 ? `Its parameters: ${describeParameters(settable)}` : "It has no parameters";
  if (size !== undefined) {
    if (settable.length === 0) throw refuse("the file has one size, since it has no parameters: leave the size out");
    if (!settable[0].marked) {
      throw refuse(`the file marks no parameter as its size, so set one by name, with --param=NAME=VALUE. ${choices}`);
    }
    given.push([settable[0].name, size]);
  }
  const chosen = new Map<string, number>();
  for (const [spelling, value] of given) {
    const alike = settable.filter(({ name }) => name.toUpperCase() === spelling.toUpperCase());
    const parameter = alike.length === 1 ? alike[0] : alike.find(({ name }) => name === spelling);
    if (!parameter) throw refuse(`the file assigns no parameter ${quoted(spelling)} from a constant. ${choices}`);
    const { name, integer } = parameter;
    if (chosen.has(name))
      throw refuse(`the parameter ${name} is set twice${size === undefined ? "" : ", once as the size"}`);
    if (!(integer ? Number.isSafeInteger(value) : Number.isFinite(value))) {
      throw refuse(`the parameter ${name} must be a ${integer ? "whole" : "finite"} number, not ${value}`);
    }
    chosen.set(name, value);
  }
  return (card) => chosen.get(card.name(2));
}

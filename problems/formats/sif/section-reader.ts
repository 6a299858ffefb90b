/** What the readers of the data sections share. */
import { quoted } from "../text.js";
import type { Card, NameField } from "./card.js";
import type { Model } from "./model.js";
import type { Action, Parameters, Value } from "./parameters.js";

export interface Context {
  readonly model: Model;
  readonly parameters: Parameters;
  /** Whether a card belongs to the first named set of values in its section, which is the one that counts. */
  inFirstSet(card: Card): boolean;
}

/** Turns one card of a section into what it does to the model. */
export type SectionReader = (card: Card, context: Context) => Action;

export const DEFAULT = "'DEFAULT'";

export const NOTHING: Action = () => {};

/** Passes over a whole card, and says why. */
export function ignored(card: Card, reason: string): Action {
  card.warn(`the card is ignored: ${reason}`);
  card.skip();
  return NOTHING;
}

/** A card's code without the X or Z that makes its names indexed. */
export function plainCode({ code }: Card): string {
  return code.replace(/^[XZ]/, "");
}

/** The value that goes with field 3: the parameter in field 5 of a Z card, and otherwise the number in field 4. */
export function firstValue(card: Card, parameters: Parameters, blank?: number): Value {
  if (!card.code.startsWith("Z")) return constant(card.number(4, blank));
  const real = parameters.real(card, 5);
  return () => {
    const value = real();
    if (!Number.isFinite(value)) throw card.error(`the parameter ${quoted(card.name(5))} is infinite`);
    return value;
  };
}

/** One action for the pairs of a name and a value on a card, of which there are up to two. */
export function eachPair(
  card: Card,
  parameters: Parameters,
  read: (field: NameField, value: Value) => Action,
  blank?: number,
): Action {
  const first = card.name(3) === "" ? NOTHING : read(3, firstValue(card, parameters, blank));
  if (card.code.startsWith("Z") || card.name(5) === "") return first;
  const second = read(5, constant(card.number(6, blank)));
  return () => {
    first();
    second();
  };
}

function constant(value: number): Value {
  return () => value;
}

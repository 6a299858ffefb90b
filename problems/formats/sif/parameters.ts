/** Integer and real parameters, and the names and values of a card that depend on them. */
import { quoted } from "../text.js";
import type { Card, NameField } from "./card.js";
import { Meter } from "./limits.js";

/** A card is turned into a closure once, so that a loop over it looks at no text. */
export type Action = () => void;
export type Value = () => number;
export type Name = () => string;

interface Slot {
  value: number | undefined;
}

const FUNCTIONS = new Map(
  Object.entries({
    ABS: Math.abs,
    SQRT: Math.sqrt,
    EXP: Math.exp,
    LOG: (x: number) => (x > 0 ? Math.log(x) : Number.NaN),
    LOG10: (x: number) => (x > 0 ? Math.log10(x) : Number.NaN),
    SIN: Math.sin,
    COS: Math.cos,
    TAN: Math.tan,
    ARCSIN: Math.asin,
    ARCCOS: Math.acos,
    ARCTAN: Math.atan,
    HYPSIN: Math.sinh,
    HYPCOS: Math.cosh,
    HYPTAN: Math.tanh,
  }),
);

export function isAssignment({ code }: Card): boolean {
  return /^(I[ERASMD=+*/-]|[RA][EIASMDF=+*/(-])$/.test(code);
}

export class Parameters {
  readonly meter = new Meter("real parameters");
  private readonly integers = new Map<string, Slot>();
  private readonly reals = new Map<string, Slot>();

  /** `chosen` gives the user's value for a card that assigns a constant, if there is one. */
  constructor(private readonly chosen: (card: Card) => number | undefined) {}

  /** The name in a field. On an X, Z or A card, X(I,J) stands for X3,4 when I is 3 and J is 4. The bracket ends it. */
  name(card: Card, field: NameField): Name {
    const text = card.name(field);
    if (!isIndexed(card, text)) return () => text;
    const stem = text.slice(0, text.indexOf("("));
    const indices = indicesOf(card, field).map((index) => this.integerCalled(index, card));
    return () => {
      let name = stem;
      for (let k = 0; k < indices.length; k++) name += k === 0 ? indices[k]() : `,${indices[k]()}`;
      return name;
    };
  }

  integer(card: Card, field: NameField): Value {
    return this.integerCalled(card.name(field), card);
  }

  real(card: Card, field: NameField): Value {
    const name = this.name(card, field);
    const missing = (): never => unset(card, "real", name());
    if (isIndexed(card, card.name(field))) return () => this.reals.get(name())?.value ?? missing();
    const slot = this.realSlot(name(), card);
    return () => slot.value ?? missing();
  }

  /** The integer parameter that field 2 names. */
  integerTarget(card: Card): Slot {
    return this.integerSlot(targetName(card));
  }

  /** Gives a function that puts every integer back to its present value. */
  saveIntegers(): Action {
    const saved = Array.from(this.integers.values(), (slot) => ({ slot, value: slot.value }));
    return () => {
      for (const { slot, value } of saved) slot.value = value;
    };
  }

  assignment(card: Card): Action {
    const [name, formula] = [targetName(card), this.formula(card)];
    if (card.code[0] === "I") {
      const slot = this.integerSlot(name);
      return () => {
        const value = Math.trunc(formula());
        if (!Number.isSafeInteger(value)) throw card.error(`${quoted(name)} overflows or is divided by zero`);
        slot.value = value + 0;
      };
    }
    const target = this.name(card, 2);
    const fixed = isIndexed(card, name) ? undefined : this.realSlot(name, card);
    return () => {
      const value = formula();
      if (Number.isNaN(value)) throw card.error(`the value of ${quoted(target())} is undefined, as 0/0 or √−1 is`);
      (fixed ?? this.realSlot(target(), card)).value = value;
    };
  }

  private formula(card: Card): Value {
    const [kind, operation] = card.code;
    const operand = (field: NameField): Value => (kind === "I" ? this.integer(card, field) : this.real(card, field));
    const constant = (): Value => {
      const stated = card.number(4);
      const value = (operation === "E" ? this.chosen(card) : undefined) ?? stated;
      if (kind === "I" && !Number.isInteger(value)) throw card.error(`${value} is not an integer`);
      return () => value;
    };
    switch (operation) {
      case "E":
        return constant();
      case "=":
        return operand(3);
      case "I":
        return this.integer(card, 3);
      case "R":
        return this.real(card, 3);
      case "F":
        return applied(card, constant());
      case "(":
        return applied(card, operand(5));
    }
    const [a, b] = "ASMD".includes(operation) ? [constant(), operand(3)] : [operand(3), operand(5)];
    if ("A+".includes(operation)) return () => a() + b();
    if ("S-".includes(operation)) return () => a() - b();
    return "M*".includes(operation) ? () => a() * b() : () => a() / b();
  }

  private integerCalled(name: string, card: Card): Value {
    const slot = this.integerSlot(name);
    return () => slot.value ?? unset(card, "integer", name);
  }

  private integerSlot(name: string): Slot {
    return this.integers.get(name.trim()) ?? addSlot(this.integers, name.trim());
  }

  private realSlot(name: string, card: Card): Slot {
    const slot = this.reals.get(name);
    if (slot === undefined) this.meter.spend(1, card);
    return slot ?? addSlot(this.reals, name);
  }
}

/** The names of the integers between the brackets of an indexed name. */
export function indicesOf(card: Card, field: NameField): string[] {
  const text = card.name(field);
  if (!isIndexed(card, text)) return [];
  const [, list, rest] = /\(([^)]*)\)(.*)/.exec(text) ?? [];
  if (list === undefined) throw card.error(`the name ${quoted(text)} lacks its closing bracket; a name has 10 columns`);
  if (rest !== "") {
    card.warn(
      `${quoted(text)} is the same as ${text.slice(0, -rest.length)}, since a name ends at its bracket`,
      "bracket",
    );
  }
  return list
    .split(",")
    .filter((index) => index !== "")
    .map((index) => index.trim());
}

function isIndexed(card: Card, name: string): boolean {
  return name.includes("(") && /^[XZA]/.test(card.code);
}

function targetName(card: Card): string {
  if (card.name(2) === "") throw card.error("field 2 must name the parameter to set");
  return card.name(2);
}

function addSlot(slots: Map<string, Slot>, name: string): Slot {
  const slot = { value: undefined };
  slots.set(name, slot);
  return slot;
}

function unset(card: Card, kind: string, name: string): never {
  throw card.error(`the ${kind} parameter ${quoted(name)} has not been given a value`);
}

function applied(card: Card, argument: Value): Value {
  const apply = FUNCTIONS.get(card.name(3).toUpperCase());
  if (apply !== undefined) return () => apply(argument());
  throw card.error(`unknown function ${quoted(card.name(3))}. Valid functions: ${[...FUNCTIONS.keys()].join(", ")}`);
}

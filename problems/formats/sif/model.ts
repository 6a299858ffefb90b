/**
 * What the data part of a file declares. Group i is gᵢ(aᵢᵀx − bᵢ + Σ wᵢₑ fₑ(x)) / sᵢ, with a group function gᵢ and
 * element functions fₑ. The objective is the sum of the groups of kind N, and each other group is a constraint.
 */
import { MatrixBuilder } from "../../optimisation/matrix-builder.js";
import type { RowType } from "../mps-bounds.js";
import { quoted } from "../text.js";
import type { Card } from "./card.js";
import { Meter } from "./limits.js";

/** Numbers the variables, the groups or the elements in the order of their first mention. */
export class Names {
  readonly meter: Meter;
  readonly list: string[] = [];
  private readonly indices = new Map<string, number>();

  constructor(private readonly kind: "variable" | "group" | "element") {
    this.meter = new Meter(`${kind}s`);
  }

  find(name: string): number | undefined {
    return this.indices.get(name);
  }

  declare(name: string, card: Card): number {
    const known = this.indices.get(name);
    if (known !== undefined) return known;
    if (name === "") throw card.error(`the name of the ${this.kind} is missing`);
    this.meter.spend(1, card);
    this.indices.set(name, this.list.length);
    return this.list.push(name) - 1;
  }

  require(name: string, card: Card): number {
    const known = this.indices.get(name);
    if (known === undefined) throw card.error(`the ${this.kind} ${quoted(name)} has not been declared`);
    return known;
  }
}

/** A value for each variable or group, which is the file's 'DEFAULT' where it names none. */
export class Defaulted {
  private given = new Float64Array(0);

  constructor(private fallback: number) {}

  setDefault(value: number): void {
    this.fallback = value;
  }

  set(index: number, value: number): void {
    if (index >= this.given.length) {
      const longer = new Float64Array(2 * index + 16).fill(Number.NaN);
      longer.set(this.given);
      this.given = longer;
    }
    this.given[index] = value;
  }

  /** An index below zero gives the default. */
  get(index: number): number {
    const isGiven = index >= 0 && index < this.given.length && !Number.isNaN(this.given[index]);
    return isGiven ? this.given[index] : this.fallback;
  }

  toArray(length: number): Float64Array {
    return new Float64Array(length).map((_, index) => this.get(index));
  }
}

/** An element type or a group type. The names are Fortran's, so they are kept in capitals. */
export interface Signature {
  readonly name: string;
  readonly card: Card;
  readonly variables: string[];
  readonly internals: string[];
  readonly parameters: string[];
}

/** An element, or a group that has a group function. */
export interface Use {
  readonly type: Signature;
  /** The card that gave it its type. */
  readonly card: Card;
  /** Where its variables, and then its parameters, start in `Functions.slots`. */
  readonly at: number;
}

/** The element functions or the group functions: their types, and the arguments of each use. */
export class Functions {
  readonly types = new Map<string, Signature>();
  readonly uses: (Use | undefined)[] = [];
  /** The index of a variable or the value of a parameter, and NaN until it is given. */
  readonly slots: number[] = [];
  /** The types that a T card names. */
  readonly inUse = new Set<Signature>();
  byDefault: Pick<Use, "type" | "card"> | undefined;

  constructor(
    readonly kind: "element" | "group",
    readonly names: Names,
    private readonly meter: Meter,
  ) {}

  setType(index: number, type: Signature, card: Card): Use {
    const { uses, slots } = this;
    while (uses.length <= index) uses.push(undefined);
    const earlier = uses[index];
    if (earlier?.type === type) return earlier;
    if (earlier) card.warn(`the ${this.kind} had another type, which is dropped with its arguments`);
    const use = { type, card, at: slots.length };
    const count = type.variables.length + type.parameters.length;
    this.meter.spend(count, card);
    for (let k = 0; k < count; k++) slots.push(Number.NaN);
    uses[index] = use;
    return use;
  }

  setArgument(at: number, value: number, card: Card): void {
    const earlier = this.slots[at];
    if (earlier !== value && !Number.isNaN(earlier))
      card.warn(`an argument of the ${this.kind} is set again: the last counts`);
    this.slots[at] = value;
  }

  /** The use with this index, which takes the default type if it has none yet. */
  typed(index: number, card: Card): Use {
    const use = this.uses[index] ?? (this.byDefault && this.setType(index, this.byDefault.type, card));
    if (use) return use;
    throw card.error(`the ${this.kind} ${quoted(this.names.list[index])} has no type: a T card must come first`);
  }
}

/** The linear part of `group` includes that of the group `term`, times `factor`. */
export interface Combination {
  readonly group: number;
  readonly term: number;
  readonly factor: number;
  readonly card: Card;
}

export class Model {
  name = "";
  readonly coefficients = new Meter("coefficients");
  readonly variables = new Names("variable");
  readonly groups = new Names("group");
  readonly elements = new Names("element");

  readonly start = new Defaulted(0);
  readonly lower = new Defaulted(0);
  readonly upper = new Defaulted(Infinity);
  /** By variable, the side that a card for the other side has set, and that no card has set since. */
  readonly impliedBounds = new Map<number, { readonly side: "lower" | "upper"; readonly card: Card }>();

  readonly kinds: (RowType | "N")[] = [];
  readonly constants = new Defaulted(0);
  readonly ranges = new Defaulted(Infinity);
  readonly scales = new Defaulted(1);
  readonly combinations: Combination[] = [];

  /** Groups by variables. */
  readonly linear = new MatrixBuilder();
  /** Groups by elements. */
  readonly weights = new MatrixBuilder();
  /** The lower triangle of the objective's own quadratic term. */
  readonly quadratic = new MatrixBuilder();

  readonly elementFunctions = new Functions("element", this.elements, this.coefficients);
  readonly groupFunctions = new Functions("group", this.groups, this.coefficients);
}

/** Sorts the cards of the ELEMENTS and GROUPS parts, which follow the data, into the statements of each type. */
import { quoted } from "../text.js";
import type { Card } from "./card.js";
import type { FortranType } from "./expressions.js";
import { fortranName } from "./nonlinear-sections.js";
import type { Section } from "./sections.js";

/** A card with the cards that continue it. */
export interface Statement {
  readonly card: Card;
  readonly continuations: Card[];
}

export interface Definition {
  /** The T card. */
  readonly card: Card;
  readonly statements: Statement[];
}

export class FunctionPart {
  /** The type of each temporary. An array is listed as its name and an opening bracket. */
  readonly temporaries = new Map<string, FortranType>();
  readonly externals = new Set<string>();
  readonly globals: Statement[] = [];
  readonly definitions = new Map<string, Definition>();
  private current: Statement[] | undefined;

  read(card: Card, section: Section): void {
    if (section === "TEMPORARIES") this.declare(card);
    else if (section === "GLOBALS") addStatement(this.globals, card, section, "AIE");
    else if (section === "INDIVIDUALS") this.define(card);
    else card.warn("the card is ignored, since no section is open");
  }

  private declare(card: Card): void {
    const name = fortranName(card, 2);
    card.finish();
    if (card.code === "F") this.externals.add(name);
    if (card.code === "M" || card.code === "F") return;
    const type = TYPES.get(card.code);
    if (type === undefined) throw card.unknownCode("TEMPORARIES", "R, I, L, M and F");
    this.temporaries.set(declaredName(name), type);
  }

  private define(card: Card): void {
    if (card.code === "T") {
      if (this.definitions.has(card.name(2))) throw card.error(`the type ${quoted(card.name(2))} is defined twice`);
      this.current = [];
      this.definitions.set(card.name(2), { card, statements: this.current });
      card.finish();
    } else if (this.current) {
      addStatement(this.current, card, "INDIVIDUALS", "TRAIEFGH");
    } else {
      throw card.error("a T card must first name the type that is being defined");
    }
  }
}

const TYPES = new Map<string, FortranType>([
  ["R", "real"],
  ["I", "integer"],
  ["L", "logical"],
]);

/** The key in `temporaries` of a scalar, or of an entry of an array. */
export function declaredName(name: string): string {
  return name.replace(/\(.*/, "(");
}

function addStatement(statements: Statement[], card: Card, section: Section, letters: string): void {
  if (!new RegExp(`^[${letters}]\\+?$`).test(card.code)) {
    throw card.unknownCode(section, `${[...letters].join(", ")}, with + for a continuation`);
  }
  const last = statements.at(-1);
  if (card.code.length === 1 || card.code === "R+") statements.push({ card, continuations: [] });
  else if (last?.card.code === card.code[0]) last.continuations.push(card);
  else throw card.error(`this ${card.code} card does not follow a card with the code ${card.code[0]}`);
}

export function readFunctionParts(cards: Iterable<Card>): Record<"element" | "group", FunctionPart> {
  const parts = { element: new FunctionPart(), group: new FunctionPart() };
  let part = parts.element;
  let section: Section = "ENDATA";
  for (const card of cards) {
    if (card.opens === undefined) {
      part.read(card, section);
      continue;
    }
    section = card.opens;
    if (section === "ELEMENTS" || section === "GROUPS") part = section === "GROUPS" ? parts.group : parts.element;
    else if (!["TEMPORARIES", "GLOBALS", "INDIVIDUALS", "ENDATA"].includes(section)) {
      throw card.error(`${section} belongs before the first ENDATA`);
    }
  }
  return parts;
}

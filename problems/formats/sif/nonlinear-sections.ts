/** The sections that declare element and group types, and say where each is used. */
import { quoted } from "../text.js";
import type { Card, NameField } from "./card.js";
import type { Functions, Signature } from "./model.js";
import type { Action, Parameters } from "./parameters.js";
import { DEFAULT, eachPair, NOTHING, plainCode, type SectionReader } from "./section-reader.js";

/** An element's Hessian is written out entry by entry, so its size is bounded. */
const MAX_NAMES_IN_TYPE = 300;

type NameList = "variables" | "internals" | "parameters";

export const readElementType: SectionReader = (card, { model }) => {
  const list = new Map<string, NameList>([
    ["EV", "variables"],
    ["IV", "internals"],
    ["EP", "parameters"],
  ]).get(card.code);
  if (list === undefined) throw card.unknownCode("ELEMENT TYPE", "EV, IV and EP");
  return declareNames(card, model.elementFunctions, list);
};

export const readGroupType: SectionReader = (card, { model }) => {
  if (card.code !== "GV" && card.code !== "GP") throw card.unknownCode("GROUP TYPE", "GV and GP");
  return declareNames(card, model.groupFunctions, card.code === "GV" ? "variables" : "parameters");
};

function declareNames(card: Card, functions: Functions, list: NameList): Action {
  const name = card.name(2);
  const type = functions.types.get(name) ?? { name, card, variables: [], internals: [], parameters: [] };
  functions.types.set(name, type);
  if (functions.inUse.has(type)) throw card.error(`the type ${quoted(name)} cannot be extended once it has been used`);
  for (const added of [fortranName(card, 3), fortranName(card, 5)].filter((text) => text !== "")) {
    if (type[list].includes(added)) throw card.error(`the type ${quoted(name)} has ${quoted(added)} twice`);
    if (type[list].push(added) > MAX_NAMES_IN_TYPE) {
      throw card.error(`the type ${quoted(name)} has more ${list} than the limit of ${MAX_NAMES_IN_TYPE}`);
    }
  }
  if (functions.kind === "group" && type.variables.length > 1) throw card.error("a group type has one variable");
  return NOTHING;
}

/** Fortran ignores blanks and the case of letters. */
export function fortranName(card: Card, field: NameField): string {
  return card.name(field).replaceAll(" ", "").toUpperCase();
}

export const readElementUse: SectionReader = (card, { model, parameters }) => {
  const functions = model.elementFunctions;
  const name = parameters.name(card, 2);
  const element = (): number => model.elements.declare(name(), card);
  switch (useCode(card)) {
    case "T":
      return readType(card, functions, element);
    case "P":
      return readParameters(card, parameters, functions, element);
    case "V": {
      const [formal, variable] = [fortranName(card, 3), parameters.name(card, 5)];
      return () => {
        const { type, at } = functions.typed(element(), card);
        functions.setArgument(
          at + position(card, type, "variables", formal),
          model.variables.declare(variable(), card),
          card,
        );
      };
    }
    default:
      throw card.unknownCode("ELEMENT USES", "T, XT, V, ZV, P, XP and ZP");
  }
};

export const readGroupUse: SectionReader = (card, { model, parameters }) => {
  const name = parameters.name(card, 2);
  const group = (): number => model.groups.require(name(), card);
  switch (useCode(card)) {
    case "T":
      return readType(card, model.groupFunctions, group);
    case "P":
      return readParameters(card, parameters, model.groupFunctions, group);
    case "E": {
      const addElement = (field: NameField, weight: () => number): Action => {
        const element = parameters.name(card, field);
        return () => {
          model.coefficients.spend(1, card);
          model.weights.add(group(), model.elements.require(element(), card), weight());
        };
      };
      return eachPair(card, parameters, addElement, 1);
    }
    default:
      throw card.unknownCode("GROUP USES", "T, XT, E, XE, ZE, P, XP and ZP");
  }
};

/** As in SIFDecode, a card that names the default type needs no code. */
function useCode(card: Card): string {
  return card.code === "" && card.holds(2, DEFAULT) ? "T" : plainCode(card);
}

function readType(card: Card, functions: Functions, index: () => number): Action {
  const type = functions.types.get(card.name(3));
  if (type === undefined) throw card.error(`the ${functions.kind} type ${quoted(card.name(3))} has not been declared`);
  if (type.variables.length === 0) throw type.card.error(`the type ${quoted(type.name)} has no variable`);
  functions.inUse.add(type);
  if (!card.holds(2, DEFAULT)) return () => functions.setType(index(), type, card);
  return () => {
    functions.byDefault = { type, card };
  };
}

function readParameters(card: Card, parameters: Parameters, functions: Functions, index: () => number): Action {
  return eachPair(card, parameters, (field, value) => {
    const formal = fortranName(card, field);
    return () => {
      const { type, at } = functions.typed(index(), card);
      functions.setArgument(at + type.variables.length + position(card, type, "parameters", formal), value(), card);
    };
  });
}

/** Where a name stands in one of a type's lists. */
export function position(card: Card, type: Signature, list: NameList, name: string): number {
  const at = type[list].indexOf(name);
  if (at >= 0) return at;
  const valid = type[list].join(", ") || "none";
  throw card.error(`${quoted(name)} is not among the ${list} of the type ${quoted(type.name)}, which are: ${valid}`);
}

/** The linear sections that SIF takes from MPS, with the start point and the quadratic term. */
import { quoted } from "../text.js";
import type { Card } from "./card.js";
import type { Model } from "./model.js";
import type { Action } from "./parameters.js";
import { type Context, DEFAULT, eachPair, ignored, NOTHING, plainCode, type SectionReader } from "./section-reader.js";
import type { Section } from "./sections.js";

const SCALE = "'SCALE'";
const INTEGER_MARKER = /^'?(INTEGER|ZERO-ONE)'?$|^'MARKER'$/i;

export const readGroup: SectionReader = (card, { model, parameters }) => {
  const kind = card.code.replace(/^[XZD]/, "");
  if (kind !== "N" && kind !== "G" && kind !== "L" && kind !== "E") {
    throw card.unknownCode("GROUPS", "N, G, L and E, alone or after X, Z or D");
  }
  const name = parameters.name(card, 2);
  let group = 0;
  const entries = eachPair(card, parameters, (field, value) => {
    const other = parameters.name(card, field);
    if (card.holds(field, SCALE)) {
      if (card.code === kind && value() < 0) {
        card.warn(`the scale is negative. SIFDecode drops its sign, unless the card's code is X${kind}`, "scale");
      }
      return () => {
        if (!Number.isFinite(1 / value())) throw card.error("a group cannot have the scale zero");
        model.scales.set(group, value());
      };
    }
    if (!card.code.startsWith("D")) {
      return () => addLinear(model, card, group, model.variables.require(other(), card), value());
    }
    return () => {
      model.coefficients.spend(1, card);
      model.combinations.push({ group, term: model.groups.require(other(), card), factor: value(), card });
    };
  });
  return () => {
    group = model.groups.declare(name(), card);
    model.kinds[group] ??= kind;
    if (model.kinds[group] !== kind) card.warn(`the kind ${kind} is ignored: a group keeps that of its first card`);
    entries();
  };
};

export const readVariable: SectionReader = (card, { model, parameters }) => {
  requireNoKind(card, "VARIABLES");
  const name = parameters.name(card, 2);
  const marker = card.name(3);
  if (INTEGER_MARKER.test(marker) && model.groups.find(marker) === undefined) {
    card.warn("integer markers are ignored: every variable is taken to be continuous");
    card.skip();
    return card.holds(3, "'MARKER'") ? NOTHING : () => model.variables.declare(name(), card);
  }
  let variable = 0;
  const entries = eachPair(card, parameters, (field, value) => {
    // A variable's scale is advice to a solver. As in CUTEst, it does not change the functions.
    if (card.holds(field, SCALE)) return NOTHING;
    const group = parameters.name(card, field);
    return () => addLinear(model, card, model.groups.require(group(), card), variable, value());
  });
  return () => {
    variable = model.variables.declare(name(), card);
    entries();
  };
};

/** Files often have a letter after the X or Z, such as the kind of a group, in sections where it means nothing. */
function requireNoKind(card: Card, section: Section): void {
  if (!/^([XZ][A-Z]?|[NGLE])?$/.test(card.code)) throw card.unknownCode(section, "none, X and Z");
}

function addLinear(model: Model, card: Card, group: number, variable: number, value: number): void {
  model.coefficients.spend(1, card);
  model.linear.add(group, variable, value);
}

export const readConstant: SectionReader = (card, context) => readGroupValues(card, context, "CONSTANTS");
export const readRange: SectionReader = (card, context) => readGroupValues(card, context, "RANGES");

function readGroupValues(card: Card, context: Context, section: "CONSTANTS" | "RANGES"): Action {
  const { model, parameters } = context;
  requireNoKind(card, section);
  if (!context.inFirstSet(card)) return NOTHING;
  const values = section === "CONSTANTS" ? model.constants : model.ranges;
  return eachPair(card, parameters, (field, value) => {
    if (card.holds(field, DEFAULT)) return () => values.setDefault(value());
    const name = parameters.name(card, field);
    return () => {
      const group = model.groups.require(name(), card);
      values.set(group, value());
      if (section === "CONSTANTS" || model.kinds[group] === "L" || model.kinds[group] === "G") return;
      card.warn(`a range on a group of kind ${model.kinds[group]} is ignored: in SIF only L and G have one`);
    };
  });
}

/** The starting values of multipliers are checked and dropped, since a `Problem` has none. */
export const readStart: SectionReader = (card, context) => {
  const { model, parameters } = context;
  const kind = plainCode(card);
  const isKnown = /^[VM]?$/.test(kind);
  if (!isKnown && !card.holds(3, DEFAULT))
    throw card.unknownCode("START POINT", "none, V and M, alone or after X or Z");
  if (!context.inFirstSet(card)) return NOTHING;
  if (!isKnown) return ignored(card, `${quoted(card.code)} is no code of START POINT`);
  return eachPair(card, parameters, (field, value) => {
    if (card.holds(field, DEFAULT)) return kind === "M" ? NOTHING : () => model.start.setDefault(value());
    const name = parameters.name(card, field);
    if (kind === "M") return () => model.groups.require(name(), card);
    return () => {
      const variable = model.variables.find(name());
      if (variable === undefined && model.groups.find(name()) !== undefined) return;
      model.start.set(variable ?? model.variables.require(name(), card), value());
    };
  });
};

export const readQuadratic: SectionReader = (card, { model, parameters }) => {
  requireNoKind(card, "QUADRATIC");
  const first = parameters.name(card, 2);
  return eachPair(card, parameters, (field, value) => {
    const second = parameters.name(card, field);
    return () => {
      const [j, k] = [model.variables.require(first(), card), model.variables.require(second(), card)];
      model.coefficients.spend(1, card);
      model.quadratic.add(Math.max(j, k), Math.min(j, k), value());
    };
  });
};

/** The report does not have this section. SIFDecode takes it for another name of QUADRATIC, unlike the readers of MPS. */
export const readQmatrix: SectionReader = (card, context) => {
  if (
    ([3, 5] as const)
      .slice(0, card.code.startsWith("Z") ? 1 : 2)
      .some((k) => !["", card.name(2)].includes(card.name(k)))
  ) {
    card.warn("in SIF, an entry of QMATRIX off the diagonal stands for its mirror image too, so list one triangle");
  }
  return readQuadratic(card, context);
};

/** A known bound on the optimum is no part of the problem. */
export const readObjectBound: SectionReader = (card) => {
  card.skip();
  return NOTHING;
};

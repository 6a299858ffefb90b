/** The section BOUNDS, with the two rules that SIF keeps from early MPS. */
import { asBound } from "../mps-bounds.js";
import { quoted } from "../text.js";
import type { Model } from "./model.js";
import { DEFAULT, firstValue, NOTHING, type SectionReader } from "./section-reader.js";

/** The plain code of each kind of bound, by its indexed codes. */
const BOUND_CODES = new Map(
  Object.entries({ XL: "LO", ZL: "LO", XU: "UP", ZU: "UP", XX: "FX", ZX: "FX", XR: "FR", XM: "MI", XP: "PL" }),
);

/** In place of a variable's index. */
const EVERY_VARIABLE = -1;

export const readBound: SectionReader = (card, context) => {
  const { model, parameters } = context;
  const kind = BOUND_CODES.get(card.code) ?? card.code;
  if (!/^(LO|UP|FX|FR|MI|PL)$/.test(kind)) {
    throw card.unknownCode("BOUNDS", `LO, UP, FX, FR, MI, PL, ${[...BOUND_CODES.keys()].join(", ")}`);
  }
  if (!context.inFirstSet(card)) return NOTHING;
  const value = /LO|UP|FX/.test(kind) ? firstValue(card, parameters) : undefined;
  const [setsLower, setsUpper] = [kind !== "UP" && kind !== "PL", kind !== "LO" && kind !== "MI"];
  const name = card.holds(3, DEFAULT) ? undefined : parameters.name(card, 3);
  const set = (side: "lower" | "upper", j: number, bound: number): void => {
    if (j === EVERY_VARIABLE) model[side].setDefault(bound);
    else model[side].set(j, bound);
    if (model.impliedBounds.get(j)?.side === side) model.impliedBounds.delete(j);
  };
  return () => {
    const bound = value && asBound(value());
    const [lower, upper] = [bound ?? -Infinity, bound ?? Infinity];
    if ((setsLower && lower === Infinity) || (setsUpper && upper === -Infinity)) {
      throw card.error(`no value of ${quoted(name?.() ?? DEFAULT)} meets this bound`);
    }
    const j = name === undefined ? EVERY_VARIABLE : model.variables.require(name(), card);
    const [oldLower, oldUpper] = [model.lower.get(j), model.upper.get(j)];
    if ((kind === "MI" || (kind === "UP" && bound === 0)) && oldLower === 0 && oldUpper === Infinity) {
      set("lower", j, -Infinity);
      set("upper", j, 0);
      model.impliedBounds.set(j, { side: kind === "MI" ? "upper" : "lower", card });
      return;
    }
    if (j === EVERY_VARIABLE && (kind === "MI" ? oldUpper !== 0 : card.code === "PL" && oldUpper < Infinity)) {
      card.warn(`SIFDecode leaves the default upper bound at ${kind === "MI" ? 0 : oldUpper} here, unlike the report`);
    }
    if (setsLower) set("lower", j, lower);
    if (setsUpper) set("upper", j, upper);
  };
};

export function warnOfImpliedBounds({ impliedBounds }: Model): void {
  for (const card of new Set(Array.from(impliedBounds.values(), (implied) => implied.card))) {
    card.warn("by the rules of SIF, an MI bound, or an upper bound of 0, turns the bounds 0 and ∞ into −∞ and 0");
  }
}

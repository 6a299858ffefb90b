/** Reads the first part of a file, from NAME to ENDATA. */
import { quoted } from "../text.js";
import { readBound, warnOfImpliedBounds } from "./bounds-section.js";
import type { Card } from "./card.js";
import type { Meter } from "./limits.js";
import * as linear from "./linear-sections.js";
import { Loops } from "./loops.js";
import { Model } from "./model.js";
import * as nonlinear from "./nonlinear-sections.js";
import { isAssignment, type Parameters } from "./parameters.js";
import { type Context, ignored, type SectionReader } from "./section-reader.js";
import type { Section } from "./sections.js";

/** Only parameters belong before the first section, but some files have a comment there that lacks its star. */
const readPreamble: SectionReader = (card) => ignored(card, "it sets no parameter, and no section is open");

const READERS: Partial<Record<Section, SectionReader>> = {
  NAME: readPreamble,
  GROUPS: linear.readGroup,
  VARIABLES: linear.readVariable,
  CONSTANTS: linear.readConstant,
  RANGES: linear.readRange,
  BOUNDS: readBound,
  "START POINT": linear.readStart,
  QUADRATIC: linear.readQuadratic,
  QMATRIX: linear.readQmatrix,
  "ELEMENT TYPE": nonlinear.readElementType,
  "ELEMENT USES": nonlinear.readElementUse,
  "GROUP TYPE": nonlinear.readGroupType,
  "GROUP USES": nonlinear.readGroupUse,
  "OBJECT BOUND": linear.readObjectBound,
};

/** Takes cards up to the first ENDATA, and leaves the rest. */
export function readDataPart(cards: Iterator<Card, void>, parameters: Parameters): Model {
  const model = new Model();
  const { variables, groups, elements, coefficients } = model;
  const loops = new Loops(parameters, [variables.meter, groups.meter, elements.meter, coefficients]);
  /** What the name in field 2 of a card declares, by section. */
  const declared: Partial<Record<Section, Meter>> = {
    VARIABLES: variables.meter,
    GROUPS: groups.meter,
    "ELEMENT USES": elements.meter,
  };
  const firstSets = new Map<Section | undefined, string>();
  let section: Section | undefined;
  const context: Context = {
    model,
    parameters,
    inFirstSet(card) {
      const [set, first = set] = [card.name(2), firstSets.get(section)];
      firstSets.set(section, first);
      if (set === first) return true;
      card.warn(`the set ${quoted(set)} of ${section} is ignored: only the first, ${quoted(first)}, counts`);
      card.skip();
      return false;
    },
  };

  let read = readPreamble;
  for (let card = cards.next().value; card; card = cards.next().value) {
    if (section === undefined && card.opens !== "NAME") throw card.error("a SIF file starts with a NAME card");
    if (card.opens === undefined) {
      if (isAssignment(card)) loops.add({ card, run: parameters.assignment(card), declares: parameters.meter });
      else if (!loops.control(card))
        loops.add({ card, run: read(card, context), declares: section && declared[section] });
      card.finish();
      continue;
    }
    loops.requireClosed();
    if (card.opens === "ENDATA") {
      if (variables.list.length === 0) throw card.error("the problem has no variables");
      break;
    }
    section = card.opens;
    const reader = READERS[section];
    if (reader === undefined) throw card.error(`${section} belongs after the ENDATA that ends the data`);
    if (section === "NAME") model.name = card.argument;
    read = reader;
  }
  applyDefaultGroupType(model);
  warnOfImpliedBounds(model);
  return model;
}

function applyDefaultGroupType({ groups, groupFunctions }: Model): void {
  const { byDefault } = groupFunctions;
  if (byDefault) for (let i = 0; i < groups.list.length; i++) groupFunctions.typed(i, byDefault.card);
}

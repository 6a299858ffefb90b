/** Reads the files that AMPL, Pyomo and JuMP write for a solver, as defined by D. M. Gay, "Writing .nl Files" (2005). */
import { basename } from "node:path";
import { constraintsOf, objectiveOf } from "../../expressions/problem-parts.js";
import { separate } from "../../expressions/separate.js";
import { Shapes } from "../../expressions/shapes.js";
import { InputError } from "../../input-error.js";
import { buildMatrix } from "../../optimisation/matrix-builder.js";
import type { Problem } from "../../optimisation/problem.js";
import { lineAt, readUnpacked, textOf } from "../text.js";
import { HEADER_LINES, type Header, readHeader } from "./header.js";
import { BinaryInput, type Input, TextInput } from "./input.js";
import { namesBeside, stubOf } from "./names.js";
import { type Model, readSegments } from "./segments.js";

/** The letter of the form, and the number of options. No MPS or SIF file can begin so. */
const BINARY_OPENING = /^[bhz][\d\s]/i;
export const TEXT_OPENING = /^g[\d\s]/i;

/** The bytes of a binary .nl file, and the text of any other file. */
export function readContent(file: string): Buffer | string {
  const bytes = readUnpacked(file);
  return BINARY_OPENING.test(bytes.toString("latin1", 0, 2)) ? bytes : textOf(bytes, file);
}

export function parseNl(content: Buffer | string, file: string, warn: (message: string) => void = () => {}): Problem {
  const { header, input } = openNl(content, file);
  const model = readSegments(input, header);
  const { variables, constraints, objectives, definedVariables } = header;
  if (typeof content === "string" && /^[^#]*[^#\s]$/.test(content.slice(content.lastIndexOf("\n")))) {
    const line = lineAt(content, content.length);
    warn(`${file}:${line}: the last line has no line end, so its last number may be cut short`);
  }
  for (const warning of warningsOf(header)) warn(`${file}: ${warning}`);
  const variableNames = namesBeside(file, "col", [variables, definedVariables], warn);
  const constraintNames = namesBeside(file, "row", [constraints, objectives], warn);
  try {
    return {
      name: basename(stubOf(file)),
      ...toProblem(model),
      ...(variableNames && { variableNames }),
      ...(constraintNames && { constraintNames }),
    };
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message, { file }) : error;
  }
}

/** How the problem that we read differs from the model. */
export function warningsOf({ integers, objectives }: Header): string[] {
  const which = integers === 1 ? "the integer variable is" : `the ${integers} integer variables are`;
  return [
    ...(integers > 0 ? [`${which} taken to be continuous`] : []),
    ...(objectives > 1 ? [`there are ${objectives} objectives, and only the first is used`] : []),
  ];
}

/** Reads the header, and leaves `input` after it. */
export function openNl(content: Buffer | string, file: string): { header: Header; input: Input } {
  if (typeof content === "string") {
    const input = new TextInput(content, file);
    if (!input.hasMore()) throw new InputError("is empty", { file });
    return { header: readHeader(input), input };
  }
  let end = 0;
  for (let line = 0; line < HEADER_LINES; line++) end = content.indexOf("\n", end) + 1 || content.length;
  const header = readHeader(new TextInput(content.toString("latin1", 0, end), file));
  return { header, input: new BinaryInput(content, end, !header.isBigEndian, file) };
}

function toProblem(model: Model): Omit<Problem, "name"> {
  const { tape, objectives, constraints, start, maximise } = model;
  const n = start.length;
  const shapes = new Shapes(tape);
  // With no objective there are no rows here, and their sum is zero.
  const roots = objectives.roots.subarray(0, 1);
  const gradients = objectives.linear.build(objectives.count, n);
  const objective = separate(tape, shapes, roots, { ...gradients, rows: roots.length });
  const rows = separate(tape, shapes, constraints.roots, constraints.linear.build(constraints.count, n));
  return {
    start,
    ...model.variableBounds,
    objective: objectiveOf(
      objective,
      buildMatrix(n, n, () => {}),
    ),
    constraints: constraintsOf(rows, model.constraintBounds, n),
    maximise,
  };
}

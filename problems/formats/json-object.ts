/** A JSON object as people and Fortran programs write one, with the line of each member. */
import { getNodeValue, type Node, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { InputError } from "../input-error.js";
import { formatNumber, parseNumber } from "./numbers.js";
import { lineAt, quoted, readText } from "./text.js";

export interface Member {
  readonly value: unknown;
  /** An error at this member's line. */
  error(cause: string): InputError;
}

/** A string, which is left alone, or a bare word that may be a number. */
const STRING_OR_WORD = /"(?:[^"\\\n]|\\.)*"?|[-+.\w]+/g;

/** The members by their keys in lower case. Comments, trailing commas and D exponents are accepted. */
export function readJsonObject(file: string, maxBytes: number): Map<string, Member> {
  const text = readText(file, maxBytes).replace(STRING_OR_WORD, (word) => {
    const value = parseNumber(word);
    return value === undefined ? word : formatNumber(value);
  });
  const errorAt = (offset: number, cause: string): InputError =>
    new InputError(cause, { file, line: lineAt(text, offset) });
  const members = new Map<string, Member>();
  try {
    for (const [key, value] of parseMembers(text, errorAt)) {
      const name: string = key.value.toLowerCase();
      if (members.has(name)) throw errorAt(key.offset, `${quoted(name)} is given twice`);
      members.set(name, { value: getNodeValue(value), error: (cause) => errorAt(key.offset, cause) });
    }
  } catch (error) {
    throw error instanceof RangeError ? errorAt(0, "the JSON is nested too deeply") : error;
  }
  return members;
}

function parseMembers(text: string, errorAt: (offset: number, cause: string) => InputError): Node[][] {
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true });
  if (errors.length > 0) {
    const [{ error, offset, length }] = errors;
    const problem = printParseErrorCode(error).replace(/\B[A-Z]/g, " $&");
    const place = length > 0 ? quoted(text.slice(offset, offset + length)) : "the end of the file";
    throw errorAt(offset, `not valid JSON: ${problem.toLowerCase()} at ${place}`);
  }
  if (root?.type !== "object") throw errorAt(root?.offset ?? 0, "expected a JSON object in braces");
  return (root.children ?? []).map((property) => property.children ?? []);
}

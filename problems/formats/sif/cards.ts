/** Cuts the text of a SIF file into cards, in fixed or free format. */
import { InputError } from "../../input-error.js";
import { quoted } from "../text.js";
import { Card, COLUMNS, type Source } from "./card.js";
import { KEYWORDS, type Section } from "./sections.js";

const INDICATOR = new RegExp(`^(?:${Object.keys(KEYWORDS).join("|")})`, "i");

/** The cards that may carry the problem's name. */
const NAMED: readonly Section[] = ["NAME", "ELEMENTS", "GROUPS", "ENDATA"];

/** What follows an ENDATA is skipped up to one of these, since Fortran routines may stand there. */
const FUNCTION_PART = /^(ELEMENTS|GROUPS)(\s|$)/i;

/** The cards of a file, one at a time, without comments. Each part of the file ends with its ENDATA. */
export function* cardsOf(source: Source): Generator<Card, void> {
  const { text, file } = source;
  let [line, free, ended] = [0, false, false];
  for (let from = 0, to = 0; from < text.length; from = to + 1) {
    to = text.indexOf("\n", from);
    if (to < 0) to = text.length;
    line++;
    const content = text.slice(from, to).trimEnd();
    if (content === "" || content.startsWith("*")) continue;
    if (ended && !FUNCTION_PART.test(content)) {
      if (INDICATOR.test(content) && !/^ENDATA/i.test(content))
        source.warn(line, `${quoted(content)} is ignored, since it follows ENDATA`, "ENDATA");
      continue;
    }
    for (const card of free ? freeCards(source, line, content) : fixedCards(source, line, content)) {
      ended = card.opens === "ENDATA";
      if (card.opens === "FREE FORMAT" || card.opens === "FIXED FORMAT") free = card.opens === "FREE FORMAT";
      else yield card;
      if (!ended) continue;
      free = false;
      break;
    }
  }
  if (!ended) throw new InputError("the file ends without ENDATA: it may be cut short", { file, line: line || 1 });
}

function indicator(source: Source, line: number, content: string): Card | undefined {
  const keyword = INDICATOR.exec(content)?.[0].toUpperCase() as keyof typeof KEYWORDS | undefined;
  if (keyword === undefined) return undefined;
  const [section, rest] = [KEYWORDS[keyword], content.slice(keyword.length).split("$", 1)[0].trim()];
  if (rest !== "" && !NAMED.includes(section)) source.warn(line, `${quoted(rest)} after ${keyword} is ignored`);
  return new Card(source, line, rest, "", section);
}

/** A line of the fixed format is one card, or none if it holds only a comment. */
function fixedCards(source: Source, line: number, content: string): Card[] {
  if (!/^\s/.test(content)) {
    const card = indicator(source, line, content);
    if (card) return [card];
    const cause = `${quoted(content)} starts in column 1, but is not the name of a section of a SIF file`;
    throw new InputError(cause, { file: source.file, line });
  }
  const at = commentStart(content);
  const data = content.slice(0, at).trimEnd();
  return data === "" ? [] : [new Card(source, line, data, content.slice(at))];
}

/** A $ opens a comment at the start of field 3 or 5. Files miss those columns by a little, so a blank before it will do. */
function commentStart(content: string): number {
  for (let at = content.indexOf("$", COLUMNS[3][0]); at >= 0; at = content.indexOf("$", at + 1)) {
    if (at === COLUMNS[3][0] || at === COLUMNS[5][0] || /\s/.test(content[at - 1])) return at;
  }
  return content.length;
}

/** Blanks separate strings, ; separates cards, and each _ stands for an empty string. */
function freeCards(source: Source, line: number, content: string): Card[] {
  const [data] = content.split("$", 1);
  const pieces = data.split(";").filter((piece) => piece.trim() !== "");
  return pieces.map((piece, k) => {
    const strings = (piece.match(/[^\s_]+|_/g) ?? []).map((string) => (string === "_" ? "" : string));
    const comment = k === pieces.length - 1 ? content.slice(data.length) : "";
    return indicator(source, line, piece.trim()) ?? new Card(source, line, strings, comment);
  });
}

/** One card of a SIF file, the format's word for a line. It knows which of its fields have been read. */
import { InputError } from "../../input-error.js";
import { quoted } from "../text.js";
import type { Section } from "./sections.js";

export interface Source {
  readonly text: string;
  readonly file: string;
  /** Warnings that share a `topic` may be too many to give one by one. */
  warn(line: number, message: string, topic?: string): void;
}

export type NameField = 2 | 3 | 5;
export type NumberField = 4 | 6;
type Field = 1 | NameField | NumberField | 7;

/** Where each field of a fixed card starts and ends, from 0. Field 7 holds an expression. */
export const COLUMNS: Readonly<Record<Field, readonly [number, number]>> = {
  1: [1, 3],
  2: [4, 14],
  3: [14, 24],
  4: [24, 36],
  5: [39, 49],
  6: [49, 61],
  7: [24, 65],
};

const FIELDS: readonly Field[] = [1, 2, 3, 4, 5, 6, 7];
const SKIPPED = -1;
const NAME_LENGTH = 10;
const NUMBER = /^([+-]?(?:\d+\.?\d*|\.\d+))(?:[ED]([+-]?\d+)?|([+-]\d+))?$/i;

/** As Fortran reads a field: blanks do not count, and a signed exponent needs no letter. */
function fieldNumber(text: string): number {
  const parts = NUMBER.exec(text.replaceAll(" ", ""));
  return parts === null ? Number.NaN : Number(`${parts[1]}e${parts[2] ?? parts[3] ?? 0}`);
}

export class Card {
  /** Field 1, which says what the card does. */
  readonly code: string;
  /** A bit for each field that has been read. */
  private read = 0;
  /** A field that was read as a number, and holds none. */
  private blankNumber?: NumberField;

  /** `content` is the line of a fixed card, or the strings of a free one. An indicator card `opens` a section. */
  constructor(
    private readonly source: Source,
    readonly line: number,
    private readonly content: string | readonly string[],
    readonly comment = "",
    readonly opens?: Section,
  ) {
    this.code = opens ? "" : this.field(1).trim().toUpperCase();
  }

  /** Blanks within a name and before it are part of it. */
  name(field: NameField): string {
    const text = this.field(field);
    if (text.length > NAME_LENGTH) this.warn(`the name ${quoted(text)} is cut to ${NAME_LENGTH} characters`, "cut");
    return text.slice(0, NAME_LENGTH).trimEnd();
  }

  /** Whether a field holds a reserved word, such as 'DEFAULT', in any letter case. */
  holds(field: NameField, word: string): boolean {
    const text = this.name(field);
    return text.includes("'") && text.trim().toUpperCase() === word;
  }

  /** What an indicator card has after its keyword. */
  get argument(): string {
    return String(this.content).split(/\s+/)[0];
  }

  /** `blank` is the value of an empty field, where the report gives it one. */
  number(field: NumberField, blank?: number): number {
    const text = this.field(field).trim();
    if (text === "") {
      this.blankNumber = field;
      if (blank === undefined) this.warn(`field ${field} holds no number, which is read as 0`);
      return blank ?? 0;
    }
    const value = fieldNumber(text);
    if (!Number.isFinite(value)) throw this.error(`${quoted(text)} in field ${field} is not a finite number`);
    // Many files give more digits than fit, which is harmless. A lost sign or exponent is not.
    const whole = typeof this.content === "string" ? this.content.slice(...this.extent(field)).trim() : text;
    if (whole !== text && !(Math.abs(fieldNumber(whole) - value) <= 1e-6 * Math.abs(value))) {
      this.warn(`${quoted(whole)} is read as ${value}, since field ${field} is ${columnsOf(COLUMNS[field])}`, "digits");
    }
    return value;
  }

  expression(): string {
    const text = this.field(7);
    return typeof this.content === "string" ? text : this.content.slice(3).join("");
  }

  /** For a card that is passed over on purpose. */
  skip(): void {
    this.read = SKIPPED;
  }

  /** Once all that the card's code calls for has been read: warns of the rest, or refuses a number that missed its field. */
  finish(): void {
    const { content, blankNumber } = this;
    if (this.read === SKIPPED) return;
    const [text, place] = typeof content === "string" ? this.unreadColumns(content) : this.unreadStrings(content);
    if (text === "") return;
    if (blankNumber !== undefined && !Number.isNaN(fieldNumber(text.split(" ")[0]))) {
      const home = typeof content === "string" ? ` (${columnsOf(COLUMNS[blankNumber])})` : "";
      throw this.error(`field ${blankNumber}${home} holds no number, and ${quoted(text)} stands in ${place}: move it`);
    }
    this.warn(`${quoted(text)} in ${place} is ignored, since this card has no field there`, "unread");
  }

  error(cause: string): InputError {
    return new InputError(cause, { file: this.source.file, line: this.line });
  }

  unknownCode(section: Section, valid: string): InputError {
    return this.error(`a card of ${section} cannot have the code ${quoted(this.code)}. Valid codes: ${valid}`);
  }

  warn(message: string, topic?: string): void {
    this.source.warn(this.line, message, topic);
  }

  private field(field: Field): string {
    const { content } = this;
    this.read |= 1 << field;
    if (typeof content !== "string") return content[field - 1] ?? "";
    const [from, to] = COLUMNS[field];
    if (content.lastIndexOf("\t", field === 7 ? from - 1 : to - 1) >= 0) {
      throw this.error("the card holds a tab, but its fields are found by column: use blanks, or FREE FORMAT");
    }
    return content.slice(from, to);
  }

  private wasRead(field: number): boolean {
    return (this.read & (1 << field)) !== 0;
  }

  /** The columns of a field in a fixed card. Those of a number include whatever of it runs over the edges. */
  private extent(field: Field): readonly [number, number] {
    const [content, [from, to]] = [this.content as string, COLUMNS[field]];
    if (field !== 4 && field !== 6) return COLUMNS[field];
    const crosses = (edge: number): boolean =>
      edge < content.length && content[edge - 1] !== " " && content[edge] !== " ";
    const before = (crosses(from) && / ([-\d.]+)$/.exec(content.slice(from - 6, from))?.[1]) || "";
    const after = (crosses(to) && /^\S*/.exec(content.slice(to, to + 30))?.[0]) || "";
    return [from - before.length, to + after.length];
  }

  private unreadColumns(content: string): [text: string, place: string] {
    let rest = "";
    for (const field of FIELDS) {
      if (!this.wasRead(field) || COLUMNS[field][0] >= content.length) continue;
      const [from, to] = this.extent(field);
      rest = (rest + content.slice(rest.length, from)).padEnd(to);
    }
    rest = (rest + content.slice(rest.length)).trimEnd();
    return rest === "" ? ["", ""] : [rest.trim().replace(/\s+/g, " "), columnsOf([rest.search(/\S/), rest.length])];
  }

  private unreadStrings(content: readonly string[]): [text: string, place: string] {
    const isRead = (field: number): boolean => (field > 3 && this.wasRead(7)) || (field < 7 && this.wasRead(field));
    const rest = content.map((text, k) => (isRead(k + 1) ? "" : text));
    return [rest.filter(Boolean).join(" "), `field ${rest.findIndex(Boolean) + 1}`];
  }
}

function columnsOf([from, to]: readonly [number, number]): string {
  return to === from + 1 ? `column ${to}` : `columns ${from + 1} to ${to}`;
}

/** The letters and numbers of a .nl file. Text and binary files hold the same ones in the same order. */
import { InputError } from "../../input-error.js";
import { parseDecimal } from "../numbers.js";
import { quoted } from "../text.js";

export interface Input {
  /** Whether the file has another line. */
  hasMore(): boolean;
  /** Goes to the next line. */
  openLine(): void;
  /** Goes to the next line, and gives the character that opens it. */
  letter(): string;
  integer(what: string): number;
  /** An integer that a binary file holds in two bytes. */
  short(what: string): number;
  /** It may be infinite, but is never NaN. */
  real(what: string): number;
  name(): string;
  /** An error at the place that was last read. */
  error(cause: string): InputError;
}

const [NEWLINE, SPACE, HASH, PLUS, MINUS, ZERO] = [..."\n #+-0"].map((character) => character.charCodeAt(0));

const CUT_SHORT = "the file is cut short";

export class TextInput implements Input {
  private at = 0;
  /** Whether any of the current line has been read. */
  private isOpen = false;
  /** Counted from 1. */
  line = 1;

  constructor(
    private readonly text: string,
    private readonly file: string,
  ) {}

  /** Steps over what is left of the line, which must be a comment, and over any empty lines. */
  hasMore(): boolean {
    const { text } = this;
    if (this.isOpen && this.hasWord()) throw this.error(`${quoted(this.word())} is one word too many on this line`);
    this.isOpen = false;
    const { line } = this;
    while (!this.hasWord()) {
      this.at = text.charCodeAt(this.at) === NEWLINE ? this.at + 1 : text.indexOf("\n", this.at) + 1;
      if (this.at === 0) {
        [this.at, this.line] = [text.length, line];
        return false;
      }
      this.line++;
    }
    return true;
  }

  openLine(): void {
    if (!this.hasMore()) throw this.error(`${CUT_SHORT} after this line`);
    this.isOpen = true;
  }

  letter(): string {
    this.openLine();
    return this.text[this.at++];
  }

  /** Whether the current line has more than a comment left. */
  hasWord(): boolean {
    let code = this.text.charCodeAt(this.at);
    while (code <= SPACE && code !== NEWLINE) code = this.text.charCodeAt(++this.at);
    return code > SPACE && code !== HASH;
  }

  integer(what: string): number {
    const word = this.word(what);
    const sign = word.charCodeAt(0);
    let value = 0;
    for (let k = word.length > 1 && (sign === MINUS || sign === PLUS) ? 1 : 0; k < word.length; k++) {
      const digit = word.charCodeAt(k) - ZERO;
      if (digit < 0 || digit > 9) throw this.error(`${what} must be a whole number, not ${quoted(word)}`);
      value = 10 * value + digit;
    }
    return sign === MINUS ? 0 - value : value;
  }

  short(what: string): number {
    return this.integer(what);
  }

  real(what: string): number {
    const word = this.word(what);
    const value = parseDecimal(word);
    if (!Number.isNaN(value)) return value;
    if (/^[+-]?inf(inity)?$/i.test(word)) return word.startsWith("-") ? -Infinity : Infinity;
    throw this.error(`${what} must be a number, not ${quoted(word)}`);
  }

  name(): string {
    return this.word("the name");
  }

  error(cause: string): InputError {
    return new InputError(cause, { file: this.file, line: this.line });
  }

  private word(what = "a word"): string {
    const { text } = this;
    if (!this.hasWord()) throw this.error(`${what} is missing${this.at < text.length ? "" : `: ${CUT_SHORT}`}`);
    const first = this.at;
    let code = text.charCodeAt(first);
    while (code > SPACE && code !== HASH) code = text.charCodeAt(++this.at);
    return text.slice(first, this.at);
  }
}

export class BinaryInput implements Input {
  private readonly view: DataView;
  /** Where the last item began. */
  private last: number;

  constructor(
    private readonly bytes: Buffer,
    private at: number,
    private readonly isLittleEndian: boolean,
    private readonly file: string,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.last = at;
  }

  hasMore(): boolean {
    return this.at < this.bytes.length;
  }

  openLine(): void {}

  letter(): string {
    return String.fromCharCode(this.bytes[this.take(1, "a letter")]);
  }

  integer(what: string): number {
    return this.view.getInt32(this.take(4, what), this.isLittleEndian);
  }

  short(what: string): number {
    return this.view.getInt16(this.take(2, what), this.isLittleEndian);
  }

  real(what: string): number {
    const value = this.view.getFloat64(this.take(8, what), this.isLittleEndian);
    if (Number.isNaN(value)) throw this.error(`${what} must be a number, not NaN`);
    return value;
  }

  name(): string {
    const length = this.integer("the length of a name");
    if (length < 0) throw this.error(`a name has the length ${length}`);
    return this.bytes.toString("utf8", this.take(length, "the name"), this.at);
  }

  error(cause: string): InputError {
    return new InputError(`at byte ${this.last}: ${cause}`, { file: this.file });
  }

  private take(length: number, what: string): number {
    this.last = this.at;
    this.at += length;
    if (this.at > this.bytes.length) throw this.error(`${what} is missing: ${CUT_SHORT}`);
    return this.last;
  }
}

/** An integer from 0 up to `most`. */
export function countIn(input: Input, what: string, most: number): number {
  const value = input.integer(what);
  if (value >= 0 && value <= most) return value;
  throw input.error(`${what} is ${value}, but must be from 0 to ${most}`);
}

/** One of the `count` things that the header declares. */
export function indexIn(input: Input, what: string, count: number): number {
  const value = input.integer(what);
  if (value >= 0 && value < count) return value;
  throw input.error(`${what} is ${value}, but the header declares ${count === 0 ? "none" : `0 to ${count - 1}`}`);
}

export function finiteIn(input: Input, what: string): number {
  const value = input.real(what);
  if (Number.isFinite(value)) return value;
  throw input.error(`${what} is infinite`);
}

import { InputError } from "../input-error.js";

const [NEWLINE, SPACE, NO_BREAK_SPACE, PERCENT] = [10, 32, 160, 37];

function isBlank(code: number): boolean {
  return (code <= SPACE && code !== NEWLINE) || code === NO_BREAK_SPACE;
}

/** Walks the words of a text in which % opens a comment, without ever splitting it into lines. */
export class LineScanner {
  private readonly text: string;
  private readonly file: string;
  private at = 0;
  /** The current line, counted from 1. */
  line = 1;

  constructor(text: string, file: string) {
    this.text = text;
    this.file = file;
  }

  /** The number of characters not yet read. */
  get remaining(): number {
    return this.text.length - this.at;
  }

  /** Steps over leading white space and the % signs of a banner, and says whether there were any. */
  enterBanner(): boolean {
    const { text } = this;
    for (; text.charCodeAt(this.at) <= SPACE; this.at++) if (text.charCodeAt(this.at) === NEWLINE) this.line++;
    const first = this.at;
    while (text.charCodeAt(this.at) === PERCENT) this.at++;
    return this.at > first;
  }

  /** Moves to the next word, past blank lines and comments. At the end of the text, keeps `line` and returns false. */
  seekWord(): boolean {
    const { text } = this;
    let { at, line } = this;
    for (let inComment = false; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === NEWLINE) {
        line++;
        inComment = false;
      } else if (code === PERCENT) {
        inComment = true;
      } else if (!inComment && !isBlank(code)) {
        this.at = at;
        this.line = line;
        return true;
      }
    }
    return false;
  }

  /** The next word on the current line, or "" if it has no more. */
  word(): string {
    const { text } = this;
    let at = this.at;
    while (at < text.length && isBlank(text.charCodeAt(at))) at++;
    const first = at;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code <= SPACE || code === NO_BREAK_SPACE || code === PERCENT) break;
    }
    this.at = at;
    return text.slice(first, at);
  }

  /** An error at the current line. */
  error(cause: string): InputError {
    return new InputError(cause, { file: this.file, line: this.line });
  }
}

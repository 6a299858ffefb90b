/** Where in a user's input something is wrong. Lines count from 1. */
export interface InputLocation {
  readonly file?: string;
  readonly line?: number;
}

/** Bad usage or input. The command line prints its message, without a stack trace, and exits with 2. */
export class InputError extends Error {
  override readonly name = "InputError";
  readonly file?: string;
  readonly line?: number;

  constructor(cause: string, { file, line }: InputLocation = {}) {
    super(file === undefined ? cause : `${file}${line === undefined ? "" : `:${line}`}: ${cause}`);
    this.file = file;
    this.line = line;
  }
}

/** The error for a misspelt name: it lists the valid ones. */
export function unknownName(kind: string, name: string, valid: readonly string[]): InputError {
  return new InputError(`unknown ${kind} "${name}". Valid names: ${valid.join(", ")}`);
}

/** The child's side of a worker: it answers one request at a time. */

import { errnoOf } from "../../problems/files/system-errors.js";
import { InputError, type InputLocation } from "../../problems/input-error.js";
import { type MemoryUse, memoryUse } from "./processes.js";
import { userFrame } from "./user-frame.js";

export type Handlers = Readonly<Record<string, (input: never) => unknown>>;

export interface Request {
  readonly method: string;
  readonly input: unknown;
}

interface Thrown extends InputLocation {
  readonly name: string;
  readonly message: string;
  /** The operating system's number, if it is the cause. */
  readonly errno?: number;
  /** "FILE:LINE" in the user's code. */
  readonly origin?: string;
}

export type Reply = { readonly replyTo: string } & MemoryUse &
  ({ readonly value: unknown } | { readonly error: Thrown });

export function serve(handlers: Handlers): void {
  // The user's frame may lie far below ours.
  Error.stackTraceLimit = 50;
  process.on("message", async ({ method, input }: Request) => {
    const reply = (outcome: object): void => {
      process.send?.({ replyTo: method, ...memoryUse(), ...outcome });
    };
    try {
      reply({ value: await handlers[method](input as never) });
    } catch (thrown) {
      reply({ error: describe(thrown) });
    }
  });
  process.on("disconnect", () => process.exit());
}

function describe(thrown: unknown): Thrown {
  const { name = "Error", message = thrown, stack } = Object(thrown) as Partial<Error>;
  const where = thrown instanceof InputError ? { file: thrown.file, line: thrown.line } : {};
  return { name: String(name), message: String(message), errno: errnoOf(thrown), origin: userFrame(stack), ...where };
}

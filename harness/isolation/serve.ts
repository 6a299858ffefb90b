/** The child's side of a worker: it answers one request at a time. */
import { InputError, type InputLocation } from "../../problems/input-error.js";
import { type MemoryUse, memoryUse } from "./process-tree.js";

export type Handlers = Readonly<Record<string, (input: never) => unknown>>;

export interface Request {
  readonly method: string;
  readonly input: unknown;
}

export type Reply = { readonly replyTo: string } & MemoryUse &
  (
    | { readonly value: unknown }
    | { readonly error: { readonly name: string; readonly message: string } & InputLocation }
  );

export function serve(handlers: Handlers): void {
  process.on("message", async ({ method, input }: Request) => {
    const reply = (outcome: object): void => {
      process.send?.({ replyTo: method, ...memoryUse(), ...outcome });
    };
    try {
      reply({ value: await handlers[method](input as never) });
    } catch (thrown) {
      const { name = "Error", message = thrown } = Object(thrown) as Partial<Error>;
      const where = thrown instanceof InputError ? { file: thrown.file, line: thrown.line } : {};
      reply({ error: { name: String(name), message: String(message), ...where } });
    }
  });
  process.on("disconnect", () => process.exit());
}

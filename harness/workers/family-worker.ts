/** The process in which a user's family generates one system. No step is graded where a user's code has run. */
import { CapacityError } from "../../linalg/storage/capacity-error.js";
import type { FamilyParameters } from "../../problems/families/index.js";
import { checkGenerated, loadFamily, type Request, type UserFamily } from "../../problems/families/user-family.js";
import { InputError } from "../../problems/input-error.js";
import type { NewtonSystem } from "../../problems/newton-system.js";
import { oneLine } from "../isolation/cell-failure.js";
import { serve } from "../isolation/serve.js";
import { userFrame } from "../isolation/user-frame.js";
import { type SavedSystem, saveSystem } from "./save-system.js";

/** The family is at fault. That ends its instance, where an `InputError` would end the run. */
class ContractError extends Error {
  override readonly name = "ContractError";
}

let family: UserFamily;

/** Calls the user's code. */
async function calling<T>(method: string, call: () => T): Promise<Awaited<T>> {
  try {
    return await call();
  } catch (error) {
    if (error instanceof CapacityError || (error instanceof RangeError && /allocat/i.test(error.message))) throw error;
    const origin = userFrame(Object(error).stack);
    const where = origin === undefined ? "" : ` (at ${origin})`;
    const message = error instanceof Error ? error.message : String(error);
    throw new ContractError(`the family's ${method} threw: ${oneLine(message, 300)}${where}`, { cause: error });
  }
}

function requestOf(asked: FamilyParameters): Request {
  return { ...asked, parameters: { ...family.parameters, ...asked.parameters } };
}

const handlers = {
  async open({ file, cache }: { file: string; cache: string }): Promise<void> {
    family = await loadFamily(file, cache);
  },

  /** Bytes, or 0 if the family does not say. */
  async estimate(parameters: FamilyParameters): Promise<number> {
    if (family.estimate === undefined) return 0;
    const bytes = (await calling("estimate", () => family.estimate?.(requestOf(parameters))))?.bytes;
    if (typeof bytes === "number" && bytes >= 0) return bytes;
    throw new ContractError(`the family's estimate must give { bytes }, and its bytes is ${bytes}`);
  },

  async build({ parameters, into }: { parameters: FamilyParameters; into: string }): Promise<SavedSystem> {
    const generated = await calling("generate", () => family.generate(requestOf(parameters)));
    let system: NewtonSystem;
    try {
      system = checkGenerated(generated, parameters);
    } catch (error) {
      throw error instanceof InputError
        ? new ContractError(`the generated system is not valid: ${error.message}`)
        : error;
    }
    return saveSystem(into, system);
  },
};

export type FamilyWorkerApi = typeof handlers;
serve(handlers);

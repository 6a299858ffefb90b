/** A family of the user's own: what its module exports, and the checks on that and on what it generates. */
import { z } from "zod";
import { checkSystem, checkVector, lengthOf } from "../check-data.js";
import { InputError } from "../input-error.js";
import { loadUserModule } from "../load-module.js";
import type { NewtonSystem } from "../newton-system.js";
import type { Family, FamilyParameters, OwnParameters } from "./family.js";

/** A Newton system whose vectors may be ordinary arrays. */
export interface GeneratedSystem extends Pick<NewtonSystem, "B" | "A"> {
  readonly g: ArrayLike<number>;
  readonly multipliers: ArrayLike<number>;
  /** Left out, it is the μ that was asked for. */
  readonly mu?: number;
  /** 1 for a component on a bound, else 0. Left out, no x is on one. */
  readonly activeX?: ArrayLike<number>;
  readonly activeY: ArrayLike<number>;
}

/** What a user's family is asked for. `parameters` has a value for each one that it declares. */
export type Request = FamilyParameters & { readonly parameters: OwnParameters };

/** The default export of a module for `bench --family=FILE`. */
export interface UserFamily {
  readonly name: string;
  readonly description?: string;
  /** The sweep that runs when none is asked for. */
  readonly defaults?: Partial<Family["defaults"]>;
  /** Its own parameters, which `--param` sweeps, each with its default. */
  readonly parameters?: OwnParameters;
  /** The size of the system, by which one past the budget is skipped before it is generated. */
  estimate?(asked: Request): { readonly bytes: number };
  /** The same parameters must give the same system. */
  generate(asked: Request): GeneratedSystem | Promise<GeneratedSystem>;
}

const text = z.string("must be text");
const method = z.custom((value) => typeof value === "function", "must be a function");
const list = (rule: string, holds: (value: number) => boolean): z.ZodType =>
  z
    .array(z.number(`must be ${rule}`).refine(holds, `must be ${rule}`), "must be a list of numbers")
    .min(1, "needs at least one value")
    .optional();

const familySchema = z.object({
  // It goes into the names of instances, which `export` gives to folders.
  name: text.regex(
    /^[\p{L}\p{N}][\p{L}\p{N}._ -]*(?<! )$/u,
    "must be letters and digits, with . _ - or spaces among them",
  ),
  description: text.optional(),
  defaults: z
    .strictObject(
      {
        n: list("a whole number above 0", (n) => Number.isInteger(n) && n > 0),
        ratio: list("above 0", (ratio) => ratio > 0),
        mu: list("from 1e-300 to 1e300", (mu) => mu >= 1e-300 && mu <= 1e300),
      },
      "must be an object with the lists n, ratio and mu, or some of them",
    )
    .optional(),
  parameters: z
    .record(z.string().regex(/^\p{L}[\p{L}\p{N}_-]*$/u), z.number("must be a finite number"), {
      error: ({ code }) =>
        code === "invalid_key"
          ? "must be named by a letter, and then letters, digits, _ or -"
          : "must be an object that gives each its default, such as { rowLength: 4 }",
    })
    .optional(),
  estimate: method.optional(),
  generate: method,
});

/** Runs the module. `cache` is a folder for its compiled form. */
export async function loadFamily(file: string, cache?: string): Promise<UserFamily> {
  const family = (await loadUserModule(file, cache)).default;
  const [issue] = familySchema.safeParse(family).error?.issues ?? [];
  if (issue === undefined) return family as UserFamily;
  const shape = "the default export must be a family, { name, description, generate({ n, ratio, mu, seed }) }";
  throw new InputError(issue.path.length === 0 ? shape : `the family's ${issue.path.join(".")} ${issue.message}`, {
    file,
  });
}

/** Throws an `InputError` that names the first fault. */
export function checkGenerated(generated: GeneratedSystem, asked: FamilyParameters): NewtonSystem {
  if (typeof generated !== "object" || generated === null) {
    throw new InputError(`it is ${generated}, where { B, A, g, multipliers, activeY } is needed`);
  }
  const { B, A, mu = asked.mu } = generated;
  const [g, multipliers] = (["g", "multipliers"] as const).map((name) => {
    checkVector(name, generated[name], lengthOf(name, generated[name]));
    return Float64Array.from(generated[name]);
  });
  if (g.length === 0) throw new InputError("g is empty: there must be at least one variable");
  const activeX = maskOf("activeX", generated.activeX ?? new Uint8Array(g.length), g.length);
  const system = {
    B,
    A,
    g,
    multipliers,
    mu,
    activeX,
    activeY: maskOf("activeY", generated.activeY, multipliers.length),
  };
  checkSystem(system);
  return { ...system, B: trimmed(B), A: trimmed(A) };
}

function maskOf(what: string, flags: ArrayLike<number>, length: number): Uint8Array {
  if (lengthOf(what, flags) !== length) throw new InputError(`${what} has ${flags.length} values, not ${length}`);
  return Uint8Array.from(flags, (flag, i) => {
    if (![0, 1, false, true].includes(flag)) throw new InputError(`${what}[${i}] is ${flag}: it must be 0 or 1`);
    return Number(flag);
  });
}

/** Without spare room at the end of its arrays, which would count as part of the system. */
function trimmed({ rows, columns, start, index, value }: NewtonSystem["A"]): NewtonSystem["A"] {
  return { rows, columns, start, index: index.subarray(0, start[rows]), value: value.subarray(0, start[rows]) };
}

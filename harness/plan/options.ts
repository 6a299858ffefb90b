/** The options of the commands as the library takes them. Each is the flag of the same name, in camel case. */
import { z } from "zod";
import { ORDERINGS } from "../../linalg/bindings.js";
import { InputError } from "../../problems/input-error.js";
import { withSlashes } from "./paths.js";

export const DEFAULTS = {
  family: "semi-infinite",
  seed: 1,
  replays: 4,
  ordering: "amd",
  accuracy: 1e-4,
  rounds: 4,
  timeout: 60,
  maxMemory: 4,
  maxFlops: 1e11,
  threshold: 0.05,
} as const;

function number(rule: string, holds: (value: number) => boolean): z.ZodNumber {
  return z.number(`must be ${rule}`).refine(holds, `must be ${rule}`);
}

function whole(least: number, most: number): z.ZodNumber {
  return number(`a whole number from ${least} to ${most}`, (x) => Number.isInteger(x) && x >= least && x <= most);
}

function list<Item extends z.ZodType>(item: Item): z.ZodOptional<z.ZodArray<Item>> {
  return z.array(item, "must be a list").min(1, "needs at least one value").optional();
}

const positive = number("a number above 0", (x) => x > 0);
const share = number("a number from 0 to 1", (x) => x >= 0 && x <= 1);
const name = z.string("must be text").min(1, "must not be empty");
/** A name, a path or a glob. */
const path = name.transform((given) => withSlashes(given));

/** Which Newton systems. */
export const instanceOptions = z.object({
  family: list(path),
  n: list(whole(1, 10_000_000)),
  ratio: list(number("a number above 0 and at most 1e9", (x) => x > 0 && x <= 1e9)),
  mu: list(number("a number from 1e-300 to 1e300", (x) => x >= 1e-300 && x <= 1e300)),
  seed: list(whole(0, 0xffff_ffff)),
  activeShare: list(share),
  boundShare: list(share),
  problem: list(path),
  size: list(whole(1, 100_000_000)),
  /** Each is `NAME=VALUES`, such as "M=100,1000". */
  param: list(name),
  hessian: list(z.enum(["exact", "sr1", "bfgs"], "must be exact, sr1 or bfgs")),
  dual: z.boolean().optional(),
  minRatio: positive.optional(),
  replays: whole(1, 10_000).optional(),
  proximal: z.boolean().optional(),
  only: list(name),
});

/** What one cell may cost. Seconds, gigabytes and flops. */
export const limitOptions = z.object({
  timeout: number("a number of seconds above 0 and at most 1e6", (x) => x > 0 && x <= 1e6).optional(),
  maxMemory: number("a number of gigabytes from 0.1 to 1e6", (x) => x >= 0.1 && x <= 1e6).optional(),
  maxFlops: positive.optional(),
});

/** The user's own strategies: module files, and `NAME=COMMAND`. */
const codeOptions = z.object({ plugin: list(path), external: list(name) });

/** How a step is computed and graded. */
export const cellOptions = z.object({
  ordering: z.enum(ORDERINGS, "must be amd or natural").optional(),
  accuracy: positive.optional(),
  ...limitOptions.shape,
  ...codeOptions.shape,
});

/** Everything that decides a plan. */
export const planOptions = z.object({
  preset: name.optional(),
  ...instanceOptions.shape,
  system: list(path),
  series: name.regex(/^(?!\s)\P{Cc}*(?<!\s)$/u, "must be one line, with no space at its ends").optional(),
  strategy: list(name),
  timing: z.boolean().optional(),
  rounds: whole(2, 100).optional(),
  studies: z.boolean().optional(),
  ...cellOptions.shape,
});

/** A plan's options, and the strategy against which the report takes its ratios. That decides no cell. */
export const runOptions = planOptions.extend({ versus: name.optional() });

export const verifyOptions = z.object({
  tolerance: share.optional(),
  timeout: limitOptions.shape.timeout,
  strict: z.boolean().optional(),
  only: list(name),
  jobs: whole(1, 256).optional(),
  family: list(path),
  problem: list(path),
  ...codeOptions.shape,
});

export const compareOptions = z.object({ threshold: share.optional() });

export type InstanceOptions = z.infer<typeof instanceOptions>;
export type LimitOptions = z.infer<typeof limitOptions>;
export type CodeOptions = z.infer<typeof codeOptions>;
export type CellOptions = z.infer<typeof cellOptions>;
export type PlanOptions = z.infer<typeof planOptions>;
export type RunOptions = z.infer<typeof runOptions>;

/** `activeShare` is `--active-share`. */
export function flagOf(option: string): string {
  return `--${option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

/** The options that were given, checked. An error names the flag, the value and the rule. */
export function checkOptions<Schema extends z.ZodObject>(schema: Schema, options: object): z.infer<Schema> {
  const given = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  const parsed = schema.strict().safeParse(given, { reportInput: true });
  if (parsed.success) return parsed.data as z.infer<Schema>;
  const [issue] = parsed.error.issues;
  if (issue.code === "unrecognized_keys") throw new InputError(`unknown option "${issue.keys[0]}"`);
  throw new InputError(`${flagOf(String(issue.path[0]))}=${String(issue.input)}: ${issue.message}`);
}

/** The words of a command line that gives these options. */
export function argumentsOf(options: Readonly<Record<string, unknown>>): string[] {
  return Object.entries(options).flatMap(([option, value]) => {
    const flag = flagOf(option);
    if (value === undefined) return [];
    if (typeof value === "boolean") return [value ? flag : flag.replace("--", "--no-")];
    const joins =
      Array.isArray(value) && !["external", "plugin", "family", "system", "problem", "param", "only"].includes(option);
    return (joins ? [value.join(",")] : [value].flat()).map((item) => `${flag}=${item}`);
  });
}

/** The result.json that an external program leaves. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { readText } from "../../problems/formats/text.js";
import { InputError } from "../../problems/input-error.js";
import type { Phase, StepResult } from "../contract.js";

/** The format of result.json that this release reads. */
const RESULT_FORMAT = 1;

export interface ExternalReport {
  readonly result: StepResult;
  /** The seconds that each repetition took, by the program's own clock. */
  readonly times: readonly number[];
  /** Each run of the program's own probe: how many repetitions came before it, and its seconds. */
  readonly probes?: readonly (readonly [repetitions: number, seconds: number])[];
  /** The seconds of one repetition spent in each phase that the program timed. */
  readonly phases: Readonly<Partial<Record<Phase, number>>>;
  readonly memoryBytes?: number;
}

/** What a program reported, or its reason for not running. */
export type ExternalResult = ExternalReport | { readonly skip: string };

/** Many languages write null for what they do not know. */
function optional<T>(schema: z.ZodType<T>): z.ZodType<T | undefined> {
  return schema.nullish().transform((value) => value ?? undefined);
}

const measure = optional(z.number().nonnegative());
const count = optional(z.int().nonnegative());

/** A null stands for a value that is not finite, which the grader then reports. */
const vector = z
  .array(z.number().nullable())
  .transform((values) => Float64Array.from(values, (value) => value ?? Number.NaN));

const measured = z.object({
  reason: optional(z.string()),
  times: z.array(z.number().nonnegative()).min(1),
  probes: optional(z.array(z.tuple([z.int().nonnegative(), z.number().nonnegative()]))),
  assemble_s: measure,
  analyze_s: measure,
  factor_s: measure,
  solve_s: measure,
  recover_s: measure,
  dimension: count,
  nnz_matrix: count,
  nnz_factor: count,
  flops: measure,
  cg_iterations: count,
  memory_bytes: measure,
});

const resultSchema = z.discriminatedUnion("status", [
  measured.extend({
    status: z.enum(["ok", "not-converged"]),
    px: vector,
    py: vector,
    truncated: optional(z.boolean()),
  }),
  measured.extend({ status: z.literal("not-positive-definite") }),
  z.object({ status: z.literal("skipped"), reason: optional(z.string()) }),
]);

/** Reads RESULT_DIR/result.json. Its `InputError`s leave the folder out, so that a cell's reason is reproducible. */
export function readExternalResult(resultDir: string): ExternalResult {
  const json = readJson(join(resultDir, "result.json"));
  const format = z.object({ format: z.int().positive() }).safeParse(json).data?.format;
  if (format === undefined) throw resultError(`expected an object with "format": ${RESULT_FORMAT}`);
  if (format > RESULT_FORMAT) {
    throw resultError(`format ${format} is newer than this slackbench, which reads up to format ${RESULT_FORMAT}`);
  }
  const { data, error } = resultSchema.safeParse(json);
  if (error) throw resultError(`"${error.issues[0].path.join(".")}": ${error.issues[0].message}`);
  if (data.status === "skipped") return { skip: data.reason ?? "the program gave no reason" };
  const marks = data.probes?.map(([repetitions]) => repetitions);
  if (
    marks &&
    (marks[0] !== 0 || marks.at(-1) !== data.times.length || marks.some((mark, k) => mark <= marks[k - 1]))
  ) {
    throw resultError(`"probes": their counts of repetitions must rise from 0 to ${data.times.length}`);
  }

  const outcome = {
    reason: data.reason,
    counts: {
      ...ownCounts(json as object),
      dimension: data.dimension,
      nnzMatrix: data.nnz_matrix,
      nnzFactor: data.nnz_factor,
      flops: data.flops,
      cgIterations: data.cg_iterations,
    },
  };
  return {
    result:
      data.status === "not-positive-definite"
        ? { ...outcome, status: data.status }
        : { ...outcome, status: data.status, px: data.px, py: data.py, ...(data.truncated && { truncated: true }) },
    times: data.times,
    probes: data.probes,
    phases: {
      assemble: data.assemble_s,
      analyze: data.analyze_s,
      factor: data.factor_s,
      solve: data.solve_s,
      recover: data.recover_s,
    },
    memoryBytes: data.memory_bytes,
  };
}

const OWN_COUNT = "count_";

/** The members `count_NAME`, by NAME. */
function ownCounts(json: object): Record<string, number> {
  const members = Object.entries(json).filter(([key, value]) => key.startsWith(OWN_COUNT) && value !== null);
  const [faulty] = members.find(([, value]) => !Number.isFinite(value)) ?? [];
  if (faulty !== undefined) throw resultError(`"${faulty}": expected a number or null`);
  return Object.fromEntries(members.map(([key, value]) => [key.slice(OWN_COUNT.length), value]));
}

/** A string, which is left alone, or a non-finite number as Python, Julia, C or Fortran prints it. */
const STRING_OR_NON_FINITE = /"(?:[^"\\]|\\.)*"|[-+]?\b(?:nan|inf|infinity)\b/gi;

function readJson(file: string): unknown {
  if (!existsSync(file)) throw resultError("the program did not write it");
  try {
    return JSON.parse(readText(file).replace(STRING_OR_NON_FINITE, (token) => (token[0] === '"' ? token : "null")));
  } catch (error) {
    if (error instanceof InputError) throw new InputError(error.message.replace(file, "result.json"));
    // The engine's own wording differs between versions of Node.
    throw error instanceof SyntaxError ? resultError("not valid JSON, or cut short") : error;
  }
}

function resultError(cause: string): InputError {
  return new InputError(cause, { file: "result.json" });
}

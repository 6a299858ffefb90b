/** What a run is to do, with every default filled in. It is stored in run.json, and `verify` recomputes from it. */
import { z } from "zod";
import { ORDERINGS } from "../../linalg/bindings.js";
import { SOLVER_MODES } from "../../solver/result.js";
import { fromStored } from "./paths.js";

const path = z.string().transform(fromStored);

const sweepFields = {
  /** Ids of built-in strategies, peers, plugins and externals. `ID:option=value` is another setting of `ID`. */
  strategies: z.array(z.string()),
  /** Whether the spectra, patterns and convergence histories of the sweep's instances are stored too. */
  studies: z.boolean(),
  /** False for a sweep that is checked and counted but not timed, even in a timed run. */
  timed: z.boolean().optional(),
};

/** One instance for each combination of the lists. */
const familySweepSchema = z.object({
  kind: z.literal("family"),
  family: z.string(),
  /** The module of a user's family. */
  file: path.optional(),
  n: z.array(z.number()),
  ratio: z.array(z.number()),
  mu: z.array(z.number()),
  seed: z.array(z.number()),
  activeShare: z.array(z.number()).optional(),
  boundShare: z.array(z.number()).optional(),
  /** The values asked of the family's own parameters, and the default of every one that it has. */
  parameters: z.record(z.string(), z.array(z.number())).optional(),
  parameterDefaults: z.record(z.string(), z.number()).optional(),
  ...sweepFields,
});

/** The name shared by files or folders that are one model at several sizes. */
const series = z.string().optional();

const systemSweepSchema = z.object({ kind: z.literal("system"), folder: path, series, ...sweepFields });

/** Whole solves in both modes, and `replays` of the Newton systems that each mode meets. */
const problemSweepSchema = z.object({
  kind: z.literal("problem"),
  problem: path,
  size: z.number().optional(),
  /** Of a SIF file. */
  parameters: z.record(z.string(), z.number()).optional(),
  /** Of a built-in problem with random data. */
  seed: z.number().optional(),
  /** A secant approximation in place of the problem's second derivatives. */
  hessian: z.enum(["sr1", "bfgs"]).optional(),
  /** Whether a linear program is replaced by its dual. */
  dual: z.boolean().optional(),
  series,
  replays: z.number(),
  /** Whether the replays come from the note's mode alone, and from the middles of equal stretches of its solve. */
  midway: z.boolean().optional(),
  /** Whether the replays are drawn from all the systems, also those that gave no step, and get no proximal term. */
  raw: z.boolean().optional(),
  /** The modes of the whole solves, if not both. */
  modes: z.array(z.enum(SOLVER_MODES)).optional(),
  /** The strategies of the whole solves, where they are not those of the replays. */
  solvers: z.array(z.string()).optional(),
  /** Why a preset has it: it is tall, or has m near n, or is a further size or setting of one of those. */
  role: z.enum(["tall", "control", "variant"]).optional(),
  /** The name that it shares with its relatives, where its own name does not tell. */
  group: z.string().optional(),
  ...sweepFields,
});

const proximalRuleSchema = z.object({
  /** A system is nearly singular unless S stays definite when this share of the diagonal of |B| + AᵀA/μ is taken off. */
  margin: z.number(),
  /** It then gets σ, this share of the largest diagonal entry of AᵀA/μ among the free variables. */
  share: z.number(),
});

/** At that margin, one rounding of K's entries can move the step by the default `--accuracy`. */
export const PROXIMAL_RULE: ProximalRule = { margin: 1e-12, share: 1e-8 };

const settingsSchema = z.object({
  /** The ordering of every built-in strategy that has one. */
  ordering: z.enum(ORDERINGS),
  /** The largest forward error of a step that is `ok`. */
  accuracy: z.number(),
  /** The rounds in which each cell is timed; 0 for an untimed run. */
  rounds: z.number(),
  /** Whether `rounds` is only the least, so that the timer may choose more. */
  adaptive: z.boolean().optional(),
  /** There, a call longer than this gets only three rounds, in place of the timer's own threshold. */
  slowSeconds: z.number().optional(),
  /** Seconds allowed for one step or one whole solve. */
  timeout: z.number(),
  /** Bytes allowed to a cell, predicted or resident. */
  maxBytes: z.number(),
  /** The most predicted work of a cell that is run. */
  maxFlops: z.number(),
  /** Which recorded systems get a proximal term. Without it, all are recorded as the solver met them. */
  proximal: proximalRuleSchema.optional(),
});

/** The fingerprint of each local file that a module loads, by its path from the module's folder. */
const importsSchema = z.record(z.string(), z.string());

const inputSchema = z.object({
  path,
  fingerprint: z.string(),
  imports: importsSchema.optional(),
  /** Whether `path` is a name that is looked up in $MASTSIF. */
  mastsif: z.boolean().optional(),
  /** Whether it is a path within $SLACKBENCH_CORPUS. */
  corpus: z.boolean().optional(),
});

export const planSchema = z.object({
  sweeps: z.array(z.discriminatedUnion("kind", [familySweepSchema, systemSweepSchema, problemSweepSchema])),
  /** The names of the instances and problems that `--only` picked from the sweeps. Without it, all run. */
  only: z.array(z.string()).optional(),
  ...settingsSchema.shape,
  /** For the record only: code is run when the user names it, never because a stored plan does. */
  plugins: z.array(
    z.object({
      file: path,
      ids: z.array(z.string()),
      fingerprint: z.string(),
      imports: importsSchema.optional(),
    }),
  ),
  externals: z.array(z.object({ id: z.string(), command: z.string() })),
  /** The fingerprint of each system folder, problem file and family module. */
  inputs: z.array(inputSchema),
});

export type FamilySweep = z.infer<typeof familySweepSchema>;
export type SystemSweep = z.infer<typeof systemSweepSchema>;
export type ProblemSweep = z.infer<typeof problemSweepSchema>;
export type Sweep = FamilySweep | SystemSweep | ProblemSweep;
export type ProximalRule = z.infer<typeof proximalRuleSchema>;
/** The part of a plan that says what runs. */
export type Scope = Pick<Plan, "sweeps" | "only">;
export type Imports = z.infer<typeof importsSchema>;
export type Input = z.infer<typeof inputSchema>;
export type Settings = z.infer<typeof settingsSchema>;
export type Plan = z.infer<typeof planSchema>;

/** Part `index` of `count`, from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** Where two plans first part, as "sweeps.0.n: [25] against [50]", or nothing if they are the same but for fields `ignored`. */
export function planDifference(
  first: unknown,
  second: unknown,
  ignored: readonly string[] = [],
  keys: string[] = [],
): string | undefined {
  const [a, b] = [first, second].map((part) => JSON.stringify(part) ?? "nothing");
  if (a === b) return undefined;
  const isNested = (part: unknown): part is Record<string, unknown> =>
    typeof part === "object" && part !== null && (!Array.isArray(part) || typeof part[0] === "object");
  if (!isNested(first) || !isNested(second)) return `${keys.join(".")}: ${a} against ${b}`;
  for (const key of new Set([...Object.keys(first), ...Object.keys(second)])) {
    const difference = ignored.includes(key)
      ? undefined
      : planDifference(first[key], second[key], ignored, [...keys, key]);
    if (difference !== undefined) return difference;
  }
  return undefined;
}

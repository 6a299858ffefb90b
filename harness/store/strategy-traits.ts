/** What a run stores of each strategy, so that reports can select by kind and not by name. */
import { z } from "zod";
import type { StrategyOptions, Traits } from "../../strategies/contract.js";
import type { Plan } from "../plan/plan.js";

export const traitsSchema = z.object({
  form: z.enum(["full", "reduced", "augmented", "barrier", "chosen"]).optional(),
  method: z.enum(["direct", "iterative"]).optional(),
  pivotOrder: z.enum(["any", "slacks-first"]).optional(),
  ordering: z.string().optional(),
  preconditioner: z.string().optional(),
  refine: z.int().min(0).optional(),
  reuse: z.enum(["none", "analysis"]).optional(),
  updates: z.boolean().optional(),
  library: z.string().optional(),
} satisfies Record<keyof Traits, z.ZodType>);

export const storedTraitsSchema = traitsSchema.extend({
  origin: z.enum(["built-in", "peer", "user"]),
  description: z.string().optional(),
  base: z.string().optional(),
  options: z.record(z.string(), z.union([z.number(), z.string(), z.boolean()])).optional(),
});

export interface StoredTraits extends Traits {
  readonly origin: "built-in" | "peer" | "user";
  readonly description?: string;
  /** The id without its settings, and the value of every option. Settings of one base make a sweep over an option. */
  readonly base?: string;
  readonly options?: StrategyOptions;
}

const DIRECT = { origin: "built-in", method: "direct", pivotOrder: "any", refine: 0, reuse: "none" } as const;
const PEER = { ...DIRECT, origin: "peer", ordering: "amd" } as const;

/** As they were in release 0.1.0. This table describes stored runs, so it does not follow the registry. */
const FIRST_RELEASE: Readonly<Record<string, StoredTraits>> = {
  "naive-full": { ...DIRECT, form: "full" },
  "slack-first": { ...DIRECT, form: "full", pivotOrder: "slacks-first" },
  "reduced-cholesky": { ...DIRECT, form: "reduced" },
  "reduced-update": { ...DIRECT, form: "reduced", updates: true },
  augmented: { ...DIRECT, form: "augmented", refine: 50 },
  auto: { ...DIRECT, form: "chosen", refine: 50 },
  "cholmod-full": { ...PEER, form: "full" },
  "cholmod-reduced": { ...PEER, form: "reduced" },
  "ml-matrix-reduced": { ...PEER, form: "reduced", ordering: "natural" },
};

/** For a run of release 0.1.0, which stored no traits. */
export function traitsByName({ sweeps, ordering }: Pick<Plan, "sweeps" | "ordering">): Record<string, StoredTraits> {
  const ids = sweeps.flatMap(({ strategies }) => strategies);
  return Object.fromEntries(ids.map((id) => [id, firstReleaseTraits(id, ordering)]));
}

function firstReleaseTraits(id: string, ordering: string): StoredTraits {
  const [base, ...settings] = id.split(":");
  const options: Record<string, string> = Object.fromEntries(settings.map((setting) => setting.split("=")));
  if (Object.hasOwn(FIRST_RELEASE, base)) return { ordering: options.ordering ?? ordering, ...FIRST_RELEASE[base] };
  const [, form, variant = "none"] = /^(full|reduced)-cg(?:-(jacobi|band))?$/.exec(base) ?? [];
  if (form !== "full" && form !== "reduced") return { origin: "user" };
  const width = Number(options.semiBandwidth);
  const preconditioner = width < 0 ? "none" : width === 0 ? "jacobi" : width > 0 ? "band" : variant;
  return { origin: "built-in", form, method: "iterative", preconditioner };
}

/** What a run stores of each strategy, so that reports can select by kind and not by name. */
import { z } from "zod";
import type { StrategyOptions, Traits } from "../../strategies/contract.js";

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
  detectsIndefinite: z.boolean().optional(),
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

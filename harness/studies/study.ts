/** Untimed facts about one instance that do not fit in a row of results.csv. A part past its budget is left out. */
import { z } from "zod";

const count = z.number().int().nonnegative();

/** Where a square matrix has entries, on a coarse grid. */
const patternSchema = z.object({
  /** "factor-x" is the part of a factor whose rows and columns both belong to x. */
  part: z.enum(["matrix", "factor", "factor-x"]),
  strategy: z.string(),
  order: count,
  /** Entries of the lower triangle. */
  entries: count,
  /** One string for each row of the grid, with "#" where a cell holds an entry and "." where it holds none. */
  grid: z.array(z.string()),
});

const spectrumSchema = z.object({
  /** Lanczos gives Ritz values, which lie inside the spectrum: `largest / smallest` is then a lower bound. */
  method: z.enum(["dense", "lanczos"]),
  smallest: z.number(),
  largest: z.number(),
  /** All of them, ascending; only from the dense method. */
  eigenvalues: z.array(z.number()).optional(),
});

const historySchema = z.object({
  strategy: z.string(),
  /** False if the study's budget or the method's own limit stopped it. */
  converged: z.boolean(),
  /** Pairs of an iteration and the least 2-norm of the residual up to it, thinned. */
  points: z.array(z.tuple([count, z.number()])),
});

/** The extreme eigenvalues of the n_f × n_f matrix that a strategy goes on to factor. */
const schurSchema = z.object({ strategy: z.string(), smallest: z.number(), largest: z.number() });

export const studySchema = z.object({
  instance: z.string(),
  patterns: z.array(patternSchema),
  /** Of K and of S. */
  spectra: z.object({ full: spectrumSchema, reduced: spectrumSchema }).optional(),
  histories: z.array(historySchema),
  schur: z.array(schurSchema),
});

export type Study = z.infer<typeof studySchema>;
export type Pattern = z.infer<typeof patternSchema>;
export type Spectrum = z.infer<typeof spectrumSchema>;
export type History = z.infer<typeof historySchema>;
export type SchurExtremes = z.infer<typeof schurSchema>;

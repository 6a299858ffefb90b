/** What a run stores. Field names are the column names of its CSV files; a measure that does not apply is absent. */
import type { Placing } from "../plan/placing.js";

export const STATUSES = [
  "ok",
  "inaccurate",
  "ungraded",
  "not-positive-definite",
  "not-converged",
  "skipped",
  "timeout",
  "out-of-memory",
  "error",
] as const;
export type Status = (typeof STATUSES)[number];

/** The median time of a cell with its 95% interval, in seconds. */
export interface Timing {
  time_s?: number;
  time_lo_s?: number;
  time_hi_s?: number;
  samples?: number;
  /** The share of the timed slices that were set aside because the machine was disturbed. */
  disturbed_share?: number;
  /** The time of a call in each round, in order, with spaces between. */
  round_times_s?: string;
  /** The same word in all the rows whose rounds were taken side by side, and in no others. */
  timed_with?: string;
}

/** What the row of any measured thing has. */
export interface MeasuredRow extends Timing {
  status: string;
  reason?: string;
  /** Present where a cell passed its untimed check, and failed later. */
  failed_in?: "timing";
  /** The place in a user's code, as FILE:LINE, that `reason` names. */
  thrown_at?: string;
}

/** One line of results.csv: one strategy on one instance. */
export interface ResultRow extends MeasuredRow, Placing {
  /** A generated family's name, "system" for a user's folder, or "problem:NAME" for a system recorded in a solve. */
  family: string;
  /** Unique within a run. */
  instance: string;
  seed?: number;
  n: number;
  m: number;
  /** m/n */
  ratio: number;
  mu: number;
  /** These three are absent only where the system was never built: its cells are past the budget, or it failed. */
  n_free?: number;
  m_free?: number;
  m_active?: number;
  strategy: string;
  status: Status;
  dimension?: number;
  nnz_matrix?: number;
  nnz_factor?: number;
  fill_in?: number;
  flops?: number;
  cg_iterations?: number;
  assemble_s?: number;
  analyze_s?: number;
  factor_s?: number;
  solve_s?: number;
  recover_s?: number;
  memory_bytes?: number;
  backward_error?: number;
  forward_error?: number;
  slope?: number;
  residue_max?: number;
  residue_rel?: number;
  residue_count?: number;
  /** The part of `nnz_factor` in the x block. */
  nnz_factor_x?: number;
  /** The share of active slacks asked of the family; absent where the family chose. */
  active_share?: number;
  /** The share of x on a bound asked of the family. */
  bound_share?: number;
  /** A hash of the Newton system. */
  fingerprint?: string;
  /** Present where the strategy cut its step short on purpose. */
  truncated?: "true";
  /** The multiple of the identity that was added to B when a nearly singular system was recorded. */
  proximal_shift?: number;
  /** One column for each count of a strategy's own. */
  [column: `count_${string}`]: number | undefined;
}

/** Forming and factoring B + AᵀDA over all m rows, timed in the same rounds as the instance's strategies. */
export interface YardstickRow extends MeasuredRow {
  instance: string;
  /** Present where the timed step starts from its analysis, to stand beside the strategies that do so too. */
  reuse?: "analysis";
  status: Status;
  nnz_factor?: number;
  flops?: number;
}

/** One whole solve of a problem with one strategy in one mode. */
export interface SolveRow extends MeasuredRow, Placing {
  /** The rows of the systems recorded from this problem have the family `problem:${problem}`. */
  problem: string;
  n: number;
  m: number;
  strategy: string;
  /** "slacks" is the note's method; "eliminated" minimises over the slacks exactly. */
  mode: string;
  /** The solver's status ("optimal", …), or "skipped", "timeout", "out-of-memory" or "error". */
  status: string;
  objective?: number;
  outer_iterations?: number;
  /** Trust-region iterations. */
  iterations?: number;
  /** Newton systems solved. */
  systems?: number;
  /** The share of `time_s` spent inside the strategy. */
  linear_algebra_share?: number;
}

/** The sizes of the Newton systems along one solve, thinned to at most a few hundred points. */
export interface SolveTrace {
  problem: string;
  mode: string;
  points: { system: number; n_free: number; m_free: number; m_active: number; mu: number }[];
}

/** What the grader adds to a `reason`, where its reference step and the strategy disagree on whether S is definite. */
export const DEFINITENESS = {
  denied: "though the exact S is positive definite",
  missed: "the step solves the system, but S is not positive definite",
} as const;

/** What a solve takes and what it gives. */
import type { NewtonSystem } from "../problems/newton-system.js";
import type { Strategy } from "../strategies/contract.js";

/** `slacks` is the note's method, with the slacks as variables. `eliminated` minimises over them exactly. */
export const SOLVER_MODES = ["eliminated", "slacks"] as const;
export type SolverMode = (typeof SOLVER_MODES)[number];

/** Where B comes from: the problem's second derivatives, or one of two secant updates. */
export const HESSIANS = ["exact", "sr1", "bfgs"] as const;
export type HessianKind = (typeof HESSIANS)[number];

export const SOLVE_STATUSES = [
  "optimal",
  "infeasible",
  "unbounded",
  "iteration-limit",
  "time-limit",
  "stalled",
  "evaluation-error",
] as const;
export type SolveStatus = (typeof SOLVE_STATUSES)[number];

export interface SolveOptions {
  /** What solves the Newton systems. */
  readonly strategy?: Strategy;
  readonly mode?: SolverMode;
  /** `exact` unless the problem leaves out a Hessian, and then `bfgs`. An LP or a QP always uses its matrices. */
  readonly hessian?: HessianKind;
  /**
   * Whether an LP or a QP with far more rows than variables is solved on the rows that matter. It is on unless a
   * strategy or the note's mode is named, since those are there to be compared on whole systems.
   */
  readonly screen?: boolean;
  /** The bound on each of the three residuals. */
  readonly tolerance?: number;
  /** Of trust-region iterations. */
  readonly maxIterations?: number;
  /** Seconds, checked before each Newton system. */
  readonly timeLimit?: number;
  /**
   * Seconds after which the solve is cut short wherever it is. That may be inside the strategy, a hook or one of the
   * problem's functions, whose `finally` blocks then do not run.
   */
  readonly interruptAfter?: number;
  /** Sees each Newton system before the strategy does. Its arrays are valid during the call only. */
  readonly onSystem?: (system: NewtonSystem) => void;
  /** Called after each outer iteration. */
  readonly onIteration?: (iteration: Iteration) => void;
}

/** Relative residuals of the optimality conditions of the problem as it was given. */
export interface Residuals {
  readonly feasibility: number;
  readonly stationarity: number;
  readonly complementarity: number;
}

export interface SolveCounts {
  /** Updates of the multipliers or of μ. */
  readonly outerIterations: number;
  /** Trust-region iterations. */
  readonly iterations: number;
  /** Newton systems handed to the strategy. */
  readonly systems: number;
  /** Those of them that the strategy found not positive definite. */
  readonly indefiniteSystems: number;
  readonly cgIterations: number;
  /** Evaluations of f and c. */
  readonly evaluations: number;
}

export interface Iteration {
  readonly objective: number;
  readonly residuals: Residuals;
  readonly mu: number;
  /** m_a, the slacks on a bound. */
  readonly mActive: number;
  /** Totals so far. */
  readonly counts: SolveCounts;
}

export interface SolveResult {
  readonly problem: string;
  readonly strategy: string;
  readonly mode: SolverMode;
  readonly hessian: HessianKind;
  readonly status: SolveStatus;
  /** Why it ended, unless it is optimal. */
  readonly reason?: string;
  readonly objective: number;
  readonly x: Float64Array;
  /** c(x). */
  readonly constraintValues: Float64Array;
  /** The problem's own, if it has them. */
  readonly variableNames?: readonly string[];
  readonly constraintNames?: readonly string[];
  /** λ in ∇f + Aᵀλ + z = 0. In a minimisation it is positive on an upper bound and negative on a lower one. */
  readonly multipliers: Float64Array;
  /** z, for the bounds on x, with the same signs. */
  readonly boundMultipliers: Float64Array;
  readonly residuals: Residuals;
  /** The largest absolute violation of a constraint. */
  readonly maxViolation: number;
  readonly counts: SolveCounts;
  /** Time spent in `onSystem` and `onIteration` is left out. */
  readonly seconds: { readonly total: number; readonly strategy: number };
}

/** What one run of the method finds. */
export type Answer = Omit<SolveResult, "problem" | "strategy" | "mode" | "hessian" | "counts" | "seconds">;

/** What a strategy is. It returns a step and its counts; the harness times it and grades it. */
import type { AnalysisSource } from "../linalg/direct/reused-analysis.js";
import type { SymmetricMatrix } from "../linalg/storage/sparse.js";
import type { NewtonSystem } from "../problems/newton-system.js";

export const PHASES = ["assemble", "analyze", "factor", "solve", "recover"] as const;
export type Phase = (typeof PHASES)[number];

export type StrategyOptions = Readonly<Record<string, number | string | boolean>>;

/** A vector of the full problem, with zeros for the components on a bound (3.2). */
export interface Step {
  /** n values. */
  readonly px: Float64Array;
  /** m values. */
  readonly py: Float64Array;
}

/** Counted work. Leave out whatever does not apply. */
export interface Counts {
  /** The order of the matrix factored or iterated on. */
  readonly dimension?: number;
  /** Structural entries of that matrix's lower triangle, diagonal included. */
  readonly nnzMatrix?: number;
  /** Structural entries of L, diagonal included. */
  readonly nnzFactor?: number;
  /** The entries of L whose row and column both belong to x. */
  readonly nnzFactorX?: number;
  readonly flops?: number;
  readonly cgIterations?: number;
}

/** Any further name is a count of the strategy's own, which a run stores as `count_NAME`. It must repeat exactly. */
export type OwnCounts = Counts & Readonly<Record<string, number | undefined>>;

/** What a result of any status may say. */
interface Account {
  readonly counts?: Counts | OwnCounts;
  /** Why it failed, or what it chose and why. It must not vary from run to run. */
  readonly reason?: string;
}

export type StepResult =
  /** `truncated` marks a step cut short on purpose, which is judged by its slope and not by its error. */
  | (Account & Step & { readonly status: "ok"; readonly truncated?: boolean })
  /** The last iterate of a method that reached its iteration limit. */
  | (Account & Step & { readonly status: "not-converged" })
  /** CG also gives its last iterate and a descent direction of non-positive curvature, for a solver to follow. */
  | (Account & { readonly status: "not-positive-definite"; readonly curvature?: { from: Step; direction: Step } });

/** Hooks for measurements. They are given only in an untimed call. */
export interface Observer {
  /** The n_f × n_f matrix that the strategy goes on to factor, in the order of the free x. Valid during the call. */
  reducedMatrix?(matrix: SymmetricMatrix): void;
  /** The pattern of the matrix factored and its pivot order (`order[k]` is the k-th pivot). Valid during the call. */
  factored?(matrix: SymmetricMatrix, order: Int32Array): void;
  /** The 2-norm of CG's residual, at the start and after each iteration. */
  residual?(norm: number): void;
}

export interface StepContext<Options extends StrategyOptions = StrategyOptions> {
  readonly options: Options;
  /** Runs `work` and charges its time to a phase. Phases may repeat but do not nest. */
  phase<T>(name: Phase, work: () => T): T;
  /** Set by a solver that accepts a truncated step (section 3.2): CG may stop at this relative residual. */
  readonly forcing?: number;
  readonly observe?: Observer;
  /** Where a direct method gets its analysis, if that is reused. */
  readonly analyses?: AnalysisSource;
}

/** A cheap estimate of a step's cost, by which the harness skips cells past its budget. */
export interface Prediction {
  readonly flops: number;
  readonly bytes: number;
}

/** What kind of strategy this is. Reports and presets select by these. Leave out whatever does not apply. */
export interface Traits {
  /** What is solved. `chosen` is for a strategy that picks its form for each system. */
  readonly form?: "full" | "reduced" | "augmented" | "barrier" | "chosen";
  readonly method?: "direct" | "iterative";
  /** Whether a direct method leaves every pivot to its ordering, or takes the slacks first. */
  readonly pivotOrder?: "any" | "slacks-first";
  /** The fill-reducing ordering of a direct method. Ours are `amd` and `natural`. */
  readonly ordering?: string;
  /** The preconditioner of an iterative method. Ours are `none`, `jacobi` and `band`. */
  readonly preconditioner?: string;
  /** The most sweeps of iterative refinement. */
  readonly refine?: number;
  /** What a timed step starts from. */
  readonly reuse?: "none" | "analysis";
  /** Whether it updates its factor along a solve, where others factor afresh. */
  readonly updates?: boolean;
  /** Whose factorization a peer calls, such as `cholmod`. Forms are compared within one library. */
  readonly library?: string;
  /** False for a method that cannot tell that S is not positive definite, such as MINRES. That check is then waived. */
  readonly detectsIndefinite?: boolean;
}

export interface Strategy<Options extends StrategyOptions = StrategyOptions> {
  readonly id: string;
  readonly description: string;
  /** Every option with its value. `configure` makes a copy with other values under another id. */
  readonly options?: Options;
  /** A function, where the options change them. */
  readonly traits?: Traits | { of(options: Options): Traits }["of"];
  /** Untimed. Throws an `InputError` if the options are not valid. */
  checkOptions?(options: Options): void;
  /** Untimed. A reason not to run on this system, if there is one. */
  skip?(system: NewtonSystem, options: Options): string | undefined;
  /** Untimed, inside a workspace. */
  predict?(system: NewtonSystem, options: Options): Prediction;
  /**
   * Timed. It runs inside a workspace that holds `system`, so it may return arrays allocated there. It must not
   * change `system`, or keep anything from one call to the next.
   */
  step(system: NewtonSystem, context: StepContext<Options>): StepResult;
  /**
   * Untimed, and only for a strategy whose traits declare `reuse`. Gives the `step` for this one system, which may start
   * from what was computed here. What is allocated here stays in the workspace for as long as that step is called.
   */
  prepare?(system: NewtonSystem, options: Options): Strategy<Options>["step"];
  /** For a solver: a `step` that may reuse its work from one system of a sequence to the next. */
  sequence?(): Strategy<Options>["step"];
}

/** A program in any language that speaks the external protocol and reports its own times. */
export interface ExternalStrategy {
  readonly id: string;
  readonly description: string;
  readonly traits?: Traits;
  /** Untimed. The program with its first arguments and any extra environment, or why it cannot run here. */
  locate(): { readonly command: readonly string[]; readonly env?: Readonly<Record<string, string>> } | { skip: string };
}

/** The note's problem (1.1): minimise f(x) subject to bounds on c(x) and on x. Indices start at 0. */
import type { SparseMatrix, SymmetricMatrix } from "../../linalg/storage/sparse.js";

/** Adds `value` to one entry of a sparse matrix. Entries may come in any order, and repeats are summed. */
export type AddEntry = (row: number, column: number, value: number) => void;

/** f(x) = constant + linearᵀx + ½ xᵀ quadratic x. */
export interface QuadraticObjective {
  readonly linear: ArrayLike<number>;
  readonly quadratic?: SymmetricMatrix;
  readonly constant?: number;
}

export interface NonlinearObjective {
  value(x: Float64Array): number;
  /** Writes ∇f into `out`, which arrives as zeros. */
  gradient(x: Float64Array, out: Float64Array): void;
  /** The lower triangle of ∇²f: no column exceeds its row. Without it, the solver takes a secant approximation. */
  hessian?(x: Float64Array, add: AddEntry): void;
}

/** One value a constraint. ±Infinity leaves a side open, and equal values make an equality. */
interface ConstraintBounds {
  readonly lower: ArrayLike<number>;
  readonly upper: ArrayLike<number>;
}

/** c(x) = matrix · x. */
export interface LinearConstraints extends ConstraintBounds {
  readonly matrix: SparseMatrix;
}

export interface NonlinearConstraints extends ConstraintBounds {
  /** Writes c(x) into `out`, which arrives as zeros. */
  values(x: Float64Array, out: Float64Array): void;
  /** Entry (i, j) is ∂c_i/∂x_j. */
  jacobian(x: Float64Array, add: AddEntry): void;
  /** The lower triangle of Σ weights[i] ∇²c_i. Without it, the solver takes a secant approximation. */
  hessian?(x: Float64Array, weights: Float64Array, add: AddEntry): void;
}

export interface Problem {
  readonly name: string;
  /** The starting point, whose length is n. The solver moves it inside the bounds. */
  readonly start: ArrayLike<number>;
  /** Bounds on x. A side that is left out is open. */
  readonly lower?: ArrayLike<number>;
  readonly upper?: ArrayLike<number>;
  readonly objective: QuadraticObjective | NonlinearObjective;
  readonly constraints?: LinearConstraints | NonlinearConstraints;
  /** One name for each variable and for each constraint, where a file gives them. */
  readonly variableNames?: readonly string[];
  readonly constraintNames?: readonly string[];
  /** Maximise f instead. */
  readonly maximise?: boolean;
}

export function isQuadratic(objective: Problem["objective"]): objective is QuadraticObjective {
  return "linear" in objective;
}

export function isLinear(constraints: NonNullable<Problem["constraints"]>): constraints is LinearConstraints {
  return "matrix" in constraints;
}

/** What a form gives to a method. A form says what is solved, and a method how; neither knows the other. */

import type { SaddlePoint } from "../linalg/direct/saddle-point.js";
import type { Operator } from "../linalg/iterative/cg.js";
import type { KernelMatrix } from "../linalg/storage/kernel-matrix.js";
import type { SymmetricMatrix } from "../linalg/storage/sparse.js";
import type { NewtonSystem } from "../problems/newton-system.js";
import type { Step, Traits } from "./contract.js";

interface Posed {
  readonly rhs: Float64Array;
  /** The arithmetic of posing the equations and of `recover`. */
  readonly flops: number;
  /** The whole step that a solution of the equations stands for. */
  recover(solution: Float64Array): Step;
}

/** Linear equations for a step, with their matrix formed. */
export interface Equations extends Posed {
  readonly matrix: SymmetricMatrix;
}

/** The matrix times z minus the right-hand side, from B and A in compensated arithmetic, not from a rounded matrix. */
export interface Residual {
  /** The result is overwritten by the next call. */
  at(z: Float64Array): Float64Array;
  /** The arithmetic of one call. */
  readonly flops: number;
}

/** Equations with all that a direct method may ask of them. */
export interface FormedEquations extends Equations {
  /** The unknowns begin with this many free x. */
  readonly nFree: number;
  /** Whether the matrix is S of (3.8), so that its rounding residue can be measured. */
  readonly isReduced?: boolean;
  /** Called only by a method that refines. */
  residual(): Residual;
}

/** Equations whose matrix is indefinite, with one negative eigenvalue for each unknown after the x. */
export interface SaddlePointEquations extends FormedEquations {
  readonly saddle: SaddlePoint;
}

/** An operator with the arithmetic of one product. */
export type CountedOperator = Operator & { readonly flops: number };

/** Linear equations for a step, with their matrix known only by its products. */
export interface ImplicitEquations extends Posed {
  readonly operator: CountedOperator;
  /** What a relative tolerance refers to. It is the same number for (3.3) as for (3.8). */
  readonly referenceNorm: number;
  /** The change of the step along a direction: `recover` without its constant part. */
  recoverDirection(direction: Float64Array): Step;
  /** The inverse of the matrix's band, and the arithmetic of forming and factoring it. */
  bandPreconditioner(semiBandwidth: number): { readonly inverse: CountedOperator; readonly flops: number };
}

/** A form that a direct method can take. */
export interface ExplicitForm<Formed extends FormedEquations = FormedEquations> {
  readonly name?: Traits["form"];
  explicit(system: NewtonSystem): Formed;
  /** The rows R of which the matrix holds a product RᵀR, so that a cost can be predicted without forming it. */
  squaredRows?(system: NewtonSystem): KernelMatrix;
}

/** A form that an iterative method can take. */
export interface ImplicitForm {
  readonly name?: Traits["form"];
  implicit(system: NewtonSystem): ImplicitEquations;
}

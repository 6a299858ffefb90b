/** A preconditioner of the user's own. It knows no particular form, so that it can be given to each alike. */
import type { SymmetricMatrix } from "../../linalg/storage/sparse.js";
import { withWorkspace } from "../../linalg/storage/workspace.js";
import type { NewtonSystem } from "../../problems/newton-system.js";
import type { OwnCounts, StrategyOptions } from "../contract.js";
import type { CountedOperator, ExplicitForm, ImplicitEquations } from "../equations.js";

export interface Preconditioner<Options extends StrategyOptions = StrategyOptions> {
  /** The strategy's trait `preconditioner`. */
  readonly name: string;
  /** They join the options of CG. */
  readonly options?: Options;
  checkOptions?(options: Options): void;
  /** Timed, as the phase `factor`. */
  build(target: PreconditionerTarget, options: Options): BuiltPreconditioner;
}

/** What is to be preconditioned. Its unknowns are the free x, followed in the full form by the free slacks. */
export interface PreconditionerTarget {
  readonly system: NewtonSystem;
  readonly order: number;
  /** Forms the matrix, which CG itself never does. The flops of that are counted. */
  matrix(): SymmetricMatrix;
}

export interface BuiltPreconditioner {
  /** Writes M⁻¹r into z, for a positive definite M. What it allocates in the workspace is released after each call. */
  apply(r: Float64Array, z: Float64Array): void;
  /** The arithmetic of `build`, and of one `apply`. Without them the step has no count of flops. */
  readonly flops?: { readonly build: number; readonly apply: number };
  /** Further counts of the step, such as `nnzFactor`. */
  readonly counts?: OwnCounts;
}

/** A preconditioner as CG takes it. Flops that are not known are NaN. */
export interface Inverse {
  readonly inverse: CountedOperator;
  readonly flops: number;
  readonly counts?: OwnCounts;
}

export function inverseOf<Options extends StrategyOptions>(
  preconditioner: Preconditioner<Options>,
  options: Options,
  { form, system, equations }: { form: Partial<ExplicitForm>; system: NewtonSystem; equations: ImplicitEquations },
): Inverse {
  const { order } = equations.operator;
  let forming = 0;
  const matrix = (): SymmetricMatrix => {
    if (form.explicit === undefined) throw new Error("the form has no explicit(system), so it cannot give its matrix");
    const formed = form.explicit(system);
    // Both count the right-hand side and the recovery.
    forming += formed.flops - equations.flops;
    return formed.matrix;
  };
  const built = preconditioner.build({ system, order, matrix }, options);
  const { flops = { build: Number.NaN, apply: Number.NaN }, counts } = built;
  const apply = (r: Float64Array, z: Float64Array): void => withWorkspace(() => built.apply(r, z));
  return { inverse: { order, flops: flops.apply, apply }, flops: forming + flops.build, counts };
}

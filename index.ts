/** The public API. Whatever is exported here keeps working in later releases. */

// One function for each command.
export * from "./harness/api.js";
export { type Analysis, type AnalyzeOptions, analyze, Factor, solveFlops } from "./linalg/direct/ldl.js";
export { type CgOptions, type CgResult, conjugateGradient, type Operator } from "./linalg/iterative/cg.js";
export { multiply, multiplySymmetric, multiplyTransposed } from "./linalg/operations/products.js";
// The linear algebra that the built-in strategies are made of.
export { CapacityError } from "./linalg/storage/capacity-error.js";
export {
  fromDense,
  fromTriplets,
  type SparseMatrix,
  type SymmetricMatrix,
  toDense,
  transpose,
} from "./linalg/storage/sparse.js";
export { doubles, withWorkspace } from "./linalg/storage/workspace.js";
// Newton systems.
export { type Family, type FamilyParameters, findFamily } from "./problems/families/index.js";
export type { GeneratedSystem, UserFamily } from "./problems/families/user-family.js";
export { readSystem, writeSystem } from "./problems/formats/system-folder.js";
export { InputError } from "./problems/input-error.js";
export { loadProblem } from "./problems/load-problem.js";
export type { NewtonSystem } from "./problems/newton-system.js";
// Optimisation problems and the solver.
export { checkDerivatives } from "./problems/optimisation/check-derivatives.js";
export type { Problem } from "./problems/optimisation/problem.js";
export { type Random, seededRandom } from "./problems/random.js";
export { writeReport } from "./reports/write-report.js";
export type { SolveOptions, SolveResult } from "./solver/result.js";
export { solve } from "./solver/solve.js";

// Strategies.
export { computeStep } from "./strategies/compute-step.js";
export { configure } from "./strategies/configure.js";
export type { Counts, Step, StepContext, StepResult, Strategy, Traits } from "./strategies/contract.js";
// Forms say what is solved, and methods how. A strategy pairs the two.
export type {
  Equations,
  ExplicitForm,
  FormedEquations,
  ImplicitEquations,
  ImplicitForm,
} from "./strategies/equations.js";
export { augmentedForm } from "./strategies/forms/augmented.js";
export { formFull, fullForm, implicitFull } from "./strategies/forms/full.js";
export { formReduced, implicitReduced, reducedForm } from "./strategies/forms/reduced.js";
export { cholesky, choleskySlacksFirst } from "./strategies/methods/cholesky.js";
export { type DirectOptions, direct } from "./strategies/methods/direct.js";
export { type IterativeOptions, iterative } from "./strategies/methods/iterative.js";
export type { Preconditioner } from "./strategies/methods/preconditioner.js";
export { quasiDefiniteLdl } from "./strategies/methods/quasi-definite.js";
export { addGram, type CutSystem, cutSystem, gramFlops, submatrix } from "./strategies/plugin-parts.js";
export { findStrategy } from "./strategies/registry.js";

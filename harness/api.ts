/** The harness's part of the package's exports: one function for each command, and the types that they take and give. */
export { type BenchOptions, bench } from "./bench.js";
export { type Catalogue, catalogue } from "./catalogue.js";
export { type CheckStrategyOptions, checkStrategy, type StrategyCheck } from "./check-strategy.js";
export { type CompareOptions, type Comparison, compare } from "./compare.js";
export { type ExportOptions, exportSystems } from "./export-systems.js";
export { type ContractCheck, contractSuite } from "./grading/contract-suite.js";
export { type MergeOptions, merge } from "./merge.js";
export { type SlurmOptions, type SlurmSubmission, submitToSlurm } from "./slurm.js";
export { type GradedStep, type StepOptions, step } from "./step.js";
export { readRun, type StoredRun } from "./store/read-run.js";
export type { ResultRow, SolveRow, Status } from "./store/records.js";
export type { StoredTraits } from "./store/strategy-traits.js";
export { type Verification, type VerifyOptions, verify } from "./verify.js";

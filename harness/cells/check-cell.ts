export type { StepColumns as Outcome } from "./step-cell.js";

import type { SymmetricMatrix } from "../../linalg/storage/sparse.js";
import type { StepResult } from "../../strategies/contract.js";
import type { Sandbox } from "../isolation/sandbox.js";
import type { Settings } from "../plan/plan.js";
import type { Contender } from "../timing/contender.js";
import type { Instance } from "./instance.js";

/** Where a step is taken. */
export interface CellSite {
  readonly sandbox: Sandbox;
  readonly settings: Settings;
  readonly instance: Instance;
  readonly family: string;
}

/** What one untimed call of a strategy gave, not yet graded, and the means to time it. */
export interface Trial {
  readonly result: StepResult;
  readonly memoryBytes?: number;
  readonly reducedMatrix?: SymmetricMatrix;
  readonly contender: Contender;
}

import { withWorkspace } from "../linalg/storage/workspace.js";
import { checkSystem } from "../problems/check-data.js";
import { type NewtonSystem, residentSystem } from "../problems/newton-system.js";
import type { Step, StepContext, StepResult, Strategy } from "./contract.js";
import { traitsOf } from "./traits.js";

/** A context with the strategy's own options and no clock. */
export function contextFor(strategy: Strategy, overrides: Partial<StepContext> = {}): StepContext {
  return { options: strategy.options ?? {}, phase: (_name, work) => work(), ...overrides };
}

/** The step to call on `system`, and on no other. Call both inside one workspace, which holds the system. */
export function preparedStep(strategy: Strategy, system: NewtonSystem): Strategy["step"] {
  const reuses = (traitsOf(strategy).reuse ?? "none") !== "none";
  return (reuses && strategy.prepare?.(system, strategy.options ?? {})) || strategy.step.bind(strategy);
}

/** Runs one strategy on one system, in this process. The result holds ordinary arrays, and is not graded. */
export function computeStep(strategy: Strategy, system: NewtonSystem, overrides?: Partial<StepContext>): StepResult {
  checkSystem(system);
  return withWorkspace(() => {
    const resident = residentSystem(system);
    return copyOut(preparedStep(strategy, resident)(resident, contextFor(strategy, overrides)));
  });
}

/** A copy of `result` that outlives the workspace. */
export function copyOut(result: StepResult): StepResult {
  const copy = ({ px, py }: Step): Step => ({ px: new Float64Array(px), py: new Float64Array(py) });
  if (result.status !== "not-positive-definite") return { ...result, ...copy(result) };
  if (result.curvature === undefined) return result;
  return { ...result, curvature: { from: copy(result.curvature.from), direction: copy(result.curvature.direction) } };
}

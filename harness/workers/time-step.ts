import { withWorkspace } from "../../linalg/workspace.js";
import type { NewtonSystem } from "../../problems/newton-system.js";
import { contextFor } from "../../strategies/compute-step.js";
import type { Phase, Strategy } from "../../strategies/contract.js";
import { clock, type Round, sample, warmUp } from "../timing/sample.js";
import { ContractError } from "./checked-result.js";

/** Reading the clock around each phase is lost in a step longer than this, but would show in a shorter one. */
const CLOCKED_SECONDS = 0.002;
/** How long a shorter step is run for its phases, after its timing. */
const PHASE_SECONDS = 0.005;

/** One round of `strategy`, whose first call took `expected` seconds in another process. */
export function timeStep(strategy: Strategy, system: NewtonSystem, expected: number): Round {
  let clocked = false;
  let spent = new Map<Phase, number>();
  const phase = <T>(name: Phase, work: () => T): T => {
    if (!clocked) return work();
    const start = clock();
    const result = work();
    spent.set(name, (spent.get(name) ?? 0) + (clock() - start));
    return result;
  };
  const context = contextFor(strategy, { phase });
  const step = (): string => strategy.step(system, context)?.status;
  const call = (): void => {
    const status = withWorkspace(step);
    if (status !== "ok") throw new ContractError(`ended as ${status} on a repeat of the same call`);
  };
  let total = 0;
  const clockedCall = (): void => {
    const start = clock();
    clocked = true;
    call();
    clocked = false;
    total += clock() - start;
  };

  // The JIT sees both paths before it compiles either, so that a change of path does not undo its work.
  let calls = 0;
  const perCall = warmUp(() => (calls++ % 16 === 0 ? clockedCall() : call()), expected);
  [spent, total] = [new Map(), 0];
  const timing = sample(perCall >= CLOCKED_SECONDS ? clockedCall : call, perCall);
  while (total < PHASE_SECONDS) clockedCall();
  return { ...timing, shares: Object.fromEntries([...spent].map(([name, seconds]) => [name, seconds / total])) };
}

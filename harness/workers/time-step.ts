import { median } from "simple-statistics";
import { withWorkspace } from "../../linalg/workspace.js";
import type { NewtonSystem } from "../../problems/newton-system.js";
import { contextFor } from "../../strategies/compute-step.js";
import type { Phase, Strategy } from "../../strategies/contract.js";
import { clock, type Round, sample, warmUp } from "../timing/sample.js";
import { ContractError } from "./checked-result.js";

/** Reading the clock around each phase is lost in a step longer than this, but would show in a shorter one. */
const CLOCKED_SECONDS = 5e-4;
/** A shorter step is called for this much longer for its phases, after its timing. */
const PHASE_SECONDS = 0.004;

/** One round on a system, where the strategy's first call took `expected` seconds in another process. */
export type StepTimer = (system: NewtonSystem, expected: number) => Round;

/** Make one for the life of the process: with new closures for each system, the JIT would favour the first. */
export function createStepTimer(strategy: Strategy): StepTimer {
  let system: NewtonSystem;
  let spent: Map<Phase, number> | undefined;
  let clockings: { whole: number; parts: Map<Phase, number> }[] = [];
  let calls = 0;

  const phase = <T>(name: Phase, work: () => T): T => {
    if (spent === undefined) return work();
    const start = clock();
    const result = work();
    spent.set(name, clock() - start + (spent.get(name) ?? 0));
    return result;
  };
  const context = contextFor(strategy, { phase });
  const step = (): string => strategy.step(system, context)?.status;
  const call = (): void => {
    const status = withWorkspace(step);
    if (status !== "ok") throw new ContractError(`ended as ${status} on a repeat of the same call`);
  };
  const clockedCall = (): void => {
    spent = new Map();
    const start = clock();
    call();
    clockings.push({ whole: clock() - start, parts: spent });
    spent = undefined;
  };
  // The JIT sees both paths before it compiles either, so that a change of path does not undo its work.
  const warmingCall = (): void => (calls++ % 2 === 0 ? clockedCall() : call());

  return (next, expected) => {
    system = next;
    const perCall = warmUp(warmingCall, expected);
    clockings = [];
    const timing = sample(perCall >= CLOCKED_SECONDS ? clockedCall : call, perCall);
    const until = clock() + PHASE_SECONDS;
    while (perCall < CLOCKED_SECONDS && (clockings.length < 5 || clock() < until)) clockedCall();
    // Medians, so that a pause in one call does not move the shares.
    const shareOf = (name: Phase): number =>
      median(clockings.map(({ whole, parts }) => (parts.get(name) ?? 0) / whole));
    return {
      ...timing,
      shares: Object.fromEntries([...clockings[0].parts.keys()].map((name) => [name, shareOf(name)])),
    };
  };
}

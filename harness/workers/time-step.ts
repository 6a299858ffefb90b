import { median } from "simple-statistics";
import { withWorkspace } from "../../linalg/storage/workspace.js";
import type { NewtonSystem } from "../../problems/newton-system.js";
import { contextFor } from "../../strategies/compute-step.js";
import type { Phase, StepResult, Strategy } from "../../strategies/contract.js";
import { ContractError, checkedResult } from "../grading/checked-result.js";
import { clock } from "../timing/clock.js";
import type { Shares, Slice } from "../timing/contender.js";
import { takeTurn } from "../timing/sample.js";
import { Practice } from "../timing/warm-up.js";

/** Reading the clock around each phase is lost in a step longer than this, but would show in a shorter one. */
const CLOCKED_SECONDS = 5e-4;
/** A shorter step is called for this much longer for its phases, after its timing. */
const PHASE_SECONDS = 0.002;

export interface StepRound {
  readonly system: NewtonSystem;
  /** The strategy's step, prepared for `system`. */
  readonly step: Strategy["step"];
  readonly family: string;
  /** The time of the strategy's first call, in another process. */
  readonly seconds: number;
}

/** The rounds of one strategy, one at a time. */
export interface StepTimer {
  warmUp(round: StepRound): void;
  turn(): Slice[];
  /** `last` is the last timed step, provided that nothing has used the workspace since. */
  close(): { last: StepResult; shares: Shares };
}

/** Make one for the life of the process: with new closures for each system, the JIT would favour the first. */
export function createStepTimer(strategy: Strategy): StepTimer {
  const practice = new Practice();
  let system: NewtonSystem;
  let step: Strategy["step"];
  let perCall: number;
  let returned: StepResult;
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
  const stepOnce = (): StepResult => step(system, context);
  const call = (): void => {
    returned = withWorkspace(stepOnce);
    if (returned?.status !== "ok") throw new ContractError(`ended as ${returned?.status} on a repeat of the same call`);
  };
  const clockedCall = (): void => {
    spent = new Map();
    const start = clock();
    call();
    clockings.push({ whole: clock() - start, parts: spent });
    spent = undefined;
  };
  // The JIT sees both paths before it compiles either, so that a change of path does not undo its work.
  const warmingCall = (): void => {
    if (calls++ % 2 === 0) clockedCall();
    else call();
    clockings.length = 0;
  };

  return {
    warmUp(round) {
      ({ system, step } = round);
      practice.turnTo(round.family);
      perCall = practice.warmUp(warmingCall, round.seconds);
      clockings = [];
    },
    turn: () => takeTurn(perCall >= CLOCKED_SECONDS ? clockedCall : call, perCall),
    close() {
      const last = checkedResult(returned);
      const until = clock() + PHASE_SECONDS;
      while (perCall < CLOCKED_SECONDS && (clockings.length < 5 || clock() < until)) clockedCall();
      // Medians, so that a pause in one call does not move the shares.
      const shareOf = (name: Phase): number =>
        median(clockings.map(({ whole, parts }) => (parts.get(name) ?? 0) / whole));
      return { last, shares: Object.fromEntries([...clockings[0].parts.keys()].map((name) => [name, shareOf(name)])) };
    },
  };
}

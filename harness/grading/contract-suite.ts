/** What every strategy must do, as checks for any test runner. Steps are judged by the grader that judges runs. */
import assert from "node:assert/strict";
import { withWorkspace } from "../../linalg/storage/workspace.js";
import { type NewtonSystem, residentSystem } from "../../problems/newton-system.js";
import { contextFor, preparedStep } from "../../strategies/compute-step.js";
import { PHASES, type StepContext, type StepResult, type Strategy } from "../../strategies/contract.js";
import { traitsOf } from "../../strategies/traits.js";
import { fingerprintOf } from "../isolation/system-file.js";
import { checkedResult } from "./checked-result.js";
import { definiteSystems, indefiniteSystem } from "./contract-systems.js";
import { createGrader } from "./grade.js";

export interface ContractCheck {
  readonly name: string;
  /** Throws if the strategy fails the check. */
  readonly run: () => void;
  /** Why it is not asked of this strategy. `run` then does nothing. */
  readonly waived?: string;
}

const DETECTS = "says when S is not positive definite";

/**
 * The checks for one strategy. It is not tried on a system for which its `skip` gives a reason.
 *
 * @example for (const { name, run } of contractSuite(myStrategy)) test(name, run);
 */
export function contractSuite(strategy: Strategy, { accuracy = 1e-6 }: { accuracy?: number } = {}): ContractCheck[] {
  const accepts = (system: NewtonSystem): boolean =>
    !withWorkspace(() => strategy.skip?.(system, strategy.options ?? {}));
  const named = Object.entries(definiteSystems()).filter(([, system]) => accepts(system));
  const systems = named.map(([, system]) => system);
  const step = strategy.step.bind(strategy);

  const call = (using: Strategy["step"], system: NewtonSystem, overrides?: Partial<StepContext>): StepResult =>
    withWorkspace(() => {
      const input = residentSystem(system);
      const result = checkedResult(using(input, contextFor(strategy, overrides)));
      assert.equal(fingerprintOf(input), fingerprintOf(system), "the strategy changed its input");
      return result;
    });
  const expectStatus = (system: NewtonSystem, result: StepResult, wanted: string): void => {
    const { status, reason = result.reason } = withWorkspace(() => createGrader(system).grade(result, accuracy));
    assert.ok(status === wanted, `the status is ${status}${reason ? ` (${reason})` : ""}, and should be ${wanted}`);
  };

  // A count that is dear to make may be left to the observed call, which is not timed.
  const stepOf = ({ counts, ...rest }: StepResult): object => rest;

  const checks: Record<string, () => void> = {
    "accepts at least one of the suite's systems": () => assert.ok(systems.length > 0, "it skips them all"),
    "gives the same result again, whatever it solved in between": () => {
      const first = systems.map((system) => call(step, system));
      assert.deepEqual(
        systems.toReversed().map((system) => call(step, system)),
        first.toReversed(),
        "the results differ",
      );
    },
    "gives the same step when it is observed": () => {
      const observe = { reducedMatrix() {}, factored() {}, residual() {} };
      for (const system of systems)
        assert.deepEqual(stepOf(call(step, system, { observe })), stepOf(call(step, system)), "the steps differ");
    },
    "names known phases, and does not nest them": () => {
      let open = false;
      const phase: StepContext["phase"] = (name, work) => {
        assert.ok(PHASES.includes(name), `"${name}" is not one of ${PHASES.join(", ")}`);
        assert.ok(!open, `the phase "${name}" began inside another`);
        open = true;
        const result = work();
        open = false;
        return result;
      };
      for (const system of systems) call(step, system, { phase });
    },
    "gives counts that agree with each other": () => {
      for (const system of systems) {
        const {
          dimension = Number.POSITIVE_INFINITY,
          nnzMatrix = 0,
          nnzFactor,
          nnzFactorX = 0,
        } = call(step, system).counts ?? {};
        if (nnzFactor === undefined) continue;
        assert.ok(nnzFactor <= (dimension * (dimension + 1)) / 2, "nnzFactor exceeds a full triangle");
        assert.ok(nnzFactor >= Math.max(nnzMatrix, nnzFactorX), "nnzFactor is below nnzMatrix or nnzFactorX");
      }
    },
  };
  for (const [name, system] of named) {
    checks[`solves a system ${name}`] = () => expectStatus(system, call(step, system), "ok");
  }
  const indefinite = indefiniteSystem();
  if (accepts(indefinite)) {
    checks[DETECTS] = () => expectStatus(indefinite, call(step, indefinite), "not-positive-definite");
  }
  if ((traitsOf(strategy).reuse ?? "none") !== "none") {
    checks["gives the same step each time once it is prepared"] = () => {
      const second: Strategy["step"] = (system, context) => {
        const prepared = preparedStep(strategy, system);
        withWorkspace(() => prepared(system, context));
        return prepared(system, context);
      };
      for (const system of systems) {
        assert.deepEqual(stepOf(call(second, system)), stepOf(call(step, system)), "the steps differ");
      }
    };
  }
  if (strategy.sequence !== undefined) {
    checks["solves every system of a sequence"] = () => {
      const next = strategy.sequence?.() ?? step;
      for (const system of systems) expectStatus(system, call(next, system), "ok");
    };
  }
  return Object.entries(checks).map(([name, run]) =>
    name === DETECTS && traitsOf(strategy).detectsIndefinite === false
      ? { name, run() {}, waived: "it declares detectsIndefinite: false" }
      : { name, run },
  );
}

/** What `auto` is fitted and judged on: generated systems, and the times of several strategies on one system. */
import { createGrader } from "../../harness/grading/grade.js";
import { DEFAULTS } from "../../harness/plan/options.js";
import type { Time } from "../../harness/timing/estimate.js";
import { Timer } from "../../harness/timing/timer.js";
import { Practice } from "../../harness/timing/warm-up.js";
import { keepAllocated } from "../../harness/workers/keep-allocated.js";
import { withWorkspace } from "../../linalg/storage/workspace.js";
import { FAMILIES, findFamily } from "../../problems/families/index.js";
import { type NewtonSystem, residentSystem } from "../../problems/newton-system.js";
import { computeStep, contextFor } from "../../strategies/compute-step.js";
import type { Strategy } from "../../strategies/contract.js";
import { callContender } from "./timer.js";

export interface Named {
  readonly name: string;
  readonly system: NewtonSystem;
}

/** Every family, and then rows of several lengths and numbers, since that is where the better form changes. */
export function* generatedSystems(sizes: readonly number[], mus: readonly number[], seed: number): Generator<Named> {
  for (const n of sizes) {
    for (const family of FAMILIES) {
      for (const mu of mus) {
        yield { name: `${family.name}, n = ${n}, μ = ${mu}`, system: family.generate({ n, ratio: 2, mu, seed }) };
      }
    }
    for (const share of [0.03, 0.12, 0.4, 1.2]) {
      for (const rowLength of [...[4, 8, 20, 60].filter((length) => length < n), n]) {
        const point = { n, ratio: 2, mu: mus[0], seed, activeShare: share / 2, parameters: { rowLength } };
        const name = `rows of ${rowLength}, n = ${n}, m_a/n = ${share}`;
        yield { name, system: findFamily("random-sparse").generate(point) };
      }
    }
  }
}

/** The systems are many and the figures are means over them, so the rounds are few and short. */
const SCHEDULE = { rounds: 3, seconds: 0.024 };

const timer = new Timer();
const practice = new Practice();

/** The time of each strategy's step, or nothing where it is not accurate. They take turns in this process. */
export async function accurateTimes(
  system: NewtonSystem,
  strategies: readonly Strategy[],
): Promise<(Time | undefined)[]> {
  const grader = createGrader(system);
  const accurate = strategies.filter(
    (strategy) => grader.grade(computeStep(strategy, system), DEFAULTS.accuracy).status === "ok",
  );
  const { result: resident, release } = keepAllocated(() => residentSystem(system));
  const contenders = accurate.map((strategy) => {
    const context = contextFor(strategy);
    return callContender(strategy.id, () => withWorkspace(() => strategy.step(resident, context)), practice);
  });
  const outcomes = await timer.run(contenders, SCHEDULE);
  release();
  return strategies.map((strategy) => {
    const outcome = outcomes[accurate.indexOf(strategy)];
    if (outcome?.kind === "failed") throw new Error(`${strategy.id}: ${outcome.failure.reason}`);
    return outcome?.timing;
  });
}

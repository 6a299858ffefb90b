/** How the residual of each CG strategy falls. It leaps about too much to be thinned, so the least so far is kept. */
import type { NewtonSystem } from "../../problems/newton-system.js";
import { computeStep } from "../../strategies/compute-step.js";
import { STRATEGIES } from "../../strategies/registry.js";
import { entriesOf } from "./budget.js";
import type { History } from "./study.js";

/** Iterations times entries, for each strategy. */
const MOST_WORK = 2e8;
const MOST_ITERATIONS = 5000;
const FEWEST_ITERATIONS = 500;
/** Points are kept at iterations this factor apart, for a logarithmic axis. */
const SPACING = 1.08;

export function historiesOf(system: NewtonSystem): History[] {
  const maxIterations = Math.min(MOST_ITERATIONS, Math.floor(MOST_WORK / entriesOf(system)));
  if (maxIterations < FEWEST_ITERATIONS) return [];
  return STRATEGIES.filter(({ options }) => options && "maxIterations" in options).map((strategy) => {
    const norms: number[] = [];
    const { status } = computeStep(strategy, system, {
      options: { ...strategy.options, maxIterations },
      observe: { residual: (norm) => norms.push(Math.min(norm, norms.at(-1) ?? norm)) },
    });
    const points: History["points"] = [];
    for (let k = 0; k < norms.length - 1; k = Math.max(k + 1, Math.floor(k * SPACING))) points.push([k, norms[k]]);
    if (norms.length > 0) points.push([norms.length - 1, norms[norms.length - 1]]);
    return {
      strategy: strategy.id,
      converged: status === "ok",
      points: points.filter(([, norm]) => Number.isFinite(norm)),
    };
  });
}

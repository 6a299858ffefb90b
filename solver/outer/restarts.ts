/** New runs after one that may have been misled by its start or by its units. */
import type { Problem } from "../../problems/optimisation/problem.js";
import { ROUNDING, worstOf } from "../verdicts/optimality.js";
import { type Run, type RunSettings, run } from "./run.js";

/** One from a saddle point lowers the objective each time, so it may be needed often. */
const MAX_RESTARTS = { fromSaddles: 1000, fromStalls: 3 };
/** A feasible point lower by so many tolerances takes the word "optimal" from a saddle point, without earning it. */
const CLEARLY = 100;

export function runWithRestarts(problem: Problem, settings: RunSettings): Run {
  const { tolerance } = settings;
  const left = { ...MAX_RESTARTS };
  let best = run(problem, settings);
  let { doubtsUnits } = settings;
  while (best.restart !== undefined) {
    const { status, objective } = best.answer;
    if (left[status === "optimal" ? "fromSaddles" : "fromStalls"]-- === 0) break;
    doubtsUnits ||= status !== "optimal";
    const next = run({ ...problem, start: best.restart }, { ...settings, doubtsUnits });
    if (next.answer.status === "unbounded") return next;
    if (status === "optimal") {
      const gain = (problem.maximise ? -1 : 1) * (objective - next.answer.objective);
      const error = tolerance * (best.objectiveSize ?? 1);
      const isLower = next.answer.status === "optimal" ? gain >= 0 : gain > CLEARLY * error;
      if (!(isLower && next.answer.residuals.feasibility <= tolerance)) break;
      // It may have come back to where it was. A gain that a large constant hides is no sign of that.
      if (gain + ROUNDING * Math.abs(objective) <= error) return next;
    } else if (!mendsStall(next, best)) break;
    best = next;
  }
  return best;
}

function mendsStall({ answer: next }: Run, { answer: stalled, metFeasible }: Run): boolean {
  if (next.status === "infeasible") return !metFeasible;
  return next.status === "optimal" || worstOf(next.residuals) < worstOf(stalled.residuals) / 2;
}

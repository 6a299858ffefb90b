/** New runs from near the end of one that may have been misled by its start. */
import type { Problem } from "../../problems/optimisation/problem.js";
import type { Answer } from "../result.js";
import { worstOf } from "../verdicts/optimality.js";
import { type Run, type RunSettings, run } from "./run.js";

/** One from a saddle point lowers the objective each time, so it may be needed often. */
const MAX_RESTARTS = { fromSaddles: 1000, others: 3 };

export function runWithRestarts(problem: Problem, settings: RunSettings): Run {
  let best = run(problem, settings);
  const left = { ...MAX_RESTARTS };
  while (best.restart !== undefined && left[best.answer.status === "optimal" ? "fromSaddles" : "others"]-- > 0) {
    const next = run({ ...problem, start: best.restart }, settings);
    if (!improves(next.answer, best.answer, problem.maximise ? -1 : 1, settings.tolerance)) break;
    best = next;
  }
  return best;
}

function improves(next: Answer, best: Answer, sense: number, tolerance: number): boolean {
  if (next.status === "unbounded") return true;
  const feasible = next.residuals.feasibility <= tolerance;
  if (best.status === "infeasible") return feasible || next.maxViolation < best.maxViolation / 2;
  if (best.status !== "optimal")
    return next.status === "optimal" || worstOf(next.residuals) < worstOf(best.residuals) / 2;
  // A feasible point that is clearly lower takes the word "optimal" from a saddle point, even if it has not earned it.
  return (
    feasible && sense * (best.objective - next.objective) > 100 * tolerance * Math.max(1, Math.abs(best.objective))
  );
}

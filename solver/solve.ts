import type { Problem } from "../problems/optimisation/problem.js";
import { validateProblem } from "../problems/optimisation/validate.js";
import { chooseHessian, withoutHessians } from "./choose-hessian.js";
import { defaultStrategy } from "./default-strategy.js";
import { checkOptions } from "./options.js";
import { interruptedAfter } from "./outer/interruption.js";
import { runWithRestarts } from "./outer/restarts.js";
import { runScreened } from "./outer/screening.js";
import { Progress } from "./progress.js";
import type { SolveOptions, SolveResult } from "./result.js";

/**
 * Solves (1.1) by the note's augmented Lagrangian method, with any strategy for its Newton systems. It throws an
 * `InputError` for a malformed problem or option. Every other end is a `status`.
 */
export function solve(problem: Problem, options: SolveOptions = {}): SolveResult {
  validateProblem(problem);
  const { mode, screen, tolerance, maxIterations, timeLimit, interruptAfter } = checkOptions(options);
  const { strategy = defaultStrategy(problem), onSystem, onIteration } = options;
  const hessian = chooseHessian(problem, options.hessian);

  const progress = new Progress(maxIterations, timeLimit);
  const interruptible = interruptedAfter(interruptAfter);
  const settings = { strategy, mode, hessian, tolerance, progress, interruptible, onSystem, onIteration };
  const posed = hessian === "exact" ? problem : withoutHessians(problem);
  const answer = (screen ? runScreened(posed, settings) : undefined) ?? runWithRestarts(posed, settings).answer;
  const { variableNames, constraintNames } = problem;
  return {
    problem: problem.name,
    strategy: strategy.id,
    mode,
    hessian,
    ...answer,
    ...(variableNames && { variableNames }),
    ...(constraintNames && { constraintNames }),
    counts: progress.counts,
    seconds: { total: progress.seconds, strategy: progress.strategySeconds },
  };
}

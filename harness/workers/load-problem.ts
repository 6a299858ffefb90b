/** Turns the description of a problem, which can cross between processes, into the problem. */
import { loadProblem } from "../../problems/load-problem.js";
import type { Problem } from "../../problems/optimisation/problem.js";
import type { SolveOptions } from "../../solver/result.js";
import type { ProblemSource } from "../plan/units.js";

export interface PosedProblem {
  readonly problem: Problem;
  /** What every solve of it is given. */
  readonly options: SolveOptions;
}

export async function poseProblem(source: ProblemSource, warn?: (message: string) => void): Promise<PosedProblem> {
  const { problem, size, parameters, seed, hessian, dual } = source;
  return { problem: await loadProblem(problem, { size, parameters, seed, dual, warn }), options: { hessian } };
}

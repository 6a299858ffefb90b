/** The process in which a problem is solved, to check or to time the whole solve. */
import type { Problem } from "../../problems/optimisation/problem.js";
import type { SolveOptions, SolveResult, SolverMode } from "../../solver/result.js";
import { solve } from "../../solver/solve.js";
import type { Strategy } from "../../strategies/contract.js";
import { ContractError } from "../grading/checked-result.js";
import { serve } from "../isolation/serve.js";
import type { ProblemSource } from "../plan/units.js";
import { clock } from "../timing/clock.js";
import type { Shares, Slice } from "../timing/contender.js";
import { takeTurn } from "../timing/sample.js";
import { Practice } from "../timing/warm-up.js";
import { poseProblem } from "./load-problem.js";
import { loadStrategy, type StrategySource } from "./load-strategy.js";

/** A strategy declined a system of the solve. The cell is `skipped`. */
class Refusal extends Error {
  override readonly name = "Refusal";
}

let problem: Problem;
let options: SolveOptions;
let strategy: Strategy;
let perSolve: number;
const practice = new Practice(true);
/** The seconds of the solves since the warm-up. */
const spent = { strategy: 0, total: 0 };

function solveAgain(): void {
  const { status, seconds } = solve(problem, { ...options, strategy });
  if (status !== "optimal") throw new ContractError(`ended as ${status} on a repeat of the same solve`);
  spent.strategy += seconds.strategy;
  spent.total += seconds.total;
}

const handlers = {
  async open(input: { unit: ProblemSource; mode: SolverMode; source: StrategySource }): Promise<void> {
    const posed = await poseProblem(input.unit);
    problem = posed.problem;
    strategy = await loadStrategy(input.source);
    options = { ...posed.options, mode: input.mode };
  },

  solve(): Pick<SolveResult, "status" | "reason" | "objective" | "counts"> & { seconds: number } {
    const skip: Strategy["skip"] = (system, options) => {
      const refusal = strategy.skip?.(system, options);
      if (refusal) throw new Refusal(refusal);
      return undefined;
    };
    const start = clock();
    const { status, reason, objective, counts } = solve(problem, { ...options, strategy: { ...strategy, skip } });
    return { status, reason, objective, counts, seconds: clock() - start };
  },

  warmUp(expected: number): void {
    perSolve = practice.warmUp(solveAgain, expected);
    Object.assign(spent, { strategy: 0, total: 0 });
  },

  turn: (): Slice[] => takeTurn(solveAgain, perSolve),

  shares: (): Shares => ({ strategy: spent.strategy / spent.total }),
};

export type SolveWorkerApi = typeof handlers;
serve(handlers);

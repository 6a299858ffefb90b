/** The process in which a problem is solved: to record its Newton systems, or to check or time a whole solve. */
import { sizesOf } from "../../problems/newton-system.js";
import type { Problem } from "../../problems/optimisation/problem.js";
import { defaultStrategy } from "../../solver/default-strategy.js";
import type { SolveOptions, SolveResult, SolverMode } from "../../solver/result.js";
import { solve } from "../../solver/solve.js";
import type { Strategy } from "../../strategies/contract.js";
import { ContractError } from "../grading/checked-result.js";
import { serve } from "../isolation/serve.js";
import type { ProblemSource } from "../plan/units.js";
import type { SolveTrace } from "../store/records.js";
import { clock } from "../timing/clock.js";
import type { Shares } from "../timing/interval.js";
import { type Slice, takeTurn } from "../timing/sample.js";
import { Practice } from "../timing/warm-up.js";
import { poseProblem } from "./load-problem.js";
import { loadStrategy, type StrategySource } from "./load-strategy.js";
import { type SavedSystem, saveSystem } from "./save-system.js";
import { watchSolve } from "./watch-solve.js";

/** A recording ends here at the latest. A count, unlike a time limit, ends it at the same place on every machine. */
const MAX_RECORDED = 2000;
const TRACE_POINTS = 200;

export interface Recording {
  readonly points: SolveTrace["points"];
  /** `index` counts the systems of the solve from 1. */
  readonly systems: (SavedSystem & { readonly index: number })[];
}

/** A strategy declined a system of the solve. The cell is `skipped`. */
class Refusal extends Error {
  override readonly name = "Refusal";
}

let problem: Problem;
let options: SolveOptions;
let strategy: Strategy;
let perSolve: number;
/** The seconds of the solves since the warm-up. */
const spent = { strategy: 0, total: 0 };

function solveAgain(): void {
  const { status, seconds } = solve(problem, { ...options, strategy });
  if (status !== "optimal") throw new ContractError(`ended as ${status} on a repeat of the same solve`);
  spent.strategy += seconds.strategy;
  spent.total += seconds.total;
}

/** `count` of the items, evenly spaced, the last and then the first among them. */
function spread<Item>(items: readonly Item[], count: number): Item[] {
  if (items.length <= count) return [...items];
  const position = (k: number): number => (count === 1 ? 1 : k / (count - 1));
  return Array.from({ length: count }, (_, k) => items[Math.round(position(k) * (items.length - 1))]);
}

/** The middle items of `count` equal stretches. */
function middles<Item>(items: readonly Item[], count: number): Item[] {
  if (items.length <= count) return [...items];
  return Array.from({ length: count }, (_, k) => items[Math.floor(((k + 0.5) * items.length) / count)]);
}

const handlers = {
  /** Without a `source`, the solver's own choice of strategy. */
  async open(input: { unit: ProblemSource; mode: SolverMode; source?: StrategySource }): Promise<void> {
    const posed = await poseProblem(input.unit);
    problem = posed.problem;
    strategy = input.source === undefined ? defaultStrategy(problem) : await loadStrategy(input.source);
    options = { ...posed.options, mode: input.mode };
  },

  /** Solves twice: to list the systems, then to save a sample of those that gave a step. */
  record({ replays, midway, prefix }: { replays: number; midway?: boolean; prefix: string }): Recording {
    const points: SolveTrace["points"] = [];
    const stepping: number[] = [];
    watchSolve(problem, { ...options, strategy }, MAX_RECORDED, (system, index, stepped) => {
      const { nFree, mFree, mActive } = sizesOf(system);
      points.push({ system: index, n_free: nFree, m_free: mFree, m_active: mActive, mu: system.mu });
      if (stepped) stepping.push(index);
    });
    const chosen = (midway ? middles : spread)(stepping, replays);
    const systems: Recording["systems"] = [];
    watchSolve(problem, { ...options, strategy }, chosen.at(-1) ?? 0, (system, index) => {
      if (chosen.includes(index)) systems.push({ ...saveSystem(`${prefix}-${index}`, system), index });
    });
    return { points: spread(points, TRACE_POINTS), systems };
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
    perSolve = new Practice(true).warmUp(solveAgain, expected);
    Object.assign(spent, { strategy: 0, total: 0 });
  },

  turn: (limit: number): Promise<Slice[]> => takeTurn(solveAgain, perSolve, limit),

  shares: (): Shares => ({ strategy: spent.strategy / spent.total }),
};

export type SolveWorkerApi = typeof handlers;
serve(handlers);

/** The process in which a problem is solved by the solver's own choice of strategy, to record its Newton systems. */
import { sizesOf } from "../../problems/newton-system.js";
import type { Problem } from "../../problems/optimisation/problem.js";
import type { SolveOptions, SolverMode } from "../../solver/result.js";
import { serve } from "../isolation/serve.js";
import type { ProximalRule } from "../plan/plan.js";
import type { ProblemSource } from "../plan/units.js";
import type { SolveTrace } from "../store/records.js";
import { poseProblem } from "./load-problem.js";
import { withProximalTerm } from "./proximal.js";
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

interface Sampling {
  readonly replays: number;
  readonly midway?: boolean;
  readonly raw?: boolean;
  readonly proximal?: ProximalRule;
  /** Of the scratch files. */
  readonly prefix: string;
}

let problem: Problem;
let options: SolveOptions;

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
  async open({ unit, mode }: { unit: ProblemSource; mode: SolverMode }): Promise<void> {
    const posed = await poseProblem(unit);
    [problem, options] = [posed.problem, { ...posed.options, mode }];
  },

  /** Solves twice: to list the systems, then to save a sample of those that gave a step, or of all if `raw`. */
  record({ replays, midway, raw, proximal, prefix }: Sampling): Recording {
    const points: SolveTrace["points"] = [];
    const eligible: number[] = [];
    watchSolve(problem, options, MAX_RECORDED, (system, index, stepped) => {
      const { nFree, mFree, mActive } = sizesOf(system);
      points.push({ system: index, n_free: nFree, m_free: mFree, m_active: mActive, mu: system.mu });
      if (stepped || raw) eligible.push(index);
    });
    const chosen = (midway ? middles : spread)(eligible, replays);
    const systems: Recording["systems"] = [];
    watchSolve(problem, options, chosen.at(-1) ?? 0, (met, index) => {
      if (!chosen.includes(index)) return;
      const { system, shift } = proximal && !raw ? withProximalTerm(met, proximal) : { system: met };
      const saved = saveSystem(`${prefix}-${index}`, system);
      systems.push({ ...saved, columns: { ...saved.columns, proximal_shift: shift }, index });
    });
    return { points: spread(points, TRACE_POINTS), systems };
  },
};

export type RecordWorkerApi = typeof handlers;
serve(handlers);

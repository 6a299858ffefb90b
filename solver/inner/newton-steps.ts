import { withWorkspace } from "../../linalg/storage/workspace.js";
import { InputError } from "../../problems/input-error.js";
import type { NewtonSystem } from "../../problems/newton-system.js";
import { contextFor } from "../../strategies/compute-step.js";
import type { Step, StepResult, Strategy } from "../../strategies/contract.js";
import { largestShiftNeeded, shifted } from "../problem/shift.js";
import { isFiniteVector } from "../problem/vectors.js";
import { type Progress, Stop } from "../progress.js";
import type { Model } from "./model.js";

/** The least shift, times μ: about the rounding error of AᵀA/μ, whose rows are scaled to about 1. */
const LEAST_SHIFT = 1e-16;
const SHIFT_GROWTH = 8;
/** A shift that was enough for the last system is likely to be nearly so, and any excess shortens the step. */
const NEAR_MISS = { growth: 4, attempts: 2, leastShift: 1e-12 };
const MAX_SHIFTS = 60;
/** If so many growths do not mend S, B is to blame, and the shift jumps to a share of what would surely do. */
const ROUNDING_SHIFTS = 2;
const FIRST_SHARE = 1e-4;

/**
 * Puts the model's Newton systems to a strategy. B is shifted by a multiple of I, which grows until the strategy finds
 * S positive definite. It shrinks only between trust-region iterations, so that a factor can be reused.
 */
export class NewtonSteps {
  private readonly step: Strategy["step"];
  private shift = 0;

  constructor(
    private readonly strategy: Strategy,
    private readonly progress: Progress,
    private readonly onSystem?: (system: NewtonSystem) => void,
  ) {
    this.step = strategy.sequence?.() ?? strategy.step.bind(strategy);
  }

  /** Tries a smaller shift from now on. */
  relax(): void {
    this.shift /= SHIFT_GROWTH;
  }

  /** Takes a larger one. After a step that rounding spoilt, it grows by more than `relax` takes back. */
  stiffen(mu: number, growth = SHIFT_GROWTH * SHIFT_GROWTH): void {
    this.shift = growth * Math.max(this.shift, LEAST_SHIFT / mu);
  }

  /**
   * Gives `follow` the Newton step on the free variables, or CG's last iterate and then its direction of negative
   * curvature. They are valid during the call.
   */
  take<T>(model: Model, forcing: number, follow: (steps: readonly Step[]) => T): T {
    for (let attempt = 0; attempt < MAX_SHIFTS; attempt++) {
      const followed = withWorkspace(() => {
        const steps = usableSteps(this.ask(this.systemOf(model), forcing));
        return steps && { result: follow(steps) };
      });
      if (followed !== undefined) return followed.result;
      const isNear = attempt < NEAR_MISS.attempts && this.shift * model.mu > NEAR_MISS.leastShift;
      this.stiffen(model.mu, isNear ? NEAR_MISS.growth : SHIFT_GROWTH);
      if (attempt >= ROUNDING_SHIFTS) this.shift = Math.max(this.shift, FIRST_SHARE * largestShiftNeeded(model.B));
    }
    throw new Stop("stalled", `${this.strategy.id} gave no step, however far B was shifted`);
  }

  private systemOf({ A, B, g, mu, x, slacks }: Model): NewtonSystem {
    const shift = Math.max(this.shift, LEAST_SHIFT / mu);
    return {
      A,
      B: shifted(B, shift),
      g,
      mu,
      multipliers: slacks.multipliers,
      activeX: x.active,
      activeY: slacks.active,
    };
  }

  private ask(system: NewtonSystem, forcing: number): StepResult {
    const { strategy, progress, onSystem } = this;
    const { counts } = progress;
    progress.checkTime();
    const context = contextFor(strategy, { forcing });
    const refusal = strategy.skip?.(system, context.options);
    if (refusal !== undefined) {
      throw new InputError(`${strategy.id} cannot take this problem: ${refusal} (Newton system ${counts.systems + 1})`);
    }
    if (onSystem) progress.untimed(() => onSystem(system));
    const before = performance.now();
    const result = this.step(system, context);
    progress.strategySeconds += (performance.now() - before) / 1000;
    counts.systems++;
    counts.cgIterations += result.counts?.cgIterations ?? 0;
    if (result.status === "not-positive-definite") counts.indefiniteSystems++;
    else if (result.px.length !== system.A.columns || result.py.length !== system.A.rows) {
      throw new InputError(`${strategy.id} gave a step of the wrong length`);
    }
    return result;
  }
}

function usableSteps(result: StepResult): Step[] | undefined {
  const { curvature } = result.status === "not-positive-definite" ? result : {};
  const steps =
    result.status === "not-positive-definite" ? curvature && [curvature.from, curvature.direction] : [result];
  return steps?.every(({ px }) => isFiniteVector(px)) ? steps : undefined;
}

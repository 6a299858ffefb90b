import { sumOfSquares } from "../../linalg/search/scans.js";
import { doubles, withWorkspace } from "../../linalg/storage/workspace.js";
import type { Point } from "../problem/point.js";
import type { ScaledProblem } from "../problem/scaled-problem.js";
import { dot, largest } from "../problem/vectors.js";
import type { Progress } from "../progress.js";
import type { SolverMode } from "../result.js";
import { isDescentRay } from "../verdicts/certificates.js";
import { gradientNoise, lagrangianGradient, ROUNDING } from "../verdicts/optimality.js";
import { poseCorrection } from "./correction.js";
import { EliminatedSlacks } from "./eliminated-slacks.js";
import { ExplicitSlacks } from "./explicit-slacks.js";
import { type MinimiseModel, minimiseEliminated, minimiseWithSlacks } from "./minimise-model.js";
import { Model } from "./model.js";
import type { NewtonSteps } from "./newton-steps.js";

/** One minimisation of Φ (1.3), to a projected gradient of ω. */
export interface Subproblem {
  readonly lambda: Float64Array;
  readonly mu: number;
  readonly omega: number;
  /** Asked now and then whether to give it up. */
  readonly isFutile?: () => boolean;
  /** Sees each point that is accepted. */
  readonly onPoint?: (point: Point) => void;
}

/**
 * `undefined`: no trial point could be evaluated. `diverged`: x or f ran off to infinity. For an LP or a QP, `ray`:
 * a step was a ray of descent, and `far`, said once: x has grown as if there were one.
 */
export type InnerOutcome = "converged" | "stalled" | "undefined" | "diverged" | "ray" | "far";

interface Iterated {
  readonly outcome?: InnerOutcome;
  readonly stationarity: number;
  /** Whether Φ fell, or was to fall, by more than its rounding error. */
  readonly fell?: boolean;
}

const INFINITE = 1e20;
const FAR = 1e6;
/** The model of an LP or a QP is exact, so its region serves only to keep a step finite. */
const EXACT_REGION = { first: 1e4, growth: 100 };
const NONLINEAR_REGION = { first: 1, growth: 2 };
/** The radius has vanished once it is below the rounding error of x, or of this if x is smaller. */
const LEAST_SIZE = 1e-4;
/** Of the actual to the predicted decrease. */
const RATIO = { accepted: 0.01, tolerable: 0.1, fair: 0.25, good: 0.75 };
/** A step may raise Φ if it stays well below the highest of so many earlier values, which lets it cut a corner. */
const MEMORY = 4;
/**
 * How hard a model is minimised. Where B is indefinite, the shift makes the steps on one model little better than
 * steepest descent, and a hundred of them lead to a far corner of the region at which the model no longer holds.
 */
const EFFORT = {
  exact: { mostSteps: 100, leastShare: 0 },
  nonlinear: { mostSteps: 100, leastShare: 0.1 },
  correction: { mostSteps: 2, leastShare: 0 },
};
const MOST_CORRECTIONS = 4;
/** After so many iterations on one subproblem, the outer loop is asked whether to go on. */
const PATIENCE = 100;
/** So many iterations in a row with no measurable fall in Φ or in its gradient are a stall. */
const MAX_IDLE = 10;

/** The inner loop: minimises the augmented Lagrangian within the simple bounds (1.4). */
export class TrustRegion {
  point: Point;
  /** The multipliers that go with `point`: λ̂ at the end of the last model. */
  readonly estimate: Float64Array;
  readonly model: Model;
  private trial: Point;
  private radius = 1;
  private far = Infinity;
  /** The objective below which it has run off. */
  private bottom = -INFINITE;
  /** Φ at the last few points before this one, in this subproblem. */
  private earlier: number[] = [];
  private readonly exact: boolean;
  private readonly region: typeof EXACT_REGION;
  private readonly minimiseModel: MinimiseModel;
  /** λ̄ at the trial point, if the model is not exact. */
  private readonly trialMultipliers: Float64Array;

  constructor(
    private readonly problem: ScaledProblem,
    mode: SolverMode,
    private readonly newton: NewtonSteps,
    private readonly progress: Progress,
  ) {
    this.exact = problem.kind === "lp-or-qp";
    this.region = this.exact ? EXACT_REGION : NONLINEAR_REGION;
    [this.point, this.trial] = [problem.newPoint(), problem.newPoint()];
    this.estimate = doubles(problem.m);
    this.trialMultipliers = doubles(this.exact ? 0 : problem.m);
    const slacks = new (mode === "slacks" ? ExplicitSlacks : EliminatedSlacks)(problem.c, problem.products);
    this.model = new Model(problem, slacks, this.point);
    this.minimiseModel = mode === "slacks" ? minimiseWithSlacks : minimiseEliminated;
  }

  /** Jumps to x. Returns false, and stays, if the problem is not defined there. */
  moveTo(x: Float64Array, multipliers: Float64Array): boolean {
    const { problem, trial } = this;
    trial.x.set(x);
    this.progress.counts.evaluations++;
    if (!(problem.evaluate(trial) && problem.differentiate(trial, multipliers))) return false;
    [this.point, this.trial] = [trial, this.point];
    this.estimate.set(multipliers);
    this.model.slacks.start(trial.c);
    this.radius = this.region.first;
    this.bottom = 2 * Math.min(0, trial.f) - INFINITE;
    if (this.exact) this.far = FAR * Math.max(1, largest(x));
    return true;
  }

  minimise(subproblem: Subproblem): InnerOutcome {
    this.earlier = [];
    let best = Infinity;
    for (let idle = 0, count = 1; idle < MAX_IDLE; count++) {
      const { outcome, stationarity, fell } = withWorkspace(() => this.iterate(subproblem));
      if (outcome !== undefined) return outcome;
      if (count % PATIENCE === 0 && subproblem.isFutile?.()) return "stalled";
      idle = fell || stationarity < best / 2 ? 0 : idle + 1;
      best = fell ? stationarity : Math.min(best, stationarity);
    }
    return "stalled";
  }

  private iterate(subproblem: Subproblem): Iterated {
    const { problem, model, point, trial, estimate, exact } = this;
    const { lambda, mu, omega } = subproblem;
    model.reset(point, lambda, mu, this.radius);
    const noise = gradientNoise(point, estimate);
    const stationarity = model.stationarity(noise);
    if (stationarity <= omega) {
      model.slacks.accept(estimate);
      return { outcome: "converged", stationarity };
    }

    this.progress.beginIteration();
    const before = exact ? 0 : merit(point, model.slacks.multipliers, mu);
    this.newton.relax();
    const target = { tolerance: omega, noise };
    this.minimiseModel(model, this.newton, { ...target, ...(exact ? EFFORT.exact : EFFORT.nonlinear) });
    const rounding = this.roundingOfMerit(before, noise);
    const predicted = exact ? model.decrease : this.predictedFrom(before, rounding);
    const fell = predicted > rounding;
    const length = Math.max(largest(model.x.step), model.slacks.stepNorm());
    // The first steps on a subproblem gain so much that the values before them would excuse anything.
    const highest = this.earlier.length < MEMORY ? before : Math.max(before, ...this.earlier);
    const judge = (): number =>
      this.tryStep(subproblem, (after) => {
        const own = (before - after + rounding) / (predicted + rounding);
        const isTolerable = highest > before && highest - after >= RATIO.tolerable * (highest - before + predicted);
        return isTolerable ? Math.max(own, RATIO.fair) : own;
      });
    const steepBounds = problem.steep.count;
    const metSteepBound = (): boolean => problem.steep.count > steepBounds;
    let ratio = judge();
    const corrections = problem.kind === "nonlinear-constraints" ? MOST_CORRECTIONS : 0;
    for (let k = 0, last = -Infinity; k < corrections && ratio < RATIO.fair && ratio > last; k++) {
      poseCorrection(model, point, trial, lambda, this.radius);
      this.minimiseModel(model, this.newton, { ...target, ...EFFORT.correction });
      [last, ratio] = [ratio, judge()];
    }
    if (ratio >= RATIO.accepted && !metSteepBound() && !problem.differentiate(trial, model.slacks.multipliers)) {
      ratio = Number.NaN;
    }
    // The next box stops short of that bound, so the radius need not shrink.
    if (metSteepBound()) return { stationarity, fell: true };

    if (!(ratio >= RATIO.accepted)) {
      const failed = Number.isNaN(ratio);
      this.radius = Math.min(length, this.radius) / 4;
      const vanished = !(this.radius > Number.EPSILON * Math.max(LEAST_SIZE, largest(point.x)));
      if (vanished) return { outcome: failed ? "undefined" : "stalled", stationarity };
      return { stationarity, fell: fell || failed };
    }
    if (ratio < RATIO.fair) this.radius = length / 2;
    else if (ratio > RATIO.good) this.radius = Math.max(this.radius, this.region.growth * length);
    [this.point, this.trial] = [trial, point];
    model.slacks.accept(estimate);
    this.earlier = [before, ...this.earlier].slice(0, MEMORY);
    subproblem.onPoint?.(trial);

    const after = this.stationarity();
    return {
      outcome: this.escape(point, length) ?? (after <= omega ? "converged" : undefined),
      stationarity: after,
      fell,
    };
  }

  /** Evaluates the end of the model's step. Returns the actual over the predicted decrease, or NaN. */
  private tryStep({ lambda, mu }: Subproblem, ratioFor: (merit: number) => number): number {
    const { problem, model, point, trial, trialMultipliers } = this;
    model.x.destination(point.x, trial.x);
    this.progress.counts.evaluations++;
    if (!problem.evaluate(trial)) return Number.NaN;
    if (this.exact) return 1;
    model.slacks.trialMultipliers(trial.c, lambda, trialMultipliers);
    return ratioFor(merit(trial, trialMultipliers, mu));
  }

  /** The sum of the searches' gains is the more precise, unless one went so far that its rounding error took over. */
  private predictedFrom(before: number, rounding: number): number {
    const { model, point } = this;
    const f = point.f + (dot(point.g, model.x.step) + dot(model.g, model.x.step)) / 2;
    const direct = Math.max(0, before - merit({ f }, model.slacks.multipliers, model.mu));
    return model.decrease > 2 * (direct + rounding) ? direct : model.decrease;
  }

  /** The rounding error of Φ. Near convergence both decreases are below it, and their plain ratio means nothing. */
  private roundingOfMerit(merit: number, noise: Float64Array): number {
    const { x, f } = this.point;
    const ofValues = this.exact ? 0 : ROUNDING * Math.max(1, Math.abs(f), merit - f);
    return ofValues + dot(noise, x.map(Math.abs)) + Number.MIN_VALUE;
  }

  /** The projected gradient with λ̂ for λ̄, which would carry the rounding error of c divided by μ. */
  private stationarity(): number {
    const { residual } = lagrangianGradient(this.problem, this.point, this.estimate);
    const noise = gradientNoise(this.point, this.estimate);
    const ofSlacks = this.model.slacks.stationarity();
    return residual.reduce((most, value, j) => Math.max(most, Math.abs(value) - noise[j]), ofSlacks);
  }

  /** Whether the step just taken from `origin` shows Φ to be unbounded below, or suggests it. */
  private escape(origin: Point, length: number): InnerOutcome | undefined {
    const { problem, point, model } = this;
    if (this.exact && length >= EXACT_REGION.first && isDescentRay(problem, origin, model.x.step)) return "ray";
    if (largest(point.x) > this.far) {
      this.far = Infinity;
      return "far";
    }
    return point.f < this.bottom || largest(point.x) > INFINITE ? "diverged" : undefined;
  }
}

/** Φ of (1.3) from λ̄ of (1.5), but for the constant μ‖λ‖²/2. */
function merit({ f }: Pick<Point, "f">, multipliers: Float64Array, mu: number): number {
  return f + (mu * sumOfSquares(multipliers)) / 2;
}

/** The outer loop: multiplier updates (1.5) and penalty updates. */

import { addScaled, setScaled } from "../../linalg/operations/vectors.js";
import { largestDifference } from "../../linalg/search/scans.js";
import { doubles, withWorkspace } from "../../linalg/storage/workspace.js";
import type { Subproblem, TrustRegion } from "../inner/trust-region.js";
import type { Point } from "../problem/point.js";
import type { ScaledProblem } from "../problem/scaled-problem.js";
import { type Progress, Stop } from "../progress.js";
import type { Residuals } from "../result.js";
import { fellAlongRay, provesInfeasible } from "../verdicts/certificates.js";
import { residualsAt, violationAt, worstOf } from "../verdicts/optimality.js";
import type { Refuge } from "./refuge.js";
import { Schedule } from "./schedule.js";

/** So many outer iterations that do not halve the residuals, when μ stays or a smaller one cannot help, are a stall. */
const MAX_IDLE = 20;
/** A violation of nonlinear constraints that so many reductions of μ have not halved will not fall from here. */
const MAX_FRUITLESS = 3;
/** A slow subproblem is cut short only at a violation above this, since a smaller μ makes the next one slower. */
const FAR_FROM_FEASIBLE = 0.01;

export interface OuterSettings {
  readonly tolerance: number;
  /** Whether any feasible point will do. */
  readonly feasibilityOnly: boolean;
  /** Whether a slow subproblem ends the run. */
  readonly isImpatient: boolean;
  readonly refuge: Refuge;
  readonly report: (residuals: Residuals, mu: number) => void;
  /** Searches an LP or a QP for a ray of descent. */
  readonly hasRay: () => boolean;
}

/** Returns at a point that is optimal or from which a ray of descent leads. Any other end is a `Stop`. */
export function minimiseSequence(
  problem: ScaledProblem,
  inner: TrustRegion,
  progress: Progress,
  { tolerance, feasibilityOnly, isImpatient, refuge, report, hasRay }: OuterSettings,
): "optimal" | "ray" {
  const lambda = setScaled(doubles(problem.m), 1, inner.estimate);
  const previous = setScaled(doubles(problem.m), 1, inner.estimate);
  const schedule = new Schedule(tolerance);
  const start = inner.point.x.slice();
  const isCurved = problem.kind === "nonlinear-constraints";
  // The objective may be what holds x at a violation of curved constraints, so only a run without one can judge them.
  const mayJudge = !isCurved || feasibilityOnly;
  const violationNow = (): number => schedule.mu * largestDifference(inner.estimate, lambda);
  const watch: Pick<Subproblem, "onPoint" | "isFutile"> = {
    onPoint: isCurved ? (point) => refuge.consider(point) : undefined,
    isFutile() {
      if (isImpatient) throw new Stop("stalled", "the steps are short in these units");
      return isCurved && violationNow() > Math.max(schedule.eta, FAR_FROM_FEASIBLE);
    },
  };
  let [lastViolation, best, idle] = [Infinity, Infinity, 0];
  let halved = { violation: Infinity, reductions: 0 };
  refuge.consider(inner.point);

  while (idle < MAX_IDLE) {
    const { mu, omega, reductions } = schedule;
    const from = inner.point.x.slice();
    let outcome = inner.minimise({ lambda, mu, omega, ...watch });
    if (outcome === "far") outcome = hasRay() ? "ray" : inner.minimise({ lambda, mu, omega, ...watch });
    const { point, estimate } = inner;
    const residuals = residualsAt(problem, point, estimate);
    const [worst, violation] = [worstOf(residuals), violationNow()];
    const isFeasible = residuals.feasibility <= tolerance;
    progress.counts.outerIterations++;
    report(residuals, mu);
    if (outcome === "ray" || (outcome === "diverged" && isRayOrStop(problem, point, tolerance))) return "ray";
    if (isFeasible) refuge.consider(point);
    if (feasibilityOnly && refuge.x !== undefined && (isFeasible || inner.moveTo(refuge.x, lambda))) return "optimal";
    if (outcome !== "diverged" && worst <= tolerance) return "optimal";
    if (outcome !== "diverged" && isFeasible && needsNoMultipliers(problem, point, tolerance)) {
      estimate.fill(0);
      return "optimal";
    }
    if (outcome === "diverged" && schedule.exhausted) {
      throw new Stop("stalled", "the augmented Lagrangian is unbounded below at every μ");
    }
    if (outcome === "undefined" && (isFeasible || schedule.exhausted)) {
      throw new Stop("evaluation-error", `at every trial point near x, ${problem.failure}`);
    }

    if (isFeasible || violation < halved.violation / 2) {
      halved = { violation: isFeasible ? Infinity : violation, reductions };
    }
    const ranOff = outcome === "diverged" || outcome === "undefined";
    const isHeld = !mayJudge && !schedule.exhausted && reductions - halved.reductions >= MAX_FRUITLESS;
    const safe = ranOff ? (refuge.find([from, start]) ?? from) : isHeld && refuge.find([point.x.slice(), start]);
    if (safe) {
      inner.moveTo(safe, lambda);
      schedule.reducePenalty();
      halved = { violation: Infinity, reductions };
      continue;
    }
    if (mayJudge && refuge.x === undefined && violation > lastViolation / 2) {
      withWorkspace(() => stopIfInfeasible(problem, inner, previous));
    }
    setScaled(previous, 1, estimate);
    lastViolation = violation;

    if (residuals.stationarity > tolerance) schedule.demandMore();
    const keepsMu = violation <= schedule.eta || schedule.exhausted;
    const finalMu = keepsMu || Math.max(residuals.feasibility, residuals.complementarity) <= tolerance;
    if (keepsMu) {
      setScaled(lambda, 1, estimate);
      schedule.tighten();
    } else {
      schedule.reducePenalty();
    }
    idle = finalMu && !(worst < best / 2) ? idle + 1 : 0;
    if (idle === 0) best = worst;
  }
  throw new Stop("stalled", "the residuals stopped falling before they met the tolerance");
}

/** Where the objective is stationary by itself, the estimates may be noise that never settles. Zeros then do. */
function needsNoMultipliers(problem: ScaledProblem, point: Point, tolerance: number): boolean {
  return (
    problem.m > 0 && withWorkspace(() => residualsAt(problem, point, doubles(problem.m)).stationarity <= tolerance)
  );
}

/** After x or f has run off: whether an LP or a QP did so along a ray. Another problem is unbounded if x is feasible. */
function isRayOrStop(problem: ScaledProblem, point: Point, tolerance: number): boolean {
  if (problem.kind === "lp-or-qp") return fellAlongRay(problem, point);
  if (violationAt(problem, point, Infinity).relative > tolerance) return false;
  throw new Stop("unbounded", "the objective went on improving at feasible points until it or x passed 1e20");
}

/** The multipliers of an infeasible problem grow along a Farkas certificate. */
function stopIfInfeasible(problem: ScaledProblem, inner: TrustRegion, previous: Float64Array): void {
  const growth = addScaled(setScaled(doubles(problem.m), -1, previous), 1, inner.estimate);
  if (!provesInfeasible(problem, inner.point, growth)) return;
  const local = "x is a stationary point of the violation; another start may do better";
  const linear = "a combination of the constraints cannot be met";
  throw new Stop("infeasible", problem.kind === "nonlinear-constraints" ? local : linear);
}

/** The outer loop: multiplier updates (1.5) and penalty updates. */
import { largestDifference } from "../../linalg/search/scans.js";
import { addScaled, setScaled } from "../../linalg/vectors.js";
import { doubles, withWorkspace } from "../../linalg/workspace.js";
import type { TrustRegion } from "../inner/trust-region.js";
import type { ScaledProblem } from "../problem/scaled-problem.js";
import { type Progress, Stop } from "../progress.js";
import type { Residuals } from "../result.js";
import { fellAlongRay, provesInfeasible } from "../verdicts/certificates.js";
import { residualsAt, violationAt, worstOf } from "../verdicts/optimality.js";
import { Schedule } from "./schedule.js";

/** So many outer iterations that do not halve the residuals, when a smaller μ cannot help, are a stall. */
const MAX_IDLE = 20;
/** Until μ is this small, the objective may be what holds x at a violation of nonlinear constraints. */
const FEASIBILITY_MU = 1e-7;

export interface OuterSettings {
  readonly tolerance: number;
  readonly report: (residuals: Residuals, mu: number) => void;
  /** Searches an LP or a QP for a ray of descent. */
  readonly hasRay: () => boolean;
}

/** Returns at a point that is optimal or from which a ray of descent leads. Any other end is a `Stop`. */
export function minimiseSequence(
  problem: ScaledProblem,
  inner: TrustRegion,
  progress: Progress,
  { tolerance, report, hasRay }: OuterSettings,
): "optimal" | "ray" {
  const lambda = setScaled(doubles(problem.m), 1, inner.estimate);
  const previous = setScaled(doubles(problem.m), 1, inner.estimate);
  const schedule = new Schedule(tolerance);
  let [lastViolation, best, idle] = [Infinity, Infinity, 0];

  while (idle < MAX_IDLE) {
    const { mu, omega } = schedule;
    const from = inner.point.x.slice();
    let outcome = inner.minimise({ lambda, mu, omega });
    if (outcome === "far") outcome = hasRay() ? "ray" : inner.minimise({ lambda, mu, omega });
    const { point, estimate } = inner;
    const residuals = residualsAt(problem, point, estimate);
    const worst = worstOf(residuals);
    progress.counts.outerIterations++;
    report(residuals, mu);
    if (outcome === "ray") return "ray";
    if (outcome === "diverged") {
      if (problem.kind === "lp-or-qp" && fellAlongRay(problem, point)) return "ray";
      if (problem.kind !== "lp-or-qp" && violationAt(problem, point, Infinity).relative <= tolerance) {
        throw new Stop("unbounded", "the objective went on improving at feasible points until it or x passed 1e20");
      }
      if (schedule.exhausted) throw new Stop("stalled", "the augmented Lagrangian is unbounded below at every μ");
      inner.moveTo(from, lambda);
      schedule.reducePenalty();
      continue;
    }
    if (worst <= tolerance) return "optimal";
    if (outcome === "undefined") throw new Stop("evaluation-error", `at every trial point near x, ${problem.failure}`);

    const violation = mu * largestDifference(estimate, lambda);
    const stuck = residuals.feasibility > tolerance && violation > lastViolation / 2;
    if (stuck) withWorkspace(() => stopIfInfeasible(problem, inner, previous, mu));
    setScaled(previous, 1, estimate);
    lastViolation = violation;

    if (residuals.stationarity > tolerance) schedule.demandMore();
    const finalMu = schedule.exhausted || Math.max(residuals.feasibility, residuals.complementarity) <= tolerance;
    if (violation <= schedule.eta || schedule.exhausted) {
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

/** The multipliers of an infeasible problem grow along a Farkas certificate. */
function stopIfInfeasible(problem: ScaledProblem, inner: TrustRegion, previous: Float64Array, mu: number): void {
  const linear = problem.kind !== "nonlinear-constraints";
  if (!linear && mu > FEASIBILITY_MU) return;
  const growth = addScaled(setScaled(doubles(problem.m), -1, previous), 1, inner.estimate);
  if (!provesInfeasible(problem, inner.point, growth)) return;
  const local = "x is a stationary point of the violation; another start may do better";
  throw new Stop("infeasible", linear ? "a combination of the constraints cannot be met" : local);
}

/** One run of the method from one start: scales the problem, iterates, and gives the answer in the problem's units. */
import { withWorkspace } from "../../linalg/storage/workspace.js";
import { EvaluationError, type Evaluator } from "../../problems/optimisation/evaluator.js";
import { isLinear, type Problem } from "../../problems/optimisation/problem.js";
import type { Strategy } from "../../strategies/contract.js";
import { NewtonSteps } from "../inner/newton-steps.js";
import { TrustRegion } from "../inner/trust-region.js";
import { LimitEvaluator } from "../problem/limit-evaluator.js";
import type { Bounds, Point } from "../problem/point.js";
import { ScaledProblem } from "../problem/scaled-problem.js";
import { chooseScaling } from "../problem/scaling.js";
import { Secant } from "../problem/secant.js";
import { clip } from "../problem/vectors.js";
import { type Progress, Stop } from "../progress.js";
import type { Answer, HessianKind, Residuals, SolveOptions, SolverMode } from "../result.js";
import { unstarted } from "../unstarted.js";
import { lagrangianGradient, objectiveSize, residualsAt, violationAt } from "../verdicts/optimality.js";
import { hasDescentRay } from "../verdicts/rays.js";
import { minimiseSequence } from "./augmented-lagrangian.js";
import { type Interruptible, uninterrupted } from "./interruption.js";
import { awayFromSaddle, differencedHessian } from "./perturbation.js";
import { Refuge } from "./refuge.js";
import { seekFeasible } from "./seek-feasible.js";

export interface RunSettings extends Pick<SolveOptions, "onSystem" | "onIteration"> {
  readonly strategy: Strategy;
  readonly mode: SolverMode;
  readonly hessian: HessianKind;
  readonly tolerance: number;
  readonly progress: Progress;
  readonly interruptible: Interruptible;
  /** Whether a run in the units that the problem came in has stalled. */
  readonly doubtsUnits?: boolean;
  /** Whether it is a search by the way, which is not worth many iterations. */
  readonly isImpatient?: boolean;
  /** Whether any feasible point will do. */
  readonly feasibilityOnly?: boolean;
}

export interface Run {
  readonly answer: Answer;
  /** A start from which another run may do better. */
  readonly restart?: Float64Array;
  /** The units that it chose for the variables, if it began. */
  readonly units?: Float64Array;
  /** What an error in its objective is measured against, if it began. */
  readonly objectiveSize?: number;
  readonly metFeasible?: boolean;
}

/** A ray must keep to the constraints far more closely than a solution does. */
const RAY_TOLERANCE = 1e-14;

export function run(problem: Problem, settings: RunSettings): Run {
  return withWorkspace(() => {
    const n = problem.start.length;
    const bounds: Bounds = {
      lower: problem.lower ? new Float64Array(problem.lower) : new Float64Array(n).fill(-Infinity),
      upper: problem.upper ? new Float64Array(problem.upper) : new Float64Array(n).fill(Infinity),
    };
    const evaluator = new LimitEvaluator(problem, bounds);
    const { m, constraints } = evaluator;
    const start = Float64Array.from(problem.start, (value, j) => clip(value, bounds.lower[j], bounds.upper[j]));
    const crossed =
      crossedBounds("variable", bounds, problem.variableNames) ??
      crossedBounds("constraint", constraints, problem.constraintNames);
    if (crossed !== undefined) return { answer: unstarted(new Stop("infeasible", crossed), start, m) };

    let started: Started;
    try {
      started = settings.interruptible(() => begin(evaluator, bounds, start, problem.maximise ?? false, settings));
    } catch (error) {
      if (error instanceof Stop) return { answer: unstarted(error, start, m) };
      if (!(error instanceof EvaluationError)) throw error;
      return { answer: unstarted(new Stop("evaluation-error", `at the start, ${error.message}`), start, m) };
    }
    return iterate(problem, started, settings) ?? withoutSolution(problem, evaluator, settings);
  });
}

interface Started {
  readonly problem: ScaledProblem;
  readonly inner: TrustRegion;
  /** The current point, with a B that is right in every direction. */
  withCurvature(): Point;
}

/** Throws an `EvaluationError` if the problem is not defined at the start. */
function begin(
  evaluator: LimitEvaluator,
  bounds: Bounds,
  given: Float64Array,
  maximise: boolean,
  settings: RunSettings,
): Started {
  const { strategy, mode, hessian, progress, onSystem } = settings;
  const { n, m, constraints } = evaluator;
  const start = evaluator.usableStart(given);
  const scaling = chooseScaling(evaluator, start, { bounds, maximise, doubted: settings.doubtsUnits ?? false });
  const secant = hessian === "exact" ? undefined : new Secant(hessian, n, isLinear(constraints));
  const problem = new ScaledProblem(evaluator, bounds, scaling, secant);
  const inner = new TrustRegion(problem, mode, new NewtonSteps(strategy, progress, onSystem), progress);
  if (!inner.moveTo(problem.scale(start), new Float64Array(m))) throw new EvaluationError(problem.failure);
  const withCurvature = (): Point => {
    const { point, estimate } = inner;
    if (secant === undefined) return point;
    return { ...point, B: differencedHessian(new ScaledProblem(evaluator, bounds, scaling), point, estimate) };
  };
  return { problem, inner, withCurvature };
}

/** Gives nothing if it finds a ray of descent. */
function iterate(given: Problem, { problem, inner, withCurvature }: Started, settings: RunSettings): Run | undefined {
  const { tolerance, progress, onIteration, feasibilityOnly = false } = settings;
  const quiet = { ...settings, interruptible: uninterrupted, onIteration: undefined };
  const start = inner.point.x.slice();
  const report = (residuals: Residuals, mu: number): void => {
    if (onIteration === undefined) return;
    progress.untimed(() => {
      const mActive = inner.model.slacks.active.reduce((sum, flag) => sum + flag, 0);
      const objective = inner.point.f / problem.scaling.objective;
      onIteration({ objective, residuals, mu, mActive, counts: { ...progress.counts } });
    });
  };
  const hasRay = (): boolean => {
    const precise = {
      ...quiet,
      tolerance: RAY_TOLERANCE,
      feasibilityOnly: false,
      doubtsUnits: false,
      isImpatient: true,
    };
    return hasDescentRay(problem, inner.point, (lp) => run(lp, precise).answer.x);
  };
  const seek = (starts: Float64Array[]): Float64Array | undefined => {
    const { status, reason, x } = seekFeasible(problem, starts, (from) =>
      feasibleFrom({ ...given, start: from }, quiet),
    );
    if (status === "optimal") return problem.scale(x);
    if (status === "stalled" || status === "evaluation-error") return undefined;
    inner.moveTo(problem.scale(x), new Float64Array(problem.m));
    throw new Stop(status, reason ?? "");
  };
  const seeks = problem.kind === "nonlinear-constraints" && !feasibilityOnly;
  const refuge = new Refuge(problem, tolerance, seeks ? seek : undefined);
  const ending = (verdict: Pick<Answer, "status" | "reason">, restart?: Float64Array): Run => ({
    answer: { ...verdict, ...answerAt(problem, inner) },
    restart: restart && problem.unscale(restart),
    units: problem.scaling.column,
    objectiveSize: objectiveSize(problem, inner.point) / Math.abs(problem.scaling.objective),
    metFeasible: refuge.x !== undefined,
  });
  try {
    return settings.interruptible(() => {
      const isImpatient = settings.isImpatient || problem.scaling.isSuspect;
      const outer = { tolerance, feasibilityOnly, isImpatient, refuge, report, hasRay };
      if (minimiseSequence(problem, inner, progress, outer) === "ray") return undefined;
      const lower = feasibilityOnly ? undefined : awayFromSaddle(problem, withCurvature(), inner.estimate);
      return ending({ status: "optimal" }, lower);
    });
  } catch (error) {
    if (!(error instanceof Stop)) throw error;
    // The units of a nonlinear problem were chosen at the start, and may not suit the point that it has come to.
    const restart = problem.kind !== "lp-or-qp" ? inner.point.x : settings.doubtsUnits ? undefined : start;
    if (error.status === "time-limit") problem.isOutOfTime = true;
    return ending({ status: error.status, reason: error.message }, error.status === "stalled" ? restart : undefined);
  }
}

/** A run that leaves the objective out, and is `optimal` at the first feasible point. */
function feasibleFrom(problem: Problem, settings: RunSettings): Answer {
  const objective = { linear: new Float64Array(problem.start.length) };
  return run({ ...problem, objective }, { ...settings, feasibilityOnly: true }).answer;
}

/** A ray of descent shows that there is no solution. Whether that is for want of a feasible point is still open. */
function withoutSolution(problem: Problem, evaluator: Evaluator, settings: RunSettings): Run {
  const found = feasibleFrom(problem, settings);
  const residuals = { ...found.residuals, stationarity: Number.NaN };
  const answer = { ...found, objective: evaluator.value(found.x), residuals };
  if (found.status === "stalled" && !settings.doubtsUnits) {
    return withoutSolution(problem, evaluator, { ...settings, doubtsUnits: true });
  }
  if (found.status !== "optimal") return { answer };
  const reason = "x is feasible, and a ray from it improves the objective without limit";
  return { answer: { ...answer, status: "unbounded", reason } };
}

function crossedBounds(
  kind: string,
  { lower, upper }: Record<keyof Bounds, ArrayLike<number>>,
  names?: readonly string[],
): string | undefined {
  for (let i = 0; i < lower.length; i++) {
    if (lower[i] > upper[i])
      return `${kind} ${names?.[i] ?? i} has the lower bound ${lower[i]} above its upper bound ${upper[i]}`;
  }
  return undefined;
}

/** The current point in the units of the problem as given. Adding 0 turns −0 into 0. */
function answerAt(problem: ScaledProblem, { point, estimate }: TrustRegion): Omit<Answer, "status"> {
  const { row, column, objective } = problem.scaling;
  const { z } = lagrangianGradient(problem, point, estimate);
  const [constraintValues, multipliers] = [new Float64Array(problem.m), new Float64Array(problem.m)];
  for (let i = 0; i < problem.m; i++) {
    constraintValues[i] = point.c[i] / row[i] + 0;
    multipliers[i] = (estimate[i] * row[i]) / objective + 0;
  }
  return {
    objective: point.f / objective + 0,
    x: problem.unscale(point.x),
    constraintValues,
    multipliers,
    boundMultipliers: z.map((value, j) => value / column[j] / objective + 0),
    residuals: residualsAt(problem, point, estimate),
    maxViolation: violationAt(problem, point).absolute,
  };
}

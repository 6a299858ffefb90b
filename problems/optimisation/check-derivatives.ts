/** Compares a problem's derivatives with central differences of its own functions. */
import { type SparseMatrix, transpose } from "../../linalg/storage/sparse.js";
import { withWorkspace } from "../../linalg/storage/workspace.js";
import { InputError } from "../input-error.js";
import { seededRandom } from "../random.js";
import { EvaluationError, Evaluator } from "./evaluator.js";
import { isLinear, isQuadratic, type Problem } from "./problem.js";
import { validateProblem } from "./validate.js";

export type DerivativeName =
  "objective.gradient" | "objective.hessian" | "constraints.jacobian" | "constraints.hessian";

/** The entry of one derivative that agrees least with its difference quotient. */
export interface DerivativeCheck {
  readonly derivative: DerivativeName;
  readonly ok: boolean;
  /** |given − estimate| / max(|given|, |estimate|), less what the difference quotient cannot resolve. */
  readonly error: number;
  /** The row is 0 for the gradient. */
  readonly row: number;
  readonly column: number;
  readonly given: number;
  readonly estimate: number;
}

const TOLERANCE = 1e-5;
/** The start, and points drawn near it: many a wrong term vanishes at a start of zeros. */
const POINTS = 3;
/** Relative steps. An entry passes if any of them confirms it, so the function's own scale need not be known. */
const STEPS = [1e-5, 1e-3, 1e-7, 1e-9];

/** A vector function with the matrix whose row j should be its derivative in x_j. */
interface Subject {
  readonly derivative: DerivativeName;
  at(x: Float64Array): Float64Array;
  byVariable(x: Float64Array): (j: number) => Float64Array;
}

/** Checks every entry, stored or not, of each derivative that the problem computes itself. */
export function checkDerivatives(problem: Problem): DerivativeCheck[] {
  validateProblem(problem);
  const random = seededRandom(1);
  const inside = (value: number, j: number): number =>
    Math.min(Math.max(value, problem.lower?.[j] ?? -Infinity), problem.upper?.[j] ?? Infinity);
  const start = Float64Array.from(problem.start, inside);
  const points = Array.from({ length: POINTS }, (_, k) =>
    start.map((value, j) => {
      const change = k === 0 ? 0 : 0.1 * Math.max(1, Math.abs(value)) * random.uniform(-1, 1);
      return inside(inside(value + change, j) === value ? value - change : value + change, j);
    }),
  );
  const evaluator = new Evaluator(problem);
  const weights = new Float64Array(evaluator.m).map(() => random.uniform(0.5, 1.5));
  return subjectsOf(evaluator, weights).map((subject) => {
    const checks = withWorkspace(() => {
      const sizes = sizesOver(subject, points);
      return points.flatMap((x) => checkAt(subject, x, sizes));
    });
    if (checks.length === 0)
      throw new InputError(`${subject.derivative} cannot be checked: nothing is finite near the start`);
    return worstOf(checks);
  });
}

function subjectsOf(evaluator: Evaluator, weights: Float64Array): Subject[] {
  const { n, m } = evaluator;
  const rowsOf =
    (...parts: SparseMatrix[]) =>
    (j: number): Float64Array => {
      const row = new Float64Array(parts[0].columns);
      for (const { start, index, value } of parts)
        for (let p = start[j]; p < start[j + 1]; p++) row[index[p]] = value[p];
      return row;
    };
  const hessianRows = (x: Float64Array, weight: number, multipliers: Float64Array) => {
    const lower = evaluator.hessian(x, weight, multipliers);
    return rowsOf(lower, transpose(lower));
  };
  const gradient = (x: Float64Array): Float64Array => evaluator.gradient(x, new Float64Array(n));
  const weightedGradient = (x: Float64Array): Float64Array => {
    const { start, index, value } = evaluator.jacobian(x);
    const sum = new Float64Array(n);
    for (let i = 0; i < m; i++) for (let p = start[i]; p < start[i + 1]; p++) sum[index[p]] += weights[i] * value[p];
    return sum;
  };
  const ofObjective: Subject[] = [
    {
      derivative: "objective.gradient",
      at: (x) => Float64Array.of(evaluator.value(x)),
      byVariable(x) {
        const g = gradient(x);
        return (j) => g.subarray(j, j + 1);
      },
    },
    { derivative: "objective.hessian", at: gradient, byVariable: (x) => hessianRows(x, 1, new Float64Array(m)) },
  ];
  const ofConstraints: Subject[] = [
    {
      derivative: "constraints.jacobian",
      at: (x) => evaluator.values(x, new Float64Array(m)),
      byVariable: (x) => rowsOf(transpose(evaluator.jacobian(x))),
    },
    { derivative: "constraints.hessian", at: weightedGradient, byVariable: (x) => hessianRows(x, 0, weights) },
  ];
  const { objective, constraints } = evaluator;
  return [
    ...(isQuadratic(objective) ? [] : ofObjective.slice(0, objective.hessian ? 2 : 1)),
    ...(isLinear(constraints) ? [] : ofConstraints.slice(0, constraints.hessian ? 2 : 1)),
  ];
}

/** `evaluate()`, or nothing if x lies outside the function's domain. */
function ifDefined<T>(evaluate: () => T): T | undefined {
  try {
    return evaluate();
  } catch (error) {
    if (error instanceof EvaluationError) return undefined;
    throw error;
  }
}

/** The largest finite value of each component. It stands for the size of its terms, which may cancel at one point. */
function sizesOver({ at }: Subject, points: readonly Float64Array[]): number[] {
  const sizes: number[] = [];
  for (const x of points) {
    ifDefined(() => at(x))?.forEach((value, i) => {
      sizes[i] = Math.max(sizes[i] ?? 0, Number.isFinite(value) ? Math.abs(value) : 0);
    });
  }
  return sizes;
}

/** The worst entry for each variable along which the function is finite. */
function checkAt(subject: Subject, x: Float64Array, sizes: readonly number[]): DerivativeCheck[] {
  const { derivative } = subject;
  const derivativeIn = ifDefined(() => subject.byVariable(x));
  if (derivativeIn === undefined) return [];
  return Array.from(x).flatMap((xj, j) => {
    const givens = derivativeIn(j);
    const best: DerivativeCheck[] = [];
    for (const step of STEPS) {
      const h = step * Math.max(1, Math.abs(xj));
      ifDefined(() => differences(subject, x, j, h))?.forEach((estimate, i) => {
        const given = givens[i];
        const rounding = (16 * Number.EPSILON * sizes[i]) / h;
        // A small step that is mostly rounding would excuse anything.
        if (!Number.isFinite(estimate) || (step < STEPS[0] && rounding > 1e-3 * Math.abs(estimate))) return;
        const excess = Number.isFinite(given) ? Math.max(0, Math.abs(given - estimate) - rounding) : Infinity;
        const error =
          excess === 0 || excess === Infinity ? excess : excess / Math.max(Math.abs(given), Math.abs(estimate));
        if (best[i]?.error <= error) return;
        const [row, column] = derivative.endsWith("hessian") && i < j ? [j, i] : [i, j];
        best[i] = { derivative, ok: error <= TOLERANCE, error, row, column, given, estimate };
      });
      if (best.length > 0 && best.every(({ ok }) => ok)) break;
    }
    return best.length === 0 ? [] : worstOf(best);
  });
}

function worstOf(checks: readonly DerivativeCheck[]): DerivativeCheck {
  return checks.reduce((worst, check) => (check.error > worst.error ? check : worst));
}

/** Central differences of the fourth order. */
function differences({ at }: Subject, x: Float64Array, j: number, h: number): Float64Array {
  const [far, near, nearBack, farBack] = [2, 1, -1, -2].map((k) => at(x.with(j, x[j] + k * h)));
  return near.map((_, i) => (8 * (near[i] - nearBack[i]) - (far[i] - farBack[i])) / (12 * h));
}

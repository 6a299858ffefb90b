/** Presents functions as the parts of a `Problem`: by matrices where they are linear or quadratic, else as they are. */
import type { SymmetricMatrix } from "../../linalg/storage/sparse.js";
import { addMatrix, buildMatrix } from "../optimisation/matrix-builder.js";
import type { AddEntry, Problem } from "../optimisation/problem.js";
import { MAX_ENTRIES } from "./limit.js";

/** A list of functions of x, with exact derivatives. */
export interface VectorFunction {
  readonly count: number;
  /** A bound on the entries of the Hessian that come from products of long gradients. */
  readonly hessianWork: number;
  values(x: Float64Array, out: Float64Array): Float64Array;
  /** Row by row, with ascending columns. */
  jacobian(x: Float64Array, add: AddEntry): void;
  /** The lower triangle of the weighted sum of the Hessians. */
  hessian(x: Float64Array, weights: Float64Array, add: AddEntry): void;
  /** Whether every function is a polynomial in x of this degree at most. */
  hasDegreeAtMost(most: number): boolean;
}

export type Bounds = Record<"lower" | "upper", Float64Array>;

/** The sum of the functions and ½ xᵀQx. */
export function objectiveOf(functions: VectorFunction, Q: SymmetricMatrix): Problem["objective"] {
  const n = Q.rows;
  const [terms, ones] = [new Float64Array(functions.count), new Float64Array(functions.count).fill(1)];
  const value = (x: Float64Array): number => {
    let sum = functions.values(x, terms).reduce((total, term) => total + term, 0);
    addMatrix(Q, (j, k, entry) => {
      sum += (j === k ? entry / 2 : entry) * x[j] * x[k];
    });
    return sum;
  };
  const gradient = (x: Float64Array, out: Float64Array): void => {
    functions.jacobian(x, (_, j, entry) => {
      out[j] += entry;
    });
    addMatrix(Q, (j, k, entry) => {
      out[j] += entry * x[k];
      if (j !== k) out[k] += entry * x[j];
    });
  };
  const hessian = (x: Float64Array, add: AddEntry): void => {
    functions.hessian(x, ones, add);
    addMatrix(Q, add);
  };

  // A quadratic is its own Taylor series at the origin. The square of a very long sum is left unexpanded.
  if (Math.min(functions.hessianWork, (n * n) / 2) <= MAX_ENTRIES / 5 && functions.hasDegreeAtMost(2)) {
    const [origin, linear] = [new Float64Array(n), new Float64Array(n)];
    gradient(origin, linear);
    const [constant, quadratic] = [value(origin), buildMatrix(n, n, (add) => hessian(origin, add))];
    if (allFinite([constant], linear, quadratic.value)) {
      return quadratic.value.length > 0 ? { constant, linear, quadratic } : { constant, linear };
    }
  }
  return { value, gradient, hessian };
}

export function constraintsOf(functions: VectorFunction, { lower, upper }: Bounds, n: number): Problem["constraints"] {
  if (functions.hasDegreeAtMost(1)) {
    const origin = new Float64Array(n);
    const offsets = functions.values(origin, new Float64Array(functions.count));
    const matrix = buildMatrix(functions.count, n, (add) => functions.jacobian(origin, add));
    const shifted = (bounds: Float64Array): Float64Array => bounds.map((bound, i) => bound - offsets[i]);
    if (allFinite(offsets, matrix.value)) return { matrix, lower: shifted(lower), upper: shifted(upper) };
  }
  return {
    lower,
    upper,
    values: (x, out) => void functions.values(x, out),
    jacobian: (x, add) => functions.jacobian(x, add),
    hessian: (x, weights, add) => functions.hessian(x, weights, add),
  };
}

function allFinite(...lists: (Float64Array | number[])[]): boolean {
  return lists.every((list) => list.every(Number.isFinite));
}

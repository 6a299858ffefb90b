/** The problem in the solver's units. Whatever is constant stays in the workspace for the whole solve. */

import { scaleEntries } from "../../linalg/operations/entrywise.js";
import { RepeatedProducts } from "../../linalg/operations/repeated-products.js";
import { setScaled, weigh } from "../../linalg/operations/vectors.js";
import { allFinite } from "../../linalg/search/scans.js";
import { nonzeros, type SparseMatrix, type SymmetricMatrix } from "../../linalg/storage/sparse.js";
import { doubles, resident, residentMatrix, unsetDoubles } from "../../linalg/storage/workspace.js";
import { EvaluationError } from "../../problems/optimisation/evaluator.js";
import { isLinear } from "../../problems/optimisation/problem.js";
import { kindOf, type ProblemKind } from "./kind.js";
import type { LimitEvaluator } from "./limit-evaluator.js";
import type { Bounds, Point } from "./point.js";
import type { Scaling } from "./scaling.js";
import type { Secant } from "./secant.js";
import type { SteepBounds } from "./steep-bounds.js";
import { isFiniteVector } from "./vectors.js";

export class ScaledProblem {
  readonly kind: ProblemKind;
  readonly n: number;
  readonly m: number;
  readonly x: Bounds;
  readonly c: Bounds;
  /** For the products with one Jacobian at a time. */
  readonly products: RepeatedProducts;
  readonly steep: SteepBounds;
  /** Why the last evaluation that failed did. */
  failure = "";
  /** Once it is set, every evaluation fails at once: the function that was cut short may be called no more. */
  isOutOfTime = false;
  /** Those of the matrices that are constant, which all points share. */
  private readonly constant: Partial<Pick<Point, "A" | "B">> = {};
  /** `scaling.row`, in the workspace. */
  private readonly row: Float64Array;
  /** The multipliers of the constraints as given. */
  private readonly weights: Float64Array;
  /** Where in the workspace each point keeps a Jacobian that is not constant. */
  private readonly rooms = new WeakMap<Point, SparseMatrix>();

  constructor(
    private readonly evaluator: LimitEvaluator,
    { lower, upper }: Bounds,
    readonly scaling: Scaling,
    private readonly secant?: Secant,
  ) {
    const { n, m, constraints } = evaluator;
    const { row, column } = scaling;
    [this.kind, this.n, this.m] = [kindOf(evaluator), n, m];
    this.x = { lower: this.scale(lower), upper: this.scale(upper) };
    this.steep = evaluator.steep;
    this.row = resident(row);
    this.c = { lower: weigh(copied(constraints.lower), this.row), upper: weigh(copied(constraints.upper), this.row) };
    this.weights = doubles(isLinear(constraints) ? 0 : m);
    const entries = isLinear(constraints) ? nonzeros(constraints.matrix) : evaluator.jacobianEntries;
    this.products = new RepeatedProducts(m, n, entries);
    if (!isLinear(constraints)) return;
    const value = unsetDoubles(constraints.matrix.value.length);
    value.set(constraints.matrix.value);
    this.constant.A = residentMatrix({ ...constraints.matrix, value });
    scaleEntries(this.constant.A, this.row, column);
    this.products.use(this.constant.A);
    if (this.kind === "lp-or-qp") this.constant.B = residentMatrix(this.hessian(new Float64Array(n), this.weights));
  }

  /** Room for a point, in the workspace. */
  newPoint(): Point {
    const { n, m } = this;
    const empty = (rows: number, entries: number): SparseMatrix =>
      residentMatrix({
        rows,
        columns: n,
        start: new Int32Array(rows + 1),
        index: new Int32Array(entries),
        value: doubles(entries),
      });
    const { A = empty(m, this.evaluator.jacobianEntries), B = empty(n, 0) } = this.constant;
    const point = { x: doubles(n), f: Number.NaN, c: doubles(m), g: doubles(n), A, B };
    this.rooms.set(point, A);
    return point;
  }

  scale(x: Float64Array): Float64Array {
    return x.map((value, j) => value / this.scaling.column[j]);
  }

  unscale(x: Float64Array): Float64Array {
    return x.map((value, j) => value * this.scaling.column[j]);
  }

  /** Sets f and c at `point.x`. Returns whether they are finite. */
  evaluate(point: Point): boolean {
    const { evaluator, scaling, kind } = this;
    return this.guarded(() => {
      const x = this.unscale(point.x);
      point.f = scaling.objective * evaluator.value(x);
      if (!Number.isFinite(point.f)) return "the objective";
      if (kind === "nonlinear-constraints") {
        return allFinite(weigh(evaluator.values(x, point.c), this.row)) ? undefined : "a constraint";
      }
      this.products.multiply(point.x, point.c);
      return undefined;
    });
  }

  /** Sets g, A and B at `point.x`. Returns whether they are finite, and show no new steep bound. */
  differentiate(point: Point, multipliers: Float64Array): boolean {
    const { evaluator, scaling, steep, n } = this;
    const known = steep.count;
    return this.guarded(() => {
      const x = this.unscale(point.x);
      evaluator.gradient(x, point.g);
      for (let j = 0; j < n; j++) point.g[j] *= scaling.objective * scaling.column[j];
      if (!isFiniteVector(point.g)) return "the gradient";
      if (this.kind === "nonlinear-constraints") {
        point.A = evaluator.jacobian(x, this.rooms.get(point));
        if (!scaleEntries(point.A, this.row, scaling.column)) return "the Jacobian";
      }
      if (steep.count > known) return "a derivative on a bound";
      if (this.kind === "lp-or-qp") return undefined;
      point.B = this.secant ? this.secant.update(point, multipliers) : this.hessian(x, multipliers);
      return isFiniteVector(point.B.value) ? undefined : "the Hessian";
    });
  }

  private hessian(x: Float64Array, multipliers: Float64Array): SymmetricMatrix {
    const { column, objective } = this.scaling;
    const weights =
      this.kind === "nonlinear-constraints" ? weigh(setScaled(this.weights, 1, multipliers), this.row) : multipliers;
    const B = this.evaluator.hessian(x, objective, weights);
    scaleEntries(B, column, column);
    return B;
  }

  /** `evaluate` names what it found not to be finite. An exception counts as a NaN: both mark the edge of a domain. */
  private guarded(evaluate: () => string | undefined): boolean {
    if (this.isOutOfTime) return false;
    try {
      const fault = evaluate();
      if (fault !== undefined) this.failure = `${fault} is not finite`;
      return fault === undefined;
    } catch (error) {
      if (!(error instanceof EvaluationError)) throw error;
      this.failure = error.message;
      return false;
    }
  }
}

/** In the workspace. */
function copied(values: ArrayLike<number>): Float64Array {
  const copy = doubles(values.length);
  copy.set(values);
  return copy;
}

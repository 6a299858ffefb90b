/** A problem's functions and derivatives in one form, whichever way the problem gives them. */
import { multiply, multiplySymmetric } from "../../linalg/operations/products.js";
import type { SparseMatrix, SymmetricMatrix } from "../../linalg/storage/sparse.js";
import { InputError } from "../input-error.js";
import { MatrixAssembler } from "./matrix-assembler.js";
import { buildMatrix } from "./matrix-builder.js";
import { type AddEntry, isLinear, isQuadratic, type Problem } from "./problem.js";

/** One of the problem's own functions threw. */
export class EvaluationError extends Error {
  override readonly name = "EvaluationError";
}

export class Evaluator {
  readonly n: number;
  readonly m: number;
  readonly objective: Problem["objective"];
  readonly constraints: NonNullable<Problem["constraints"]>;
  private readonly jacobians: MatrixAssembler;
  private readonly hessians: MatrixAssembler;
  /** The function that is adding entries. */
  private adder = "";

  constructor(problem: Problem) {
    this.n = problem.start.length;
    this.objective = problem.objective;
    this.constraints = problem.constraints ?? { matrix: buildMatrix(0, this.n, () => {}), lower: [], upper: [] };
    this.m = this.constraints.lower.length;
    this.jacobians = new MatrixAssembler(isLinear(this.constraints) ? 0 : this.m, this.n, (i, j) =>
      this.checkEntry(i, j, false),
    );
    this.hessians = new MatrixAssembler(this.n, this.n, (i, j) => this.checkEntry(i, j, true));
  }

  /** How many entries the Jacobian of nonlinear constraints had when it was last evaluated. */
  get jacobianEntries(): number {
    return this.jacobians.entries;
  }

  value(x: Float64Array): number {
    const { objective } = this;
    if (!isQuadratic(objective)) {
      const value = calling("objective.value", () => objective.value(x.slice()));
      if (typeof value !== "number") throw new InputError(`objective.value returned ${value}, not a number`);
      return value;
    }
    const Qx = objective.quadratic && multiplySymmetric(objective.quadratic, x);
    return x.reduce((sum, xj, j) => sum + xj * (objective.linear[j] + (Qx ? Qx[j] / 2 : 0)), objective.constant ?? 0);
  }

  gradient(x: Float64Array, out: Float64Array): Float64Array {
    const { objective } = this;
    out.fill(0);
    if (isQuadratic(objective)) {
      if (objective.quadratic) multiplySymmetric(objective.quadratic, x, out);
      for (let j = 0; j < this.n; j++) out[j] += objective.linear[j];
      return out;
    }
    return filling("objective.gradient", out, () => objective.gradient(x.slice(), out));
  }

  values(x: Float64Array, out: Float64Array): Float64Array {
    const { constraints } = this;
    if (isLinear(constraints)) return multiply(constraints.matrix, x, out);
    return filling("constraints.values", out, () => constraints.values(x.slice(), out.fill(0)));
  }

  /** That of nonlinear constraints lies in the arrays of `room`, if they are long enough. */
  jacobian(x: Float64Array, room?: SparseMatrix): SparseMatrix {
    const { constraints } = this;
    if (isLinear(constraints)) return constraints.matrix;
    const fill = (add: AddEntry): void =>
      this.adding("constraints.jacobian", () => constraints.jacobian(x.slice(), add));
    return this.jacobians.assemble(fill, room);
  }

  /** weight · ∇²f + Σ multipliers[i] ∇²c_i, with every diagonal entry stored. A Hessian left out counts as zero. */
  hessian(x: Float64Array, weight: number, multipliers: Float64Array): SymmetricMatrix {
    const { objective, constraints, n } = this;
    return this.hessians.assemble((add) => {
      for (let j = 0; j < n; j++) add(j, j, 0);
      const addWeighted: AddEntry = (i, j, value) => add(i, j, weight * value);
      if (weight !== 0 && !isQuadratic(objective)) {
        this.adding("objective.hessian", () => objective.hessian?.(x.slice(), addWeighted));
      } else if (weight !== 0 && isQuadratic(objective) && objective.quadratic) {
        const { start, index, value } = objective.quadratic;
        for (let i = 0; i < n; i++) for (let p = start[i]; p < start[i + 1]; p++) addWeighted(i, index[p], value[p]);
      }
      if (isLinear(constraints)) return;
      this.adding("constraints.hessian", () => constraints.hessian?.(x.slice(), multipliers, add));
    });
  }

  private checkEntry(i: number, j: number, lower: boolean): void {
    const { adder } = this;
    const [rows, columns] = [lower ? this.n : this.m, this.n];
    if (!(i >>> 0 === i && j >>> 0 === j && i < rows && j < columns)) {
      throw new InputError(`${adder} adds the entry (${i}, ${j}) to a ${rows} × ${columns} matrix, indexed from 0`);
    }
    if (lower && j > i) {
      throw new InputError(`${adder} adds the entry (${i}, ${j}) above the diagonal: give the lower triangle`);
    }
  }

  private adding(what: string, call: () => unknown): void {
    this.adder = what;
    const returned = calling(what, call);
    if (Array.isArray(returned) && returned.some((entry) => entry !== undefined)) {
      throw new InputError(`${what} returned an array: it must call add(row, column, value) instead`);
    }
  }
}

function calling<T>(what: string, call: () => T): T {
  try {
    return call();
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new EvaluationError(`${what} threw: ${error instanceof Error ? error.message : error}`);
  }
}

/** A function that returned its vector would leave zeros in `out`, and every point would look optimal. */
function filling(what: string, out: Float64Array, call: () => unknown): Float64Array {
  const returned = calling(what, call);
  if (typeof returned === "object" && returned !== null && returned !== out) {
    throw new InputError(`${what} returned a value: it must write into its second argument instead, and at once`);
  }
  return out;
}

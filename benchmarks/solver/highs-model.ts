/** Hands a linear program to the npm package `highs`. */
import { createRequire } from "node:module";
import type { Highs } from "highs";
import type { LinearConstraints, Problem, QuadraticObjective } from "../../problems/optimisation/problem.js";

export type LinearProgram = Problem & { objective: QuadraticObjective; constraints: LinearConstraints };
export type HighsOptions = Record<string, string | number>;

export function loadHighs(): Promise<Highs> {
  return createRequire(import.meta.url)("highs")();
}

export function withHighsModel<T>(
  highs: Highs,
  { lower, upper, objective, constraints }: LinearProgram,
  options: HighsOptions,
  use: (model: ReturnType<Highs["createModel"]>) => T,
): T {
  const { rows: numRows, columns: numCols, start, index, value } = constraints.matrix;
  const model = highs.createModel({
    numCols,
    numRows,
    colCost: Float64Array.from(objective.linear),
    colLower: lower ? Float64Array.from(lower) : new Float64Array(numCols).fill(-Infinity),
    colUpper: upper ? Float64Array.from(upper) : new Float64Array(numCols).fill(Infinity),
    rowLower: Float64Array.from(constraints.lower),
    rowUpper: Float64Array.from(constraints.upper),
    matrix: { format: "csr", numRows, numCols, starts: start, indices: index, values: value },
  });
  try {
    model.options.set({ output_flag: false, ...options });
    return use(model);
  } finally {
    model.dispose();
  }
}

/** Hands a linear program to the npm package `highs`. */
import { createRequire } from "node:module";
import type { Highs } from "highs";
import type { LinearConstraints, Problem, QuadraticObjective } from "../../problems/optimisation/problem.js";

export type LinearProgram = Problem & { objective: QuadraticObjective; constraints: LinearConstraints };
export type HighsOptions = Record<string, string | number>;

export function loadHighs(): Promise<Highs> {
  return createRequire(import.meta.url)("highs")();
}

type HighsModel = ReturnType<Highs["createModel"]>;

/** It holds its memory until it is disposed of. */
export function highsModel(
  highs: Highs,
  { lower, upper, objective, constraints }: LinearProgram,
  options: HighsOptions,
): HighsModel {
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
  model.options.set({ output_flag: false, ...options });
  return model;
}

export function withHighsModel<T>(
  highs: Highs,
  problem: LinearProgram,
  options: HighsOptions,
  use: (model: HighsModel) => T,
): T {
  const model = highsModel(highs, problem, options);
  try {
    return use(model);
  } finally {
    model.dispose();
  }
}

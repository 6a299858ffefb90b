import type { StepResult } from "../../strategies/contract.js";
import type { ResultRow } from "../store/records.js";

export function countColumns({ counts = {} }: StepResult): Partial<ResultRow> {
  const { dimension, nnzMatrix, nnzFactor, nnzFactorX, flops, cgIterations, ...own } = counts;
  return {
    dimension,
    nnz_matrix: nnzMatrix,
    nnz_factor: nnzFactor,
    fill_in: nnzFactor === undefined || nnzMatrix === undefined ? undefined : nnzFactor - nnzMatrix,
    flops: flops === undefined ? undefined : Math.round(flops),
    cg_iterations: cgIterations,
    nnz_factor_x: nnzFactorX,
    ...Object.fromEntries(Object.entries(own).map(([name, count]) => [`count_${name}`, count])),
  };
}

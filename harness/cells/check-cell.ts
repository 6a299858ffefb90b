/** The untimed part of a cell: one call in a child process, graded. */
import { PHASES, type StepResult } from "../../strategies/contract.js";
import type { Runnable } from "../inputs/roster.js";
import { failureColumns, oneLine } from "../isolation/cell-failure.js";
import type { ResultRow } from "../store/records.js";
import { type Measurement, rounded } from "../timing/interval.js";
import type { Candidate, CellSite } from "./candidate.js";
import { tryExternal } from "./try-external.js";
import { tryModule } from "./try-module.js";

/** The columns that belong to the strategy, as opposed to the instance. */
export type Outcome = Pick<ResultRow, "status"> & Partial<ResultRow>;

/** There is no candidate where the strategy was skipped or did not return. */
export async function checkCell(
  site: CellSite,
  runnable: Runnable,
): Promise<{ outcome: Outcome; candidate?: Candidate }> {
  try {
    const attempt = runnable.kind === "module" ? tryModule(site, runnable) : tryExternal(site, runnable.strategy);
    const { reducedMatrix, ...candidate } = await attempt;
    const { result, memoryBytes } = candidate;
    const grade = await site.instance.call("grade", { result, accuracy: site.settings.accuracy });
    const residue = reducedMatrix && (await site.instance.call("residue", reducedMatrix));
    const reason = oneLine(grade.reason ?? result.reason ?? "") || undefined;
    const truncated = result.status === "ok" && result.truncated ? ("true" as const) : undefined;
    const outcome = { ...countColumns(result), memory_bytes: memoryBytes, ...grade, ...residue, reason, truncated };
    return { outcome, candidate };
  } catch (error) {
    return { outcome: failureColumns(error) };
  }
}

export function countColumns({ counts = {} }: StepResult): Partial<ResultRow> {
  const { dimension, nnzMatrix, nnzFactor, nnzFactorX, flops, cgIterations } = counts;
  return {
    dimension,
    nnz_matrix: nnzMatrix,
    nnz_factor: nnzFactor,
    fill_in: nnzFactor === undefined || nnzMatrix === undefined ? undefined : nnzFactor - nnzMatrix,
    flops: flops === undefined ? undefined : Math.round(flops),
    cg_iterations: cgIterations,
    nnz_factor_x: nnzFactorX,
  };
}

/** The time with its interval, and the part of it that each phase took. */
export function timeColumns({ timing, shares }: Measurement): Partial<ResultRow> {
  const phases = PHASES.filter((phase) => phase in shares);
  return {
    ...timing,
    ...Object.fromEntries(phases.map((phase) => [`${phase}_s`, rounded(shares[phase] * timing.time_s)])),
  };
}

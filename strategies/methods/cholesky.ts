/** The Cholesky factorization, as L D Lᵀ, for a form whose matrix should be positive definite. */
import { forEachFactorEntry } from "../../linalg/direct/factor-pattern.js";
import { type Analysis, analyze, analyzeTrailingFirst, Factor, solveFlops } from "../../linalg/direct/ldl.js";
import type { StepResult } from "../contract.js";
import type { FormedEquations } from "../equations.js";
import { countsOf, type DirectContext, type Factorization, NOT_POSITIVE } from "./direct.js";
import { refine } from "./refinement.js";

/** The ordering chooses every pivot. */
export const cholesky: Factorization = {
  pivotOrder: "any",
  analyze: ({ matrix }, ordering, analyses) => analyses(matrix, ordering, (same) => analyze(same, { ordering })),

  step(equations, context) {
    const { phase, observe, ordering, analyses } = context;
    if (equations.isReduced) observe?.reducedMatrix?.(equations.matrix);
    const analysis = phase("analyze", () => cholesky.analyze(equations, ordering, analyses));
    const factor = factorDefinite(analysis, context);
    const onlyX = equations.nFree === equations.matrix.rows;
    const nnzFactorX = onlyX ? analysis.entries : observe && entriesAmongX(analysis, equations.nFree);
    return stepFrom(equations, analysis, factor, context, nnzFactorX);
  },
};

/** Pivots first on the unknowns after the x, a diagonal block, and orders the x on their symbolic Schur complement. */
export const choleskySlacksFirst: Factorization = {
  pivotOrder: "slacks-first",
  analyze: ({ matrix, nFree }, ordering, analyses) =>
    analyses(matrix, `${ordering} on ${nFree}`, (same) => analyzeTrailingFirst(same, same.rows - nFree, ordering)),

  step(equations, context) {
    const { phase, observe, ordering, analyses } = context;
    const analysis = phase("analyze", () => choleskySlacksFirst.analyze(equations, ordering, analyses));
    const factor = factorDefinite(analysis, context);
    observe?.reducedMatrix?.(analysis.schurComplement());
    return stepFrom(equations, analysis, factor, context, analysis.coreEntries);
  },
};

/** Nothing if the matrix is not positive definite to working precision. */
export function factorDefinite(analysis: Analysis, { phase, observe }: DirectContext): Factor | undefined {
  observe?.factored?.(analysis.matrix, analysis.order);
  return phase("factor", () => {
    const factor = new Factor(analysis);
    return factor.factor() ? factor : undefined;
  });
}

/** The step from the factor of the equations' matrix, or the news that there is none. */
export function stepFrom(
  equations: FormedEquations,
  analysis: Analysis,
  factor: Factor | undefined,
  { phase, refine: most }: DirectContext,
  nnzFactorX: number | undefined,
): StepResult {
  const flops = equations.flops + analysis.flops + solveFlops(analysis);
  if (!factor) {
    return { status: "not-positive-definite", reason: NOT_POSITIVE, counts: countsOf(analysis, flops, nnzFactorX) };
  }
  const { solution, refined } = phase("solve", () => {
    const z = factor.solve(equations.rhs);
    return { solution: z, refined: refine(equations, factor, z, { most }) };
  });
  const { px, py } = phase("recover", () => equations.recover(solution));
  const refining = refined.flops + refined.sweeps * solveFlops(analysis);
  return { status: "ok", px, py, counts: countsOf(analysis, flops + refining, nnzFactorX) };
}

/** The entries of L whose row and column are both among the first `nFree` variables. It is counted only untimed. */
function entriesAmongX({ matrix, order, leafCount, coreEntries }: Analysis, nFree: number): number {
  const leavesAreTheSlacks = order.every((variable, k) => k < leafCount === variable >= nFree);
  if (leavesAreTheSlacks) return coreEntries;
  let count = 0;
  forEachFactorEntry(matrix, order, (row, column) => {
    if (order[row] < nFree && order[column] < nFree) count++;
  });
  return count;
}

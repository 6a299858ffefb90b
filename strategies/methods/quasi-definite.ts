/** L D Lᵀ with pivots of both signs, for a saddle-point matrix. It tries safer factorizations until one refines well. */
import { type Analysis, type Factor, solveFlops } from "../../linalg/direct/ldl.js";
import { backwardError } from "../../linalg/direct/saddle-point.js";
import { saddlePointFactors } from "../../linalg/direct/saddle-point-factors.js";
import type { StepResult } from "../contract.js";
import type { SaddlePointEquations } from "../equations.js";
import { cholesky } from "./cholesky.js";
import { countsOf, type DirectContext, type Factorization } from "./direct.js";
import { type Refinement, refine } from "./refinement.js";

/** The error, as `Refinement` defines it, that makes another factorization needless. */
const ACCEPTED = 1e-11;
/** The backward error up to which the system counts as solved. */
const SOLVED = 1e-9;
/** A solver that accepts an inexact step gets the best so far, rather than wait for a factorization this much dearer. */
const COSTLY = { flops: 1e9, times: 1000 };

export const quasiDefiniteLdl: Factorization<SaddlePointEquations> = {
  pivotOrder: "any",
  analyze: cholesky.analyze,
  step,
};

interface Attempt extends Refinement {
  readonly z: Float64Array;
  readonly factor: Factor;
  readonly definite: boolean;
}

function step(equations: SaddlePointEquations, context: DirectContext): StepResult {
  const { phase, observe, forcing } = context;
  const { saddle, rhs } = equations;
  let { flops } = equations;
  let latest!: Analysis;
  let best: Attempt | undefined;
  const permit = (analysis: Analysis): boolean => {
    if (forcing !== undefined && best?.definite && analysis.flops > Math.max(COSTLY.flops, COSTLY.times * flops))
      return false;
    flops += analysis.flops;
    latest = analysis;
    return true;
  };
  const refinement = {
    most: context.refine,
    backwardError: (z: Float64Array, residual: Float64Array): number => backwardError(saddle, rhs, z, residual),
  };

  // Regularised pivots are stable, and can prove S definite but never the opposite. Others are trusted as far as
  // refinement shows their factor to be near M.
  let shownDefinite = false;
  for (const { factor, definite, regularised } of saddlePointFactors(saddle, context, permit)) {
    shownDefinite ||= definite && regularised > 0;
    if (!definite && (regularised > 0 || shownDefinite)) continue;
    const attempt = phase("solve", (): Attempt => {
      const z = factor.solve(rhs);
      return { z, factor, definite, ...refine(equations, factor, z, refinement) };
    });
    flops += (1 + attempt.sweeps) * solveFlops(factor.analysis) + attempt.flops;
    if (!definite && best?.definite && attempt.backward > SOLVED) continue;
    // Having used up its sweeps is no fault of a factor, so it is no reason to pay for another.
    const cutShort = definite && attempt.stop === "sweep-limit";
    if (!best || attempt.error < best.error || (cutShort && !best.definite)) best = attempt;
    if (attempt.error <= ACCEPTED || cutShort) break;
  }

  const analysis = best?.factor.analysis ?? latest;
  observe?.factored?.(analysis.matrix, analysis.order);
  const counts = countsOf(analysis, flops);
  if (!best?.definite) {
    const reason = "the augmented matrix does not have exactly n_f positive and m_a negative pivots";
    return { status: "not-positive-definite", reason, counts };
  }
  const { z, stop, backward } = best;
  const { px, py } = phase("recover", () => equations.recover(z));
  if (backward <= SOLVED || stop === "sweep-limit") return { status: "ok", px, py, counts };
  const reason = `iterative refinement stalled at a backward error of ${backward.toExponential(1)}`;
  return { status: "not-converged", reason, px, py, counts };
}

import { type Analysis, analyze, type Factor, solveFlops } from "../linalg/ldl.js";
import { nonzeros } from "../linalg/sparse.js";
import { addScaled } from "../linalg/vectors.js";
import { doubles } from "../linalg/workspace.js";
import { type AugmentedFactor, augmentedFactors } from "./augmented-factors.js";
import { type AugmentedSystem, backwardError, excessOf, formAugmented } from "./augmented-system.js";
import type { StepContext, StepResult, Strategy } from "./contract.js";
import { countsOf, DIRECT, type DirectOptions, predictDirect } from "./direct.js";
import { type FreePart, freePartOf } from "./free-part.js";
import { recoverStep, recoveryFlops } from "./reduced-system.js";

/** Backward errors: where refinement stops, what makes another factorization needless, and what still counts as solved. */
const CONVERGED = 1e-15;
const ACCEPTED = 1e-13;
const SOLVED = 1e-9;
const MOST_REFINEMENTS = 30;

/** Beyond the note: keeps the active rows as rows, so that a dense one stays cheap and a small μ stays harmless. */
export const augmented: Strategy<DirectOptions> = {
  id: "augmented",
  description: "LDLᵀ of [B, A_aᵀ; A_a, −μI] with regularised pivots and iterative refinement, then (3.9)",
  ...DIRECT,
  predict: (system, options) =>
    predictDirect(undefined, () => analyze(formAugmented(freePartOf(system)).matrix, options)),
  step: (system, context) =>
    augmentedStep(
      context.phase("assemble", () => freePartOf(system)),
      context,
    ),
};

interface Refined {
  readonly z: Float64Array;
  readonly error: number;
  readonly solves: number;
}

export function augmentedStep(part: FreePart, context: StepContext<DirectOptions>): StepResult {
  const { phase, observe } = context;
  const system = phase("assemble", () => formAugmented(part));
  let flops = recoveryFlops(part);
  let latest!: Analysis;
  const onFactor = (analysis: Analysis): void => {
    flops += analysis.flops;
    latest = analysis;
  };

  // A count of pivots is trusted as far as refinement shows the factor to be near M, and a larger μ can only spoil it.
  let best: (AugmentedFactor & Refined) | undefined;
  for (const { factor, definite, regularised } of augmentedFactors(system, context, onFactor)) {
    if (!definite && regularised > 0) continue;
    const { z, error, solves } = phase("solve", () => refine(system, factor));
    flops += solves * (solveFlops(factor.analysis) + 4 * nonzeros(system.matrix));
    if (!best || error < best.error) best = { factor, definite, regularised, z, error, solves };
    if (error <= ACCEPTED) break;
  }

  const analysis = best?.factor.analysis ?? latest;
  observe?.factored?.(analysis.matrix, analysis.order);
  const counts = countsOf(analysis, flops);
  if (!best?.definite) {
    const reason = "the augmented matrix does not have exactly n_f positive and m_a negative pivots";
    return { status: "not-positive-definite", reason, counts };
  }
  const { z, error } = best;
  const { px, py } = phase("recover", () => recoverStep(part, z.subarray(0, system.nFree)));
  if (error <= SOLVED) return { status: "ok", px, py, counts };
  const reason = `iterative refinement stalled at a backward error of ${error.toExponential(1)}`;
  return { status: "not-converged", reason, px, py, counts };
}

/** Iterative refinement against the unregularised M, for as long as each step halves the backward error. */
function refine(system: AugmentedSystem, factor: Factor): Refined {
  const z = factor.solve(system.rhs);
  const excess = doubles(z.length);
  for (let solves = 1, previous = Infinity; ; solves++) {
    const error = backwardError(system, z, excessOf(system, z, excess));
    if (error <= CONVERGED || !(error < previous / 2) || solves > MOST_REFINEMENTS) return { z, error, solves };
    addScaled(z, -1, factor.solve(excess, excess));
    previous = error;
  }
}

/** Whether the slack pivots leave a positive definite matrix: its extreme eigenvalues, beside those of S as formed. */
import type { SymmetricMatrix } from "../../linalg/storage/sparse.js";
import { type NewtonSystem, sizesOf } from "../../problems/newton-system.js";
import { reducedCholesky } from "../../strategies/builtin/reduced-cholesky.js";
import { slackFirst } from "../../strategies/builtin/slack-first.js";
import { computeStep } from "../../strategies/compute-step.js";
import { affordable } from "./budget.js";
import { DENSE_ORDER, denseEigenvalues } from "./eigenvalues.js";
import type { SchurExtremes } from "./study.js";

export function schurExtremesOf(system: NewtonSystem): SchurExtremes[] {
  const strategies = [slackFirst, reducedCholesky];
  if (sizesOf(system).nFree > DENSE_ORDER || !strategies.every((strategy) => affordable(strategy, system))) return [];
  const extremes: SchurExtremes[] = [];
  for (const strategy of strategies) {
    const reducedMatrix = (matrix: SymmetricMatrix): void => {
      const values = denseEigenvalues(matrix);
      if (values) extremes.push({ strategy: strategy.id, smallest: values[0], largest: values[values.length - 1] });
    };
    computeStep(strategy, system, { observe: { reducedMatrix } });
  }
  return extremes;
}

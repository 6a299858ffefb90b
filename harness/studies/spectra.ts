/** The spectra of K and S. */

import { analyze, Factor } from "../../linalg/direct/ldl.js";
import type { Operator } from "../../linalg/iterative/cg.js";
import { addTransposed, multiply } from "../../linalg/operations/products.js";
import { addScaled, positionsOf, setScaled } from "../../linalg/operations/vectors.js";
import type { SymmetricMatrix } from "../../linalg/storage/sparse.js";
import type { NewtonSystem } from "../../problems/newton-system.js";
import { reducedCholesky } from "../../strategies/builtin/reduced-cholesky.js";
import { allRowsOf } from "../../strategies/forms/free-part.js";
import { formFull, implicitFull } from "../../strategies/forms/full.js";
import { formReduced, implicitReduced } from "../../strategies/forms/reduced.js";
import { affordable } from "./budget.js";
import { DENSE_ORDER, denseEigenvalues, largestEigenvalue } from "./eigenvalues.js";
import type { Spectrum, Study } from "./study.js";

/** Past this condition number, rounding the matrix moves its smallest eigenvalue by more than about 1e-4 of itself. */
const MOST_CONDITION = 1e12;

/** Nothing unless S is positive definite, and well enough conditioned for its factor to be trusted. */
export function spectraOf(system: NewtonSystem): Study["spectra"] {
  if (!affordable(reducedCholesky, system)) return undefined;
  const S = formReduced(system).matrix;
  const factor = new Factor(analyze(S));
  if (!factor.factor()) return undefined;
  const inverse = { order: S.rows, apply: (b: Float64Array, out: Float64Array) => void factor.solve(b, out) };
  const reduced = spectrumOf(implicitReduced(system).operator, inverse, () => S);
  if (!isResolved(reduced)) return undefined;
  const full = spectrumOf(implicitFull(system).operator, inverseOfFull(system, factor), () => formFull(system).matrix);
  return Number.isFinite(full.largest / full.smallest) ? { full, reduced } : undefined;
}

function isResolved({ smallest, largest }: Spectrum): boolean {
  return smallest > 0 && largest / smallest <= MOST_CONDITION;
}

function spectrumOf(operator: Operator, inverse: Operator, form: () => SymmetricMatrix): Spectrum {
  const eigenvalues = operator.order <= DENSE_ORDER ? denseEigenvalues(form()) : undefined;
  if (eigenvalues) {
    const [smallest, largest] = [eigenvalues[0], eigenvalues[eigenvalues.length - 1]];
    const dense: Spectrum = { method: "dense", smallest, largest, eigenvalues };
    if (isResolved(dense)) return dense;
  }
  return { method: "lanczos", smallest: 1 / largestEigenvalue(inverse), largest: largestEigenvalue(operator) };
}

/** K⁻¹ by (3.4): S p_x = r_x + A_fᵀr_y, then p_y = μ r_y + A_f p_x. Its accuracy rests on cond(S), not on cond(K). */
function inverseOfFull(system: NewtonSystem, factorOfS: Factor): Operator {
  const freeA = allRowsOf(system).selectRows(positionsOf(system.activeY, 0));
  const parts = (v: Float64Array): Float64Array[] => [v.subarray(0, freeA.columns), v.subarray(freeA.columns)];
  return {
    order: freeA.columns + freeA.rows,
    apply(r, p) {
      const [[rx, ry], [px, py]] = [parts(r), parts(p)];
      factorOfS.solve(addTransposed(setScaled(px, 1, rx), 1, freeA, ry), px);
      addScaled(multiply(freeA, px, py), system.mu, ry);
    },
  };
}

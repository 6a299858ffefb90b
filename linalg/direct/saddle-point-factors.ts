/**
 * Factorizations of a saddle-point matrix M, from the cheapest to the safest. The pivot order is fixed beforehand, as
 * for a quasi-definite matrix (Vanderbei, SIAM J. Optim. 5, 1995), so a pivot may be too small:
 *
 * - A small pivot of a row of A is lowered to a floor. That is the same as a larger δ for that row, and refinement
 *   undoes it.
 * - A small pivot of a variable is never kept raised, since that could hide a singular S. It moves behind the rows.
 *
 * S = B + AᵀA/δ is positive definite exactly when M has as many negative pivots as A has rows.
 */

import { normInfinity } from "../operations/vectors.js";
import { doubles } from "../storage/workspace.js";
import { type Analysis, analyze, analyzeTrailingFirst, Factor, type Ordering } from "./ldl.js";
import type { Analyser, AnalysisSource } from "./reused-analysis.js";
import type { SaddlePoint } from "./saddle-point.js";

/** About √ε, which balances the rounding error of a small pivot against the error of changing it. */
const FLOOR = 1e-8;
/** Delayed variables form a dense block. Past this many, the rows go first and the variables are ordered afresh. */
const MOST_DELAYED = 64;
const MOST_DELAYS = 2;

export interface SaddlePointFactor {
  readonly factor: Factor;
  /** Whether the pivots show S to be positive definite. They do for the true δ if they do for a larger one. */
  readonly definite: boolean;
  /** How many pivots of rows were lowered. */
  readonly regularised: number;
}

interface Context {
  readonly ordering: Ordering;
  readonly analyses: AnalysisSource;
  phase<T>(name: "analyze" | "factor", work: () => T): T;
}

/** Yields every factorization that succeeds. `permit` is asked before each one. */
export function* saddlePointFactors(
  system: SaddlePoint,
  { phase, ordering, analyses }: Context,
  permit: (analysis: Analysis) => boolean,
): Generator<SaddlePointFactor> {
  const { matrix, n } = system;
  const floors = doubles(matrix.rows);
  const sizeOfB = normInfinity(system.sizeOnX.subarray(0, n));

  const analysed = (name: string, analyse: Analyser): Analysis =>
    phase("analyze", () => analyses(matrix, `saddle point: ${name}`, analyse));
  const attempt = (analysis: Analysis): (SaddlePointFactor & { weak: number[] }) | undefined =>
    phase("factor", () => {
      const factor = permit(analysis) ? new Factor(analysis, floors) : undefined;
      return factor?.factor() ? readPivots(factor, floors, n) : undefined;
    });

  function* withAndWithoutFloors(first: SaddlePointFactor | undefined): Generator<SaddlePointFactor> {
    if (first) yield first;
    if (!first?.regularised) return;
    floors.fill(0);
    const exact = attempt(first.factor.analysis);
    if (exact) yield exact;
  }

  if (sizeOfB > 0) {
    setRowFloors(system, sizeOfB, floors.fill(FLOOR * sizeOfB, 0, n));
    let tried = attempt(analysed(ordering, (same) => analyze(same, { ordering })));
    let name = `${ordering} with ${n} variables`;
    for (let delays = 0; delays < MOST_DELAYS && tried?.weak.length && tried.weak.length <= MOST_DELAYED; delays++) {
      for (const variable of tried.weak) floors[variable] = 0;
      name += `, then ${tried.weak.join(" ")}`;
      const order = delayed(tried.factor.analysis.order, floors, n);
      tried = attempt(analysed(name, (same) => analyze(same, { ordering: order })));
    }
    if (tried?.weak.length === 0) yield* withAndWithoutFloors(tried);
  }

  // With the rows first and no floors, this is the Cholesky factorization of S.
  setRowFloors(system, sizeOfB, floors.fill(0));
  const rowsFirst = analysed(`${ordering} on ${n}`, (same) => analyzeTrailingFirst(same, same.rows - n, ordering));
  const last = attempt(rowsFirst);
  if (last) return yield* withAndWithoutFloors(last);
  floors.fill(0);
  yield* withAndWithoutFloors(attempt(rowsFirst));
}

/** A floor is √ε · ‖a‖²/‖B‖. With more rows than variables they are dependent, and refinement could not undo a floor. */
function setRowFloors({ n, sizeOnX, matrix }: SaddlePoint, sizeOfB: number, floors: Float64Array): void {
  if (sizeOfB === 0 || matrix.rows - n > n) return;
  for (let i = n; i < matrix.rows; i++) {
    const length = matrix.start[i + 1] - matrix.start[i] - 1;
    if (length > 0) floors[i] = (-FLOOR * sizeOnX[i] * sizeOnX[i]) / (length * sizeOfB);
  }
}

function readPivots(factor: Factor, floors: Float64Array, n: number): SaddlePointFactor & { weak: number[] } {
  const { pivots } = factor;
  const { order } = factor.analysis;
  const weak: number[] = [];
  let [positive, regularised] = [0, 0];
  for (let k = 0; k < pivots.length; k++) {
    if (pivots[k] > 0) positive++;
    if (pivots[k] !== floors[order[k]]) continue;
    if (order[k] < n) weak.push(order[k]);
    else regularised++;
  }
  return { factor, definite: positive === n, regularised, weak };
}

/** `order` with the variables that have no floor moved to its end. */
function delayed(order: Int32Array, floors: Float64Array, n: number): Int32Array {
  const isLate = (variable: number): boolean => variable < n && floors[variable] === 0;
  const late = order.filter(isLate);
  const result = new Int32Array(order.length);
  result.set(order.filter((variable) => !isLate(variable)));
  result.set(late, order.length - late.length);
  return result;
}

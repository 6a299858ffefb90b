/**
 * The reference step p*, by iterative refinement with residuals and iterates in double-double. A factorization only
 * proposes corrections: it is the residual, from B and A themselves, that certifies the answer.
 */

import type { Analysis, Factor } from "../../linalg/direct/ldl.js";
import { afresh } from "../../linalg/direct/reused-analysis.js";
import { backwardError, type SaddlePoint, saddlePoint } from "../../linalg/direct/saddle-point.js";
import { saddlePointFactors } from "../../linalg/direct/saddle-point-factors.js";
import { gramFlops } from "../../linalg/operations/assembly.js";
import { normInfinity } from "../../linalg/operations/vectors.js";
import { WideVector } from "../../linalg/precision/double-double.js";
import { WideLdl } from "../../linalg/precision/wide-ldl.js";
import { CapacityError } from "../../linalg/storage/capacity-error.js";
import { KernelMatrix } from "../../linalg/storage/kernel-matrix.js";
import { doubles, withWorkspace } from "../../linalg/storage/workspace.js";
import type { NewtonSystem } from "../../problems/newton-system.js";
import { type Cut, cutOf } from "./cut.js";
import { exactReduced } from "./exact-reduced.js";

export interface Reference {
  /** n and m values. */
  readonly px: WideVector;
  readonly py: WideVector;
  /** Whether S is positive definite, where the factorization shows it. */
  readonly definite?: boolean;
}

/** An answer is certified by a last correction below this share of p_x, and a backward error below the next. */
const SETTLED = 1e-17;
const BACKWARD_ERROR = 1e-24;
const MOST_REFINEMENTS = 80;
/** The most arithmetic for a sparse factorization in doubles, and for a dense one in double-double. */
const MOST_FLOPS = { sparse: 3e11, wide: 4e8 };

interface FreeSolution {
  readonly x: WideVector;
  readonly definite?: boolean;
}

/** Nothing where p* cannot be certified. */
export function referenceStep(system: NewtonSystem): Reference | undefined {
  const found = withinCapacity(() => {
    const cut = cutOf(system);
    const solution = withinCapacity(() => bySaddlePoint(cut)) ?? byWideFactor(cut);
    return solution && { ...solution, freeX: cut.freeX };
  });
  if (!found) return undefined;
  const { A, mu, multipliers, activeY } = system;
  const px = new WideVector(A.columns);
  for (const [k, j] of found.freeX.entries()) px.add(j, found.x.high[k], found.x.low[k]);
  const py = new WideVector(A.rows).addMultiplied(A, px);
  for (let i = 0; i < A.rows; i++) {
    if (activeY[i]) py.high[i] = py.low[i] = 0;
    else py.addProduct(i, mu, multipliers[i]);
  }
  return { px, py, definite: found.definite };
}

/** The result of `work` in a workspace of its own, or nothing if it needs too much. */
export function withinCapacity<T>(work: () => T): T | undefined {
  try {
    return withWorkspace(work);
  } catch (error) {
    if (error instanceof CapacityError) return undefined;
    throw error;
  }
}

function bySaddlePoint(cut: Cut): FreeSolution | undefined {
  const saddle = saddlePoint(KernelMatrix.of(cut.B), KernelMatrix.of(cut.A), cut.mu);
  const affordable = ({ flops }: Analysis): boolean => flops <= MOST_FLOPS.sparse;
  const context = { ordering: "amd" as const, analyses: afresh, phase: <T>(_name: string, work: () => T): T => work() };
  for (const { factor, definite, regularised } of saddlePointFactors(saddle, context, affordable)) {
    const x = refined(cut, saddle, factor);
    if (x) return { x, definite: definite || (regularised === 0 ? false : undefined) };
  }
  return undefined;
}

/** B x + A_aᵀw + ĝ above A_a x − μw + μλ̂_a, which vanishes exactly where x solves (3.8). */
function excessAt({ B, A, g, multipliers, mu }: Cut, z: WideVector): Float64Array {
  const n = B.rows;
  const excess = new WideVector(n + A.rows);
  const [x, w] = [z.part(0, n), z.part(n)];
  const [upper, lower] = [excess.part(0, n), excess.part(n)];
  upper.addSymmetric(B, x).addTransposed(A, w);
  for (let j = 0; j < n; j++) upper.add(j, g[j]);
  lower.addMultiplied(A, x);
  for (let i = 0; i < A.rows; i++) {
    lower.addProduct(i, -mu, w.high[i], w.low[i]);
    lower.addProduct(i, mu, multipliers[i]);
  }
  return excess.high;
}

function refined(cut: Cut, saddle: SaddlePoint, factor: Factor): WideVector | undefined {
  const { matrix, n } = saddle;
  const z = new WideVector(matrix.rows);
  const rhs = excessAt(cut, z);
  const correction = doubles(matrix.rows);
  for (let step = 0, previous = Infinity; step < MOST_REFINEMENTS; step++) {
    correction.set(step === 0 ? rhs : excessAt(cut, z));
    const error = withWorkspace(() => backwardError(saddle, rhs, z.high, correction));
    factor.solve(correction, correction);
    for (let i = 0; i < matrix.rows; i++) z.add(i, -correction[i]);
    if (error <= BACKWARD_ERROR && hasSettled(z.high.subarray(0, n), correction.subarray(0, n))) return z;
    if (step > 1 && !(error < 0.7 * previous)) return undefined;
    previous = error;
  }
  return undefined;
}

function hasSettled(x: Float64Array, correction: Float64Array): boolean {
  return withWorkspace(() => normInfinity(correction) <= SETTLED * normInfinity(x));
}

/** For a small system that no factorization in doubles can precondition. */
function byWideFactor(cut: Cut): FreeSolution | undefined {
  const { B, A, g, mu, multipliers } = cut;
  const n = B.rows;
  if ((n * n * n) / 3 + gramFlops(KernelMatrix.of(A)) > MOST_FLOPS.wide) return undefined;
  const { pattern, values } = exactReduced(cut);
  const factor = new WideLdl(pattern, values);
  const x = new WideVector(n);
  for (let step = 0; step < 8; step++) {
    const w = new WideVector(A.rows).addMultiplied(A, x);
    for (let i = 0; i < A.rows; i++) {
      w.divide(i, mu);
      w.add(i, multipliers[i]);
    }
    const excess = new WideVector(g).addSymmetric(B, x).addTransposed(A, w);
    const correction = factor.solve(excess);
    for (let j = 0; j < n; j++) x.add(j, -correction.high[j], -correction.low[j]);
    if (hasSettled(x.high, correction.high)) return { x, definite: factor.definite };
  }
  return undefined;
}

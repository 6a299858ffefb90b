/** The measures of a step: backward error, forward error and slope. */
import { addGram, gramFlops } from "../../linalg/operations/assembly.js";
import { WideVector } from "../../linalg/precision/double-double.js";
import { KernelMatrix } from "../../linalg/storage/kernel-matrix.js";
import type { NewtonSystem } from "../../problems/newton-system.js";
import type { Step } from "../../strategies/contract.js";
import { type Reference, withinCapacity } from "./reference.js";

/** ‖K‖∞ needs the x block of K, which is formed only within these limits. */
const MOST = { flops: 1e11, entries: 1e8 };

export interface Bounds {
  readonly least: number;
  readonly most: number;
}

/** What the measures need of (3.3), whatever the step. */
export interface FullSystemSizes {
  /** ĝ + Aᵀλ̂ */
  readonly gradient: WideVector;
  /** ‖r‖∞ and ‖K‖∞ */
  readonly rhs: number;
  readonly matrix: Bounds;
}

function largest(values: Float64Array): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

/** The largest size among the elements where the mask is 0. */
function largestFree(values: Float64Array, mask: Uint8Array): number {
  let most = 0;
  for (let i = 0; i < values.length; i++) if (!mask[i]) most = Math.max(most, Math.abs(values[i]));
  return most;
}

export function fullSystemSizes(system: NewtonSystem): FullSystemSizes {
  const { A, g, multipliers, activeX, activeY } = system;
  const gradient = new WideVector(g).addTransposed(A, new WideVector(multipliers));
  const rhs = Math.max(largestFree(gradient.high, activeX), largestFree(multipliers, activeY));
  const xBlock = withinCapacity(() => xBlockSums(system));
  const [least, most] = xBlock ? [xBlock, xBlock] : xBlockBounds(system);
  return { gradient, rhs, matrix: { least: normOfK(system, least), most: normOfK(system, most) } };
}

/** The sum of the sizes in each row of B + AᵀA/μ, over the free variables. */
function xBlockSums({ A, B, mu, activeX }: NewtonSystem): Float64Array | undefined {
  const rows = KernelMatrix.of(A);
  const flops = gramFlops(rows);
  if (flops > MOST.flops || Math.min(flops, A.columns * A.columns) / 2 > MOST.entries) return undefined;
  const { start, index, value } = addGram(B, rows, 1 / mu).toSparse();
  const ofX = new Float64Array(A.columns);
  for (let i = 0; i < A.columns; i++) {
    for (let p = start[i]; p < start[i + 1] && !activeX[i]; p++) {
      if (activeX[index[p]]) continue;
      ofX[i] += Math.abs(value[p]);
      if (index[p] !== i) ofX[index[p]] += Math.abs(value[p]);
    }
  }
  return ofX;
}

/** Without forming the block: such a sum is at least the size of the diagonal entry, and at most that of |B| + |A|ᵀ|A|/μ. */
function xBlockBounds({ A, B, mu, activeX }: NewtonSystem): [Float64Array, Float64Array] {
  const [diagonal, most] = [new Float64Array(A.columns), new Float64Array(A.columns)];
  for (let i = 0; i < B.rows; i++) {
    for (let p = B.start[i]; p < B.start[i + 1] && !activeX[i]; p++) {
      if (activeX[B.index[p]]) continue;
      most[i] += Math.abs(B.value[p]);
      if (B.index[p] === i) diagonal[i] += B.value[p];
      else most[B.index[p]] += Math.abs(B.value[p]);
    }
  }
  for (let i = 0; i < A.rows; i++) {
    let sum = 0;
    for (let p = A.start[i]; p < A.start[i + 1]; p++) if (!activeX[A.index[p]]) sum += Math.abs(A.value[p]);
    for (let p = A.start[i]; p < A.start[i + 1]; p++) {
      diagonal[A.index[p]] += (A.value[p] * A.value[p]) / mu;
      most[A.index[p]] += (Math.abs(A.value[p]) * sum) / mu;
    }
  }
  return [diagonal.map(Math.abs), most];
}

function normOfK({ A, mu, activeX, activeY }: NewtonSystem, xBlock: Float64Array): number {
  const ofX = xBlock.slice();
  let ofSlacks = 0;
  for (let i = 0; i < A.rows; i++) {
    if (activeY[i]) continue;
    let sum = 1;
    for (let p = A.start[i]; p < A.start[i + 1]; p++) {
      if (activeX[A.index[p]]) continue;
      sum += Math.abs(A.value[p]);
      ofX[A.index[p]] += Math.abs(A.value[p]) / mu;
    }
    ofSlacks = Math.max(ofSlacks, sum / mu);
  }
  return Math.max(largestFree(ofX, activeX), ofSlacks);
}

/**
 * The least and the most that ‖Kp − r‖∞ / (‖K‖∞‖p‖∞ + ‖r‖∞) can be, which are equal where ‖K‖∞ is known.
 * With t = λ̂ + (A p_x − p_y)/μ, Kp − r is ĝ + B p_x + Aᵀt above −t_f.
 */
export function backwardErrorOf(system: NewtonSystem, sizes: FullSystemSizes, { px, py }: Step): Bounds {
  const { A, B, g, multipliers, mu, activeX, activeY } = system;
  const x = new WideVector(px);
  const t = new WideVector(A.rows).addMultiplied(A, x);
  for (let i = 0; i < A.rows; i++) {
    t.add(i, -py[i]);
    t.divide(i, mu);
    t.add(i, multipliers[i]);
  }
  const upper = new WideVector(g).addSymmetric(B, x).addTransposed(A, t);
  const residual = Math.max(largestFree(upper.high, activeX), largestFree(t.high, activeY));
  const step = Math.max(largestFree(px, activeX), largestFree(py, activeY));
  const errorAt = (norm: number): number => (residual === 0 ? 0 : residual / (norm * step + sizes.rhs));
  return { least: errorAt(sizes.matrix.most), most: errorAt(sizes.matrix.least) };
}

/** ‖p − p*‖₂ / ‖p*‖₂ */
export function forwardErrorOf(reference: Reference, step: Step): number {
  const parts = ["px", "py"] as const;
  // Squares are taken in this unit, so that they neither overflow nor vanish.
  const unit = Math.max(largest(reference.px.high), largest(reference.py.high));
  if (unit === 0) return largest(step.px) + largest(step.py) === 0 ? 0 : Infinity;
  let [error, size] = [0, 0];
  for (const part of parts) {
    const { high, low } = reference[part];
    for (let i = 0; i < high.length; i++) {
      const difference = (step[part][i] - high[i] - low[i]) / unit;
      error += difference * difference;
      size += (high[i] / unit) * (high[i] / unit);
    }
  }
  return Math.sqrt(error / size);
}

/** pᵀ∇Φ = p_xᵀ(ĝ + Aᵀλ̂) − p_yᵀλ̂ */
export function slopeOf({ multipliers }: NewtonSystem, { gradient }: FullSystemSizes, { px, py }: Step): number {
  const slope = new WideVector(1);
  for (let j = 0; j < px.length; j++) slope.addProduct(0, px[j], gradient.high[j], gradient.low[j]);
  for (let i = 0; i < py.length; i++) slope.addProduct(0, -py[i], multipliers[i]);
  return slope.high[0];
}

/** How S differs from one Newton system to the next. */

import type { SparseVector } from "../../linalg/direct/updatable-factor.js";
import type { SparseMatrix } from "../../linalg/storage/sparse.js";
import type { FreePart } from "../forms/free-part.js";

/** All that S depends on. */
export interface Ingredients {
  readonly mu: number;
  readonly freeX: Int32Array;
  readonly activeY: Int32Array;
  readonly B: SparseMatrix;
  readonly activeA: SparseMatrix;
}

/** Views into the workspace. */
export function ingredientsOf({ system, freeX, activeY, B, activeA }: FreePart): Ingredients {
  return { mu: system.mu, freeX, activeY, B: B.toSparse(), activeA: activeA.toSparse() };
}

function copyMatrix({ rows, columns, start, index, value }: SparseMatrix): SparseMatrix {
  return { rows, columns, start: start.slice(), index: index.slice(), value: value.slice() };
}

/** A copy that outlasts the workspace. It shares B and the free variables with `same`, if that is given. */
export function keep({ mu, freeX, activeY, B, activeA }: Ingredients, same?: Ingredients): Ingredients {
  const kept = same ?? { freeX: freeX.slice(), B: copyMatrix(B) };
  return { mu, freeX: kept.freeX, B: kept.B, activeY: activeY.slice(), activeA: copyMatrix(activeA) };
}

function equal(a: Int32Array | Float64Array, b: Int32Array | Float64Array): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

function rowOf({ start, index, value }: SparseMatrix, i: number): SparseVector {
  return { index, value, from: start[i], to: start[i + 1] };
}

function equalRows(A: SparseMatrix, i: number, C: SparseMatrix, k: number): boolean {
  const [from, to, shift] = [A.start[i], A.start[i + 1], C.start[k] - A.start[i]];
  if (to + shift !== C.start[k + 1]) return false;
  for (let p = from; p < to; p++) {
    if (A.value[p] !== C.value[p + shift] || A.index[p] !== C.index[p + shift]) return false;
  }
  return true;
}

/**
 * The rows a whose a aᵀ/μ has joined S or left it. A row whose values changed does both. Nothing if S has changed in
 * any other way.
 */
export function changedRows(
  old: Ingredients,
  next: Ingredients,
): { joined: SparseVector[]; left: SparseVector[] } | undefined {
  if (old.mu !== next.mu || !equal(old.freeX, next.freeX) || !equal(old.B.value, next.B.value)) return undefined;
  if (!equal(old.B.start, next.B.start) || !equal(old.B.index, next.B.index)) return undefined;
  const joined: SparseVector[] = [];
  const left: SparseVector[] = [];
  for (let i = 0, k = 0; i < old.activeY.length || k < next.activeY.length; ) {
    const before = i < old.activeY.length ? old.activeY[i] : Infinity;
    const after = k < next.activeY.length ? next.activeY[k] : Infinity;
    if (before !== after || !equalRows(old.activeA, i, next.activeA, k)) {
      if (before <= after) left.push(rowOf(old.activeA, i));
      if (after <= before) joined.push(rowOf(next.activeA, k));
    }
    if (before <= after) i++;
    if (after <= before) k++;
  }
  return { joined, left };
}

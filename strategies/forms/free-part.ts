/** A Newton system cut to its free variables: what every strategy starts from. */

import { addTransposed } from "../../linalg/operations/products.js";
import { gather, positionsOf, scatter } from "../../linalg/operations/vectors.js";
import { KernelMatrix } from "../../linalg/storage/kernel-matrix.js";
import { doubles } from "../../linalg/storage/workspace.js";
import type { NewtonSystem } from "../../problems/newton-system.js";

export interface FreePart {
  readonly system: NewtonSystem;
  /** The variables that are not on a bound, and the rows whose slack is. */
  readonly freeX: Int32Array;
  readonly activeY: Int32Array;
  /** A, uncut, and how many of its entries lie in the rows of free slacks. */
  readonly wholeA: KernelMatrix;
  readonly freeRowEntries: number;
  /** B and A_a, cut to the free variables. */
  readonly B: KernelMatrix;
  readonly activeA: KernelMatrix;
}

/** Reads no row whose slack is free. */
export function freePartOf(system: NewtonSystem): FreePart {
  const freeX = positionsOf(system.activeX, 0);
  const activeY = positionsOf(system.activeY, 1);
  const wholeA = KernelMatrix.of(system.A);
  const activeRows = wholeA.selectRows(activeY);
  return {
    system,
    freeX,
    activeY,
    wholeA,
    freeRowEntries: wholeA.entries - activeRows.entries,
    B: KernelMatrix.of(system.B).selectRows(freeX).selectColumns(freeX),
    activeA: activeRows.selectColumns(freeX),
  };
}

/** −ĝ − A_aᵀλ̂_a, the right-hand side of (3.8). */
export function reducedRhs({ system, freeX, activeY, activeA }: FreePart): Float64Array {
  const rhs = gather(system.g, freeX, -1, doubles(freeX.length));
  return addTransposed(rhs, -1, activeA, gather(system.multipliers, activeY, 1, doubles(activeY.length)));
}

/** The listed components with zeros between them, for those on a bound (3.2). */
export function withZeros(values: Float64Array, list: Int32Array, length: number): Float64Array {
  if (values.length !== list.length)
    throw new RangeError(`a solution has ${values.length} values for ${list.length} unknowns`);
  return list.length === length ? values : scatter(values, list, doubles(length));
}

/** A, cut to the free variables. */
export function allRowsOf(system: NewtonSystem): KernelMatrix {
  return KernelMatrix.of(system.A).selectColumns(positionsOf(system.activeX, 0));
}

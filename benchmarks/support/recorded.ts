/** The Newton systems that a solve really meets, kept in memory. */

import { watchSolve } from "../../harness/workers/watch-solve.js";
import type { SparseMatrix } from "../../linalg/sparse.js";
import type { NewtonSystem } from "../../problems/newton-system.js";
import { loadProblem } from "../../problems/optimisation/load.js";
import type { SolverMode } from "../../solver/result.js";

type Numbers = Float64Array | Int32Array | Uint8Array;

/** A copy, or `earlier` if that is equal: most arrays do not change along a solve. */
function kept<T extends Numbers>(array: T, earlier: T | undefined): T {
  const bytes = ({ buffer, byteOffset, byteLength }: T): Buffer => Buffer.from(buffer, byteOffset, byteLength);
  return earlier && bytes(array).equals(bytes(earlier)) ? earlier : (array.slice() as T);
}

function keptMatrix({ rows, columns, start, index, value }: SparseMatrix, earlier?: SparseMatrix): SparseMatrix {
  return {
    rows,
    columns,
    start: kept(start, earlier?.start),
    index: kept(index, earlier?.index),
    value: kept(value, earlier?.value),
  };
}

/** Every system of a solve on all the rows, in order. */
export async function recordSolve(name: string, size?: number, mode?: SolverMode): Promise<NewtonSystem[]> {
  const systems: NewtonSystem[] = [];
  const onSystem = ({ B, A, g, multipliers, mu, activeX, activeY }: NewtonSystem): void => {
    const last = systems.at(-1);
    systems.push({
      B: keptMatrix(B, last?.B),
      A: keptMatrix(A, last?.A),
      g: g.slice(),
      multipliers: multipliers.slice(),
      mu,
      activeX: kept(activeX, last?.activeX),
      activeY: kept(activeY, last?.activeY),
    });
  };
  watchSolve(await loadProblem(name, { size }), { mode, screen: false }, Number.POSITIVE_INFINITY, onSystem);
  return systems;
}

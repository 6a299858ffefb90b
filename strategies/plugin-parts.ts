/** What our own forms are made of, on plain sparse matrices, for a plugin. Call these inside a workspace. */
import * as assembly from "../linalg/operations/assembly.js";
import { gather } from "../linalg/operations/vectors.js";
import { KernelMatrix } from "../linalg/storage/kernel-matrix.js";
import type { SparseMatrix, SymmetricMatrix } from "../linalg/storage/sparse.js";
import { doubles } from "../linalg/storage/workspace.js";
import type { NewtonSystem } from "../problems/newton-system.js";
import type { Step } from "./contract.js";
import { freePartOf, reducedRhs } from "./forms/free-part.js";
import { recoverStep, recoveryFlops } from "./forms/reduced.js";

/** A Newton system cut to its free variables and its active rows: all that (3.8) reads. */
export interface CutSystem {
  /** Where each free variable and each active row lies in the whole system. */
  readonly freeX: Int32Array;
  readonly activeRows: Int32Array;
  readonly B: SymmetricMatrix;
  /** A_a, ĝ and λ̂_a. */
  readonly A: SparseMatrix;
  readonly g: Float64Array;
  readonly multipliers: Float64Array;
  /** −ĝ − A_aᵀλ̂_a. */
  readonly rhs: Float64Array;
  /** The arithmetic of `rhs` and of `recover`. */
  readonly flops: number;
  /** The whole step from its free x, by (3.9). */
  recover(free: Float64Array): Step;
}

export function cutSystem(system: NewtonSystem): CutSystem {
  const part = freePartOf(system);
  const { freeX, activeY: activeRows, B, activeA } = part;
  return {
    freeX,
    activeRows,
    B: B.toSparse(),
    A: activeA.toSparse(),
    g: gather(system.g, freeX, 1, doubles(freeX.length)),
    multipliers: gather(system.multipliers, activeRows, 1, doubles(activeRows.length)),
    rhs: reducedRhs(part),
    flops: 2 * activeA.entries + recoveryFlops(part),
    recover: (free) => recoverStep(part, free),
  };
}

/** The listed rows, and the listed columns or else all. Both lists ascend. */
export function submatrix(matrix: SparseMatrix, rows: ArrayLike<number>, columns?: ArrayLike<number>): SparseMatrix {
  const some = KernelMatrix.of(matrix).selectRows(ascending(rows, matrix.rows, "rows"));
  return (columns ? some.selectColumns(ascending(columns, matrix.columns, "columns")) : some).toSparse();
}

/** The kernels check no bounds. */
function ascending(list: ArrayLike<number>, count: number, what: string): Int32Array {
  const indices = new Int32Array(list.length);
  for (let k = 0, last = -1; k < list.length; last = list[k++]) {
    if (!(Number.isInteger(list[k]) && list[k] > last && list[k] < count)) {
      throw new RangeError(`the ${what} must ascend within 0 to ${count - 1}, and element ${k} is ${list[k]}`);
    }
    indices[k] = list[k];
  }
  return indices;
}

/** base + weight · RᵀR. Every diagonal entry is stored. */
export function addGram(base: SymmetricMatrix, R: SparseMatrix, weight: number): SymmetricMatrix {
  return assembly.addGram(base, R, weight).toSparse();
}

/** The arithmetic of `addGram`. */
export function gramFlops(R: SparseMatrix): number {
  return assembly.gramFlops(KernelMatrix.of(R));
}

import type { SparseMatrix, SymmetricMatrix } from "../../linalg/storage/sparse.js";

export interface Bounds {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** A point with the values and derivatives there. */
export interface Point {
  readonly x: Float64Array;
  f: number;
  readonly c: Float64Array;
  readonly g: Float64Array;
  A: SparseMatrix;
  /** The Hessian of the Lagrangian. Each row ends with its diagonal entry. */
  B: SymmetricMatrix;
}

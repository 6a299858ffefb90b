import type { SparseMatrix, SymmetricMatrix } from "../linalg/storage/sparse.js";
import { resident, residentMatrix } from "../linalg/storage/workspace.js";

/** The data of the note's equation (3.3), before any cut to the free variables. `A` is m × n. */
export interface NewtonSystem {
  /** The Hessian of the Lagrangian, or an approximation to it: n × n, lower triangle. */
  readonly B: SymmetricMatrix;
  /** The constraint Jacobian. */
  readonly A: SparseMatrix;
  /** ĝ of (2.4): n values. */
  readonly g: Float64Array;
  /** λ̂ of (2.3): m values. */
  readonly multipliers: Float64Array;
  /** The penalty parameter μ > 0. */
  readonly mu: number;
  /** 1 where a variable is on a bound, else 0: n values. */
  readonly activeX: Uint8Array;
  /** 1 where a slack is on a bound, else 0: m values. */
  readonly activeY: Uint8Array;
}

/** The note's n, m, n_f, m_f and m_a. */
export interface SystemSizes {
  readonly n: number;
  readonly m: number;
  readonly nFree: number;
  readonly mFree: number;
  readonly mActive: number;
}

export function sizesOf({ activeX, activeY }: NewtonSystem): SystemSizes {
  const ones = (mask: Uint8Array): number => mask.reduce((sum, flag) => sum + flag, 0);
  const [n, m, mActive] = [activeX.length, activeY.length, ones(activeY)];
  return { n, m, nFree: n - ones(activeX), mFree: m - mActive, mActive };
}

/** The same system with its arrays in the current workspace, where the kernels read them without a copy. */
export function residentSystem(system: NewtonSystem): NewtonSystem {
  return {
    B: residentMatrix(system.B),
    A: residentMatrix(system.A),
    g: resident(system.g),
    multipliers: resident(system.multipliers),
    mu: system.mu,
    activeX: resident(system.activeX),
    activeY: resident(system.activeY),
  };
}

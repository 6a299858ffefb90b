/** Sparse L D Lᵀ without numerical pivoting, in three steps: analyze, factor, solve. Call them inside a workspace. */
import { ANALYSIS, METHODS, type Method, ORDERINGS, type Ordering } from "../bindings.js";
import { applyKernel, checkLength, input } from "../operations/vectors.js";
import { KernelMatrix } from "../storage/kernel-matrix.js";
import { doubleOf, fieldOf, inKernelMemory, kernels } from "../storage/kernels.js";
import { nonzeros, type SparseMatrix, type SymmetricMatrix } from "../storage/sparse.js";
import { address, doubles, requireWorkspace, view } from "../storage/workspace.js";

export { ORDERINGS, type Ordering };

const AUTO = METHODS.indexOf("auto");

export interface AnalyzeOptions {
  /** Approximate minimum degree (the default), none, or a list whose element k is the k-th pivot. */
  readonly ordering?: Ordering | Int32Array;
  /** By default the analysis chooses, from the lengths of the columns of L. */
  readonly method?: Method;
}

/** What the pattern of a matrix and a pivot order determine. */
export class Analysis {
  readonly matrix: SymmetricMatrix;
  /** The structural entries of L, diagonal included. */
  readonly entries: number;
  /** The arithmetic of one factorization: the sum of the squared column counts. */
  readonly flops: number;
  /** @internal The entries of L outside the columns of the leaves. */
  readonly coreEntries: number;

  /** @internal */
  readonly pointer: number;

  /** @internal */
  constructor(matrix: SymmetricMatrix, pointer: number) {
    this.matrix = matrix;
    this.pointer = pointer;
    this.entries = doubleOf(pointer, ANALYSIS.entries);
    this.flops = doubleOf(pointer, ANALYSIS.flops);
    this.coreEntries = doubleOf(pointer, ANALYSIS.coreEntries);
  }

  /** Element k is the k-th pivot. */
  get order(): Int32Array {
    return view<Int32Array>(Int32Array, fieldOf(this.pointer, ANALYSIS.order), this.matrix.rows);
  }

  get method(): "simplicial" | "supernodal" {
    return fieldOf(this.pointer, ANALYSIS.panels) === 0 ? "simplicial" : "supernodal";
  }

  /** @internal How many leading pivots are taken together, as one Gram product: see linalg/wasm/analysis/leaves.ts. */
  get leafCount(): number {
    return fieldOf(this.pointer, ANALYSIS.leafCount);
  }

  /** @internal What those pivots left of the matrix in the latest factorization, in the very array that was factored. */
  schurComplement(): SymmetricMatrix {
    return new KernelMatrix(kernels.coreOf(this.pointer)).toSparse();
  }
}

function orderAddress(matrix: KernelMatrix, ordering: Ordering | Int32Array): number {
  const code = ORDERINGS.indexOf(ordering as Ordering);
  if (code >= 0) return kernels.orderOf(matrix.pointer, code);
  const seen = new Uint8Array(matrix.rows);
  if (!(ordering instanceof Int32Array && ordering.length === matrix.rows && ordering.every((j) => seen[j]++ === 0))) {
    throw new RangeError(`an ordering is ${ORDERINGS.join(", ")} or a permutation of 0 to ${matrix.rows - 1}`);
  }
  return address(ordering);
}

function lowerTriangle(matrix: SymmetricMatrix): KernelMatrix {
  const held = KernelMatrix.of(matrix);
  if (!kernels.isLowerTriangle(held.pointer)) {
    throw new RangeError("a symmetric matrix is given by its lower triangle, and this one has entries outside it");
  }
  return held;
}

/** Orders the matrix, then finds the elimination tree, the column counts and the supernodes. */
export function analyze(matrix: SymmetricMatrix, { ordering = "amd", method = "auto" }: AnalyzeOptions = {}): Analysis {
  const held = lowerTriangle(matrix);
  const order = orderAddress(held, ordering);
  return new Analysis(matrix, kernels.analyzeInOrder(held.pointer, order, METHODS.indexOf(method), true));
}

/** Pivots first on the last `count` variables, a diagonal block. The ordering sees their symbolic Schur complement. */
export function analyzeTrailingFirst(matrix: SymmetricMatrix, count: number, ordering: Ordering): Analysis {
  const { pointer, rows } = lowerTriangle(matrix);
  if (kernels.diagonalBlockStart(pointer) > rows - count) throw new RangeError("the trailing block is not diagonal");
  return new Analysis(matrix, kernels.analyzeTrailingFirst(pointer, count, ORDERINGS.indexOf(ordering), AUTO));
}

/** An analysis whose factor can give `columns()`. */
export function analyzeByColumns(matrix: SymmetricMatrix, ordering: Ordering): Analysis {
  const held = lowerTriangle(matrix);
  return new Analysis(matrix, kernels.analyzeInOrder(held.pointer, orderAddress(held, ordering), AUTO, false));
}

/** @internal Element j of a right-hand side is a sum of terms of the size of |g[list[j]]| + weight · √A[j, j]. */
export interface RightSideTerms {
  readonly g: Float64Array;
  readonly list: Int32Array;
  readonly weight: number;
}

/** The storage of L and D. Once it exists, factoring and solving in place allocate nothing. */
export class Factor {
  private readonly pointer: number;
  private factored = false;
  private readonly solveAt = (b: number, x: number): void => kernels.solveFactored(this.pointer, b, x);

  /**
   * Without `floors`, every pivot must be positive. With them a pivot may have either sign, and one that is smaller
   * in size than the floor of its variable is replaced by that floor.
   */
  constructor(
    readonly analysis: Analysis,
    floors?: Float64Array,
  ) {
    requireWorkspace();
    this.pointer = kernels.createFactor(analysis.pointer, floors ? input(floors, analysis.matrix.rows) : 0);
  }

  /**
   * Factors the analysed matrix, or other values on its pattern. False if a pivot was refused. Parts of L may be read
   * from `values` where they lie, so leave them unchanged until the last solve.
   */
  factor(values: Float64Array = this.analysis.matrix.value): boolean {
    if (values.length < nonzeros(this.analysis.matrix)) throw new RangeError("fewer values than the pattern holds");
    this.factored = kernels.factorValues(this.pointer, address(values)) !== 0;
    return this.factored;
  }

  /** A⁻¹b. `out` may be `b`. */
  solve(b: Float64Array, out: Float64Array = doubles(b.length)): Float64Array {
    if (!this.factored) throw new Error("there is no factor to solve with: factor() has not returned true");
    const order = this.analysis.matrix.rows;
    if (b === out && inKernelMemory(out)) kernels.solveFactored(this.pointer, input(b, order), out.byteOffset);
    else applyKernel(this.solveAt, checkLength(b, order), checkLength(out, order));
    return out;
  }

  /** @internal Whether the solution x of a definite system seems to have a relative error of at most `error`. */
  looksAccurate(b: Float64Array, x: Float64Array, { g, list, weight }: RightSideTerms, error: number): boolean {
    const n = this.analysis.matrix.rows;
    if (list.length !== n) throw new RangeError(`${list.length} terms are listed where ${n} are needed`);
    return (
      kernels.estimateError(this.pointer, input(b, n), input(x, n), address(g), address(list), weight, error) <= error
    );
  }

  /** D, in pivot order. */
  get pivots(): Float64Array {
    return view<Float64Array>(Float64Array, kernels.pivotsOf(this.pointer), this.analysis.matrix.rows);
  }

  /** @internal Row j of the result is column j of L below the diagonal, in pivot order. It may hold zeros. */
  columns(): SparseMatrix {
    return new KernelMatrix(kernels.columnsOf(this.pointer)).toSparse();
  }
}

/** The arithmetic of one solve. */
export function solveFlops({ entries, matrix }: Analysis): number {
  return 4 * entries - 3 * matrix.rows;
}

import type { SymmetricMatrix } from "../storage/sparse.js";
import { WideVector } from "./double-double.js";

/** Dense L D Lᵀ without pivoting in double-double arithmetic, for matrices too ill-conditioned for doubles. */
export class WideLdl {
  /** Whether every pivot is positive. */
  readonly definite: boolean = true;
  private readonly n: number;
  /** Row by row: L below the diagonal, D on it, and D Lᵀ above it. */
  private readonly entries: WideVector;

  /** The matrix with this pattern and these values. */
  constructor({ rows: n, start, index }: SymmetricMatrix, values: WideVector) {
    const entries = new WideVector(n * n);
    const { high, low } = entries;
    for (let i = 0; i < n; i++) {
      for (let p = start[i]; p < start[i + 1]; p++) entries.add(i * n + index[p], values.high[p], values.low[p]);
      for (let j = 0; j <= i; j++) {
        const at = i * n + j;
        for (let k = 0; k < j; k++) {
          entries.addProduct(at, -high[j * n + k], high[k * n + i], low[k * n + i], -low[j * n + k]);
        }
        if (j === i) break;
        entries.add(j * n + i, high[at], low[at]);
        entries.divide(at, high[j * n + j], low[j * n + j]);
      }
      if (!(high[i * n + i] > 0)) this.definite = false;
    }
    [this.n, this.entries] = [n, entries];
  }

  /** Overwrites x with A⁻¹x. */
  solve(x: WideVector): WideVector {
    const { n } = this;
    const { high, low } = this.entries;
    const subtract = (i: number, j: number): void =>
      x.addProduct(i, -high[i * n + j], x.high[j], x.low[j], -low[i * n + j]);
    for (let i = 0; i < n; i++) for (let j = 0; j < i; j++) subtract(i, j);
    for (let i = n - 1; i >= 0; i--) {
      for (let j = i + 1; j < n; j++) subtract(i, j);
      x.divide(i, high[i * n + i], low[i * n + i]);
    }
    return x;
  }
}

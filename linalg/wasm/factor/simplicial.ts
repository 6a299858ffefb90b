// Up-looking L D Lᵀ: row i of L comes from a sparse triangular solve with the rows above it.

import { Symbolic } from "../analysis/symbolic";
import { Doubles, Ints, newDoubles, newInts } from "../storage/arrays";
import { Matrix, newMatrix } from "../storage/matrix";
import { record } from "../storage/stack";
import { Pivots } from "./pivots";

@unmanaged
export class Simplicial {
  symbolic: Symbolic;
  /** Row j holds column j of L below the diagonal. */
  L: Matrix;
  work: Doubles;
  filled: Ints;
  visited: Ints;
  reach: Ints;

  static create(symbolic: Symbolic): Simplicial {
    const n = symbolic.n;
    const factor = record<Simplicial>();
    const L = newMatrix(n, n, i32(symbolic.entries) - n);
    for (let j = 0; j < n; j++) L.end[j] = L.start[j] + symbolic.count[j] - 1;
    factor.symbolic = symbolic;
    factor.L = L;
    factor.work = newDoubles(n);
    factor.filled = newInts(n);
    factor.visited = newInts(n);
    factor.reach = newInts(n);
    return factor;
  }

  factor(values: Doubles, pivots: Pivots): bool {
    const n = this.symbolic.n;
    const rows = this.symbolic.rows;
    const parent = this.symbolic.parent;
    const start = this.L.start;
    const index = this.L.index;
    const value = this.L.value;
    const work = this.work;
    const filled = this.filled;
    const visited = this.visited;
    const reach = this.reach;
    const d = pivots.d;
    for (let i = 0; i < n; i++) {
      work[i] = 0;
      filled[i] = start[i];
      visited[i] = i;
      // The pattern of row i is the union of the paths from its entries up to i. It goes to the end of `reach`,
      // later paths before earlier ones, so that every column comes before its ancestors.
      let first = n;
      for (let p = rows.start[i], to = rows.end[i]; p < to; p++) {
        let j = rows.index[p];
        work[j] = values[rows.source[p]];
        let path = 0;
        for (; visited[j] !== i; j = parent[j]) {
          visited[j] = i;
          reach[path++] = j;
        }
        while (path > 0) reach[--first] = reach[--path];
      }

      let pivot = work[i];
      work[i] = 0;
      for (let k = first; k < n; k++) {
        const j = reach[k];
        const scaled = work[j];
        work[j] = 0;
        const last = filled.advance(j);
        for (let p = start[j]; p < last; p++) work.add(index[p], -scaled * value[p]);
        const entry = scaled / d[j];
        pivot -= entry * scaled;
        index[last] = i;
        value[last] = entry;
      }
      if (!pivots.accept(i, pivot)) return false;
    }
    return true;
  }

  /** x ← (L D Lᵀ)⁻¹x, in pivot order. */
  solve(d: Doubles, x: Doubles): void {
    const n = this.symbolic.n;
    const start = this.L.start;
    const index = this.L.index;
    const value = this.L.value;
    for (let j = 0; j < n; j++) {
      const known = -x[j];
      for (let p = start[j], to = start[j + 1]; p < to; p++) x.add(index[p], known * value[p]);
    }
    for (let j = n - 1; j >= 0; j--) {
      let sum = x[j] / d[j];
      for (let p = start[j + 1] - 1, from = start[j]; p >= from; p--) sum -= value[p] * x[index[p]];
      x[j] = sum;
    }
  }
}

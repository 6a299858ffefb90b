// Left-looking supernodal L D Lᵀ (Ng and Peyton, SIAM J. Sci. Comput. 14, 1993).

import { Panels } from "../analysis/supernodes";
import { Symbolic } from "../analysis/symbolic";
import { RankUpdate } from "../operations/rank-update";
import { Doubles, Ints, newDoubles, newInts } from "../storage/arrays";
import { Matrix, newMatrix } from "../storage/matrix";
import { record } from "../storage/stack";
import { copyFromTriangle, factorPanel } from "./dense-panel";
import { Pivots } from "./pivots";

@unmanaged
export class Supernodal {
  symbolic: Symbolic;
  panels: Panels;
  values: Doubles;
  update: RankUpdate;
  /** The position of each row in the panel being formed, and of each row of the panel that updates it. */
  slot: Ints;
  place: Ints;
  /** The finished panels that next update each panel, as linked lists, and the first of their rows not yet used. */
  waiting: Ints;
  nextWaiting: Ints;
  cursor: Ints;
  work: Doubles;

  static create(symbolic: Symbolic, panels: Panels): Supernodal {
    const factor = record<Supernodal>();
    factor.symbolic = symbolic;
    factor.panels = panels;
    factor.values = newDoubles(panels.valueStart[panels.count]);
    factor.update = RankUpdate.create(panels.tallest, panels.widest, panels.widest);
    factor.slot = newInts(symbolic.n);
    factor.place = newInts(panels.tallest);
    factor.waiting = newInts(panels.count);
    factor.nextWaiting = newInts(panels.count);
    factor.cursor = newInts(panels.count);
    factor.work = newDoubles(panels.tallest);
    return factor;
  }

  @inline rowsOf(s: i32): Ints {
    return this.panels.rows.from(this.panels.rowStart[s]);
  }

  @inline valuesOf(s: i32): Doubles {
    return this.values.from(this.panels.valueStart[s]);
  }

  @inline widthOf(s: i32): i32 {
    return this.panels.first[s + 1] - this.panels.first[s];
  }

  /** Queues panel s for the panel that owns its row number `cursor`. */
  enqueue(s: i32, cursor: i32): void {
    if (cursor === this.panels.height[s]) return;
    const target = this.panels.owner[this.rowsOf(s)[cursor]];
    this.cursor[s] = cursor;
    this.nextWaiting[s] = this.waiting[target];
    this.waiting[target] = s;
  }

  /** Copies the matrix's own entries into panel s. */
  assemble(s: i32, values: Doubles): void {
    const height = this.panels.height[s];
    const rows = this.rowsOf(s);
    const slot = this.slot;
    for (let r = 0; r < height; r++) slot[rows[r]] = r;
    let column = this.valuesOf(s);
    if (this.symbolic.full) {
      copyFromTriangle(values, this.panels.first[s], column, height, this.widthOf(s));
      return;
    }
    const columns = this.symbolic.columns;
    const index = columns.index;
    const source = columns.source;
    column.fill(0, height * this.widthOf(s));
    for (let j = this.panels.first[s], last = this.panels.first[s + 1]; j < last; j++) {
      for (let p = columns.start[j], to = columns.end[j]; p < to; p++) column[slot[index[p]]] = values[source[p]];
      column = column.from(height);
    }
  }

  /** Subtracts the finished panel `source`'s part of L D Lᵀ from panel s. */
  subtract(source: i32, s: i32, pivots: Pivots): void {
    const panels = this.panels;
    const from = this.cursor[source];
    const stride = panels.height[source];
    const height = stride - from;
    const depth = this.widthOf(source);
    const rows = this.rowsOf(source).from(from);
    const L = this.valuesOf(source).from(from);
    const d = pivots.d.from(panels.first[source]);
    const target = this.valuesOf(s);
    const slot = this.slot;
    const place = this.place;
    const targetWidth = this.widthOf(s);
    let width = 0;
    for (let r = 0; r < height; r++) {
      const position = slot[rows[r]];
      place[r] = position;
      width += i32(position < targetWidth);
    }
    if (width * depth >= 8 && width > 1) {
      const update = this.update;
      update.takeColumns(L, stride, d, width, depth);
      update.apply(target, panels.height[s], place, height, width, depth, false);
    } else {
      // Too thin to repay packing.
      const work = this.work;
      for (let j = 0; j < width; j++) {
        work.setScaled(-d[0] * L[j], L.from(j), height - j);
        for (let k = 1; k < depth; k++) work.addScaled(-d[k] * L[k * stride + j], L.from(k * stride + j), height - j);
        const column = target.from(panels.height[s] * place[j]);
        for (let r = j; r < height; r++) column.add(place[r], work[r - j]);
      }
    }
    this.enqueue(source, from + width);
  }

  factor(values: Doubles, pivots: Pivots): bool {
    const panels = this.panels;
    for (let s = 0; s < panels.count; s++) this.waiting[s] = -1;
    for (let s = 0; s < panels.count; s++) {
      this.assemble(s, values);
      for (let source = this.waiting[s]; source >= 0; ) {
        const next = this.nextWaiting[source];
        this.subtract(source, s, pivots);
        source = next;
      }
      const height = panels.height[s];
      const width = this.widthOf(s);
      if (!factorPanel(this.valuesOf(s), height, height, width, panels.first[s], pivots, this.update)) return false;
      this.enqueue(s, width);
    }
    return true;
  }

  /** x ← (L D Lᵀ)⁻¹x, in pivot order. */
  solve(d: Doubles, x: Doubles): void {
    const panels = this.panels;
    const work = this.work;
    for (let s = 0; s < panels.count; s++) {
      const height = panels.height[s];
      const rows = this.rowsOf(s);
      for (let r = 0; r < height; r++) work[r] = x[rows[r]];
      for (let j = 0, width = this.widthOf(s), L = this.valuesOf(s); j < width; j++) {
        work.from(j + 1).addScaled(-work[j], L.from(j * height + j + 1), height - j - 1);
      }
      for (let r = 0; r < height; r++) x[rows[r]] = work[r];
    }
    for (let s = panels.count - 1; s >= 0; s--) {
      const height = panels.height[s];
      const rows = this.rowsOf(s);
      for (let r = 0; r < height; r++) work[r] = x[rows[r]];
      for (let j = this.widthOf(s) - 1, L = this.valuesOf(s); j >= 0; j--) {
        const known = work[j] / d[rows[j]] - L.from(j * height + j + 1).dot(work.from(j + 1), height - j - 1);
        work[j] = known;
        x[rows[j]] = known;
      }
    }
  }

  /** A copy in the layout of `Simplicial.L`, stored zeros included. */
  toColumns(): Matrix {
    const panels = this.panels;
    let entries = 0;
    for (let s = 0; s < panels.count; s++) {
      const width = this.widthOf(s);
      entries += width * panels.height[s] - (width * (width + 1)) / 2;
    }
    const L = newMatrix(this.symbolic.n, this.symbolic.n, entries);
    for (let s = 0, q = 0; s < panels.count; s++) {
      const height = panels.height[s];
      for (let j = 0; j < this.widthOf(s); j++) {
        const length = height - j - 1;
        L.index.from(q).copy(this.rowsOf(s).from(j + 1), length);
        L.value.from(q).setScaled(1, this.valuesOf(s).from(j * height + j + 1), length);
        q += length;
        L.end[panels.first[s] + j] = q;
      }
    }
    return L;
  }
}

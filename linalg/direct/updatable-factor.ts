/**
 * An L D Lᵀ that follows its matrix through changes of rank one. The arithmetic is method C1 of Gill, Golub, Murray and
 * Saunders (Math. Comp. 28, 1974); it runs along one path of the elimination tree, whose columns grow as they must
 * (Davis and Hager, SIAM J. Matrix Anal. Appl. 20, 1999). It lives in ordinary arrays, so it outlasts a workspace.
 */
import type { Factor } from "./ldl.js";

/** The entries `from` to `to` of a sparse row's arrays. */
export interface SparseVector {
  readonly index: Int32Array;
  readonly value: Float64Array;
  readonly from: number;
  readonly to: number;
}

export class UpdatableFactor {
  /** The stored entries of L, diagonal included. */
  entries: number;
  /** The arithmetic of all changes so far. */
  flops = 0;
  private readonly order: Int32Array;
  private readonly position: Int32Array;
  private readonly d: Float64Array;
  /** Column j of L lies from `start[j]` to `end[j]`. One that grows moves to `top`. */
  private readonly start: Int32Array;
  private readonly end: Int32Array;
  private index: Int32Array;
  private value: Float64Array;
  private top: number;
  /** All zeros between calls. */
  private readonly work: Float64Array;

  /** A copy of a factor from `analyzeByColumns`. */
  constructor(factor: Factor) {
    const { rows: n, start, index, value } = factor.columns();
    this.order = factor.analysis.order.slice();
    this.position = new Int32Array(n);
    for (let k = 0; k < n; k++) this.position[this.order[k]] = k;
    this.d = factor.pivots.slice();
    [this.start, this.end] = [start.slice(0, n), start.slice(1)];
    [this.index, this.value, this.top] = [index.slice(), value.slice(), start[n]];
    this.entries = start[n] + n;
    this.work = new Float64Array(n);
  }

  /** How many entries of L a change by `v` visits, if no column has to grow. */
  pathEntries(v: SparseVector): number {
    const { start, end, index, position } = this;
    let j = position.length;
    for (let p = v.from; p < v.to; p++) j = Math.min(j, position[v.index[p]]);
    let entries = 0;
    for (; j < position.length; j = end[j] > start[j] ? index[start[j]] : position.length) {
      entries += end[j] - start[j] + 1;
    }
    return entries;
  }

  /** Adds scale · v vᵀ to the matrix. False if a pivot is then not positive, and the factor is of no more use. */
  modify(scale: number, v: SparseVector): boolean {
    if (v.from === v.to) return true;
    const { d, start, end, work, position } = this;
    const pattern = v.index.slice(v.from, v.to);
    for (let p = 0; p < pattern.length; p++) {
      pattern[p] = position[pattern[p]];
      work[pattern[p]] = v.value[v.from + p];
    }
    this.makeRoom(pattern.sort());

    const { index, value } = this;
    for (let j = pattern[0], alpha = scale; ; j = index[start[j]]) {
      const w = work[j];
      work[j] = 0;
      const pivot = d[j] + alpha * w * w;
      if (!(pivot > 0 && pivot < Infinity)) return false;
      const beta = (alpha * w) / pivot;
      alpha *= d[j] / pivot;
      d[j] = pivot;
      for (let p = start[j], to = end[j]; p < to; p++) {
        const rest = work[index[p]] - w * value[p];
        work[index[p]] = rest;
        value[p] += beta * rest;
      }
      this.flops += 4 * (end[j] - start[j]) + 7;
      if (end[j] === start[j]) return true;
    }
  }

  /** Each column on the path takes the rows of the one before it. Once one has them all, so do those above it. */
  private makeRoom(pattern: Int32Array): void {
    for (let rows = pattern; rows.length > 1; ) {
      const j = rows[0];
      if (!this.widen(j, rows.subarray(1))) return;
      rows = this.index.subarray(this.start[j], this.end[j]);
    }
  }

  /** Merges `rows` into column j, as zeros. False if it had them all. */
  private widen(j: number, rows: Int32Array): boolean {
    const [from, to] = [this.start[j], this.end[j]];
    this.reserve(to - from + rows.length);
    const { index, value, top } = this;
    let q = top;
    for (let p = from, r = 0; p < to || r < rows.length; q++) {
      const own = p < to && (r === rows.length || index[p] <= rows[r]);
      if (own && r < rows.length && index[p] === rows[r]) r++;
      index[q] = own ? index[p] : rows[r++];
      value[q] = own ? value[p++] : 0;
    }
    if (q - top === to - from) return false;
    this.entries += q - top - (to - from);
    [this.start[j], this.end[j], this.top] = [top, q, q];
    return true;
  }

  private reserve(extra: number): void {
    if (this.top + extra <= this.index.length) return;
    const { index, value } = this;
    const capacity = 2 * (this.top + extra);
    [this.index, this.value] = [new Int32Array(capacity), new Float64Array(capacity)];
    this.index.set(index);
    this.value.set(value);
  }

  /** The storage taken, in entries, with what moved columns left behind. */
  get storage(): number {
    return this.top + this.d.length;
  }

  /** out = (L D Lᵀ)⁻¹b, in the matrix's own order. */
  solve(b: Float64Array, out: Float64Array): Float64Array {
    const { order, d, start, end, index, value, work } = this;
    const n = d.length;
    for (let k = 0; k < n; k++) work[k] = b[order[k]];
    for (let j = 0; j < n; j++) {
      const known = work[j];
      for (let p = start[j], to = end[j]; p < to; p++) work[index[p]] -= known * value[p];
    }
    for (let j = n - 1; j >= 0; j--) {
      let sum = work[j] / d[j];
      for (let p = start[j], to = end[j]; p < to; p++) sum -= value[p] * work[index[p]];
      work[j] = sum;
      out[order[j]] = sum;
    }
    work.fill(0);
    return out;
  }
}

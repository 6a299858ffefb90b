// base + RᵀWR for a sparse R and a diagonal W. Bundles of like rows go through the dense kernel.

import { MAX_DEPTH, newStrips, packColumn, RankUpdate, stripPitch } from "../operations/rank-update";
import { Doubles, Ints, newDoubles, newInts } from "../storage/arrays";
import { checkedCount, Matrix } from "../storage/matrix";
import { record, release, requireRoom } from "../storage/stack";
import { Bundles, findBundles } from "./bundles";
import { gramPattern } from "./gram-pattern";

@unmanaged
export class Gram {
  sum: Matrix;
  base: Matrix;
  rows: Matrix;
  bundles: Bundles;
  /** Where a bundle's dense product starts in `blocks`, or −1 if its rows are added one by one. */
  blockStart: Ints;
  blocks: Doubles;
  update: RankUpdate;
  packedRows: Doubles;
  /** The row of the sum being formed, with its zeros. */
  dense: Doubles;
}

/** Packing pays for a bundle of several rows, unless its product would be far larger than the rows themselves. */
function deservesBlock(rows: i32, length: i32): bool {
  return rows >= 4 && i64(rows) * length >= 24 && length >> 4 <= rows;
}

export function longestRow(rows: Matrix): i32 {
  let longest = 0;
  for (let i = 0, start = rows.start, end = rows.end; i < rows.rows; i++) longest = max(longest, end[i] - start[i]);
  return longest;
}

/** One multiplication and one addition for each pair of entries of a row, and one multiplication by its weight. */
export function gramFlops(rows: Matrix): f64 {
  let flops: i64 = 0;
  for (let i = 0, start = rows.start, end = rows.end; i < rows.rows; i++) {
    const length = i64(end[i] - start[i]);
    flops += length * (length + 2);
  }
  return f64(flops);
}

/** The symbolic half: the pattern of the sum, and all the storage that `gramValues` needs. */
export function analyzeGram(base: Matrix, rows: Matrix): Gram {
  const bundles = findBundles(rows, base.rows);
  const blockStart = newInts(bundles.count);
  let blockEntries = 0.0;
  let longest = 0;
  let longestBlock = 0;
  let deepest = 0;
  for (let b = 0; b < bundles.count; b++) {
    const first = bundles.firstRow[b];
    const count = bundles.firstRow[b + 1] - first;
    const length = rows.end[first] - rows.start[first];
    longest = max(longest, length);
    blockStart[b] = -1;
    if (!deservesBlock(count, length)) continue;
    blockStart[b] = checkedCount(blockEntries);
    blockEntries += f64(length) * f64(length);
    longestBlock = max(longestBlock, length);
    deepest = max(deepest, min(count, MAX_DEPTH));
  }
  requireRoom(12 * f64(checkedCount((f64(longest) * f64(longest + 1)) / 2)) + 8 * blockEntries);

  const gram = record<Gram>();
  gram.sum = gramPattern(base, rows, bundles);
  gram.base = base;
  gram.rows = rows;
  gram.bundles = bundles;
  gram.blockStart = blockStart;
  gram.blocks = newDoubles(checkedCount(blockEntries));
  gram.update = RankUpdate.create(longestBlock, longestBlock, deepest);
  gram.packedRows = newStrips(longestBlock, deepest);
  gram.dense = newDoubles(base.rows);
  gram.dense.fill(0, base.rows);
  return gram;
}

/** Gives `depth` rows to the dense kernel. Evenly spaced ones are read where they lie, and others from a packed copy. */
function takeRows(gram: Gram, value: Doubles, start: Ints, weight: Doubles, length: i32, depth: i32): void {
  const update = gram.update;
  const pitch = stripPitch(depth);
  const step = depth > 1 ? start[1] - start[0] : 0;
  let even = true;
  for (let k = 0; k < depth; k++) {
    packColumn(update.right, pitch, k, value.from(start[k]), weight[k], length);
    if (start[k] !== start[0] + k * step) even = false;
  }
  update.left = even ? value.from(start[0]) : gram.packedRows;
  update.leftPitch = even ? 4 : pitch;
  update.leftStep = even ? step : 4;
  for (let k = 0; k < depth && !even; k++) packColumn(gram.packedRows, pitch, k, value.from(start[k]), 1, length);
}

/** The product of each large bundle, stored so that row p of its lower triangle is contiguous. */
function formBlocks(gram: Gram, weight: Doubles): void {
  const update = gram.update;
  const start = gram.rows.start;
  const value = gram.rows.value;
  const firstRow = gram.bundles.firstRow;
  for (let b = 0, count = gram.bundles.count; b < count; b++) {
    if (gram.blockStart[b] < 0) continue;
    const block = gram.blocks.from(gram.blockStart[b]);
    const length = gram.rows.end[firstRow[b]] - start[firstRow[b]];
    block.fill(0, length * length);
    for (let r = firstRow[b], last = firstRow[b + 1]; r < last; r += MAX_DEPTH) {
      const depth = min(MAX_DEPTH, last - r);
      takeRows(gram, value, start.from(r), weight.from(r), length, depth);
      update.apply(block, length, update.inOrder, length, length, depth, true);
    }
  }
}

@unmanaged
class Row {
  /** Adds `scale` times the first `length` entries of a sparse row to a dense one. */
  @inline static add(dense: Doubles, pattern: Ints, scale: f64, entries: Doubles, length: i32): void {
    if (length >= 8 && pattern[length - 1] - pattern[0] === length - 1) {
      dense.from(pattern[0]).addScaled(scale, entries, length);
      return;
    }
    for (let at = pattern, end = at.from(length), entry = entries; at.isBefore(end); at = at.from(1)) {
      dense.add(at[0], scale * entry[0]);
      entry = entry.from(1);
    }
  }
}

/** Adds to `dense` what the bundles put in row i of the sum. */
function addProducts(gram: Gram, weight: Doubles, i: i32, dense: Doubles): void {
  const rows = gram.rows;
  const bundles = gram.bundles;
  for (let s = bundles.start[i], last = bundles.start[i + 1]; s < last; s++) {
    const b = bundles.bundle[s];
    const p = bundles.offset[s];
    const from = bundles.from[s];
    const pattern = rows.index.from(from);
    // Where no two rows share a pattern, bundle b is row b.
    if (bundles.count === rows.rows) {
      const row = rows.value.from(from);
      Row.add(dense, pattern, weight[b] * row[p], row, p + 1);
    } else if (gram.blockStart[b] >= 0) {
      const length = rows.end[bundles.firstRow[b]] - from;
      Row.add(dense, pattern, 1, gram.blocks.from(gram.blockStart[b] + p * length), p + 1);
    } else {
      for (let r = bundles.firstRow[b], lastRow = bundles.firstRow[b + 1]; r < lastRow; r++) {
        const row = rows.value.from(rows.start[r]);
        Row.add(dense, pattern, weight[r] * row[p], row, p + 1);
      }
    }
  }
}

/** The numeric half, from the current values of the base and the rows. */
export function gramValues(gram: Gram, weight: Doubles): void {
  formBlocks(gram, weight);
  const sum = gram.sum;
  const base = gram.base;
  for (let i = 0, n = sum.rows; i < n; i++) {
    const out = sum.value.from(sum.start[i]);
    const length = sum.end[i] - sum.start[i];
    const full = length > i;
    const dense = full ? out : gram.dense;
    if (full) out.fill(0, length);
    const from = base.start[i];
    Row.add(dense, base.index.from(from), 1, base.value.from(from), base.end[i] - from);
    addProducts(gram, weight, i, dense);
    if (full) continue;
    for (let q = 0, columns = sum.index.from(sum.start[i]); q < length; q++) {
      const j = columns[q];
      out[q] = dense[j];
      dense[j] = 0;
    }
  }
}

/** base + RᵀWR in one call. */
export function addWeightedGram(base: Matrix, rows: Matrix, weight: Doubles): Matrix {
  const gram = analyzeGram(base, rows);
  gramValues(gram, weight);
  const sum = gram.sum;
  // The sum's own record is the last thing that `gramPattern` allocates; what follows it is scratch.
  release(changetype<usize>(sum) + ((offsetof<Matrix>() + 15) & ~15));
  return sum;
}

/** base + scale · RᵀR */
export function addGram(base: Matrix, rows: Matrix, scale: f64): Matrix {
  const weight = newDoubles(rows.rows);
  weight.fill(scale, rows.rows);
  return addWeightedGram(base, rows, weight);
}

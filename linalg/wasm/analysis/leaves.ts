// Many matrices end in a large diagonal block whose pivots come first and all update the same few variables. Taken one
// at a time they cost more in bookkeeping than in arithmetic. Here they are eliminated together: the Schur complement
// is the rest of the matrix minus a Gram product of their rows, which are used where they lie.

import { analyzeGram, Gram, gramValues } from "../gram/gram";
import { Doubles, Ints, inverseOf, newInts } from "../storage/arrays";
import { Matrix, matrixOver, newMatrix, shareRows } from "../storage/matrix";
import { record } from "../storage/stack";

@unmanaged
export class Leaves {
  count: i32;
  /** The leaves, then the other variables, each group in ascending order. */
  variable: Ints;
  /** The variables before this one lie outside the diagonal block, and keep their numbers in the Schur complement. */
  blockStart: i32;
  /** The leaves' rows without their diagonal entries. */
  rows: Matrix;
  /** The matrix without the leaves. */
  rest: Matrix;
  gram: Gram;
}

/** The first of the trailing rows that have a diagonal entry and no entry in each other's columns. */
export function diagonalBlockStart(matrix: Matrix): i32 {
  const start = matrix.start;
  const index = matrix.index;
  let blockStart = 0;
  for (let i = matrix.rows - 1; i >= blockStart; i--) {
    const length = start[i + 1] - start[i];
    if (length === 0 || index[start[i + 1] - 1] !== i) return i + 1;
    if (length > 1) blockStart = max(blockStart, index[start[i + 1] - 2] + 1);
  }
  return blockStart;
}

/** The whole diagonal block from `blockStart` on. */
export function trailingLeaves(n: i32, blockStart: i32): Leaves {
  const leaves = record<Leaves>();
  leaves.count = n - blockStart;
  leaves.blockStart = blockStart;
  leaves.variable = newInts(n);
  for (let k = 0, count = leaves.count; k < n; k++) leaves.variable[k] = k < count ? blockStart + k : k - count;
  return leaves;
}

/** The variables of the diagonal block that `order` puts before all their neighbours: leaves of the elimination tree. */
export function leavesUnder(matrix: Matrix, blockStart: i32, order: Ints): Leaves {
  const n = matrix.rows;
  const start = matrix.start;
  const index = matrix.index;
  const position = inverseOf(order, n);
  let earliest = n;
  for (let j = 0; j < blockStart; j++) earliest = min(earliest, position[j]);
  const variable = newInts(n);
  let count = 0;
  for (let i = blockStart; i < n; i++) {
    const own = position[i];
    const diagonal = start[i + 1] - 1;
    let p = own < earliest ? diagonal : start[i];
    while (p < diagonal && position[index[p]] > own) p++;
    if (p === diagonal) variable[count++] = i;
  }
  for (let i = 0, leaf = 0, k = count; i < n; i++) {
    if (leaf < count && variable[leaf] === i) leaf++;
    else variable[k++] = i;
  }
  const leaves = record<Leaves>();
  leaves.count = count;
  leaves.blockStart = blockStart;
  leaves.variable = variable;
  return leaves;
}

/** The symbolic Schur complement. It keeps every position that the product reaches, whatever may cancel there. */
export function analyzeLeaves(matrix: Matrix, leaves: Leaves): Matrix {
  const size = matrix.rows - leaves.count;
  leaves.rows = shareRows(matrix, leaves.variable, leaves.count, 1);
  leaves.rows.columns = leaves.blockStart;
  if (size === leaves.blockStart) {
    leaves.rest = matrixOver(size, size, matrix.start, matrix.index, matrix.value);
  } else {
    const kept = shareRows(matrix, leaves.variable.from(leaves.count), size, 0);
    const rest = newMatrix(size, size, kept.entries);
    for (let i = 0; i < size; i++) {
      const length = kept.end[i] - kept.start[i];
      rest.index.from(rest.start[i]).copy(matrix.index.from(kept.start[i]), length);
      rest.end[i] = rest.start[i] + length;
      if (i >= leaves.blockStart) rest.index[rest.end[i] - 1] = i;
    }
    leaves.rest = rest;
  }
  leaves.gram = analyzeGram(leaves.rest, leaves.rows);
  return leaves.gram.sum;
}

/** The Schur complement's values. `weight` holds −1/d for each leaf. */
export function eliminateLeaves(matrix: Matrix, leaves: Leaves, weight: Doubles): void {
  const rest = leaves.rest;
  leaves.rows.value = matrix.value;
  if (rest.rows === leaves.blockStart) {
    rest.value = matrix.value;
  } else {
    for (let i = 0; i < rest.rows; i++) {
      const own = matrix.value.from(matrix.start[leaves.variable[leaves.count + i]]);
      rest.value.from(rest.start[i]).setScaled(1, own, rest.end[i] - rest.start[i]);
    }
  }
  gramValues(leaves.gram, weight);
}

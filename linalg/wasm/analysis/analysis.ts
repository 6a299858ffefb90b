import { Ordering, orderOf } from "../ordering/ordering";
import { filledInts, Ints, identity, newInts } from "../storage/arrays";
import { checkedCount, isFull, Matrix } from "../storage/matrix";
import { record } from "../storage/stack";
import { analyzeLeaves, diagonalBlockStart, Leaves, leavesUnder, trailingLeaves } from "./leaves";
import { findPanels, Panels } from "./supernodes";
import { analyzeSymbolic, fullSymbolic, Symbolic } from "./symbolic";

/** Everything about L D Lᵀ that does not depend on the values. */
@unmanaged
export class Analysis {
  entries: f64;
  flops: f64;
  coreEntries: f64;
  leafCount: i32;
  order: Ints;
  /** Null if the core is factored by the simplicial method. */
  panels: Panels | null;
  matrix: Matrix;
  leaves: Leaves | null;
  /** What is left once the leaves are eliminated: the matrix itself if there are none. */
  core: Matrix;
  symbolic: Symbolic;
}

/** Panels repay their overhead once the average column, weighted by its length, is this long. */
const SUPERNODAL_COLUMN = 20.0;

export enum Method {
  auto,
  simplicial,
  supernodal,
}

/** Analysis in a given order. Leaves are eliminated together where they are at least a third of the matrix. */
export function analyzeInOrder(matrix: Matrix, order: Ints, method: Method, findLeaves: bool): Analysis {
  const n = matrix.rows;
  const blockStart = findLeaves ? diagonalBlockStart(matrix) : n;
  if (n - blockStart > n / 3) {
    const leaves = leavesUnder(matrix, blockStart, order);
    if (leaves.count > n / 3) {
      const size = n - leaves.count;
      const renumbered = filledInts(n, -1);
      for (let i = 0; i < size; i++) renumbered[leaves.variable[leaves.count + i]] = i;
      const coreOrder = newInts(size);
      for (let k = 0, placed = 0; k < n; k++) if (renumbered[order[k]] >= 0) coreOrder[placed++] = renumbered[order[k]];
      return finish(matrix, leaves, analyzeLeaves(matrix, leaves), coreOrder, method);
    }
  }
  return finish(matrix, null, matrix, order, method);
}

/** Analysis with the last `count` variables, a diagonal block, first. The order of the others comes from their Schur complement. */
export function analyzeTrailingFirst(matrix: Matrix, count: i32, ordering: Ordering, method: Method): Analysis {
  const leaves = trailingLeaves(matrix.rows, matrix.rows - count);
  const core = analyzeLeaves(matrix, leaves);
  return finish(matrix, leaves, core, orderOf(core, ordering), method);
}

function finish(matrix: Matrix, leaves: Leaves | null, core: Matrix, coreOrder: Ints, method: Method): Analysis {
  const size = core.rows;
  const dense = size > 0 && method !== Method.simplicial && isFull(core) && coreOrder.equals(identity(size), size);
  const symbolic = dense ? fullSymbolic(size) : analyzeSymbolic(core, coreOrder);
  const analysis = record<Analysis>();
  analysis.matrix = matrix;
  analysis.leaves = leaves;
  analysis.core = core;
  analysis.symbolic = symbolic;
  analysis.order = symbolic.order;
  analysis.entries = symbolic.entries;
  analysis.flops = symbolic.flops;
  analysis.coreEntries = symbolic.entries;
  if (leaves !== null) {
    const count = leaves.count;
    const order = newInts(matrix.rows);
    order.copy(leaves.variable, count);
    for (let k = 0; k < core.rows; k++) order[count + k] = leaves.variable[count + symbolic.order[k]];
    let squares: i64 = 0;
    for (let k = 0, start = leaves.rows.start, end = leaves.rows.end; k < count; k++) {
      squares += i64(end[k] - start[k] + 1) * (end[k] - start[k] + 1);
    }
    analysis.order = order;
    analysis.leafCount = count;
    analysis.entries += f64(leaves.rows.entries + count);
    analysis.flops += f64(squares);
  }
  checkedCount(analysis.entries);
  const longColumns = dense || symbolic.flops > SUPERNODAL_COLUMN * symbolic.entries;
  if (method === Method.supernodal || (method !== Method.simplicial && longColumns))
    analysis.panels = findPanels(symbolic);
  return analysis;
}

export function coreOf(analysis: Analysis): Matrix {
  return analysis.core;
}

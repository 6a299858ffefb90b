import { Ints, identity, inverseOf, newInts } from "../storage/arrays";
import { Matrix } from "../storage/matrix";
import { record } from "../storage/stack";
import { columnCounts, eliminationTree, postorderPositions, subtreeSizes } from "./elimination-tree";
import { Lists, permute } from "./permuted";

/** What the pattern and the pivot order determine. Nodes are numbered by pivot. */
@unmanaged
export class Symbolic {
  n: i32;
  /** The order asked for, postordered: the fill is the same, and the columns of a supernode are neighbours. */
  order: Ints;
  /** A full matrix in its own order has no need of `rows` and `columns`. */
  full: bool;
  rows: Lists;
  columns: Lists;
  parent: Ints;
  count: Ints;
  /** The sum of the column counts, and of their squares. */
  entries: f64;
  flops: f64;
}

export function analyzeSymbolic(matrix: Matrix, order: Ints): Symbolic {
  const n = matrix.rows;
  const permuted = permute(matrix, inverseOf(order, n));
  const parent = eliminationTree(permuted.rows, n);
  const position = postorderPositions(parent, subtreeSizes(parent, n), n);

  const symbolic = record<Symbolic>();
  symbolic.n = n;
  symbolic.rows = permuted.rows;
  symbolic.columns = permuted.columns;
  symbolic.order = order;
  symbolic.parent = parent;
  let inPlace = 0;
  while (inPlace < n && position[inPlace] === inPlace) inPlace++;
  if (inPlace < n) {
    permuted.rows.relabel(position, n);
    permuted.columns.relabel(position, n);
    symbolic.order = newInts(n);
    symbolic.parent = newInts(n);
    for (let j = 0; j < n; j++) {
      symbolic.order[position[j]] = order[j];
      symbolic.parent[position[j]] = position[parent[j]];
    }
  }
  return withCounts(symbolic, columnCounts(symbolic.columns, symbolic.parent, n));
}

/** The same for a full matrix in its own order, which takes no look at the matrix. */
export function fullSymbolic(n: i32): Symbolic {
  const symbolic = record<Symbolic>();
  const count = newInts(n);
  for (let j = 0; j < n; j++) count[j] = n - j;
  symbolic.n = n;
  symbolic.full = true;
  symbolic.order = identity(n + 1);
  symbolic.parent = symbolic.order.from(1);
  return withCounts(symbolic, count);
}

function withCounts(symbolic: Symbolic, count: Ints): Symbolic {
  symbolic.count = count;
  for (let j = 0; j < symbolic.n; j++) {
    symbolic.entries += f64(count[j]);
    symbolic.flops += f64(count[j]) * f64(count[j]);
  }
  return symbolic;
}

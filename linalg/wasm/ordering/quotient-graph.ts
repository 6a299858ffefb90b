import { filledInts, Ints, newInts } from "../storage/arrays";
import { checkedCount, Matrix } from "../storage/matrix";
import { record } from "../storage/stack";

/**
 * The graph of a partly eliminated matrix. An eliminated variable becomes an element, which stands for the clique on
 * its neighbours, so the graph never needs more room than the matrix did.
 */
@unmanaged
export class QuotientGraph {
  /** Node i owns `list[first[i]..first[i] + length[i]]`. An element lists variables. A variable lists elements, then variables. */
  list: Ints;
  first: Ints;
  length: Ints;
  elementCount: Ints;
  /** How many variables a supervariable stands for, negated while it is in the pivot's element. 0 for any other node. */
  weight: Ints;
  /** Variables keep their lists in place. Elements take theirs from the pool between these two positions. */
  poolStart: i32;
  poolEnd: i32;
  /** The total weight of the variables in the graph. */
  remaining: i32;
}

/** The graph of a symmetric matrix, without its dense rows: each of those would be scanned at nearly every pivot. */
export function buildGraph(matrix: Matrix): QuotientGraph {
  const n = matrix.rows;
  const start = matrix.start;
  const end = matrix.end;
  const index = matrix.index;
  const length = filledInts(n, 0);
  for (let i = 0; i < n; i++) {
    const from = start[i];
    let to = end[i];
    if (to > from && index[to - 1] === i) to--;
    length[i] = to - from;
    for (let p = from; p < to; p++) length.advance(index[p]);
  }

  const graph = record<QuotientGraph>();
  const weight = newInts(n);
  const first = newInts(n);
  const dense = max(16, i32(10 * sqrt<f64>(f64(n))));
  let leadingDense = 0;
  for (let i = 0; i < n; i++) {
    weight[i] = i32(length[i] <= dense);
    if (weight[i] === 0 && leadingDense === i) leadingDense++;
    graph.remaining += weight[i];
  }
  let total = 0.0;
  for (let i = 0; i < n; i++) {
    first[i] = i32(total);
    if (weight[i] !== 0) total += f64(min(length[i], graph.remaining));
    length[i] = 0;
  }
  graph.poolStart = checkedCount(total);
  // Live elements hold at most one entry for each edge, so compacting a pool of this size always frees n entries twice over.
  graph.poolEnd = checkedCount(1.5 * total + 2 * f64(n) + 1);
  const list = newInts(graph.poolEnd);
  for (let i = 0; i < n; i++) {
    if (weight[i] === 0) continue;
    let from = start[i];
    const to = end[i];
    if (leadingDense > 0 && to - from >= leadingDense && index[from + leadingDense - 1] === leadingDense - 1) {
      from += leadingDense;
    }
    let own = first[i];
    for (let p = from; p < to; p++) {
      const j = index[p];
      if (j === i || weight[j] === 0) continue;
      list[own++] = j;
      list[first[j] + length.advance(j)] = i;
    }
    length[i] = own - first[i];
  }
  graph.list = list;
  graph.first = first;
  graph.length = length;
  graph.elementCount = filledInts(n, 0);
  graph.weight = weight;
  return graph;
}

// Amestoy, Davis and Duff, "An approximate minimum degree ordering algorithm", SIAM J. Matrix Anal. Appl. 17 (1996).
// L_p is the set of variables in the element that the pivot p becomes.
import { filledInts, Ints, identity, newInts } from "../storage/arrays";
import { isFull, Matrix } from "../storage/matrix";
import { record, release, stackTop } from "../storage/stack";
import { DegreeQueue } from "./degree-queue";
import { Hubs } from "./hubs";
import { buildGraph, QuotientGraph } from "./quotient-graph";

@unmanaged
class Elimination {
  n: i32;
  graph: QuotientGraph;
  queue: DegreeQueue;
  /** For a variable, a bound on its external degree. For an element e, the weight of L_e. */
  degree: Ints;
  /** 0 for an absorbed element. Otherwise, if at least `epoch`, it is `epoch` plus the weight of L_e \ L_p. */
  outside: Ints;
  epoch: i32;
  heaviestElement: i32;
  /** The weight of L_p. */
  pivotWeight: i32;
  poolTop: i32;
  /** The variables that are eliminated with each node, as a circular list. */
  nextMember: Ints;
  hubs: Hubs | null;
  /** What a variable adds to the hash of a list: the sum of its members, which a merge therefore leaves unchanged. */
  hashOf: Ints;
  /** Variables of L_p, chained by the hash of their lists. */
  listHash: Ints;
  bucketHead: Ints;
  bucketNext: Ints;
  bucketMask: i32;
  /** The nodes in the list of the variable `marked` hold `seenMark`. */
  seen: Ints;
  seenMark: i32;
  marked: i32;

  /** Joins the members of j to those of i. */
  @inline adopt(i: i32, j: i32): void {
    const nextMember = this.nextMember;
    const after = nextMember[i];
    nextMember[i] = nextMember[j];
    nextMember[j] = after;
    this.graph.weight[j] = 0;
  }

  /** Slides the live elements, which lie in the pool in pivot order, to its start. */
  compactPool(order: Ints, placed: i32): void {
    const graph = this.graph;
    let top = graph.poolStart;
    for (let k = 0; k < placed; k++) {
      const e = order[k];
      if (this.outside[e] === 0) continue;
      graph.list.from(top).copy(graph.list.from(graph.first[e]), graph.length[e]);
      graph.first[e] = top;
      top += graph.length[e];
    }
    this.poolTop = top;
  }

  /** Turns p into an element: L_p unites its neighbouring variables with those of its elements, which it absorbs. */
  formElement(p: i32): void {
    const graph = this.graph;
    const queue = this.queue;
    const list = graph.list;
    const weight = graph.weight;
    const degree = this.degree;
    const own = graph.first[p];
    const elements = graph.elementCount[p];
    graph.remaining -= weight[p];
    weight[p] = 0;
    let top = this.poolTop;
    let total = 0;
    for (let k = 0; k <= elements; k++) {
      let from = own + elements;
      let to = own + graph.length[p];
      if (k < elements) {
        const e = list[own + k];
        if (this.outside[e] === 0) continue;
        this.outside[e] = 0;
        from = graph.first[e];
        to = from + graph.length[e];
      }
      for (let q = from; q < to; q++) {
        const i = list[q];
        const w = weight[i];
        if (w <= 0) continue;
        weight[i] = -w;
        total += w;
        list[top++] = i;
        queue.remove(i, degree[i]);
      }
    }
    graph.first[p] = this.poolTop;
    graph.length[p] = top - this.poolTop;
    this.pivotWeight = total;
  }

  /** Finds the weight of L_e \ L_p for every element that meets L_p (the paper's Algorithm 2). */
  measureElements(variables: Ints, count: i32): void {
    const graph = this.graph;
    const list = graph.list;
    const outside = this.outside;
    const degree = this.degree;
    const epoch = this.epoch;
    for (let k = 0; k < count; k++) {
      const i = variables[k];
      const negatedWeight = graph.weight[i];
      for (
        let at = list.from(graph.first[i]), end = at.from(graph.elementCount[i]);
        at.isBefore(end);
        at = at.from(1)
      ) {
        const e = at[0];
        const known = outside[e];
        outside[e] = select(select(known, epoch + degree[e], known >= epoch) + negatedWeight, 0, known !== 0);
      }
    }
  }

  /**
   * Prunes the list of i in L_p, adds p to it, and bounds the part of its degree that lies outside L_p. No processor
   * can predict which entries stay, so each is copied, and the end of the list moves on if it does.
   */
  updateVariable(i: i32, p: i32): void {
    const graph = this.graph;
    const own = graph.list.from(graph.first[i]);
    let at = own;
    let top = own;
    let hash = 0;
    let external: i64 = 0;
    const outside = this.outside;
    const epoch = this.epoch;
    for (const end = own.from(graph.elementCount[i]); at.isBefore(end); at = at.from(1)) {
      const e = at[0];
      const beyond = outside[e] - epoch;
      if (beyond > 0) {
        external += beyond;
        hash += e;
        top[0] = e;
        top = top.from(1);
      } else {
        outside[e] = 0; // It lies wholly within L_p, or was absorbed before.
      }
    }
    const elements = top.after(own);
    const weight = graph.weight;
    const hashOf = this.hashOf;
    let adjacent = 0;
    for (const end = own.from(graph.length[i]); at.isBefore(end); at = at.from(1)) {
      const j = at[0];
      const w = weight[j];
      const stays = -w >> 31;
      adjacent += w & stays;
      hash += hashOf[j] & stays;
      top[0] = j;
      top = changetype<Ints>(changetype<usize>(top) + (stays & 4));
    }
    external += adjacent;
    const kept = top.after(own);
    const hubs = this.hubs;
    if (hubs !== null && hubs.has(i)) {
      external += hubs.weight[i];
      hash += hubs.hash[i];
    }
    if (external === 0) {
      // Its only neighbour is p, so it can be eliminated with p at no further fill.
      this.pivotWeight += weight[i];
      graph.remaining += weight[i];
      this.adopt(p, i);
      return;
    }
    // The list has lost p or one of p's elements, so there is room for one more entry.
    own[kept] = own[elements];
    own[elements] = own[0];
    own[0] = p;
    graph.elementCount[i] = elements + 1;
    graph.length[i] = kept + 1;
    this.degree[i] = i32(min<i64>(this.degree[i], external));
    const bucket = hash & this.bucketMask;
    this.listHash[i] = hash;
    this.bucketNext[i] = this.bucketHead[bucket];
    this.bucketHead[bucket] = i;
  }

  /** Gives a hub its variables back. */
  @inline makeOrdinary(i: i32): void {
    const hubs = this.hubs;
    if (hubs !== null && hubs.has(i)) hubs.dissolve(i);
  }

  areTwins(i: i32, j: i32): bool {
    const graph = this.graph;
    if (graph.elementCount[j] !== graph.elementCount[i]) return false;
    this.makeOrdinary(i);
    this.makeOrdinary(j);
    const length = graph.length[i];
    if (graph.length[j] !== length) return false;
    const seen = this.seen;
    if (this.marked !== i) {
      this.marked = i;
      this.seenMark++;
      for (let q = 0, own = graph.list.from(graph.first[i]); q < length; q++) seen[own[q]] = this.seenMark;
    }
    for (let q = 0, other = graph.list.from(graph.first[j]); q < length; q++) {
      if (seen[other[q]] !== this.seenMark) return false;
    }
    return true;
  }

  /** Merges the variables of one hash bucket that have the same neighbours, and empties the bucket. */
  mergeTwins(bucket: i32): void {
    const weight = this.graph.weight;
    const next = this.bucketNext;
    for (let i = this.bucketHead[bucket]; i >= 0 && next[i] >= 0; i = next[i]) {
      for (let before = i, j = next[i]; j >= 0; j = next[j]) {
        if (this.listHash[j] === this.listHash[i] && this.areTwins(i, j)) {
          weight[i] = weight[i] + weight[j];
          this.hashOf[i] = this.hashOf[i] + this.hashOf[j];
          this.adopt(i, j);
          next[before] = next[j];
        } else {
          before = j;
        }
      }
    }
    this.bucketHead[bucket] = -1;
  }

  /** Returns the surviving variables of L_p to the queue with their new degrees (the paper's equation 4). */
  closeElement(p: i32, variables: Ints, count: i32): void {
    const graph = this.graph;
    const queue = this.queue;
    const weight = graph.weight;
    const degree = this.degree;
    let kept = 0;
    for (let k = 0; k < count; k++) {
      const i = variables[k];
      const w = -weight[i];
      if (w <= 0) continue;
      weight[i] = w;
      const bound = min(degree[i] + this.pivotWeight, graph.remaining) - w;
      degree[i] = bound;
      queue.insert(i, bound);
      variables[kept++] = i;
    }
    graph.length[p] = kept;
    this.poolTop += kept;
    degree[p] = this.pivotWeight;
    this.outside[p] = i32(kept > 0);

    this.heaviestElement = max(this.heaviestElement, this.pivotWeight);
    this.epoch += this.heaviestElement + 1;
    if (this.epoch > i32.MAX_VALUE - 2 * this.n - 2) {
      for (let e = 0; e < this.n; e++) this.outside[e] = i32(this.outside[e] !== 0);
      this.epoch = 2;
    }
  }

  eliminate(p: i32): void {
    const graph = this.graph;
    const hubs = this.hubs;
    const weightOfP = graph.weight[p];
    this.makeOrdinary(p);
    this.formElement(p);
    const variables = graph.list.from(graph.first[p]);
    const count = graph.length[p];
    if (hubs !== null) hubs.separate(p, weightOfP, variables, count, this.hashOf);
    this.measureElements(variables, count);
    for (let k = 0; k < count; k++) this.updateVariable(variables[k], p);
    this.marked = -1;
    for (let k = 0; k < count; k++) {
      if (graph.weight[variables[k]] < 0) this.mergeTwins(this.listHash[variables[k]] & this.bucketMask);
    }
    this.closeElement(p, variables, count);
  }
}

function startElimination(graph: QuotientGraph, n: i32): Elimination {
  const state = record<Elimination>();
  state.n = n;
  state.graph = graph;
  state.queue = DegreeQueue.create(n);
  state.degree = newInts(n);
  state.degree.copy(graph.length, n);
  state.hubs = Hubs.gather(graph, n);
  state.outside = filledInts(n, 0);
  state.epoch = 2;
  state.poolTop = graph.poolStart;
  state.nextMember = identity(n);
  state.bucketMask = (1 << (32 - clz(n))) - 1;
  state.hashOf = identity(n);
  state.listHash = newInts(n);
  state.bucketHead = filledInts(state.bucketMask + 1, -1);
  state.bucketNext = newInts(n);
  state.seen = filledInts(n, 0);
  return state;
}

/** A fill-reducing order for a symmetric matrix: element k is the k-th pivot. */
export function minimumDegreeOrder(matrix: Matrix): Ints {
  const n = matrix.rows;
  const order = identity(n);
  if (isFull(matrix)) return order; // Every order gives the same factor.
  const mark = stackTop();
  const graph = buildGraph(matrix);

  // Isolated variables go first and dense ones last.
  let placed = 0;
  for (let i = 0, last = graph.remaining; i < n; i++) {
    if (graph.weight[i] === 0) {
      order[last++] = i;
    } else if (graph.length[i] === 0) {
      order[placed++] = i;
      graph.weight[i] = 0;
    }
  }
  graph.remaining -= placed;

  if (graph.remaining > 0) {
    const state = startElimination(graph, n);
    for (let i = 0; i < n; i++) if (graph.weight[i] !== 0) state.queue.insert(i, state.degree[i]);
    while (graph.remaining > 0) {
      const p = state.queue.takeLowest();
      if (graph.poolEnd - state.poolTop < n) state.compactPool(order, placed);
      state.eliminate(p);
      order[placed++] = p;
      for (let i = state.nextMember[p]; i !== p; i = state.nextMember[i]) order[placed++] = i;
    }
  }
  release(mark);
  return order;
}

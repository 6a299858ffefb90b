// A hub is a variable with many neighbours, yet too few to be set aside as dense. Minimum degree would scan its whole
// list whenever one neighbour is eliminated, which is quadratic on a matrix like K. So a hub keeps its neighbouring
// variables apart, sorted, with running totals, and strikes out by bisection those that join an element with it.
// The degrees are exactly those of the scan.
import { filledInts, Ints, newInts } from "../storage/arrays";
import { record } from "../storage/stack";
import { QuotientGraph } from "./quotient-graph";

/** The fewest neighbours of a hub. */
const FEWEST = 96;
/** About how many steps of a scan one bisection costs. */
const BISECTION = 12;

@unmanaged
export class Hubs {
  graph: QuotientGraph;
  /** Hub i owns `list[first[i]..first[i] + length[i]]`, where j is 2j, or 2j + 1 once struck out. Others have length 0. */
  list: Ints;
  first: Ints;
  length: Ints;
  /** The total weight and the total hash of a hub's neighbouring variables. */
  weight: Ints;
  hash: Ints;

  /** Moves the long lists out of a graph that has no elements yet. Null if there are none. */
  static gather(graph: QuotientGraph, n: i32): Hubs | null {
    let total = 0;
    for (let i = 0; i < n; i++) if (graph.length[i] >= FEWEST) total += graph.length[i];
    if (total === 0) return null;
    const hubs = record<Hubs>();
    hubs.graph = graph;
    hubs.list = newInts(total);
    hubs.first = newInts(n);
    hubs.length = filledInts(n, 0);
    hubs.weight = newInts(n);
    hubs.hash = newInts(n);
    for (let i = 0, top = 0; i < n; i++) {
      const length = graph.length[i];
      if (length < FEWEST) continue;
      let hash = 0;
      for (let q = 0, own = graph.list.from(graph.first[i]), list = hubs.list.from(top); q < length; q++) {
        list[q] = 2 * own[q];
        hash += own[q];
      }
      hubs.first[i] = top;
      hubs.length[i] = length;
      hubs.weight[i] = length;
      hubs.hash[i] = hash;
      graph.length[i] = 0;
      top += length;
    }
    return hubs;
  }

  @inline has(i: i32): bool {
    return this.length[i] > 0;
  }

  /** Makes i an ordinary variable, for good. */
  dissolve(i: i32): void {
    const graph = this.graph;
    const own = graph.list.from(graph.first[i]);
    let length = graph.length[i];
    for (let q = 0, list = this.list.from(this.first[i]); q < this.length[i]; q++) {
      if ((list[q] & 1) === 0 && graph.weight[list[q] >> 1] !== 0) own[length++] = list[q] >> 1;
    }
    graph.length[i] = length;
    this.length[i] = 0;
  }

  /** Takes the pivot p, whose weight was `weightOfP`, and the `count` variables of its element from the hubs among them. */
  separate(p: i32, weightOfP: i32, variables: Ints, count: i32, hashOf: Ints): void {
    const weight = this.graph.weight;
    for (let k = 0; k < count; k++) {
      const i = variables[k];
      if (!this.has(i)) continue;
      if (BISECTION * (count + 1) > this.weight[i]) {
        this.dissolve(i);
        continue;
      }
      this.strike(i, p, weightOfP, hashOf[p]);
      for (let t = 0; t < count; t++)
        if (t !== k) this.strike(i, variables[t], -weight[variables[t]], hashOf[variables[t]]);
    }
  }

  private strike(i: i32, j: i32, weight: i32, hash: i32): void {
    let list = this.list.from(this.first[i]);
    for (let length = this.length[i]; length > 1; length -= length >> 1) {
      list = list.from(select(length >> 1, 0, list[length >> 1] <= 2 * j + 1));
    }
    if (list[0] !== 2 * j) return;
    list[0] = 2 * j + 1;
    this.weight[i] = this.weight[i] - weight;
    this.hash[i] = this.hash[i] - hash;
  }
}

import { filledInts, Ints, newInts } from "../storage/arrays";
import { record } from "../storage/stack";

/** Variables in doubly linked lists by degree. Among equals, the last one in is the first one out. */
@unmanaged
export class DegreeQueue {
  head: Ints;
  next: Ints;
  previous: Ints;
  /** No list below this degree holds a variable. */
  lowest: i32;

  static create(n: i32): DegreeQueue {
    const queue = record<DegreeQueue>();
    queue.head = filledInts(n + 1, -1);
    queue.next = newInts(n);
    queue.previous = newInts(n);
    return queue;
  }

  @inline insert(i: i32, degree: i32): void {
    const after = this.head[degree];
    this.next[i] = after;
    this.previous[i] = -1;
    if (after >= 0) this.previous[after] = i;
    this.head[degree] = i;
    this.lowest = min(this.lowest, degree);
  }

  @inline remove(i: i32, degree: i32): void {
    const before = this.previous[i];
    const after = this.next[i];
    if (after >= 0) this.previous[after] = before;
    if (before >= 0) this.next[before] = after;
    else this.head[degree] = after;
  }

  @inline takeLowest(): i32 {
    const head = this.head;
    let degree = this.lowest;
    while (head[degree] < 0) degree++;
    this.lowest = degree;
    const i = head[degree];
    this.remove(i, degree);
    return i;
  }
}

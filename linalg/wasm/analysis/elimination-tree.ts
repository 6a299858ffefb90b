// The elimination tree (Liu, SIAM J. Matrix Anal. Appl. 11, 1990) and the column counts of L (Gilbert, Ng and Peyton,
// SIAM J. Matrix Anal. Appl. 15, 1994), both in time nearly linear in the entries of the matrix. A root's parent is n.
import { filledInts, Ints, identity, newInts } from "../storage/arrays";
import { release, stackTop } from "../storage/stack";
import { Lists } from "./permuted";

/** `parent[j]` is the row of the first entry below the diagonal in column j of L. */
export function eliminationTree(rows: Lists, n: i32): Ints {
  const parent = filledInts(n, n);
  const mark = stackTop();
  const shortcut = filledInts(n, n);
  const index = rows.index;
  for (let i = 0; i < n; i++) {
    for (let p = rows.start[i], to = rows.end[i]; p < to; p++) {
      // Climb from the entry's column to the root of its tree so far, which becomes a child of i.
      for (let j = index[p]; j < i; ) {
        const above = shortcut[j];
        shortcut[j] = i;
        if (above === n) parent[j] = i;
        j = above;
      }
    }
  }
  release(mark);
  return parent;
}

export function subtreeSizes(parent: Ints, n: i32): Ints {
  const size = filledInts(n + 1, 1);
  for (let j = 0; j < n; j++) size[parent[j]] = size[parent[j]] + size[j];
  return size;
}

/** Each node's position in a postorder, in which every subtree is contiguous and siblings keep their order. */
export function postorderPositions(parent: Ints, size: Ints, n: i32): Ints {
  const position = newInts(n + 1);
  const mark = stackTop();
  const lastFree = newInts(n + 1);
  position[n] = n;
  lastFree[n] = n - 1;
  for (let j = n - 1; j >= 0; j--) {
    const own = lastFree[parent[j]];
    position[j] = own;
    lastFree[parent[j]] = own - size[j];
    lastFree[j] = own - 1;
  }
  release(mark);
  return position;
}

/**
 * The entries in each column of L, diagonal included, for a postordered matrix. Row i of L is a subtree rooted at i.
 * Each such subtree puts +1 on its leaves, −1 where two successive leaves meet and −1 above its root, so that a
 * column's count is the sum over its descendants.
 */
export function columnCounts(columns: Lists, parent: Ints, n: i32): Ints {
  const count = filledInts(n + 1, 0);
  const mark = stackTop();
  const size = subtreeSizes(parent, n);
  const lastEntry = filledInts(n, -1);
  const lastLeaf = filledInts(n, -1);
  const ancestor = identity(n + 1);
  const index = columns.index;
  for (let j = 0; j < n; j++) {
    const firstDescendant = j - size[j] + 1;
    let leaves = i32(size[j] === 1);
    for (let p = columns.start[j], to = columns.end[j]; p < to; p++) {
      const i = index[p];
      const earlier = lastEntry[i];
      lastEntry[i] = j;
      if (i === j || earlier >= firstDescendant) continue;
      leaves++;
      let meeting = lastLeaf[i];
      lastLeaf[i] = j;
      if (meeting < 0) continue;
      while (ancestor[meeting] !== meeting) {
        ancestor[meeting] = ancestor[ancestor[meeting]];
        meeting = ancestor[meeting];
      }
      count[meeting] = count[meeting] - 1;
    }
    count[j] = count[j] + leaves;
    count[parent[j]] = count[parent[j]] + count[j] - 1;
    ancestor[j] = parent[j];
  }
  release(mark);
  return count;
}

// Groups the columns of L into dense panels, with relaxed amalgamation (Ashcraft and Grimes, ACM TOMS 15, 1989).

import { MAX_DEPTH } from "../operations/rank-update";
import { filledInts, Ints, identity, newDoubles, newInts, offsetsFromCounts } from "../storage/arrays";
import { checkedCount } from "../storage/matrix";
import { record } from "../storage/stack";
import { Symbolic } from "./symbolic";

/** Panel s holds the columns from `first[s]` to `first[s + 1]`. Its sorted rows begin with those columns. */
@unmanaged
export class Panels {
  count: i32;
  first: Ints;
  height: Ints;
  rowStart: Ints;
  rows: Ints;
  valueStart: Ints;
  /** The panel of each column. */
  owner: Ints;
  tallest: i32;
  widest: i32;
}

/** Narrow supernodes cost more in overhead than in arithmetic, so they may hold a larger share of stored zeros. */
function toleratedZeros(width: i32): f64 {
  if (width <= 4) return 0.7;
  if (width <= 16) return 0.4;
  return width <= 48 ? 0.12 : 0.04;
}

/** Fills `first` and `height` with the relaxed supernodes, and returns their number. */
function amalgamate(symbolic: Symbolic, first: Ints, height: Ints): i32 {
  const n = symbolic.n;
  const parent = symbolic.parent;
  const count = symbolic.count;
  const structural = newDoubles(n);
  let supernodes = 0;
  for (let j = 0; j < n; ) {
    // Columns whose patterns differ by the diagonal alone form a supernode with no zeros.
    let from = j;
    let rows = count[j];
    let entries = f64(count[j++]);
    for (; j < n && parent[j - 1] === j && count[j - 1] === count[j] + 1; j++) entries += f64(count[j]);
    // The supernode just before it joins it if it is a child and brings few enough zeros.
    while (supernodes > 0 && parent[from - 1] < j) {
      const childFrom = first[supernodes - 1];
      const width = j - childFrom;
      const joinedRows = rows + from - childFrom;
      const joinedEntries = entries + structural[supernodes - 1];
      const stored = f64(width) * (f64(joinedRows) - f64(width - 1) / 2);
      if (stored - joinedEntries > toleratedZeros(width) * stored) break;
      supernodes--;
      from = childFrom;
      rows = joinedRows;
      entries = joinedEntries;
    }
    first[supernodes] = from;
    height[supernodes] = rows;
    structural[supernodes++] = entries;
  }
  first[supernodes] = n;
  return supernodes;
}

/** Row i lies in every supernode on the paths from its entries up to its own. Rows are met in order, so lists come sorted. */
function listRows(symbolic: Symbolic, first: Ints, supernodes: i32, owner: Ints, start: Ints): Ints {
  const next = offsetsFromCounts(start, supernodes);
  const rows = newInts(start[supernodes]);
  const visited = filledInts(supernodes, -1);
  const parent = symbolic.parent;
  const entries = symbolic.rows;
  const index = entries.index;
  for (let i = 0; i < symbolic.n; i++) {
    visited[owner[i]] = i;
    rows[next.advance(owner[i])] = i;
    for (let p = entries.start[i], to = entries.end[i]; p < to; p++) {
      for (let s = owner[index[p]]; visited[s] !== i; s = owner[parent[first[s + 1] - 1]]) {
        visited[s] = i;
        rows[next.advance(s)] = i;
      }
    }
  }
  return rows;
}

/** A full matrix is one supernode. */
function listAll(start: Ints, n: i32): Ints {
  start[1] = n;
  return identity(n);
}

export function findPanels(symbolic: Symbolic): Panels {
  const n = symbolic.n;
  const first = newInts(n + 1);
  const start = filledInts(n + 1, 0);
  const supernodes = amalgamate(symbolic, first, start.from(1));
  const owner = newInts(n);
  for (let s = 0; s < supernodes; s++) for (let j = first[s]; j < first[s + 1]; j++) owner[j] = s;

  const panels = record<Panels>();
  panels.rows = symbolic.full ? listAll(start, n) : listRows(symbolic, first, supernodes, owner, start);
  panels.owner = owner;
  // A wide supernode is cut into panels that share its list of rows.
  const most = supernodes + n / MAX_DEPTH + 1;
  panels.first = newInts(most);
  panels.height = newInts(most);
  panels.rowStart = newInts(most);
  panels.valueStart = newInts(most);
  let values = 0.0;
  for (let s = 0; s < supernodes; s++) {
    for (let from = first[s]; from < first[s + 1]; from += MAX_DEPTH) {
      const panel = panels.count++;
      const width = min(MAX_DEPTH, first[s + 1] - from);
      const rowStart = start[s] + from - first[s];
      const height = start[s + 1] - rowStart;
      panels.first[panel] = from;
      panels.height[panel] = height;
      panels.rowStart[panel] = rowStart;
      panels.valueStart[panel] = checkedCount(values);
      values += f64(width) * f64(height);
      panels.tallest = max(panels.tallest, height);
      panels.widest = max(panels.widest, width);
      for (let j = from; j < from + width; j++) owner[j] = panel;
    }
  }
  panels.first[panels.count] = n;
  panels.valueStart[panels.count] = checkedCount(values);
  return panels;
}

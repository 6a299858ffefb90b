import { filledInts, Ints, newInts, offsetsFromCounts } from "../storage/arrays";
import { Matrix } from "../storage/matrix";
import { record } from "../storage/stack";

/** The rows or the columns of the lower triangle of P A Pᵀ, unsorted. `source` locates each entry's value in A. */
@unmanaged
export class Lists {
  start: Ints;
  end: Ints;
  index: Ints;
  source: Ints;

  /** Renames each node j to `position[j]`. */
  relabel(position: Ints, n: i32): void {
    const index = this.index;
    for (let p = 0, entries = this.start[n]; p < entries; p++) index[p] = position[index[p]];
    const start = newInts(n);
    const end = newInts(n);
    for (let j = 0; j < n; j++) {
      start[position[j]] = this.start[j];
      end[position[j]] = this.end[j];
    }
    this.start = start;
    this.end = end;
  }
}

function newLists(n: i32, entries: i32): Lists {
  const lists = record<Lists>();
  lists.start = filledInts(n + 1, 0);
  lists.end = lists.start.from(1);
  lists.index = newInts(entries);
  lists.source = newInts(entries);
  return lists;
}

@unmanaged
export class Permuted {
  rows: Lists;
  columns: Lists;
}

/** Both views of a symmetric matrix once variable i has moved to `position[i]`. */
export function permute(matrix: Matrix, position: Ints): Permuted {
  const n = matrix.rows;
  const start = matrix.start;
  const index = matrix.index;
  const rows = newLists(n, matrix.entries);
  const columns = newLists(n, matrix.entries);
  const rowCount = rows.end;
  const columnCount = columns.end;
  for (let i = 0; i < n; i++) {
    const a = position[i];
    let earlier = 0;
    for (let p = start[i], to = start[i + 1]; p < to; p++) {
      const b = position[index[p]];
      const isEarlier = b <= a;
      earlier += i32(isEarlier);
      (isEarlier ? columnCount : rowCount).advance(b);
    }
    rowCount[a] = rowCount[a] + earlier;
    columnCount[a] = columnCount[a] + start[i + 1] - start[i] - earlier;
  }
  const nextInRow = offsetsFromCounts(rows.start, n);
  const nextInColumn = offsetsFromCounts(columns.start, n);
  const rowIndex = rows.index;
  const rowSource = rows.source;
  const columnIndex = columns.index;
  const columnSource = columns.source;
  for (let i = 0; i < n; i++) {
    const a = position[i];
    for (let p = start[i], to = start[i + 1]; p < to; p++) {
      const b = position[index[p]];
      const row = max(a, b);
      const column = min(a, b);
      const inRow = nextInRow.advance(row);
      const inColumn = nextInColumn.advance(column);
      rowIndex[inRow] = column;
      rowSource[inRow] = p;
      columnIndex[inColumn] = row;
      columnSource[inColumn] = p;
    }
  }
  const permuted = record<Permuted>();
  permuted.rows = rows;
  permuted.columns = columns;
  return permuted;
}

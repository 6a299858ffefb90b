import { filledInts, Ints, newInts, offsetsFromCounts } from "../storage/arrays";
import { Matrix } from "../storage/matrix";
import { record } from "../storage/stack";

/** The runs of consecutive rows that share one pattern. A run needs the symbolic work of a single row. */
@unmanaged
export class Bundles {
  count: i32;
  /** Bundle b is the rows from `firstRow[b]` to `firstRow[b + 1]`. */
  firstRow: Ints;
  /** Column j lies in the bundles `bundle[start[j]..start[j + 1]]`, at those `offset`s of their patterns, which begin at `from`. */
  start: Ints;
  bundle: Ints;
  offset: Ints;
  from: Ints;
}

export function findBundles(rows: Matrix, columns: i32): Bundles {
  const rowStart = rows.start;
  const rowEnd = rows.end;
  const index = rows.index;
  const firstRow = newInts(rows.rows + 1);
  const start = filledInts(columns + 1, 0);
  let count = 0;
  for (let i = 0, m = rows.rows, length = -1, pattern = index; i < m; i++) {
    const own = index.from(rowStart[i]);
    if (rowEnd[i] - rowStart[i] === length && (length === rows.columns || own.equals(pattern, length))) continue;
    length = rowEnd[i] - rowStart[i];
    pattern = own;
    firstRow[count++] = i;
    for (let q = 0; q < length; q++) start.advance(pattern[q] + 1);
  }
  firstRow[count] = rows.rows;

  const next = offsetsFromCounts(start, columns);
  const bundle = newInts(start[columns]);
  const offset = newInts(start[columns]);
  const from = newInts(start[columns]);
  for (let b = 0; b < count; b++) {
    const first = rowStart[firstRow[b]];
    for (let p = first, to = rowEnd[firstRow[b]]; p < to; p++) {
      const slot = next.advance(index[p]);
      bundle[slot] = b;
      offset[slot] = p - first;
      from[slot] = first;
    }
  }
  const bundles = record<Bundles>();
  bundles.count = count;
  bundles.firstRow = firstRow;
  bundles.start = start;
  bundles.bundle = bundle;
  bundles.offset = offset;
  bundles.from = from;
  return bundles;
}

import type { SparseMatrix } from "../../linalg/storage/sparse.js";
import { MatrixBuilder } from "./matrix-builder.js";
import type { AddEntry } from "./problem.js";

/**
 * Builds one matrix after another, such as the Jacobian at each point. Most have the pattern of the one before, so an
 * entry goes straight to its place there. The result is that of `buildMatrix`.
 */
export class MatrixAssembler {
  /** The pattern of the last matrix, with the row of each entry and then an end mark. */
  private start: Int32Array;
  private index: Int32Array = new Int32Array(0);
  private rowOf = Int32Array.of(-1);
  /** The rooms that hold this pattern. */
  private furnished = new WeakSet<SparseMatrix>();
  private value: Float64Array = new Float64Array(0);
  /** For as long as the entries come in the pattern's own order, how many have. */
  private next = 0;
  /** Once one has not, 1 at the places that have had an entry. */
  private seen: Uint8Array | undefined;
  /** The entries that have no place in the pattern. */
  private strays: MatrixBuilder | undefined;

  /** `check` throws if an entry may not be added. It is not asked about one that the last matrix had. */
  constructor(
    private readonly rows: number,
    private readonly columns: number,
    private readonly check: (row: number, column: number) => void,
  ) {
    this.start = new Int32Array(rows + 1);
  }

  /** How many entries the last matrix had. */
  get entries(): number {
    return this.index.length;
  }

  /** The matrix whose entries `fill` adds. It lies in the arrays of `room`, if they are long enough. */
  assemble(fill: (add: AddEntry) => void, room?: SparseMatrix): SparseMatrix {
    const { rows, columns, entries } = this;
    this.value = room && room.value.length >= entries ? room.value.subarray(0, entries) : new Float64Array(entries);
    [this.next, this.seen, this.strays] = [0, undefined, undefined];
    fill(this.add);
    const isWhole =
      this.seen === undefined ? this.next === entries : this.strays === undefined && !this.marks().includes(0);
    if (!isWhole) this.changePattern();

    const { start, index, value } = this;
    if (room === undefined || room.value.length < index.length) return { rows, columns, start, index, value };
    if (!this.furnished.has(room)) {
      room.start.set(start);
      room.index.set(index);
      this.furnished.add(room);
    }
    if (!isWhole) room.value.set(value);
    return { ...room, index: room.index.subarray(0, index.length), value: room.value.subarray(0, index.length) };
  }

  private readonly add: AddEntry = (row, column, value) => {
    const { next } = this;
    if (this.rowOf[next] === row && this.index[next] === column) {
      this.value[next] = value;
      this.next = next + 1;
    } else {
      this.addOutOfTurn(row, column, value);
    }
  };

  private addOutOfTurn(row: number, column: number, value: number): void {
    const seen = this.seen ?? this.marks();
    const place = this.find(row, column);
    if (place >= 0) {
      this.value[place] += value;
      seen[place] = 1;
    } else {
      this.check(row, column);
      this.strays ??= new MatrixBuilder();
      this.strays.add(row, column, value);
    }
  }

  /** Gives up on the pattern's own order, and marks the places instead. */
  private marks(): Uint8Array {
    if (this.seen === undefined) {
      this.seen = new Uint8Array(this.entries).fill(1, 0, this.next);
      this.value.fill(0, this.next);
      this.next = this.entries;
    }
    return this.seen;
  }

  private find(row: number, column: number): number {
    const { start, index } = this;
    if (!Number.isInteger(row)) return -1;
    let from = start[row];
    let to = start[row + 1];
    if (from + column < to && index[from + column] === column) return from + column;
    while (from < to) {
      const middle = (from + to) >>> 1;
      if (index[middle] === column) return middle;
      if (index[middle] < column) from = middle + 1;
      else to = middle;
    }
    return -1;
  }

  private changePattern(): void {
    const { rows, columns, rowOf, index, value, strays = new MatrixBuilder() } = this;
    const seen = this.marks();
    for (let p = 0; p < seen.length; p++) if (seen[p] === 1) strays.add(rowOf[p], index[p], value[p]);
    const built = strays.build(rows, columns);
    [this.start, this.index, this.value] = [built.start, built.index, built.value];
    [this.rowOf, this.furnished] = [new Int32Array(built.index.length + 1).fill(-1, -1), new WeakSet()];
    for (let i = 0; i < rows; i++) for (let p = built.start[i]; p < built.start[i + 1]; p++) this.rowOf[p] = i;
  }
}

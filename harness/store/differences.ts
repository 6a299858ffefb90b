/** Where a stored row and its recomputation disagree. */
import { cellName, kindOf, type Table } from "./tables.js";

export interface Difference {
  /** The instance and the strategy, or the problem, the mode and the strategy. */
  readonly cell: string;
  /** "row" if the whole row is missing or extra, "fingerprint" if the input itself has changed. */
  readonly column: string;
  /** Absent for an empty cell. */
  readonly stored?: string | number;
  readonly recomputed?: string | number;
  /** Whether the stored number is the recomputed one with its last digits cut off, as a spreadsheet leaves it. */
  readonly digitsLost?: boolean;
}

/** `tolerance` is relative, and applies to the floating-point columns alone. */
export function rowDifferences<Row>(
  table: Table<Row>,
  columns: readonly (keyof Row & string)[],
  [storedRow, recomputedRow]: readonly [Row, Row],
  tolerance: number,
): Difference[] {
  return columns.flatMap((column): Difference[] => {
    const [stored, recomputed] = [storedRow[column], recomputedRow[column]] as (string | number | undefined)[];
    if (stored === recomputed || Object.is(stored, recomputed)) return [];
    const difference = { cell: cellName(table, storedRow), column, stored, recomputed };
    if (typeof stored !== "number" || typeof recomputed !== "number") return [difference];
    const gap = Math.abs(stored - recomputed) / Math.max(Math.abs(stored), Math.abs(recomputed));
    if (kindOf(table, column) === "float" && gap <= tolerance) return [];
    // A spreadsheet shows a count in full up to eleven digits.
    const couldBeCut = kindOf(table, column) === "float" || recomputed >= 1e11;
    return [{ ...difference, digitsLost: couldBeCut && isCutFrom(stored, recomputed) }];
  });
}

/** Rounded or truncated to at most 15 digits, which is all that a spreadsheet keeps. */
function isCutFrom(short: number, full: number): boolean {
  const digitsOf = (value: number): string =>
    Math.abs(value)
      .toExponential()
      .replace(/\.|e.*/g, "");
  const kept = digitsOf(short);
  if (kept.length > 15 || kept.length >= digitsOf(full).length) return false;
  const truncated = digitsOf(full).startsWith(kept) && Math.abs(short - full) < Math.abs(short) && short * full > 0;
  const isRounding = (digits: number): boolean => Number(full.toPrecision(digits)) === short;
  // Spreadsheets round the decimal text, which differs from rounding the binary value where the next digit is a 5.
  const halfUp = digitsOf(full)[kept.length] === "5" && Math.abs(short / full - 1) < Number(`1e${1 - kept.length}`);
  return truncated || isRounding(kept.length) || halfUp;
}

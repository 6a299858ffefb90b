/** Reads one of a run's tables, as it was written or as a spreadsheet saved it again. */
import { CsvError, parse } from "csv-parse/sync";
import { unprotect } from "../../problems/files/csv.js";
import { parseNumber } from "../../problems/formats/numbers.js";
import { quoted, readText } from "../../problems/formats/text.js";
import { InputError, type InputLocation } from "../../problems/input-error.js";
import { type ColumnKind, cellName, columnsOf, keyOf, kindOf, type Table } from "./tables.js";

const DELIMITERS = [",", ";", "\t", "|"];
const GROUPED = /^[1-9]\d{0,2}([.,'’\s])\d{3}(\1\d{3})*$/;
const DECIMAL_COMMA = /^[+-]?\d*,\d+([eE][+-]?\d+)?$/;
const NOT_FINITE = new Set(["NaN", "Infinity", "-Infinity"]);

interface Line {
  readonly record: string[];
  readonly line: number;
}

/** Columns may come in any order, and unknown ones are ignored. */
export function readCsv<Row>(table: Table<Row>, file: string): Row[] {
  const [header, ...lines] = splitLines(readText(file), table.key[0], file);
  // The name after a prefix is the user's, and keeps its letter case.
  const isPrefixed = (name: string): boolean => !(name in table.columns) && kindOf(table, name) !== undefined;
  const names = header.record.map((cell) => (isPrefixed(cell.trim()) ? cell.trim() : columnName(cell)));
  const present = columnsOf(table).filter((column) => names.includes(column) || !table.added.includes(column));
  const columns = [...present, ...names.filter(isPrefixed)].map((column) => {
    const at = names.indexOf(column);
    if (at < 0) throw new InputError(`has no column "${column}"`, { file, line: header.line });
    if (names.lastIndexOf(column) !== at)
      throw new InputError(`has two columns "${column}"`, { file, line: header.line });
    return { column, at, kind: kindOf(table, column) as ColumnKind };
  });
  const fractional = columns.filter(({ kind }) => kind === "float" || kind === "measured");
  const numbers = lines.flatMap(({ record }) => fractional.map(({ at }) => record[at]?.trim() ?? ""));
  const usesComma = numbers.some((token) => DECIMAL_COMMA.test(token) && !GROUPED.test(token.replace("-", "")));
  const width = Math.max(...columns.map(({ at }) => at)) + 1;

  const seen = new Map<string, number>();
  return lines.map(({ record, line }) => {
    const where = { file, line };
    if (record.length < width || record.slice(names.length).some((cell) => cell !== "")) {
      throw new InputError(`has ${record.length} cells where the header has ${names.length}`, where);
    }
    const cells = columns.filter(({ at }) => record[at].trim() !== "");
    const entries = cells.map(({ column, at, kind }) => [column, readCell(record[at], column, kind, usesComma, where)]);
    const row = checked(table, Object.fromEntries(entries), where);
    const earlier = seen.get(keyOf(table, row));
    if (earlier !== undefined) throw new InputError(`repeats ${cellName(table, row)} of line ${earlier}`, where);
    seen.set(keyOf(table, row), line);
    return row;
  });
}

function columnName(cell: string): string {
  return cell.trim().toLowerCase();
}

/** The header and the rows under it. The header is the first line that names `landmark`, and shows the delimiter. */
function splitLines(text: string, landmark: string, file: string): Line[] {
  const opening = text.split("\n", 50);
  for (const [skipped, candidate] of opening.entries()) {
    const names = (delimiter: string): string[] => candidate.replaceAll('"', "").split(delimiter).map(columnName);
    const delimiter = DELIMITERS.find((mark) => [landmark, "status"].every((name) => names(mark).includes(name)));
    if (delimiter === undefined) continue;
    const lines: Line[] = [];
    try {
      parse(text.split("\n").slice(skipped).join("\n"), {
        delimiter,
        trim: delimiter !== "\t",
        relax_column_count: true,
        on_record: (record: string[], { lines: line }) => void lines.push({ record, line: line + skipped }),
      });
    } catch (error) {
      if (!(error instanceof CsvError)) throw error;
      throw new InputError(`is not valid CSV: ${error.message}`, { file, line: Number(error.lines) + skipped });
    }
    return lines.filter(({ record }) => record.some((cell) => cell.trim() !== ""));
  }
  throw new InputError(`has no header line with the columns "${landmark}" and "status"`, { file, line: 1 });
}

function readCell(
  cell: string,
  column: string,
  kind: ColumnKind,
  usesComma: boolean,
  where: InputLocation,
): string | number {
  const token = cell.trim().replace(/^−/, "-");
  if (kind === "text" || kind === "note") return unprotect(cell.trim());
  if (NOT_FINITE.has(token)) return Number(token);
  // A count has no decimals, so a mark before three digits groups thousands, whatever the locale.
  if ((kind === "count" || kind === "tally") && GROUPED.test(token)) return Number(token.replace(/\D/g, ""));
  const value = parseNumber(usesComma && DECIMAL_COMMA.test(token) ? token.replace(",", ".") : token);
  const ambiguous = usesComma && GROUPED.test(token.replace("-", "")) && token.includes(".");
  if (value !== undefined && !ambiguous) return value;
  const fix = /\d[.,'’\s]\d/.test(token) ? ": save the file with one decimal mark and no thousands separators" : "";
  throw new InputError(`${column} is ${quoted(cell)}, which is not a plain number${fix}`, where);
}

function checked<Row>(table: Table<Row>, cells: Record<string, string | number>, where: InputLocation): Row {
  const empty = [...table.key, ...table.required].find(
    (column) => cells[column] === undefined && !table.added.includes(column),
  );
  if (empty !== undefined) throw new InputError(`${empty} is empty`, where);
  if (table.statuses?.includes(String(cells.status)) === false) {
    throw new InputError(`status is ${quoted(String(cells.status))}, not one of ${table.statuses.join(", ")}`, where);
  }
  return cells as Row;
}

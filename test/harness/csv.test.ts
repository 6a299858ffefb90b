import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { oneLine } from "#dist/harness/isolation/cell-failure.js";
import { readCsv } from "#dist/harness/store/read-csv.js";
import { RESULTS } from "#dist/harness/store/tables.js";
import { InputError } from "#dist/problems/input-error.js";
import { SAVED_FORMS } from "../support/saved-forms.js";
import { scratchPaths } from "../support/scratch.js";
import { resultsCsv, written } from "./runs.js";

const file = scratchPaths()("results.csv");
const read = (text) => readCsv(RESULTS, written(file, text));
const ROW = { family: "system", instance: "café", n: 25, m: 25000, ratio: 1000, mu: 0.001, status: "ok" };
const ROWS = [
  { ...ROW, strategy: "a", flops: 1234567, time_s: 1.25e-7, slope: -3.0625, residue_max: 0 },
  { ...ROW, strategy: "b", status: "error", reason: 'said "no", twice; left' },
];
const CLEAN = resultsCsv(ROWS);
const regrid = (change, options) => stringify(parse(CLEAN).map(change), options);
const recell = (change, options) => regrid((cells) => cells.map(change), options);
const isNumber = (cell) => /^-?\d/.test(cell);

test.each(Object.entries(SAVED_FORMS))("reads a file saved with %s", (_, save) => {
  expect(read(save(CLEAN))).toEqual(ROWS);
});

test.each([
  ["semicolons and decimal commas", recell((c) => (isNumber(c) ? c.replace(".", ",") : c), { delimiter: ";" })],
  ["tabs", recell((c) => c, { delimiter: "\t" })],
  ["every cell quoted", recell((c) => c, { quoted: true, quoted_empty: true })],
  ["capital exponents", CLEAN.replace("1.25e-7", "1.25E-07")],
  ["grouped counts", CLEAN.replace("1234567", '"1,234,567"')],
  ["a separator line and a title", `sep=,\nMy results\n\n${CLEAN}`],
  ["empty rows", `${CLEAN},,,,\n\n`],
  ["no final newline", CLEAN.trimEnd()],
  ["columns reversed, and one added", regrid((cells) => ["note", ...cells.toReversed()])],
  ["a header in capitals", regrid((cells, k) => (k === 0 ? cells.map((cell) => cell.toUpperCase()) : cells))],
])("reads a spreadsheet's file with %s", (_, text) => {
  expect(read(text)).toEqual(ROWS);
});

test.each([
  ["a column removed", CLEAN.replace("slope", "other"), /:1: has no column "slope"/],
  ["a cell shown as ####", CLEAN.replace("1234567", "####"), /:2: flops is "####"/],
  ["a row cut short", CLEAN.slice(0, -12), /:3: has \d+ cells/],
  ["an unknown status", CLEAN.replace(",error,", ",fine,"), /:3: status is "fine"/],
  ["a repeated row", resultsCsv([ROWS[0], ROWS[0]]), /:3: repeats café \/ a of line 2/],
  ["an open quote", `${CLEAN}"x`, /is not valid CSV/],
  ["nothing", "", /has no header/],
])("refuses a file with %s", (_, text, message) => {
  expect(() => read(text)).toThrow(message);
});

test("no text cell opens as a formula, and negative numbers stay numbers", () => {
  const rows = ["=1+1", "+x", "-x", "@SUM(A1)", "'=quoted"].map((strategy) => ({ ...ROW, strategy, slope: -1 }));
  const text = resultsCsv(rows);
  for (const { strategy, slope } of parse(text, { columns: true })) expect([strategy[0], slope]).toEqual(["'", "-1"]);
  expect(read(text)).toEqual(rows);
});

test("write then read is exact", () => {
  const text = fc.string({ unit: "grapheme" }).map(oneLine).filter(Boolean);
  const double = fc.double().map((value) => value + 0);
  const row = fc.record({ strategy: text, reason: text, slope: double, flops: fc.maxSafeNat() });
  const roundTrips = (fields) => {
    const rows = [{ ...ROW, ...fields }];
    expect(read(resultsCsv(rows))).toEqual(rows);
  };
  fc.assert(fc.property(row, roundTrips), { seed: 1, numRuns: 300 });
});

test("a mutated file gives rows or an input error", () => {
  const mutation = fc.tuple(fc.nat(CLEAN.length), fc.nat(5), fc.string({ unit: fc.constantFrom(...'",;\n\t.e-1\0') }));
  const survives = ([at, cut, insert]) => {
    try {
      expect(read(CLEAN.slice(0, at) + insert + CLEAN.slice(at + cut)).length).toBeLessThanOrEqual(2);
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
    }
  };
  fc.assert(fc.property(mutation, survives), { seed: 1, numRuns: 500 });
});

/** `compare`: the times and the counts of two runs, cell by cell. */
import { InputError } from "../problems/input-error.js";
import { checkOptions, compareOptions, DEFAULTS } from "./plan/options.js";
import { machineDifferences } from "./store/provenance.js";
import { readRun, type StoredRun } from "./store/read-run.js";
import type { Timing } from "./store/records.js";
import { cellName, columnsOf, keyOf, RESULTS, SOLVES, type Table } from "./store/tables.js";
import { speedDifference } from "./timing/gauge.js";
import { type Ratio, unpairedRatio } from "./timing/ratio.js";

export interface CompareOptions {
  /** A change of time by less than this share is never called faster or slower. */
  readonly threshold?: number;
}

/** The time in B over the time in A, with its 95% interval. The verdict is on B. */
export interface TimeRatio extends Ratio {
  readonly verdict: "faster" | "slower" | "inconclusive";
}

export interface Comparison {
  /** The cells that ran on the same input, and were timed and not truncated, in both. */
  readonly times: (TimeRatio & { readonly cell: string; readonly a: number; readonly b: number })[];
  /** Counts, statuses and fingerprints that differ. */
  readonly changes: {
    readonly cell: string;
    readonly column: string;
    readonly a?: string | number;
    readonly b?: string | number;
  }[];
  /** The cells that were `ok`, or the solves that were `optimal`, in A and are not in B. */
  readonly broken: string[];
  /** How many cells the two runs have in common. */
  readonly matched: number;
  readonly onlyInA: string[];
  readonly onlyInB: string[];
  readonly warnings: string[];
}

type Lists = Omit<Comparison, "matched">;

const SUCCESS = ["ok", "optimal"];

export function compare(folderA: string, folderB: string, options: CompareOptions = {}): Comparison {
  const { threshold = DEFAULTS.threshold } = checkOptions(compareOptions, options);
  const [a, b] = [readRun(folderA), readRun(folderB)];
  const comparison: Lists = {
    times: [],
    changes: [],
    broken: [],
    onlyInA: [],
    onlyInB: [],
    warnings: warningsOf(a, b),
  };
  compareTable(RESULTS, a.rows, b.rows, threshold, comparison);
  compareTable(SOLVES, a.solves, b.solves, threshold, comparison);
  const matched = a.rows.length + a.solves.length - comparison.onlyInA.length;
  if (matched === 0) throw new InputError(`${folderA} and ${folderB} have no cell in common`);
  return { ...comparison, matched };
}

export function timeRatio(a: Timing, b: Timing, threshold: number): TimeRatio | undefined {
  const interval = unpairedRatio(b, a);
  if (interval === undefined) return undefined;
  const { low, high } = interval;
  const verdict = low > 1 + threshold ? "slower" : high < 1 / (1 + threshold) ? "faster" : "inconclusive";
  return { ...interval, verdict };
}

function compareTable<Row extends Timing & { status: string; fingerprint?: string; truncated?: string }>(
  table: Table<Row>,
  rowsA: readonly Row[],
  rowsB: readonly Row[],
  threshold: number,
  { times, changes, broken, onlyInA, onlyInB }: Lists,
): void {
  const unmatched = new Map(rowsB.map((row) => [keyOf(table, row), row]));
  for (const a of rowsA) {
    const cell = cellName(table, a);
    const b = unmatched.get(keyOf(table, a));
    unmatched.delete(keyOf(table, a));
    if (b !== undefined && SUCCESS.includes(a.status) && b.status !== a.status) broken.push(cell);
    if (b === undefined) {
      onlyInA.push(cell);
    } else if (a.fingerprint && b.fingerprint && a.fingerprint !== b.fingerprint) {
      changes.push({ cell, column: "fingerprint", a: a.fingerprint, b: b.fingerprint });
    } else {
      // An older run has none of a strategy's own counts, which is no change.
      const own = columnsOf(table, [a]).filter((column) => column.startsWith("count_") && b[column] !== undefined);
      for (const column of ["status" as const, ...columnsOf(table, [], ["count"]), ...own]) {
        const [before, after] = [a[column], b[column]] as (string | number | undefined)[];
        if (before !== after) changes.push({ cell, column, a: before, b: after });
      }
      if (a.truncated !== b.truncated) changes.push({ cell, column: "truncated", a: a.truncated, b: b.truncated });
      // A step that was cut short can be made as fast as one likes, so its time is given no verdict.
      const ratio = a.truncated || b.truncated ? undefined : timeRatio(a, b, threshold);
      if (ratio !== undefined) times.push({ cell, a: Number(a.time_s), b: Number(b.time_s), ...ratio });
    }
  }
  for (const row of unmatched.values()) onlyInB.push(cellName(table, row));
}

function warningsOf({ manifest: a, rows: rowsA }: StoredRun, { manifest: b, rows: rowsB }: StoredRun): string[] {
  const truncated = [...rowsA, ...rowsB].filter((row) => row.truncated && row.time_s).length;
  const machines = machineDifferences([...a.provenance, ...b.provenance]);
  const speeds = speedDifference([...a.provenance, ...b.provenance]);
  const settings = (["ordering", "accuracy"] as const).filter((name) => a.plan[name] !== b.plan[name]);
  return [
    ...machines.map((difference) => `the machines differ (${difference}), so a ratio may be theirs and not the code's`),
    ...(speeds ? [`the speed of the machine differs (${speeds}), so a ratio may be its and not the code's`] : []),
    ...settings.map((name) => `the runs differ in --${name}: ${a.plan[name]} against ${b.plan[name]}`),
    ...(truncated > 0 ? [`the times of truncated steps are not compared (${truncated} in the two runs)`] : []),
    ...Object.entries({ A: a, B: b }).flatMap(([name, { complete, plan }]) => [
      ...(complete ? [] : [`run ${name} is unfinished`]),
      ...(plan.rounds > 0 ? [] : [`run ${name} was not timed`]),
    ]),
  ];
}

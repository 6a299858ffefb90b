/**
 * Do times repeat, are their intervals honest, and does `compare` tell a true slow-down from none? One sweep is run
 * again and again, and every pair of runs is compared. With --load, another process loads a core in random bursts.
 */
import { fork } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { max, mean, median, min, quantile } from "simple-statistics";
import { bench } from "../harness/bench.js";
import { timeRatio } from "../harness/compare.js";
import { DEFAULTS } from "../harness/plan/options.js";
import type { ResultRow } from "../harness/store/records.js";
import repeating from "./support/repeating-plugin.js";
import { figure, machine, milliseconds, printTable } from "./support/tables.js";

const { values: flags } = parseArgs({ options: { load: { type: "boolean" }, keep: { type: "string" } } });

const RUNS = 6;
/** The spread is taken over this many runs in a row. */
const WINDOW = 5;
const beside = (file: string): string => fileURLToPath(new URL(file, import.meta.url));
const BUILT_IN = ["naive-full", "reduced-cholesky", "reduced-cg", "full-cg"];
const SWEEP = {
  family: ["semi-infinite"],
  ratio: [1, 10, 100],
  plugin: [beside("support/repeating-plugin.js")],
  strategy: [...BUILT_IN, repeating.id],
  studies: false,
};

/** The plugin does a quarter more work in every second run. */
const isSlowed = (run: number): boolean => run % 2 === 1;

async function runAll(folder: string): Promise<ResultRow[][]> {
  const runs: ResultRow[][] = [];
  for (let run = 0; run < RUNS; run++) {
    console.error(`run ${run + 1} of ${RUNS}`);
    process.env.QUARTER_MORE = isSlowed(run) ? "1" : "";
    const { rows } = await bench({ ...SWEEP, out: join(folder, String(run + 1)), onWarning: console.error });
    const failed = rows.find(({ time_s }) => time_s === undefined);
    if (failed) throw new Error(`${failed.strategy} was not timed: ${failed.reason}`);
    runs.push(rows);
  }
  return runs;
}

function share(outcomes: readonly boolean[]): string {
  const count = outcomes.filter(Boolean).length;
  return `${figure((100 * count) / outcomes.length)}% (${count} of ${outcomes.length})`;
}

/** `cells[c][r]` is cell c in run r. */
function printFigures(cells: ResultRow[][]): void {
  const timesOf = (rows: readonly ResultRow[]): number[] => rows.map(({ time_s }) => Number(time_s));
  const pairsOf = <T>(items: T[]): T[][] => items.flatMap((a, k) => items.slice(k + 1).map((b) => [a, b]));
  const verdictOn = ([a, b]: ResultRow[]): string | undefined => timeRatio(a, b, DEFAULTS.threshold)?.verdict;

  const steady = cells.filter(([{ strategy }]) => BUILT_IN.includes(strategy));
  const plugins = cells
    .filter((cell) => !steady.includes(cell))
    .map((cell) => [false, true].map((slowed) => cell.filter((_, run) => isSlowed(run) === slowed)));
  const unchanged = [...steady, ...plugins.flat()].flatMap(pairsOf);
  const slowed = plugins.flatMap(([before, after]) => before.flatMap((a) => after.map((b) => [a, b])));
  const spreads = steady.flatMap((cell) =>
    cell
      .slice(WINDOW - 1)
      .map((_, k) => timesOf(cell.slice(k, k + WINDOW)))
      .map((times) => max(times) / min(times)),
  );
  const covering = steady.flatMap((cell) => {
    const middle = median(timesOf(cell));
    return cell.map(({ time_lo_s = 0, time_hi_s = 0 }) => time_lo_s <= middle && middle <= time_hi_s);
  });
  const rows = cells.flat();
  const widths = rows.map(({ time_lo_s = 0, time_hi_s = 0 }) => Math.sqrt(time_hi_s / time_lo_s) - 1);
  const range = [min, max].map((end) => milliseconds(end(timesOf(rows)))).join(" to ");
  printTable(
    `${RUNS} runs of ${cells.length} cells, from ${range} ms a step${flags.load ? ", under load" : ""} (${machine()})`,
    ["measure", "value"],
    [
      ["Slices that were disturbed", `${figure(100 * mean(rows.map((row) => row.disturbed_share ?? 0)))}%`],
      ["Median half-width of the interval", `${figure(100 * median(widths))}%`],
      ["Slowest over fastest of five runs, on nine cells in ten", figure(quantile(spreads, 0.9))],
      ["Intervals that hold the median of all runs", share(covering)],
      ["False alarms of `compare`", share(unchanged.map((pair) => verdictOn(pair) !== "inconclusive"))],
      ["A quarter more work is called slower", share(slowed.map((pair) => verdictOn(pair) === "slower"))],
      ["Its median ratio of times", figure(median(slowed.map(timesOf).map(([a, b]) => b / a)))],
    ],
  );
}

const load = flags.load ? fork(beside("support/burst-load.js")) : undefined;
const folder = flags.keep ?? mkdtempSync(join(tmpdir(), "slackbench-alarms-"));
try {
  const runs = await runAll(folder);
  printFigures(runs[0].map((_, cell) => runs.map((rows) => rows[cell])));
} finally {
  load?.kill();
  if (flags.keep === undefined) rmSync(folder, { recursive: true, force: true });
}

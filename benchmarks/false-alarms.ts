/**
 * How often `compare` says "faster" or "slower" of runs of the same code, and how often it sees a true slowdown.
 * The runs follow each other on this machine, and every pair of them is compared.
 */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { median } from "simple-statistics";
import { bench } from "../harness/bench.js";
import { compare, timeRatio } from "../harness/compare.js";
import { DEFAULTS } from "../harness/options.js";
import type { ResultRow, Timing } from "../harness/records.js";

const RUNS = 8;
const SWEEP = {
  family: ["semi-infinite"],
  ratio: [1, 30, 300],
  strategy: ["naive-full", "reduced-cholesky", "reduced-cg", "full-cg"],
  studies: false,
};

const percent = (part: number, whole: number): string =>
  `${part} of ${whole} cells (${((100 * part) / whole).toFixed(1)}%)`;

function slowed({ time_s = 0, time_lo_s = 0, time_hi_s = 0 }: Timing, factor: number): Timing {
  return { time_s: factor * time_s, time_lo_s: factor * time_lo_s, time_hi_s: factor * time_hi_s };
}

const scratch = mkdtempSync(join(tmpdir(), "slackbench-alarms-"));
try {
  const runs: { folder: string; rows: ResultRow[] }[] = [];
  for (let k = 1; k <= RUNS; k++) {
    console.error(`run ${k} of ${RUNS}`);
    runs.push(await bench({ ...SWEEP, out: join(scratch, String(k)) }));
  }
  const pairs = runs.flatMap((a, k) => runs.slice(k + 1).map((b) => [a, b]));
  const times = runs[0].rows.map(({ time_s = 0 }) => time_s);
  const range = [Math.min(...times), Math.max(...times)].map((time) => time.toExponential(1)).join(" to ");
  console.log(`${RUNS} runs of ${times.length} cells, from ${range} s a step; ${pairs.length} pairs of runs`);

  const widths = runs.flatMap(({ rows }) =>
    rows.map(({ time_lo_s = 0, time_hi_s = 0 }) => Math.sqrt(time_hi_s / time_lo_s) - 1),
  );
  console.log(`median half-width of a cell's interval: ${(100 * median(widths)).toFixed(1)}%`);
  for (const threshold of [DEFAULTS.threshold, 0]) {
    const cells = pairs.flatMap(([a, b]) => compare(a.folder, b.folder, { threshold }).times);
    const alarms = cells.filter(({ verdict }) => verdict !== "inconclusive");
    console.log(`false alarms with --threshold=${threshold}: ${percent(alarms.length, cells.length)}`);
  }
  for (const factor of [1.1, 1.25, 1.5, 2]) {
    const cells = pairs.flatMap(([a, b]) =>
      a.rows.map((row, k) => timeRatio(row, slowed(b.rows[k], factor), DEFAULTS.threshold)),
    );
    const seen = cells.filter((cell) => cell?.verdict === "slower");
    console.log(`called slower when B's times are multiplied by ${factor}: ${percent(seen.length, cells.length)}`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}

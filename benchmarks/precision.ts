/**
 * Do times and ratios repeat, and are their intervals honest? The same job is run again and again.
 * Options: --only=solves,twins,steps; --against=FOLDER, a built checkout whose runs of steps alternate with ours; and
 * --load, with which another process loads a core in random bursts.
 */
import { execFileSync, fork } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { max, mean, median, min, quantile } from "simple-statistics";
import { bench } from "../harness/bench.js";
import { runUnits } from "../harness/cells/run-units.js";
import { timeRatio } from "../harness/compare.js";
import { makePlan } from "../harness/inputs/make-plan.js";
import { Roster } from "../harness/inputs/roster.js";
import { withSandbox } from "../harness/isolation/sandbox.js";
import { DEFAULTS } from "../harness/plan/options.js";
import { unitsOf } from "../harness/plan/units.js";
import { Ledger } from "../harness/store/ledger.js";
import { readRun } from "../harness/store/read-run.js";
import type { ResultRow, Timing } from "../harness/store/records.js";
import { clock } from "../harness/timing/clock.js";
import { type Ratio, ratioOfTimes } from "../harness/timing/ratio.js";
import { figure, machine, milliseconds, printTable } from "./support/tables.js";

const { values: flags } = parseArgs({
  options: {
    only: { type: "string", default: "solves,twins,steps" },
    against: { type: "string" },
    load: { type: "boolean" },
  },
});

const RUNS = { solves: 5, twins: 10, steps: 5 };
const beside = (file: string): string => fileURLToPath(new URL(file, import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "slackbench-precision-"));

async function repeated<T>(part: keyof typeof RUNS, job: (out: string) => T | Promise<T>): Promise<T[]> {
  const results: T[] = [];
  for (let run = 1; run <= RUNS[part]; run++) {
    console.error(`${part}: run ${run} of ${RUNS[part]}`);
    results.push(await job(join(scratch, `${part}-${run}`)));
  }
  return results;
}

function ratioOf(numerator: Timing, denominator: Timing): Ratio {
  const ratio = ratioOfTimes(numerator, denominator);
  if (ratio === undefined) throw new Error(`a cell was not timed: ${JSON.stringify([numerator, denominator])}`);
  return ratio;
}

function share(outcomes: readonly boolean[]): string {
  return `${outcomes.filter(Boolean).length} of ${outcomes.length}`;
}

const MEASURES = [
  "Median half-width of the interval",
  "Largest over smallest of the runs: median",
  "The same, on nine cells in ten",
  "Intervals that hold the median of all runs",
];

/** `runs[r][c]` is cell c in run r. */
function figuresOf(runs: readonly Ratio[][]): string[] {
  const cells = runs[0].map((_, c) => runs.map((run) => run[c]));
  const values = cells.map((cell) => cell.map(({ ratio }) => ratio));
  const spreads = values.map((each) => max(each) / min(each));
  const holds = cells.flatMap((cell, c) =>
    cell.map(({ low, high }) => low <= median(values[c]) && median(values[c]) <= high),
  );
  const width = median(runs.flat().map(({ low, high }) => Math.sqrt(high / low) - 1));
  return [`${figure(100 * width)}%`, figure(median(spreads)), figure(quantile(spreads, 0.9)), share(holds)];
}

function printColumns(caption: string, measures: readonly string[], columns: Record<string, string[]>): void {
  const rows = measures.map((measure, k) => [measure, ...Object.values(columns).map((column) => column[k])]);
  printTable(
    `${caption}${flags.load ? ", under load" : ""} (${machine()})`,
    ["measure", ...Object.keys(columns)],
    rows,
  );
}

/** As `bench --problem` times them, without its recorded systems. */
async function solves(): Promise<void> {
  const plan = await makePlan({
    problem: ["PT", "OET4", "TFI1"],
    size: [5000],
    strategy: ["slack-first", "reduced-cholesky"],
  });
  const units = unitsOf(plan).map((unit) => ({ ...unit, replays: 0 }));
  const runs = await repeated("solves", async () => {
    const ledger = new Ledger(plan);
    await withSandbox((sandbox) => runUnits({ sandbox, settings: plan, roster: new Roster(), ledger }, units));
    return ledger.solves.list();
  });
  const ratios = runs.map((rows) => rows.flatMap((row, k) => (k % 2 === 0 ? ratioOf(row, rows[k + 1]) : [])));
  const range = [min, max]
    .map((end) => milliseconds(end(runs.flat().map(({ time_s }) => Number(time_s)))))
    .join(" to ");
  printColumns(`Whole solves of ${range} ms`, MEASURES, { ratios: figuresOf(ratios) });
}

async function twins(): Promise<void> {
  const job = { family: ["semi-infinite"], ratio: [10], plugin: [beside("support/twins.js")], studies: false };
  const runs = await repeated("twins", async (out) => {
    const { rows } = await bench({ ...job, strategy: ["original", "twin", "tenth-more"], out });
    return rows.slice(1).map((row) => ratioOf(row, rows[0]));
  });
  printColumns("Plugins on one system", ["An identical twin ties", "A tenth more work is behind", "Its median ratio"], {
    runs: [
      share(runs.map(([twin]) => twin.low <= 1 && twin.high >= 1)),
      share(runs.map(([, more]) => more.low > 1)),
      figure(median(runs.map(([, more]) => more.ratio))),
    ],
  });
}

/** The main job, from the command line to the report. */
async function steps(): Promise<void> {
  const checkouts = Object.entries({ here: beside("../.."), ...(flags.against && { against: flags.against }) });
  const runs = await repeated("steps", (stem) =>
    checkouts.map(([name, checkout]) => {
      const [main, out, start] = [resolve(checkout, "dist/cli/main.js"), `${stem}-${name}`, clock()];
      execFileSync(process.execPath, [main, "bench", "--family=semi-infinite", `--out=${out}`], { stdio: "ignore" });
      return { seconds: clock() - start, rows: readRun(out).rows };
    }),
  );
  const timeOf = ({ time_s = 0, time_lo_s = 0, time_hi_s = 0 }: Timing): Ratio => ({
    ratio: time_s,
    low: time_lo_s,
    high: time_hi_s,
  });
  const ratiosOf = (rows: readonly ResultRow[]): Ratio[] =>
    rows
      .filter(({ strategy }) => strategy === "reduced-cholesky")
      .flatMap((versus) =>
        rows.flatMap((row) => (row !== versus && row.instance === versus.instance ? ratioOf(row, versus) : [])),
      );
  const columns = checkouts.flatMap(([name], c) => {
    const rows = runs.map((run) => run[c].rows);
    const verdicts = rows.flatMap((a, r) =>
      rows.slice(r + 1).flatMap((b) => a.map((row, k) => timeRatio(row, b[k], DEFAULTS.threshold))),
    );
    const ofRuns = [
      share(verdicts.map((each) => each?.verdict !== "inconclusive")),
      `${figure(100 * mean(rows.flat().map(({ disturbed_share = 0 }) => disturbed_share)))}%`,
      `${figure(median(runs.map((run) => run[c].seconds)))} s`,
    ];
    return [
      [`times ${name}`, [...figuresOf(rows.map((run) => run.map(timeOf))), ...ofRuns]],
      [`ratios ${name}`, [...figuresOf(rows.map(ratiosOf)), "", "", ""]],
    ];
  });
  const more = ["False alarms of `compare`", "Slices that were disturbed", "Median length of a run"];
  printColumns("Steps on semi-infinite", [...MEASURES, ...more], Object.fromEntries(columns));
}

const load = flags.load ? fork(beside("support/burst-load.js")) : undefined;
try {
  for (const [name, part] of Object.entries({ solves, twins, steps }))
    if (flags.only.split(",").includes(name)) await part();
} finally {
  load?.kill();
  rmSync(scratch, { recursive: true, force: true });
}

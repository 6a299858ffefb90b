/** The checks between a wrong result and a published one. */
import { linkSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { countColumns } from "#dist/harness/cells/count-columns.js";
import { measureSolves } from "#dist/harness/cells/solve-cells.js";
import { stepCell } from "#dist/harness/cells/step-cell.js";
import { makePlan } from "#dist/harness/inputs/make-plan.js";
import { Roster } from "#dist/harness/inputs/roster.js";
import { withSandbox } from "#dist/harness/isolation/sandbox.js";
import { unitsOf } from "#dist/harness/plan/units.js";
import { rowDifferences } from "#dist/harness/store/differences.js";
import { Ledger } from "#dist/harness/store/ledger.js";
import { withLock } from "#dist/harness/store/lock.js";
import { writeManifest } from "#dist/harness/store/manifest.js";
import { RESULTS } from "#dist/harness/store/tables.js";
import { Timer } from "#dist/harness/timing/timer.js";
import { createStepTimer } from "#dist/harness/workers/time-step.js";
import { bench, readRun, verify } from "#dist/index.js";
import { scratchPaths } from "../support/scratch.js";
import { BY_HAND, editedCopy, inCheckout, pluginSource, written } from "./runs.js";

const path = scratchPaths();
const FIXTURE = inCheckout("test/fixtures/runs/format-1");

test("the tolerance of verify applies to no count, however large", () => {
  const rows = [1e9, 1e9 + 1].map((value) => ({ flops: value, nnz_factor: value, slope: value }));
  const differing = rowDifferences(RESULTS, ["flops", "nnz_factor", "slope"], rows, 1e-3);
  expect(differing.map(({ column }) => column)).toEqual(["flops", "nnz_factor"]);
});

test("a run's files are replaced and never written in place, so a crash leaves the old ones", async () => {
  const folder = editedCopy(FIXTURE, path(), () => undefined);
  const { manifest, rows } = readRun(folder);
  const files = ["results.csv", "run.json"].map((name) => ({ file: join(folder, name), link: path() }));
  for (const { file, link } of files) linkSync(file, link);
  const before = files.map(({ file }) => readFileSync(file, "utf8"));
  await withLock(folder, async () => {
    new Ledger(manifest.plan, folder).rows.add(rows[0]);
    writeManifest(folder, { ...manifest, complete: false });
  });
  expect(
    files.map(({ link }) => readFileSync(link, "utf8")),
    "a write that is not atomic",
  ).toEqual(before);
  expect(files.map(({ file }, k) => readFileSync(file, "utf8") === before[k])).toEqual([false, false]);
});

describe("plugins that misbehave", async () => {
  const source = pluginSource({
    once: "step(system, context) { const step = good.step(system, context); if (++calls > 1) step.px.fill(0); return step; }",
    scribbles: "step(system, context) { const step = good.step(system, context); system.g[0]++; return step; }",
  });
  const plugin = [written(path("once.js"), source)];
  const run = await bench({
    system: [BY_HAND],
    plugin,
    strategy: ["once", "scribbles"],
    rounds: 2,
    studies: false,
    out: path(),
  });

  test("one that is wrong only when timed is caught by the repeat check, and gets no time", () => {
    expect(run.rows[0]).toMatchObject({ status: "error", failed_in: "timing", forward_error: 0 });
    expect(run.rows[0].time_s).toBeUndefined();
  });

  test("one that changes its input is caught", () => {
    expect(run.rows[1]).toMatchObject({ status: "error", reason: "changed its input (g)" });
  });

  test("verify goes by the column failed_in, whatever the reason says, and misses no deleted row", async () => {
    const reworded = editedCopy(run.folder, path(), ([row]) => [{ ...row, reason: "other words" }]);
    const { differences } = await verify(reworded, { plugin });
    expect(differences).toMatchObject([{ cell: "by-hand / scribbles", column: "row", stored: "missing" }]);
  });
});

test("a solve that does not reach the optimum gets no time", async () => {
  const rows = "ROWS\n N f\n L a\nCOLUMNS\n x f 1 a 1\nRHS\n b a -1\nENDATA\n";
  const plan = await makePlan({ problem: [written(path("none.mps"), `NAME\n${rows}`)], strategy: ["auto"] });
  const label = { strategy: "auto", mode: "slacks" };
  const [ledger, sitting] = [new Ledger(plan), { timer: new Timer(), schedule: { rounds: 2, seconds: 0.01 } }];
  await withSandbox((sandbox) =>
    measureSolves({ sandbox, settings: plan, roster: new Roster(), ledger }, unitsOf(plan)[0], [label], sitting),
  );
  expect(ledger.solves.list().map(({ status, time_s }) => [status, time_s])).toEqual([["infeasible", undefined]]);
});

test("fill-in is the factor less the matrix, and a phase is its share of the time", () => {
  expect(countColumns({ counts: { nnzMatrix: 7, nnzFactor: 10 } }).fill_in).toBe(3);
  const measurement = { timing: { time_s: 2, time_lo_s: 1, time_hi_s: 4 }, shares: { factor: 0.25, other: 0.5 } };
  expect(stepCell().parts(measurement)).toEqual({ factor_s: 0.5 });
});

test("a turn counts every step that it takes", () => {
  let steps = 0;
  const step = () => ++steps && { status: "ok" };
  const timer = createStepTimer({ id: "counted", step });
  timer.warmUp({ system: {}, step, family: "none", seconds: 2 });
  const calls = timer.turn().reduce((sum, slice) => sum + slice.calls, 0);
  expect(steps).toBe(calls);
});

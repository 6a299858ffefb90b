import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { migratedRow } from "#dist/harness/store/migrate.js";
import { ratioOfTimes } from "#dist/harness/timing/ratio.js";
import { compare, merge, readRun, writeReport } from "#dist/index.js";
import { scratchPaths } from "../support/scratch.js";
import { cli, editedCopy, inCheckout } from "./runs.js";

const path = scratchPaths();

/** Release 0.2.0 wrote this timed run from the folder above it, with two families, a problem, a peer and a plugin. */
const FIXTURE = inCheckout("test/fixtures/runs/release-0.2.0");
const withPlugin = (...words) => cli([...words, "--plugin=plugin/mine.ts"], { cwd: dirname(FIXTURE) });
const run = readRun(FIXTURE);

test("it opens whole, and its peer has a library", () => {
  expect(run.manifest.provenance).toMatchObject([{ version: "0.2.0", commit: expect.stringMatching(/^ceadefa\w+$/) }]);
  const lengths = [run.rows, run.yardsticks, run.studies, run.solves, run.traces].map((part) => part.length);
  expect(lengths).toEqual([16, 8, 4, 8, 2]);
  const cells = readFileSync(join(FIXTURE, "results.csv"), "utf8").split("\n")[1].split(",");
  expect(Object.values(run.rows[0]).map(String)).toEqual(cells.filter((cell) => cell !== ""));
  expect(run.strategies["cholmod-reduced"].library).toBe("cholmod");
});

test("it merges, compares and has a report, with unpaired ratios", async () => {
  const out = path();
  expect({ ...(await merge([FIXTURE], { out })), manifest: undefined }).toEqual({ ...run, manifest: undefined });
  expect(compare(FIXTURE, out)).toMatchObject({ matched: 24, changes: [], broken: [] });
  expect(ratioOfTimes(run.rows[0], run.rows[1]).paired).toBe(false);
  const ratios = readFileSync(join(dirname(await writeReport(out)), "ratios.csv"), "utf8");
  expect(ratios).toMatch(/POWELL20_4,slacks,mine,reduced-cholesky,\d/);
});

test("it resumes, and its steps then verify", async () => {
  const out = editedCopy(FIXTURE, path(), (rows) => rows.slice(1));
  expect(await withPlugin("bench", "--resume", `--out=${out}`)).toMatchObject({ code: 0 });
  const timed = { fingerprint: run.rows[0].fingerprint, time_s: expect.any(Number) };
  expect(readRun(out).rows).toMatchObject([timed, ...run.rows.slice(1)]);
  const { code, stdout } = await withPlugin("verify", out, "--only=*_s1");
  expect([code, stdout]).toEqual([0, expect.stringMatching(/Verified: [68] cells/)]);
});

test("what its reasons said becomes columns", () => {
  const row = { status: "error", reason: "while being timed: threw Error: no (at mine.ts:3)" };
  expect(migratedRow(row, run.manifest.unrecorded)).toEqual({ ...row, failed_in: "timing", thrown_at: "mine.ts:3" });
  expect(migratedRow(row, [])).toEqual(row);
});

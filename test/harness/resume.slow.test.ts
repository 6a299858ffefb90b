import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { bench } from "#dist/harness/bench.js";
import { argumentsOf } from "#dist/harness/plan/options.js";
import { withLock } from "#dist/harness/store/lock.js";
import { readRun } from "#dist/harness/store/read-run.js";
import { withFullDisk } from "../support/full-disk.js";
import { scratchPaths } from "../support/scratch.js";
import { BY_HAND, editedCopy, startCli, TINY, untimed, written } from "./runs.js";

const path = scratchPaths();
const SWEEP = { ...TINY, ratio: [1, 3, 9], strategy: ["slack-first", "reduced-cg"], studies: true };
const storedRows = (out) => (existsSync(join(out, "run.json")) ? readRun(out).rows.length : -1);
const contents = ({ rows, studies, yardsticks, manifest }) => [untimed(rows), studies, yardsticks, manifest.complete];

const unbroken = await bench({ ...SWEEP, out: path() });

/** Signals the command a random moment after it has stored `rows` rows, and gives how it ended. */
async function interrupt(out, signal, rows, options = SWEEP) {
  const { child, ended } = startCli(["bench", ...argumentsOf({ ...options, out, resume: true })]);
  await vi.waitFor(() => expect(storedRows(out)).toBeGreaterThanOrEqual(rows), { timeout: 60_000, interval: 5 });
  await sleep(100 * Math.random());
  child.kill(signal);
  return ended;
}

test("a run killed at random moments resumes to the results of an unbroken one", async () => {
  const out = path();
  for (const rows of [0, 1, 3]) {
    await interrupt(out, "SIGKILL", rows);
    const stored = untimed(readRun(out).rows);
    expect(stored).toEqual(untimed(unbroken.rows).slice(0, Math.max(rows, stored.length)));
  }
  expect(contents(await bench({ out, resume: true }))).toEqual(contents(unbroken));
  expect(readdirSync(out).filter((name) => /lock|draft/.test(name))).toEqual([]);
});

test.skipIf(process.platform === "win32")("Ctrl-C says how to go on, and finished times are kept", async () => {
  const [out, options] = [path(), { ...TINY, ratio: [1, 3], timing: true, rounds: 2 }];
  const { code, stderr } = await interrupt(out, "SIGINT", 1, options);
  expect([code, stderr]).toEqual([130, expect.stringMatching(/--resume/)]);
  const [first] = readRun(out).rows;
  const { rows } = await bench({ ...options, out, resume: true });
  expect(rows).toEqual([first, expect.objectContaining({ status: "ok", time_s: expect.any(Number) })]);
});

test.each(["results.csv", "run.json"])("a disk that fills at %s loses nothing stored", async (file) => {
  const out = path();
  editedCopy(unbroken.folder, out, (rows) => rows.slice(0, 4));
  written(join(out, "studies.json"), JSON.stringify(unbroken.studies.slice(0, 2)));
  written(join(out, "run.json"), JSON.stringify({ ...unbroken.manifest, complete: false }));
  await expect(withFullDisk(file, () => bench({ out, resume: true }))).rejects.toThrow(`${file}: the disk is full`);
  expect(readRun(out).rows.slice(0, 4)).toEqual(unbroken.rows.slice(0, 4));
  expect(readRun(out).manifest.complete).toBe(false);
  expect(contents(await bench({ out, resume: true }))).toEqual(contents(unbroken));
});

test("an existing run is never overwritten, and another plan is refused", async () => {
  const out = unbroken.folder;
  const before = readFileSync(join(out, "results.csv"));
  await expect(bench({ ...SWEEP, out })).rejects.toThrow(/holds a run already/);
  await expect(bench({ ...SWEEP, mu: [0.5], out, resume: true })).rejects.toThrow(/different plan.*\[0.001\].*\[0.5\]/);
  await expect(bench({ ...SWEEP, shard: "1/2", out, resume: true })).rejects.toThrow(/different plan.*shard/);
  expect(readFileSync(join(out, "results.csv"))).toEqual(before);
});

test("a folder of other files is left alone", async () => {
  const out = path();
  mkdirSync(out);
  written(join(out, "thesis.tex"), "");
  await expect(bench({ ...TINY, out, resume: true })).rejects.toThrow(/is not empty, and is not a run/);
  expect(readdirSync(out)).toEqual(["thesis.tex"]);
});

test("a system folder that has changed cannot be resumed", async () => {
  const [system, out] = [path(), path()];
  cpSync(BY_HAND, system, { recursive: true });
  await bench({ system: [system], strategy: ["reduced-cg"], timing: false, studies: false, out });
  written(join(system, "system.json"), '{"format": 1, "mu": 0.25}');
  await expect(bench({ out, resume: true })).rejects.toThrow(/different plan.*fingerprint/);
});

test("a second process cannot write the folder", async () => {
  const out = path();
  const { code, stderr } = await withLock(out, () => startCli(["bench", ...argumentsOf({ ...TINY, out })]).ended);
  expect([code, stderr]).toEqual([2, expect.stringContaining(`is being written by process ${process.pid}`)]);
  expect(readdirSync(out)).toEqual([]);
});

test("a lock from another machine holds until its heartbeat stops", async () => {
  const out = path();
  mkdirSync(out);
  const lock = written(join(out, ".lock-7-1-elsewhere"), "");
  await expect(withLock(out, async () => "in")).rejects.toThrow(/process 7 on elsewhere/);
  utimesSync(lock, 0, 0);
  expect(await withLock(out, async () => "in")).toBe("in");
});

/** Runs on the dual of a linear program, whose recorded systems are nearly singular. */
import { cpSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { makePlan } from "#dist/harness/inputs/make-plan.js";
import { fingerprintOf } from "#dist/harness/isolation/system-file.js";
import { bench, exportSystems, readSystem, verify } from "#dist/index.js";
import { scratchPaths } from "../support/scratch.js";
import { untimed, written } from "./runs.js";

const path = scratchPaths();

/** Cover three rows by the cheapest mix of five columns. Half of each pair costs 3. */
const COVER = `NAME COVER
ROWS
 N COST
 G A
 G B
 G C
COLUMNS
 AB COST 2 A 1
 AB B 1
 BC COST 2 B 1
 BC C 1
 AC COST 2 A 1
 AC C 1
 ABC COST 4 A 1
 ABC B 1 C 1
 JUSTA COST 2 A 1
RHS
 RHS A 1 B 1
 RHS C 1
ENDATA
`;
const file = written(path("cover.mps"), COVER);
const source = { problem: [file], dual: true, replays: 2 };
const options = { ...source, strategy: ["slack-first"], timing: false, studies: false };
const run = await bench({ ...options, out: path() });
const shifted = run.rows.filter((row) => row.proximal_shift > 0);

test("the dual is solved, and the full system passes on what was recorded", async () => {
  const solve = { problem: "0-cover_dual", n: 3, m: 5, objective: expect.closeTo(3, 6) };
  expect(run.solves).toMatchObject([solve, solve]);
  expect(shifted.length).toBeGreaterThan(0);
  for (const { status } of shifted) expect(status).toBe("ok");
  expect(await verify(run.folder, { strict: true })).toMatchObject({ ok: true });
});

test("export writes the same systems, and names each that has the term", async () => {
  const warnings = [];
  const folders = await exportSystems({ ...source, out: path(), onWarning: (message) => warnings.push(message) });
  expect(Object.fromEntries(folders.map((each) => [basename(each), fingerprintOf(readSystem(each))]))).toEqual(
    Object.fromEntries(run.rows.map((row) => [row.instance, row.fingerprint])),
  );
  expect(warnings).toHaveLength(shifted.length);
  expect(warnings.join()).toContain(`${shifted[0].instance} is nearly singular, so ${shifted[0].proximal_shift} I`);
});

test("raw systems come from the same solves, and an earlier release's run stays raw", async () => {
  const raw = await bench({ ...options, proximal: false, out: path() });
  expect(raw.solves).toEqual(run.solves);
  expect(raw.rows.filter((row, k) => row.fingerprint !== run.rows[k].fingerprint)).toHaveLength(shifted.length);
  expect(raw.rows.filter((row) => "proximal_shift" in row)).toEqual([]);
  await expect(bench({ ...options, out: raw.folder, resume: true })).rejects.toThrow(/different plan \(proximal/);

  const out = path();
  cpSync(raw.folder, out, { recursive: true });
  const { unrecorded, ...released } = JSON.parse(readFileSync(join(out, "run.json"), "utf8"));
  written(join(out, "run.json"), JSON.stringify({ ...released, options, complete: false }));
  for (const name of ["results.csv", "traces.json"]) rmSync(join(out, name));
  // Options that are spelt otherwise make the plan afresh.
  expect(untimed((await bench({ ...options, timeout: 60, out, resume: true })).rows)).toEqual(untimed(raw.rows));
});

test("--dual needs a linear program", async () => {
  await expect(makePlan({ dual: true })).rejects.toThrow("--dual applies to --problem only");
  await expect(makePlan({ proximal: false })).rejects.toThrow("--no-proximal applies to --problem only");
  await expect(makePlan({ problem: ["POWELL20"], dual: true })).rejects.toThrow(/linear/);
});

test("a folder or a glob takes .nl files, and not the files beside them", async () => {
  const folder = path();
  mkdirSync(folder);
  for (const name of ["a.nl", "a.col", "a.row", "a.sol", "b.nl.gz"]) written(join(folder, name), "");
  for (const name of [folder, join(folder, "*")]) {
    const { sweeps } = await makePlan({ problem: [name] });
    expect(sweeps.map(({ problem }) => basename(problem))).toEqual(["a.nl", "b.nl.gz"]);
  }
});

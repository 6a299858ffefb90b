import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { runCommand } from "#dist/cli/program.js";
import { reproduceCommand } from "#dist/harness/store/manifest.js";
import { readRun } from "#dist/harness/store/read-run.js";
import { FAMILIES } from "#dist/problems/families/index.js";
import { STRATEGIES } from "#dist/strategies/registry.js";
import { BY_HAND, cli, inCheckout, written } from "../harness/runs.js";
import { scratchPaths } from "../support/scratch.js";

const path = scratchPaths();

test.concurrent("bench prints a table and leaves a run with a report under the working folder", async () => {
  const cwd = path();
  mkdirSync(cwd);
  const flags = ["--n=5", "--ratio=8", "--strategy=slack-first,reduced-cg", "--rounds=2"];
  const { code, stdout, stderr } = await cli(["bench", ...flags], { cwd });
  expect(code).toBe(0);
  expect(stdout).toMatch(/slack-first +ok +[\d.]+ [µm]s/);
  expect(stderr).toMatch(/\d+%/);

  const folder = join(cwd, "results", readdirSync(join(cwd, "results"))[0]);
  expect(existsSync(join(folder, "report", "index.html"))).toBe(true);
  const [direct, cg] = parse(readFileSync(join(folder, "results.csv")), { columns: true });
  const empty = (row) => Object.keys(row).filter((column) => row[column] === "");
  expect(empty(direct)).toEqual(expect.arrayContaining(["cg_iterations"]));
  expect(empty(cg)).toEqual(expect.arrayContaining(["nnz_factor", "fill_in", "factor_s", "residue_max"]));

  const { manifest, rows, yardsticks, studies } = readRun(folder);
  const [row] = rows;
  expect(row).toMatchObject({ n: 5, m: 40, ratio: 8, fill_in: row.nnz_factor - row.nnz_matrix });
  for (const column of ["samples", "memory_bytes", "forward_error", "residue_max", "assemble_s", "factor_s"]) {
    expect(row[column], column).toBeGreaterThan(0);
  }
  expect([row.time_lo_s <= row.time_s, row.time_s <= row.time_hi_s]).toEqual([true, true]);
  expect(yardsticks).toMatchObject([{ instance: row.instance, status: "ok", time_s: expect.any(Number) }]);
  expect(studies).toMatchObject([{ instance: row.instance }]);
  expect(manifest.provenance).toMatchObject([{ node: process.version }]);
  expect(reproduceCommand(manifest)).toBe(`slackbench bench ${flags.join(" ")}`);
});

test.concurrent("step --json gives the answer worked by hand, and no times", async () => {
  const { code, stdout } = await cli(["step", BY_HAND, "--strategy=naive-full", "--json"]);
  const answer = JSON.parse(stdout);
  const near = (values) => values.map((value) => expect.closeTo(value, 12));
  expect(answer).toMatchObject({ status: "ok", cg_iterations: null, px: near([-1, 1]), py: near([0, -1, 1.5]) });
  expect([code, "time_s" in answer]).toEqual([0, false]);
});

test.concurrent("step exits with 1 when there is no answer, and still prints the JSON", async () => {
  const { code, stdout } = await cli(["step", inCheckout("test/fixtures/systems/indefinite-s"), "--json"]);
  expect([code, JSON.parse(stdout)]).toMatchObject([1, { status: "not-positive-definite", px: null }]);
});

test.concurrent("an exported system is the one that bench generates, and is not overwritten", async () => {
  const [out, run] = [path(), path()];
  const family = ["--family=spline", "--n=9", "--ratio=2"];
  const folder = (await cli(["export", ...family, `--out=${out}`])).stdout.trim();
  const rest = ["--strategy=reduced-cg", "--no-timing", "--no-studies", "--shard=1/1", `--out=${run}`];
  await cli(["bench", ...family, `--system=${folder}`, ...rest]);
  const [generated, read] = readRun(run).rows;
  expect(read).toMatchObject({ family: "system", fingerprint: generated.fingerprint, slope: generated.slope });
  expect(await cli(["export", ...family, `--out=${out}`])).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/exists already/),
  });
});

test.concurrent("list names every strategy and family", async () => {
  const { stdout } = await cli(["list"]);
  for (const { id, name } of [...STRATEGIES, ...FAMILIES]) expect(stdout).toContain(id ?? name);
});

test.concurrent("--help has examples", async () => {
  expect((await cli(["bench", "--help"])).stdout).toMatch(/Examples:\s+slackbench bench/);
});

const broken = path();
cpSync(BY_HAND, broken, { recursive: true });
written(join(broken, "g.mtx"), "%%MatrixMarket matrix array real general\n2 1\n1\nseven\n");

test.each([
  [[], /name a command/],
  [["bnech"], /bench/],
  [["bench", "--mu=abc"], /--mu=abc: must be a number/],
  [["bench", "--ratio=1,,2"], /empty item/],
  [["bench", "--timeout=1", "--timeout=2"], /takes one value/],
  [["report", "nowhere"], /nowhere: no such folder/],
])("%j is bad usage", async (words, message) => {
  const error = await runCommand(words).catch((thrown) => thrown);
  expect(error).toMatchObject({ name: "InputError", message: expect.stringMatching(message) });
  expect(error.message).not.toContain("\n");
});

test.each([
  [["bench", "--famly=spline"], /famly/],
  [["bench", `--system=${broken}`], /g\.mtx:4: .*seven/],
])("%j exits with 2 and one plain message", async (words, message) => {
  const cwd = path();
  mkdirSync(cwd);
  const { code, stdout, stderr } = await cli(words, { cwd });
  expect([code, stdout, readdirSync(cwd)]).toEqual([2, "", []]);
  expect(stderr).toMatch(message);
  expect(stderr).toMatch(/^slackbench: .*\n$/);
});

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { traitsByName } from "#dist/harness/store/migrate.js";
import { merge, readRun, writeReport } from "#dist/index.js";
import { scratchPaths } from "../support/scratch.js";
import { cli, editedCopy, inCheckout, written } from "./runs.js";

const path = scratchPaths();

/** Release 0.1.0 wrote this run from the folder above it, with `--family=all`, a problem and a plugin of two files. */
const FIXTURE = inCheckout("test/fixtures/runs/release-0.1.0");
const withPlugin = (...words) => cli([...words, "--plugin=plugin/mine.ts"], { cwd: join(FIXTURE, "..") });
const run = readRun(FIXTURE);

test("it opens whole, with the traits of its ids", () => {
  expect(run.manifest.provenance).toMatchObject([{ version: "0.1.0", commit: expect.stringMatching(/^9afc80f\w+$/) }]);
  const lengths = [run.rows, run.yardsticks, run.studies, run.solves, run.traces].map((part) => part.length);
  expect(lengths).toEqual([24, 8, 8, 6, 2]);
  const direct = { origin: "built-in", method: "direct", refine: 0, reuse: "none" };
  expect(run.strategies).toEqual({
    "slack-first:ordering=natural": { ...direct, form: "full", pivotOrder: "slacks-first", ordering: "natural" },
    "reduced-cg-band:maxIterations=1": {
      origin: "built-in",
      method: "iterative",
      form: "reduced",
      preconditioner: "band",
    },
    mine: { origin: "user" },
  });
  expect(run.problems).toEqual({ POWELL20_4: { name: "POWELL20", group: "POWELL", origin: "built-in", size: 4 } });
});

test("an id's traits follow its settings and the run's ordering", () => {
  const strategies = ["augmented", "cholmod-full", "full-cg:semiBandwidth=0", "full-cg-mine", "constructor"];
  expect(Object.values(traitsByName({ sweeps: [{ strategies }], ordering: "natural" }))).toMatchObject([
    { form: "augmented", ordering: "natural", refine: 50 },
    { origin: "peer", ordering: "amd" },
    { form: "full", preconditioner: "jacobi" },
    { origin: "user" },
    { origin: "user" },
  ]);
});

test("it merges, and has a report", async () => {
  const out = path();
  expect({ ...(await merge([FIXTURE], { out })), manifest: undefined }).toEqual({ ...run, manifest: undefined });
  expect(readFileSync(await writeReport(out), "utf8")).toContain("POWELL20");
});

test("it resumes under its own plan, though `all` has grown since", async () => {
  const out = editedCopy(FIXTURE, path(), (rows) => rows.slice(1));
  expect(await withPlugin("bench", "--resume", `--out=${out}`)).toMatchObject({ code: 0 });
  const { rows, manifest } = readRun(out);
  expect(rows).toMatchObject([
    { fingerprint: run.rows[0].fingerprint, time_s: expect.any(Number) },
    ...run.rows.slice(1),
  ]);
  expect([manifest.plan, manifest.complete]).toEqual([run.manifest.plan, true]);
});

test("its steps verify, and a difference is put down to the release", async () => {
  const out = editedCopy(FIXTURE, path(), () => undefined);
  const solves = join(out, "solves.csv");
  written(solves, readFileSync(solves, "utf8").replace(",optimal,", ",infeasible,"));
  const { code, stdout, stderr } = await withPlugin("verify", out, "--strict", "--jobs=2");
  expect([code, stderr.includes("warning")]).toEqual([1, false]);
  expect(stdout).toMatch(/POWELL20_4 \/ \w+ \/ \S+: status: stored infeasible, recomputed optimal/);
  expect(stdout).toContain("another release of slackbench, 0.1.0 (commit 9afc80f), which may be why");
  expect(stdout).not.toMatch(/_s1 \/|Not checked/);
});

/** What needs no cluster. The PATH holds no sbatch, or one that only notes its arguments. */
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { submitToSlurm } from "#dist/harness/slurm.js";
import { scratchPaths } from "../support/scratch.js";

const path = scratchPaths();
const SWEEP = { family: ["spline"], n: [8], ratio: [1, 2, 3, 4], strategy: ["reduced-cholesky"] };
const onUnix = it.skipIf(process.platform === "win32");
let [out, programs] = ["", ""];

beforeEach(() => {
  [out, programs] = [path(), path()];
  for (const folder of [out, programs]) mkdirSync(folder);
  vi.stubEnv("PATH", programs);
});
afterEach(() => vi.unstubAllEnvs());

it.each([
  [{}, "cannot run sbatch"],
  [{ family: ["splines"] }, 'unknown family "splines"'],
  [{ shards: 0 }, "--shards=0: must be at least 1"],
  [{ shards: 2, sbatch: ["--array=1-3%2"] }, "conflicts with --shards=2"],
  [{ sbatch: ["--array=0-3"] }, "must be 1-N, 1-N%K or %K"],
  [{ sbatch: ["-a", "1,3"] }, "must be 1-N"],
  [{ sbatch: ["--array"] }, "must be 1-N"],
  [{ sbatch: ["-omy.log"] }, "cannot set --output"],
  [{ sbatch: ["--out=my.log"] }, "cannot set --output"],
  [{ sbatch: ["--chdir", "/"] }, "cannot set --chdir"],
  [{ sbatch: ["--wrap=true"] }, "cannot set --wrap"],
])("%j is refused and leaves no file", async (options, message) => {
  await expect(submitToSlurm({ ...SWEEP, ...options, out })).rejects.toThrow(message);
  expect(readdirSync(out)).toEqual([]);
});

onUnix("a folder in which Slurm could not log is refused", async () => {
  await expect(submitToSlurm({ ...SWEEP, out: join(out, "a\\b") })).rejects.toThrow("with a backslash");
});

it("a folder with other files in it is refused", async () => {
  writeFileSync(join(out, "notes.txt"), "");
  await expect(submitToSlurm({ ...SWEEP, out })).rejects.toThrow("is not empty");
});

onUnix.each([
  ["--array=1-3%2", "--array=1-3%2"],
  ["--array 1-6%2", "--array=1-4%2"],
  ["-a%2", "--array=1-4%2"],
  ["--arr=1-2", "--array=1-2"],
  ["-d afterok:3", "--dependency=afterok:3 --array=1-4"],
])("%s goes to the array alone, as %s", async (given, passed) => {
  writeFileSync(join(programs, "sbatch"), '#!/bin/sh\necho "$@" >> calls\necho 7\n', { mode: 0o755 });
  await submitToSlurm({ ...SWEEP, out, sbatch: ["-A", "lab", ...given.split(" "), "--deadline=noon"] });
  const [array, merge] = readFileSync(join(out, "calls"), "utf8").split("\n");
  expect(array).toContain(`slackbench -A lab --deadline=noon ${passed} --output=`);
  expect(merge).toContain("slackbench-merge -A lab --deadline=noon --dependency=afterany:7 --output=");
});

onUnix("a sweep is resumed under another --versus, and not under another plan", async () => {
  writeFileSync(join(programs, "sbatch"), "#!/bin/sh\necho 7\n", { mode: 0o755 });
  const sweep = { ...SWEEP, strategy: ["augmented", "auto"], out, resume: true };
  for (const versus of ["augmented", "auto", undefined]) await submitToSlurm({ ...sweep, versus });
  expect(readFileSync(join(out, "shard.sh"), "utf8")).toMatch(/"\$SLURM_ARRAY_TASK_ID" \\\n {2}--versus=auto\n$/);
  await expect(submitToSlurm({ ...sweep, n: [9] })).rejects.toThrow("was submitted with other options");
});

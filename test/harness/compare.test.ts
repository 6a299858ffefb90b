import { join } from "node:path";
import { expect, test } from "vitest";
import { compare, timeRatio } from "#dist/harness/compare.js";
import { readManifest } from "#dist/harness/store/manifest.js";
import { measurementOf } from "#dist/harness/timing/estimate.js";
import { seededRandom } from "#dist/problems/random.js";
import { scratchPaths } from "../support/scratch.js";
import { cli, editedCopy, inCheckout, written } from "./runs.js";

const path = scratchPaths();
const FIXTURE = inCheckout("test/fixtures/runs/format-1");
const timed = (time, spread = 1.02) => ({ time_s: time, time_lo_s: time / spread, time_hi_s: time * spread });
const runOf = (...changes) =>
  editedCopy(FIXTURE, path(), ([row]) => changes.map((change, k) => ({ ...row, strategy: `s${k}`, ...change })));

test("a verdict needs the whole interval past the threshold", () => {
  const a = runOf(timed(1), timed(1), timed(1), timed(1));
  const b = runOf(timed(2), timed(0.5), timed(2, 3), timed(1.06));
  const { times, changes, warnings } = compare(a, b);
  expect(times.slice(0, 4).map(({ verdict }) => verdict)).toEqual(["slower", "faster", "inconclusive", "inconclusive"]);
  expect(Math.log(times[0].high / 2)).toBeCloseTo(Math.SQRT2 * Math.log(1.02), 12);
  expect([changes, warnings]).toEqual([[], []]);
  expect(compare(a, b, { threshold: 0 }).times[3].verdict).toBe("slower");
  expect([0.05, 0].map((threshold) => compare(b, a, { threshold }).times[3].verdict)).toEqual([
    "inconclusive",
    "faster",
  ]);
});

test("changed counts, changed inputs and unmatched cells are listed apart", () => {
  const a = runOf({ nnz_factor: 10 }, {}, {});
  const b = runOf({ nnz_factor: 12 }, { fingerprint: "sha256:other" });
  const { times, changes, onlyInA, onlyInB } = compare(a, b);
  expect(changes).toMatchObject([{ column: "nnz_factor", a: 10, b: 12 }, { column: "fingerprint" }]);
  expect(times.filter(({ cell }) => cell.endsWith("/ s1"))).toEqual([]);
  expect([onlyInA, onlyInB]).toEqual([[expect.stringMatching(/s2$/)], []]);
});

test("a truncated step gets no verdict, and a change of that column is listed", () => {
  const cut = { ...timed(0.1), truncated: "true" };
  const { times, changes, warnings } = compare(runOf(timed(1), cut, timed(1)), runOf(cut, cut, timed(1)));
  expect(times.map(({ cell }) => cell).filter((cell) => / s\d$/.test(cell))).toEqual([expect.stringMatching(/s2$/)]);
  expect(changes).toMatchObject([{ column: "truncated", b: "true" }]);
  expect(warnings).toEqual([expect.stringMatching(/truncated/)]);
});

test("runs whose probes took different times are warned of", () => {
  const [a, b] = [1e-4, 1.5e-4].map((probeSeconds) => {
    const run = runOf(timed(1));
    const manifest = readManifest(run);
    written(
      join(run, "run.json"),
      JSON.stringify({ ...manifest, provenance: [{ ...manifest.provenance[0], probeSeconds }] }),
    );
    return run;
  });
  expect(compare(a, b).warnings).toEqual([expect.stringMatching(/speed of the machine.*100 µs.*150 µs/)]);
});

test("another machine is warned of, and a slowdown fails only on request", async () => {
  const [a, b] = [runOf(timed(1)), runOf(timed(2))];
  const manifest = readManifest(b);
  manifest.provenance[0].cpu = "Abacus";
  written(join(b, "run.json"), JSON.stringify(manifest));
  const [plain, gated] = await Promise.all([cli(["compare", a, b]), cli(["compare", a, b, "--fail-if-slower"])]);
  expect(plain.stderr).toMatch(/the machines differ.*Abacus/);
  expect(plain.stdout).toMatch(/1 slower/);
  expect([plain.code, gated.code]).toEqual([0, 1]);
});

test("a cell that was ok and no longer is fails the gate, and unmatched cells take one line", async () => {
  const untimed = { time_s: undefined, time_lo_s: undefined, time_hi_s: undefined };
  const a = runOf(timed(1), { ...untimed, status: "skipped" }, {}, {}, {});
  const b = runOf({ ...untimed, status: "timeout" }, { ...untimed, status: "error" });
  expect(compare(a, b).broken).toEqual([expect.stringMatching(/s0$/)]);
  expect(compare(b, a).broken).toEqual([]);
  const { code, stdout } = await cli(["compare", a, b, "--fail-if-slower"]);
  expect(code).toBe(1);
  expect(stdout).toMatch(/No longer ok in B\n.*s0\n\n4 cells matched\. Only in A: .* s2 and 2 more cells\.\n/);
});

test("two runs are never paired, even if one is a copy of the other", () => {
  const run = runOf({ ...timed(1, 1.5), round_times_s: "1 2 3", timed_with: "t" });
  expect(compare(run, run).times[0].high).toBeGreaterThan(1.5);
});

test("on rounds that vary at random, 95% of intervals hold the true time and under 5% of ratios raise an alarm", () => {
  const random = seededRandom(1);
  const noise = () => Array.from({ length: 12 }, () => random.uniform(-0.5, 0.5)).reduce((sum, x) => sum + x);
  const round = () => ({ slices: [{ seconds: Math.exp(0.1 * noise()), calls: 1, probe: 1 }], shares: {} });
  const cell = () => measurementOf(Array.from({ length: 5 }, round), 1, "t").timing;
  const pairs = Array.from({ length: 2000 }, () => [cell(), cell()]);
  const share = (holds) => pairs.filter(holds).length / pairs.length;
  expect(share(([a]) => a.time_lo_s <= 1 && a.time_hi_s >= 1)).toBeCloseTo(0.95, 1.5);
  expect(share(([a, b]) => timeRatio(a, b, 0).verdict !== "inconclusive")).toBeLessThan(0.05);
});

import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterEach, expect, it, vi } from "vitest";
import { realRowsOf } from "#dist/benchmarks/support/real-rows.js";
import { makePlan } from "#dist/harness/inputs/make-plan.js";
import { Roster } from "#dist/harness/inputs/roster.js";
import { PRESETS } from "#dist/harness/plan/presets.js";
import { problemsOf } from "#dist/harness/plan/relatives.js";
import { strategiesIn, unitsOf } from "#dist/harness/plan/units.js";
import { bench, exportSystems, fromDense, loadProblem, verify } from "#dist/index.js";
import { FAMILIES } from "#dist/problems/families/index.js";
import { reportOf } from "#dist/reports/report.js";
import { solve, syntheticRun } from "../reports/synthetic.js";
import { scratchPaths } from "../support/scratch.js";
import { needs } from "../support/tools.js";
import { editedCopy, inCheckout, written } from "./runs.js";

const path = scratchPaths();
const plan = await makePlan({ preset: "paper" });
const traits = await new Roster().traits(undefined, strategiesIn(plan), plan);
const [generated, problems] = ["family", "problem"].map((kind) => unitsOf(plan).filter((unit) => unit.kind === kind));
const CHEAP = { strategy: ["reduced-cholesky"], timing: false, studies: false };

afterEach(() => vi.unstubAllEnvs());

it("the paper preset has every family, three seeds, 55 tall problems in 25 groups, and ten controls", () => {
  for (const { name } of FAMILIES) {
    const own = generated.filter(({ family }) => family === name).map(({ parameters }) => parameters);
    expect([new Set(own.map(({ seed }) => seed)).size, own.some(({ boundShare }) => boundShare > 0)]).toEqual([
      3,
      true,
    ]);
  }
  const facts = Object.values(problemsOf(plan));
  const distinct = (role, field) => new Set(facts.filter((each) => each.role === role).map((each) => each[field])).size;
  expect([distinct("tall", "name"), distinct("tall", "group"), distinct("control", "name")]).toEqual([55, 25, 10]);
});

it("its defaults give way to flags", async () => {
  expect(plan).toMatchObject({ timeout: 40, adaptive: true, slowSeconds: 4 });
  expect(await makePlan({ preset: "paper", rounds: 5 })).toMatchObject({ rounds: 5, slowSeconds: undefined });
  expect(await makePlan({ preset: "paper", timeout: 99, timing: false })).toMatchObject({ timeout: 99, rounds: 0 });
});

it.skipIf(!needs("corpus"))("in the corpus, its problems are as tall as their roles say", async () => {
  vi.stubEnv("MASTSIF", join(needs("corpus"), "sif"));
  for (const unit of problems.filter(({ role }) => role !== "variant")) {
    const { inequalities, n } = realRowsOf(await loadProblem(unit.problem, unit));
    const ratio = inequalities / n;
    expect(unit.role === "tall" ? ratio >= 10 : ratio >= 0.5 && ratio <= 2, unit.name).toBe(true);
  }
});

it("it has the cells that every claim needs, and a sweep of μ down to 1e-15", () => {
  const parts = generated.map(({ family, parameters, strategies }) =>
    syntheticRun({ instances: [{ family, ...parameters, active: parameters.activeShare }], strategies, solves: [] }),
  );
  const solves = problems.flatMap(({ name, solves }) =>
    solves.map(({ strategy, mode }) => solve(strategy, 1, { problem: name, mode })),
  );
  const { findings } = reportOf({
    ...syntheticRun({ solves }),
    strategies: traits,
    rows: parts.flatMap(({ rows }) => rows),
    yardsticks: parts.flatMap(({ yardsticks }) => yardsticks),
    studies: parts.flatMap(({ studies }, k) => (generated[k].studies ? studies : [])),
  });
  expect(findings.filter(({ verdict }) => verdict.kind === "not-measured")).toEqual([]);
  expect(findings.find(({ id }) => id === "rounding").text).toContain("down to 1e-15");
});

it("a preset's file that MASTSIF lacks is skipped, with how to get it", async () => {
  vi.stubEnv("MASTSIF", "");
  const sweeps = plan.sweeps.filter(({ problem }) => problem === "DUALC1.SIF");
  Object.assign(PRESETS, { part: { sweeps, defaults: {} } });
  const run = await bench({ ...CHEAP, preset: "part", out: path() });
  const skipped = { status: "skipped", reason: expect.stringMatching(/docs.study.md.*set MASTSIF/) };
  expect([...run.rows, ...run.solves]).toMatchObject([skipped, skipped, skipped]);
  expect(run.problems).toMatchObject({ DUALC1: { origin: "sif", role: "tall" } });
  expect(await verify(run.folder, { strict: true })).toMatchObject({ ok: false, differences: [] });
});

it("a name in MASTSIF is swept by a parameter, and its run moves with no path in it", async () => {
  const [first, second, out] = [path("first"), path("second"), path()];
  for (const folder of [first, second]) {
    mkdirSync(folder);
    cpSync(inCheckout("examples/CIRCLE.SIF"), join(folder, "CIRCLE.SIF"));
  }
  vi.stubEnv("MASTSIF", first);
  const options = { problem: ["CIRCLE"], param: ["M=5,20"], replays: 1 };
  const run = await bench({ ...CHEAP, ...options, out });
  expect(run.solves.map(({ problem, m, status }) => `${problem} ${m} ${status}`)).toEqual(
    [5, 5, 20, 20].map((M) => `CIRCLE_M${M} ${M} optimal`),
  );
  expect(run.problems.CIRCLE_M20).toMatchObject({ name: "CIRCLE", origin: "sif", parameters: { M: 20 } });
  expect(readFileSync(join(out, "run.json"), "utf8")).not.toMatch(/first|directory/);
  await expect(exportSystems({ ...options, param: ["MM=5"], out: path() })).rejects.toThrow(/no parameter "MM".*M=/);

  vi.stubEnv("MASTSIF", second);
  expect(await verify(out, { strict: true, jobs: 2 })).toMatchObject({ ok: true, checked: 8 });
  written(join(second, "CIRCLE.SIF"), `* changed\n${readFileSync(join(second, "CIRCLE.SIF"), "utf8")}`);
  expect((await verify(out)).differences).toMatchObject([{ cell: "CIRCLE", column: "fingerprint" }]);
  await expect(bench({ out: editedCopy(out, path(), () => []), resume: true })).rejects.toThrow(/different plan/);
  vi.stubEnv("MASTSIF", "");
  expect((await verify(out)).unchecked[0].why).toMatch(/set MASTSIF/);
});

it("--seed reaches the problems with random data, and --hessian the solver", async () => {
  const { sweeps } = await makePlan({ problem: ["metric", "TFI1"], size: [4], seed: [1, 2] });
  expect(unitsOf({ sweeps }).map(({ name }) => name)).toEqual(["METRIC_4_s1", "METRIC_4_s2", "TFI1_4"]);
  const parts = [...sweeps, { ...sweeps[2], hessian: "bfgs" }];
  Object.assign(PRESETS, { part: { sweeps: parts.map((sweep) => ({ ...sweep, replays: 0 })), defaults: {} } });
  const { solves } = await bench({ ...CHEAP, preset: "part", out: path() });
  const [one, two, exact, secant] = solves.filter(({ mode }) => mode === "slacks");
  expect(one.objective).not.toBe(two.objective);
  expect(secant).toMatchObject({ problem: "TFI1_4_bfgs", objective: expect.closeTo(exact.objective, 4) });
  expect(secant.iterations).not.toBe(exact.iterations);
});

it("rows that are empty or copies do not make a problem tall", () => {
  const matrix = fromDense([
    [1, 2],
    [0, 0],
    [1, 2],
    [1, 2],
    [3, 0],
    [0, 1],
  ]);
  const constraints = { matrix, lower: [0, 0, 0, 1, 2, -Infinity], upper: [5, 5, 5, 5, 2, Infinity] };
  const counted = realRowsOf({ name: "rows", start: [0, 0], objective: { linear: [1, 1] }, constraints });
  expect(counted).toMatchObject({ n: 2, m: 4, inequalities: 2, empty: 1, copies: 1 });
});

it("a preset's file is found in SLACKBENCH_CORPUS, and verifies however it was packed", async () => {
  const [first, second, out] = [path("packed"), path("repacked"), path()];
  const text = readFileSync(inCheckout("examples/production.mps"));
  for (const [folder, level] of [
    [first, 0],
    [second, 9],
  ]) {
    mkdirSync(join(folder, "lp"), { recursive: true });
    writeFileSync(join(folder, "lp/plan.mps.gz"), gzipSync(text, { level }));
  }
  const sweep = { ...plan.sweeps.find(({ dual }) => dual), problem: "lp/plan.mps.gz", dual: undefined, group: "plans" };
  Object.assign(PRESETS, { part: { sweeps: [sweep], defaults: {} } });
  vi.stubEnv("SLACKBENCH_CORPUS", first);
  const run = await bench({ ...CHEAP, preset: "part", out });
  expect(run.solves).toMatchObject([{ problem: "plan", mode: "slacks", status: "optimal" }]);
  expect(run.problems.plan).toMatchObject({ origin: "corpus", group: "plans" });
  expect(readFileSync(join(out, "run.json"), "utf8")).not.toMatch(/packed|directory/);

  vi.stubEnv("SLACKBENCH_CORPUS", second);
  expect(await verify(out, { strict: true })).toMatchObject({ ok: true, unchecked: [] });
  writeFileSync(join(second, "lp/plan.mps.gz"), gzipSync(`* changed\n${text}`));
  expect((await verify(out)).differences).toMatchObject([{ column: "fingerprint" }]);
  vi.stubEnv("SLACKBENCH_CORPUS", "");
  expect((await verify(out)).unchecked[0].why).toMatch(/set SLACKBENCH_CORPUS/);
  const skipped = await bench({ ...CHEAP, preset: "part", out: path() });
  expect(skipped.solves).toMatchObject([{ status: "skipped", reason: expect.stringMatching(/SLACKBENCH_CORPUS/) }]);
});

it("raw systems are drawn from all that a solve meets, and get no proximal term", async () => {
  const common = { kind: "problem", strategies: [], solvers: [], studies: false, midway: true, replays: 2000 };
  const sweeps = [
    { problem: "TFI1", size: 20 },
    { problem: "CONVEXREG", size: 5, seed: 1 },
  ].flatMap((chosen) => [undefined, true].map((raw) => ({ ...common, ...chosen, raw })));
  Object.assign(PRESETS, { part: { sweeps, defaults: {} } });
  const { rows, traces } = await bench({ ...CHEAP, preset: "part", out: path() });
  const of = (name) => rows.filter(({ family }) => family === `problem:${name}`);
  expect(of("TFI1_20_raw")).toHaveLength(traces[0].points.at(-1).system);
  expect(of("TFI1_20").length).toBeLessThan(of("TFI1_20_raw").length);
  const isShifted = (name) => of(name).some(({ proximal_shift }) => proximal_shift > 0);
  expect([isShifted("CONVEXREG_5_s1"), isShifted("CONVEXREG_5_s1_raw")]).toEqual([true, false]);
});

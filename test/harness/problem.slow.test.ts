import { rmSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { bench } from "#dist/harness/bench.js";
import { exportSystems } from "#dist/harness/export-systems.js";
import { fingerprintOf } from "#dist/harness/isolation/system-file.js";
import { verify } from "#dist/harness/verify.js";
import { readSystem } from "#dist/problems/formats/system-folder.js";
import { loadProblem } from "#dist/problems/load-problem.js";
import { solve } from "#dist/solver/solve.js";
import { findStrategy } from "#dist/strategies/registry.js";
import { scratchPaths } from "../support/scratch.js";
import { pluginSource, untimed, written } from "./runs.js";

const path = scratchPaths();
const SOURCE = { problem: ["oet1"], size: [30], replays: 1 };
const QUICK = { strategy: ["naive-full"], timing: false, studies: false };

const run = await bench({ ...SOURCE, ...QUICK, timing: true, rounds: 2, out: path() });

test("the replayed systems are ones that the solve really meets, and the trace follows it", async () => {
  const problem = await loadProblem("OET1", { size: 30 });
  expect(run.traces.map(({ mode }) => mode)).toEqual(["eliminated", "slacks"]);
  for (const [k, { mode, points }] of run.traces.entries()) {
    const met = [];
    solve(problem, { mode, onSystem: (system) => met.push(fingerprintOf(system)) });
    const { family, instance, fingerprint } = run.rows[k];
    expect([family, fingerprint]).toEqual(["problem:OET1_30", met[Number(/\d+$/.exec(instance)) - 1]]);
    expect(points.at(-1).system).toBe(met.length);
  }
});

test("whole solves are counted and timed in both modes", async () => {
  const problem = await loadProblem("OET1", { size: 30 });
  expect(run.solves).toHaveLength(2);
  for (const row of run.solves) {
    const { objective, counts } = solve(problem, { mode: row.mode, strategy: findStrategy("naive-full") });
    expect(row).toMatchObject({ status: "optimal", objective, iterations: counts.iterations, systems: counts.systems });
    expect(row.time_s).toBeGreaterThan(0);
    expect(row.linear_algebra_share).toBeGreaterThan(0);
    expect(row.linear_algebra_share).toBeLessThan(1);
  }
});

test("export writes the systems that bench replays", async () => {
  const folders = await exportSystems({ ...SOURCE, out: path() });
  expect(folders.map((folder) => [basename(folder), fingerprintOf(readSystem(folder))])).toEqual(
    run.rows.map(({ instance, fingerprint }) => [instance, fingerprint]),
  );
});

test("verify recomputes the replays and the solves", async () => {
  expect(await verify(run.folder)).toMatchObject({ ok: true, checked: 4 });
});

test("a user's problem file is fingerprinted, and a strategy that fails or declines costs its own solves", async () => {
  const mps = (rhs) =>
    `NAME\nROWS\n N f\n G c\nCOLUMNS\n x f 1 c 1\n y f 2 c 1\nRHS\n r c ${rhs}\nQUADOBJ\n x x 2\n y y 2\nENDATA\n`;
  const file = written(path("tiny.qps"), mps(3));
  const plugin = [
    written(path("bad.js"), pluginSource({ bad: "step() { throw Error('no'); }", shy: "skip: () => 'no'" })),
  ];
  const { solves, folder } = await bench({ ...QUICK, problem: [file], replays: 1, plugin, out: path() });
  expect(solves.map(({ status }) => status)).toEqual(Array(2).fill(["optimal", "error", "skipped"]).flat());
  // x + 2y + x² + y² on x + y = 3 is least at (1.75, 1.25).
  expect(solves[0].objective).toBeCloseTo(8.875, 6);
  written(file, mps(4));
  expect((await verify(folder)).differences).toMatchObject([{ cell: file, column: "fingerprint" }]);
});

test("a run that lost its solves resumes to the same rows", async () => {
  rmSync(join(run.folder, "solves.csv"));
  const { rows, solves } = await bench({ out: run.folder, resume: true });
  expect(untimed(rows)).toEqual(untimed(run.rows));
  expect(solves.map(({ objective }) => objective)).toEqual(run.solves.map(({ objective }) => objective));
});

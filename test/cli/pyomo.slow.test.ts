import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { inCheckout } from "../harness/runs.js";
import { scratchPaths } from "../support/scratch.js";
import { needs } from "../support/tools.js";

const python = needs("pyomo");
const path = scratchPaths();

describe.skipIf(!python)('SolverFactory("asl:slackbench") in Pyomo', () => {
  const answers = { pairs: [], endings: [], clearance: Number.NaN };
  beforeAll(() => {
    const bin = path();
    mkdirSync(bin);
    const launcher = `#!/bin/sh\nexec "${process.execPath}" "${inCheckout("dist/cli/main.js")}" "$@"\n`;
    writeFileSync(join(bin, "slackbench"), launcher, { mode: 0o755 });
    const PATH = [bin, dirname(python), process.env.PATH].join(delimiter);
    const env = { ...process.env, PATH, PYTHONPATH: inCheckout("examples/pyomo") };
    const run = spawnSync(python, ["-B", inCheckout("test/fixtures/pyomo/models.py")], { env, encoding: "utf8" });
    expect(run.status, run.stdout + run.stderr).toBe(0);
    Object.assign(answers, JSON.parse(run.stdout.trim().split("\n").at(-1)));
  }, 120_000);

  it.each([
    ["minimises", 0],
    ["maximises", 1],
  ])("%s to Ipopt's point and duals", (_, k) => {
    const [ours, ipopt] = answers.pairs[k];
    expect(ipopt.duals.filter((dual) => Math.abs(dual) > 0.01)).toHaveLength(4);
    const near = (values) => values.map((value) => expect.closeTo(value, 5));
    expect(ours).toEqual({ x: near(ipopt.x), duals: near(ipopt.duals) });
  });

  it("says how a solve ended, and passes options on", () => {
    expect(answers.endings).toEqual([
      ["infeasible", 200],
      ["unbounded", 300],
      ["maxIterations", 400],
      ["maxIterations", 401],
      ["internalSolverError", 501],
    ]);
  });

  it("finds a path for the example that just clears the obstacles", () => {
    expect(answers.clearance).toBeCloseTo(0, 6);
  });
});

import { expect, test } from "vitest";
import { makePlan } from "#dist/harness/inputs/make-plan.js";
import { pickUnits } from "#dist/harness/plan/only.js";
import { PAPER_SWEEPS } from "#dist/harness/plan/paper.js";
import { strategiesIn, unitsOf } from "#dist/harness/plan/units.js";
import { bench, verify } from "#dist/index.js";
import { scratchPaths } from "../support/scratch.js";
import { editedCopy, TINY } from "./runs.js";

const path = scratchPaths();
const none = { strategies: [], studies: false };
const units = unitsOf({
  sweeps: [
    { kind: "family", family: "spline", n: [9], ratio: [1, 10], mu: [0.1], seed: [1], ...none },
    ...[
      ["OET1", 49],
      ["OET1", 499],
      ["OET4", 49],
    ].map(([problem, size]) => ({ kind: "problem", problem, size, replays: 1, ...none })),
    ...["a/run [1] (new)", "b/run [1] (new)"].map((folder) => ({ kind: "system", folder, series: "mine", ...none })),
  ],
});

test.each([
  ["*_r1_*", ["spline_n9_r1_mu0.1_s1"]],
  ["spline", ["spline_n9_r1_mu0.1_s1", "spline_n9_r10_mu0.1_s1"]],
  ["oet1", ["OET1_49", "OET1_499"]],
  ["OET?_49", ["OET1_49", "OET4_49"]],
  ["OET[2-7]", ["OET4_49"]],
  ["OET[!1]*", ["OET4_49"]],
  ["{OET4,*499}", ["OET1_499", "OET4_49"]],
  ["problem:OET1_49", ["OET1_49"]],
  ["OET1_49_slacks_k0012", ["OET1_49"]],
  ["OET4_*_eliminated_*", ["OET4_49"]],
  ["run [1] (new)", ["run [1] (new)"]],
  ["*(new)~2", ["run [1] (new)~2"]],
  ["mine", ["run [1] (new)", "run [1] (new)~2"]],
])("--only=%s picks %j", (glob, names) => {
  expect(pickUnits(units, [glob]).map(({ name }) => name)).toEqual(names);
});

test("every glob must pick something", () => {
  expect(() => pickUnits(units, ["spline", "OET"])).toThrow(
    /--only=OET matches no .*There are: spline_n9_r1_mu0.1_s1, /,
  );
  expect(() => pickUnits(units, ["*mu0x1*"])).toThrow("matches no");
  expect(() => pickUnits(units, ["OET[7-2]"])).toThrow("must ascend");
});

test("part of a preset has the cells that it has in the whole, and reads no other file", async () => {
  const plan = await makePlan({ preset: "paper", only: ["OET4"] });
  const whole = unitsOf({ sweeps: PAPER_SWEEPS }).filter(({ problem }) => problem === "OET4");
  expect([unitsOf(plan), plan.inputs]).toEqual([whole, []]);
  expect(strategiesIn(plan).sort()).toEqual(
    [...new Set(whole.flatMap((unit) => [...unit.strategies, ...unit.solves.map(({ strategy }) => strategy)]))].sort(),
  );
});

test("bench runs, and verify checks, only what is picked", async () => {
  const run = await bench({ ...TINY, ratio: [1, 2, 3], only: ["*_r[23]_*"], out: path() });
  expect(run.rows.map(({ ratio }) => ratio)).toEqual([2, 3]);
  const spoilt = editedCopy(run.folder, path(), (rows) => void rows[1].flops++);
  expect(await verify(spoilt, { only: ["*_r2_*"], strict: true })).toMatchObject({ ok: true, checked: 1 });
  expect(await verify(spoilt, { only: ["*_r3_*"] })).toMatchObject({ ok: false, differences: [{ column: "flops" }] });
});

/** What can be swept besides n, m/n and μ: parameters, options and series. */
import { cpSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { makePlan } from "#dist/harness/inputs/make-plan.js";
import { Roster } from "#dist/harness/inputs/roster.js";
import { parameterLists } from "#dist/harness/plan/parameters.js";
import { placingOf } from "#dist/harness/plan/placing.js";
import { problemsOf } from "#dist/harness/plan/relatives.js";
import { unitsOf } from "#dist/harness/plan/units.js";
import { scratchPaths } from "../support/scratch.js";
import { BY_HAND, inCheckout } from "./runs.js";

const path = scratchPaths();
const CIRCLE = inCheckout("examples/CIRCLE.SIF");
const placed = async (options) => unitsOf(await makePlan(options)).map((unit) => [unit.name, placingOf(unit)]);

describe("--param", () => {
  test("is read as lists", () => {
    expect(parameterLists(["M=1,2e1", "K=0.5", "K=3"])).toEqual({ M: [1, 20], K: [0.5, 3] });
    expect(parameterLists(["M=1,20,K=.5,3"])).toEqual({ M: [1, 20], K: [0.5, 3] });
  });

  test("goes to the families that declare it, and otherwise to the problems", async () => {
    const family = ["spline", "dense-row", "random-sparse"];
    expect(await placed({ family, n: [9], ratio: [2], problem: [CIRCLE], param: ["rowLength=3,8", "M=7"] })).toEqual([
      ["spline_n9_r2_mu0.001_s1", {}],
      ["dense-row_n9_r2_mu0.001_s1", { param_longRows: 3 }],
      ["random-sparse_n9_r2_mu0.001_s1", { param_rowLength: 3 }],
      ["random-sparse_n9_r2_mu0.001_rowLength8_s1", { param_rowLength: 8 }],
      ["CIRCLE_M7", { param_M: 7 }],
    ]);
  });

  test.each([
    [{ param: ["100"] }, "write it as --param=NAME=VALUES"],
    [{ param: ["M=1,ten"] }, '--param=M=1,ten: "ten" is not a number'],
    [{ param: ["rowLength=2"] }, '"rowLength" is no parameter of semi-infinite. There is none to set'],
    [{ param: ["n=2"] }, "Did you mean --n?"],
    [{ family: ["dense-row"], param: ["longrows=2"] }, "Valid names: longRows"],
    [{ family: ["dense-row"], param: ["longRows=-1"] }, "longRows must be a whole number of at least 0, but it is -1"],
    [{ family: ["random-sparse"], n: [20], param: ["rowLength=32"] }, "from 1 to 20 at n = 20, but it is 32"],
    [{ system: [BY_HAND], param: ["M=2"] }, "--param applies to --family and --problem only"],
    [{ preset: "paper", param: ["M=2"] }, "--param does not go with --preset"],
  ])("%j is refused", async (options, message) => {
    await expect(makePlan(options)).rejects.toThrow(message);
  });
});

describe("a list of an option's values", () => {
  test.each([
    ["auto:refine=0,5,augmented", "auto:refine=0 auto:refine=5 augmented"],
    ["auto:ordering=amd,natural,all", "auto:ordering=amd auto:ordering=natural all"],
    ["auto:refine=0,auto:refine=5,9", "auto:refine=0 auto:refine=5 auto:refine=9"],
    [
      "auto:refine=0,1:reuse=none,analysis",
      "auto:refine=0:reuse=none auto:refine=0:reuse=analysis auto:refine=1:reuse=none auto:refine=1:reuse=analysis",
    ],
    ["auto:refine=0,augmneted,5", "auto:refine=0 augmneted 5"],
    ["auto,5", "auto 5"],
    ["auto:refine,5", "auto:refine 5"],
  ])("%s stands for %s", (list, ids) => {
    expect(new Roster().expand(list.split(","))).toEqual(ids.split(" "));
  });
});

describe("--series", () => {
  test("makes one group of its files", async () => {
    const problem = ["small.mps", "large.mps"].map((name) => path(name));
    for (const file of problem) cpSync(inCheckout("examples/production.mps"), file);
    const groups = async (series) =>
      Object.values(problemsOf(await makePlan({ problem, series }))).map(({ group }) => group);
    expect(new Set(await groups()).size).toBe(2);
    expect(await groups("plant")).toEqual(["plant", "plant"]);
  });

  test("needs files", async () => {
    await expect(makePlan({ series: "mine" })).rejects.toThrow("--series applies to --problem and --system only");
  });
});

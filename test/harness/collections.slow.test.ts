import { cpSync, existsSync, mkdirSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, test } from "vitest";
import { makePlan } from "#dist/harness/inputs/make-plan.js";
import { unitsOf } from "#dist/harness/plan/units.js";
import { bench, exportSystems, verify } from "#dist/index.js";
import { scratchPaths } from "../support/scratch.js";
import { BY_HAND, cli, written } from "./runs.js";

const path = scratchPaths();
const CHEAP = { strategy: ["reduced-cholesky"], timing: false, studies: false };
const namesOf = async (options) => unitsOf(await makePlan(options)).map(({ name }) => name);

/** The least x ≥ 0 under `rows` constraints x ≥ 1, 2, …, of the given kind. */
function program(rows, kind = "G") {
  const each = (line) => Array.from({ length: rows }, (_, k) => line(`r${k}`, k + 1)).join("\n");
  return `NAME p\nROWS\n N f\n${each((r) => ` ${kind} ${r}`)}\nCOLUMNS\n x f 1\n${each((r) => ` x ${r} 1`)}
RHS\n${each((r, k) => ` b ${r} ${k}`)}\nENDATA\n`;
}

function folderOf(files) {
  const folder = path();
  mkdirSync(folder);
  for (const [name, text] of Object.entries(files)) written(join(folder, name), text);
  return folder;
}

describe("a folder of problems", () => {
  const trace = path("trace");
  const code = `require("node:fs").writeFileSync(${JSON.stringify(trace)}, "");`;
  const files = {
    "tall.mps": program(3),
    "bad.mps": "NAME p\nROWS\n Q f\n",
    "notes.txt": "",
    "._x.mps": "",
    "a.cjs": code,
  };
  const folder = folderOf(files);

  test("loses only the rows of a bad file, and resumes and verifies", async () => {
    const out = path();
    const run = await bench({ ...CHEAP, problem: [folder], replays: 1, out });
    const bad = { problem: "bad", status: "error", reason: expect.stringMatching(/^bad.mps:3: /) };
    const tall = { problem: "tall", status: "optimal", objective: expect.closeTo(3, 6) };
    expect(run.solves).toMatchObject([bad, bad, tall, tall]);
    expect(await verify(out, { strict: true })).toMatchObject({ ok: true, unchecked: [] });
    written(join(folder, "later.mps"), "");
    expect((await bench({ out, resume: true })).solves).toEqual(run.solves);
  });

  test("is exported but for the bad file", async () => {
    const [warnings, problem] = [[], [join(folder, "{bad,tall}.mps")]];
    const folders = await exportSystems({ problem, replays: 1, out: path(), onWarning: (text) => warnings.push(text) });
    expect(folders.map((each) => basename(each).split("_k")[0])).toEqual(["tall_eliminated", "tall_slacks"]);
    expect(warnings).toEqual([expect.stringMatching(/^bad cannot be exported: bad.mps:3/)]);
  });

  test("gives no module to a glob that does not ask for one", async () => {
    expect(await namesOf({ problem: [join(folder, "[at]*")] })).toEqual(["tall"]);
    expect(existsSync(trace)).toBe(false);
  });

  test("still refuses a bad file that is named, and a glob that matches nothing", async () => {
    await expect(makePlan({ problem: [join(folder, "bad.mps")] })).rejects.toThrow(/bad.mps:3/);
    const { code, stderr } = await cli(["bench", "--problem=x{1,2}.qps"], { cwd: folder });
    expect([code, stderr]).toEqual([2, expect.stringContaining("x{1,2}.qps: matches no problem file")]);
  });
});

test("--min-ratio counts inequalities, not equalities", async () => {
  const problem = [folderOf({ "a.mps": program(2), "b.mps": program(3), "c.mps": program(9, "E") })];
  expect(await namesOf({ problem, minRatio: 3 })).toEqual(["b"]);
  await expect(makePlan({ problem, minRatio: 4 })).rejects.toThrow(/--min-ratio=4: nothing named has/);
});

test("a folder of systems loses only the rows of a bad one", async () => {
  const folder = folderOf({ README: "" });
  for (const name of ["bad", "good"]) cpSync(BY_HAND, join(folder, name), { recursive: true });
  written(join(folder, "bad", "A.mtx"), "nonsense");
  const { rows } = await bench({ ...CHEAP, system: [folder], out: path() });
  expect(rows).toMatchObject([
    { instance: "bad", status: "error", reason: expect.stringMatching(/^A.mtx:1/) },
    { instance: "good", status: "ok" },
  ]);
  expect(await namesOf({ system: [join(folder, "g*")] })).toEqual(["good"]);
});

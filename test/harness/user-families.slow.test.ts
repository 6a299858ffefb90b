import { existsSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, test } from "vitest";
import { makePlan } from "#dist/harness/inputs/make-plan.js";
import { bench, exportSystems, merge, readSystem, verify, writeReport } from "#dist/index.js";
import { checkGenerated } from "#dist/problems/families/user-family.js";
import { scratchPaths } from "../support/scratch.js";
import { BY_HAND, editedCopy, inCheckout, TINY, untimed, written } from "./runs.js";

const path = scratchPaths();
const EXAMPLE = inCheckout("examples/scenarios.ts");

/** spline under another name. `before` opens its `generate`, and may change `system`. */
const familySource = (before = "", fields = "") => `import { findFamily } from "slackbench";
  export default { name: "mine", ${fields}
    generate(p) { let system = findFamily("spline").generate(p); ${before}
      return system; } };`;

describe("the example", () => {
  test("is the one in the docs", () => {
    expect(readFileSync(inCheckout("docs/families.md"), "utf8")).toContain(readFileSync(EXAMPLE, "utf8"));
  });

  test("is swept by its defaults, and exported", async () => {
    const folders = await exportSystems({ family: [EXAMPLE], ratio: [2], seed: [1, 2], out: path() });
    expect(folders.map((folder) => basename(folder))).toEqual([1, 2].map((s) => `scenarios_n20_r2_mu0.001_s${s}`));
    const [first, second] = folders.map((folder) => readSystem(folder));
    expect([first.A.rows, first.activeY.reduce((a, b) => a + b)]).toEqual([40, 10]);
    expect(first.g).not.toEqual(second.g);
  });
});

describe("a run of a user's family", async () => {
  const [folder, trace] = [path(), path("trace")];
  mkdirSync(folder);
  const helper = written(join(folder, "helper.mjs"), "export const scale = 1;");
  const source = `import { writeFileSync } from "node:fs"; import { scale } from "./helper.mjs";
    writeFileSync(${JSON.stringify(trace)}, "");
    ${familySource("system.g[0] *= scale;")}`;
  const family = [written(join(folder, "mine.ts"), source)];
  const run = await bench({ ...TINY, family: ["spline", ...family], out: path() });

  test("has the rows of the built-in that it copies, and is marked as the user's", () => {
    const [builtIn, mine] = untimed(run.rows);
    expect(mine).toEqual({ ...builtIn, family: "mine", instance: "mine_n4_r3_mu0.001_s1", status: "ok" });
    expect(run.families).toEqual({ spline: { origin: "built-in" }, mine: { origin: "user" } });
  });

  test("runs no code that is not passed again", async () => {
    rmSync(trace);
    const warnings = [];
    const onWarning = (message) => warnings.push(message);
    expect(await verify(run.folder, { onWarning })).toMatchObject({ ok: true, checked: 1, unchecked: [{}] });
    expect(warnings).toEqual([expect.stringMatching(/NOT CHECKED: 1 of the run's 2 cells.*--strict/)]);
    await merge([run.folder], { out: path() });
    expect(readFileSync(await writeReport(run.folder), "utf8")).toContain("mine");
    await expect(bench({ out: run.folder, resume: true })).rejects.toThrow(/only if you pass it again: '--family=/);

    // The plan decides what would run, whatever the stored options say.
    const forged = editedCopy(run.folder, path(), () => []);
    written(join(forged, "run.json"), JSON.stringify({ ...run.manifest, options: TINY }));
    await expect(bench({ ...TINY, out: forged, resume: true })).rejects.toThrow(/only if you pass it again/);
    expect(existsSync(trace)).toBe(false);
  });

  test("is verified and resumed with its module, until a file that it imports changes", async () => {
    expect(await verify(run.folder, { family, strict: true, jobs: 2 })).toMatchObject({ ok: true, checked: 2 });
    const out = editedCopy(run.folder, path(), (rows) => rows.slice(0, 1));
    expect(untimed((await bench({ family, out, resume: true })).rows)).toEqual(untimed(run.rows));

    written(helper, "export const scale = 2;");
    await expect(bench({ family, out, resume: true })).rejects.toThrow(/different plan.*imports.helper.mjs/);
    const warnings = [];
    const { differences } = await verify(out, { family, onWarning: (message) => warnings.push(message) });
    expect(differences).toMatchObject([{ cell: "mine_n4_r3_mu0.001_s1", column: "fingerprint" }]);
    expect(warnings).toEqual([expect.stringMatching(/^helper.mjs \(imported by .*mine.ts\) has changed/)]);
  });
});

test("a family that fails costs only that instance", async () => {
  const faults = `if (p.seed === 1) throw new Error("no data");
    if (p.seed === 2) system.g[1] = NaN; if (p.seed === 3) process.exit(7); while (p.seed === 4);`;
  const estimate = "estimate: (p) => ({ bytes: p.seed === 5 ? 1e12 : 100 }),";
  const family = [written(path("mine.js"), familySource(faults, estimate))];
  const { rows } = await bench({ ...TINY, family, seed: [1, 2, 3, 4, 5, 6], timeout: 1, out: path() });
  expect(rows.map(({ status, reason }) => `${status} ${reason}`)).toEqual(
    [
      /^error the family's generate threw: no data \(at .*mine.js:3\)/,
      /^error the generated system is not valid: g\[1\] is NaN/,
      /^error exited with code 7/,
      /^timeout/,
      /^skipped the system is predicted to take/,
      /^ok/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
});

test.each([
  ["export default 3;", /mine.js: the default export must be a family/],
  ['export default { name: "mine" };', /the family's generate must be a function/],
  ['export default { name: "../up", generate() {} };', /the family's name must be letters/],
  ['export default { name: "mesh", generate() {} };', /the name "mesh" is taken/],
  ['export default { name: "a", defaults: { n: 5 }, generate() {} };', /defaults.n must be a list/],
  ['export default { name: "a", parameters: ["k"], generate() {} };', /parameters must be an object that gives/],
  ['export default { name: "a", parameters: { k: [1] }, generate() {} };', /parameters.k must be a finite number/],
  ['export default { name: "a", parameters: { "a/b": 1 }, generate() {} };', /parameters.a\/b must be named by/],
])("the module `%s` is refused before anything runs", async (source, message) => {
  await expect(makePlan({ family: [written(path("mine.js"), source)] })).rejects.toThrow(message);
});

test.each([
  [() => undefined, /it is undefined, where/],
  [(s) => ({ ...s, g: undefined }), /g must be an array of numbers/],
  [(s) => ({ ...s, B: [[1]] }), /B must be a SparseMatrix/],
  [(s) => ({ ...s, A: s.B }), /A is 2 × 2, not 3 × 2/],
  [(s) => ({ ...s, activeY: [0, 1] }), /activeY has 2 values, not 3/],
  [(s) => ({ ...s, activeY: [0, 0.5, 1] }), /activeY\[1\] is 0.5/],
  [(s) => ({ ...s, mu: 0 }), /mu is 0/],
])("the fault in %s is named", (spoil, message) => {
  expect(() => checkGenerated(spoil(readSystem(BY_HAND)), { mu: 1 })).toThrow(message);
});

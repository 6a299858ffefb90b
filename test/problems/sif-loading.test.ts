import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { afterEach, describe, expect, it, vi } from "vitest";
import { catalogue } from "#dist/harness/catalogue.js";
import { loadProblem, solve } from "#dist/index.js";
import { SifNotFoundError } from "#dist/problems/resolve-problem.js";
import { SAVED_FORMS } from "../support/saved-forms.js";
import { scratchPaths } from "../support/scratch.js";
import { corpusEntries, disagreements, evaluate, measures } from "../support/sif-measures.js";
import { sif } from "../support/sif-text.js";
import { needs } from "../support/tools.js";

const CIRCLE = fileURLToPath(new URL("../../examples/CIRCLE.SIF", import.meta.url));
const TEXT = readFileSync(CIRCLE, "utf8");
const path = scratchPaths();

function saved(name, content) {
  const file = path(name);
  writeFileSync(file, content);
  return file;
}

describe("the parameters of a SIF file", () => {
  it.each([
    [{}, 100, 4],
    [{ size: 6 }, 6, 4],
    [{ parameters: { m: 8, WIDTH: 1.5 } }, 8, 2.25],
  ])("are set by %j", async (options, m, optimum) => {
    const problem = await loadProblem(CIRCLE, options);
    expect(problem.constraintNames.at(-1)).toBe(`IN${m}`);
    expect(solve(problem).objective).toBeCloseTo(optimum, 5);
  });

  it.each([
    [{ parameters: { N: 5 } }, /no parameter "N" from a constant. Its parameters: M=100, WIDTH=2$/],
    [{ parameters: { STEP: 5 } }, /no parameter "STEP" from a constant/],
    [{ parameters: { M: 2.5 } }, /M must be a whole number, not 2.5/],
    [{ parameters: { WIDTH: Number.NaN } }, /WIDTH must be a finite number/],
    [{ parameters: { M: 5 }, size: 6 }, /M is set twice, once as the size/],
    [{ size: 1e9 }, /would give more real parameters than the limit/],
    [{ seed: 1 }, /takes no seed/],
  ])("refuse %j", (options, message) => expect(loadProblem(CIRCLE, options)).rejects.toThrow(message));

  it("refuse a size within the limits that would fill the heap", () => {
    const main = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
    const args = ["--max-old-space-size=80", main, "check-derivatives", CIRCLE, "--size=2000000"];
    const { status, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
    expect([status, stderr]).toEqual([
      2,
      expect.stringMatching(/CIRCLE.SIF:\d+: the problem does not fit in Node's heap/),
    ]);
  });

  it("are named when none is marked as the size", async () => {
    const file = saved("p.SIF", TEXT.replace("$-PARAMETER", ""));
    await expect(loadProblem(file, { size: 6 })).rejects.toThrow(/marks no parameter.*M=100, WIDTH=2/);
    expect((await loadProblem(file, { parameters: { M: 6 } })).constraintNames).toHaveLength(6);
  });
});

describe("parameters elsewhere", () => {
  const parameters = { M: 3 };

  it("are a module's second argument", async () => {
    const file = saved(
      "p.mjs",
      "export default (size, { M }) => ({ start: [size, M], objective: { linear: [1, 1] } });",
    );
    expect((await loadProblem(file, { size: 2, parameters })).start).toEqual([2, 3]);
  });

  it("leave a module's own default for that argument alone when there are none", async () => {
    const file = saved("p.mjs", "export default (size, x = 7) => ({ start: [x], objective: { linear: [1] } });");
    expect((await loadProblem(file)).start).toEqual([7]);
    await expect(loadProblem(file, { parameters })).rejects.toThrow('does not read the parameter "M"');
  });

  it.each([
    ["OET2", /the built-in OET2 has no parameter "M".*OET2\.SIF/],
    [fileURLToPath(new URL("../../examples/production.mps", import.meta.url)), /an MPS file has no parameters/],
    [saved("p.mjs", "export default { start: [0], objective: { linear: [1] } };"), /must be a function/],
  ])("are refused in case %#", (name, message) => expect(loadProblem(name, { parameters })).rejects.toThrow(message));
});

describe("the format of a file", () => {
  it.each(Object.keys(SAVED_FORMS))("is SIF by its contents, saved as %s", async (form) => {
    const problem = await loadProblem(saved("p.txt", SAVED_FORMS[form](TEXT)));
    expect(measures(problem)).toEqual(measures(await loadProblem(CIRCLE)));
  });

  const twoObjectives = (bound) => sif(`NAME P\nROWS\nN|A\nN|B\nCOLUMNS\n|X|A|1.0|B|2.0\nBOUNDS\n${bound}\nENDATA`);

  const oneRow = (rest) => sif(`NAME P\nROWS\nN|A\nE|C\nCOLUMNS\n|X|A|1.0|C|1.0\n|Y|C|1.0\n${rest}\nENDATA`);

  it.each([
    [twoObjectives("LO|B|X|1.0"), /only its first N row/],
    [oneRow("BOUNDS\nMI|B|X"), /"X" would have -∞ and 0, not -∞ and ∞/],
    [oneRow("BOUNDS\nUP|B|Y|0.0"), /"Y" would have -∞ and 0, not 0 and 0/],
    [oneRow("RANGES\n|R|C|2.0"), /"C" would have 0 and 0, not 0 and 2/],
    [oneRow("QMATRIX\n|X|Y|2.0\n|Y|X|2.0"), /another quadratic term/],
    [oneRow("RHS\n|R|A|2.0|C|1.0\nBOUNDS\nUP|B|X|1.0\nQUADOBJ\n|X|Y|2.0"), undefined],
  ])("is MPS where the file is valid MPS, with a warning where SIF would differ, in case %#", async (text, message) => {
    const warn = vi.fn();
    const problem = await loadProblem(saved("p.SIF", text), { warn });
    expect(measures(problem)).toEqual(measures(await loadProblem(saved("p.mps", text))));
    expect(warn.mock.calls).toEqual(message ? [[expect.stringMatching(message)]] : []);
  });

  it.each(["'DEFAULT'", "'default'"])("is SIF where only a %s shows it", async (word) => {
    const { objective, lower } = await loadProblem(saved("p.mps", twoObjectives(`FR|B|${word}`)));
    expect([...objective.linear, ...lower]).toEqual([3, -Infinity]);
  });
});

describe("small files that are easily misread", () => {
  const fixture = (name) => fileURLToPath(new URL(`../fixtures/sif/${name}.SIF`, import.meta.url));

  it.each([
    ["UPDEFAULT", -4, 1],
    ["ERANGE", -1, 1],
    ["MPSMI", -5, 1],
    ["lower-default", 2, 0],
    ["QMATRIX", -1, 0],
  ])("%s has the optimum %d, and %d warnings", async (name, optimum, warnings) => {
    const warn = vi.fn();
    expect(solve(await loadProblem(fixture(name), { warn })).objective).toBeCloseTo(optimum, 5);
    expect(warn).toHaveBeenCalledTimes(warnings);
  });

  it("ERF has CUTEst's value", async () => {
    const problem = await loadProblem(fixture("ERF"));
    expect(evaluate(problem, problem.start).c[0]).toBeCloseTo(0.9661051465, 10);
  });

  it.each([
    ["number-off-field", /:6: field 4 \(columns 25 to 36\) holds no number/],
    ["slow-refusal", /:6: this loop of 2,000 passes would give more real parameters/],
  ])("%s is refused", (name, message) => expect(loadProblem(fixture(name))).rejects.toThrow(message));
});

describe("the folder MASTSIF", () => {
  const folder = path();
  mkdirSync(folder);
  const files = { "OET2.SIF": TEXT, "Round.sif.gz": gzipSync(TEXT), "BAD.SIF": "NAME\n", "notes.txt": "" };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  afterEach(() => vi.unstubAllEnvs());

  it.each([
    ["OET2", "OET2"],
    ["OET2.SIF", "CIRCLE"],
    ["round", "CIRCLE"],
    ["ROUND.SIF", "CIRCLE"],
  ])("gives for %s the problem %s", async (name, found) => {
    vi.stubEnv("MASTSIF", folder);
    expect((await loadProblem(name)).name).toBe(found);
  });

  it.each([
    ["", "HS71.SIF", /set MASTSIF/],
    ["", "HS71", /Valid names: SIPOW1.*set MASTSIF/],
    [folder, "HS71", /not in .* the folder that MASTSIF names/],
  ])("says where a missing file should be, in case %#", async (value, name, message) => {
    vi.stubEnv("MASTSIF", value);
    await expect(loadProblem(name)).rejects.toThrow(SifNotFoundError);
    await expect(loadProblem(name)).rejects.toThrow(message);
  });

  it("is listed, with each file's classification and parameters", () => {
    vi.stubEnv("MASTSIF", folder);
    const parameters = [
      { name: "M", value: 100, integer: true, marked: true },
      { name: "WIDTH", value: 2, integer: false, marked: false },
    ];
    expect(catalogue().sif.problems).toEqual([
      { name: "BAD.SIF", parameters: [], error: expect.stringContaining("without ENDATA") },
      { name: "OET2.SIF", classification: "LQR2-AN-3-V", parameters },
      { name: "Round.sif.gz", classification: "LQR2-AN-3-V", parameters },
    ]);
  });

  it("costs the list nothing else when it does not exist", () => {
    vi.stubEnv("MASTSIF", join(folder, "absent"));
    expect(catalogue()).toMatchObject({
      sif: { problems: [], error: expect.stringContaining("no such file or folder") },
    });
  });
});

const corpus = needs("corpus");
it.skipIf(!corpus)("agrees with CUTEst on every twelfth entry of the corpus", async () => {
  const sample = corpusEntries(corpus).filter((_, k) => k % 12 === 0);
  expect(sample.length).toBeGreaterThan(30);
  for (const entry of sample) expect(await disagreements(corpus, entry), entry.file).toEqual([]);
});

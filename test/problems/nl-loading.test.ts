import { writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { InputError, loadProblem, solve } from "#dist/index.js";
import { parseNl } from "#dist/problems/formats/nl/parse.js";
import { validateProblem } from "#dist/problems/optimisation/validate.js";
import { seededRandom } from "#dist/problems/random.js";
import { HS71, nlBytes, nlText } from "../support/nl-files.js";
import { scratchPaths } from "../support/scratch.js";
import { evaluate, measures } from "../support/sif-measures.js";

const path = scratchPaths();
const TEXT = nlText(HS71);

function saved(content, name = "p.nl") {
  const file = path(name);
  writeFileSync(file, content);
  return file;
}

async function withWarnings(file) {
  const warnings = [];
  return { problem: await loadProblem(file, { warn: (message) => warnings.push(message) }), warnings };
}

/** One variable, and an objective with these lines. */
const withObjective = (lines) => nlText({ start: [0.5], objectives: [{ body: "v0" }] }).replace("v0\n", lines);

describe("a .nl file", () => {
  it("gives the published optimum", async () => {
    expect(solve(await loadProblem(saved(TEXT))).objective).toBeCloseTo(17.0140173, 6);
  });

  it.each([
    ["binary", nlBytes(HS71)],
    ["binary from a big-endian machine", nlBytes(HS71, { bigEndian: true })],
    ["binary and gzipped", gzipSync(nlBytes(HS71))],
    ["text from Windows", `\ufeff${TEXT.replaceAll("\n", "\r\n")}`],
    ["UTF-16", Buffer.from(TEXT, "utf16le")],
    ["text with comments and empty lines", TEXT.replaceAll("\n", "\t#a; comment\n\n")],
    ["text with its bounds first", TEXT.replace(/(S4.*)(r\n.*)(J1)/s, "$2$1$3")],
  ])("is the same as %s, under any name", async (_, content) => {
    const { problem, warnings } = await withWarnings(saved(content, "p.txt"));
    expect([measures(problem), warnings]).toEqual([measures(parseNl(TEXT, "p.nl")), []]);
  });

  it("takes its names from .col and .row, unless they do not fit", async () => {
    const file = saved(gzipSync(TEXT), "p.nl.gz");
    writeFileSync(file.replace("nl.gz", "col"), "x[1]\r\nx['a b']\r\nz\r\nw\r\n");
    writeFileSync(file.replace("nl.gz", "row"), "product\nsphere\ncost\n");
    expect(await loadProblem(file)).toMatchObject({
      name: expect.stringMatching(/^\d+-p$/),
      variableNames: ["x[1]", "x['a b']", "z", "w"],
      constraintNames: ["product", "sphere"],
    });
    writeFileSync(file.replace("nl.gz", "col"), "x\n");
    const { problem, warnings } = await withWarnings(file);
    expect(problem.variableNames).toBeUndefined();
    expect(warnings).toEqual([expect.stringMatching(/p.col: should name 4 variables, but has 1 lines/)]);
  });

  it("warns of integers and of further objectives, and takes the first with its sense", async () => {
    const objectives = [{ linear: [[0, 2]], maximise: true }, { linear: [[0, -5]] }];
    const { problem, warnings } = await withWarnings(
      saved(nlText({ start: [0], bounds: [[0, 1.5]], integers: 1, objectives })),
    );
    expect(solve(problem).objective).toBeCloseTo(3, 7);
    expect(warnings).toEqual([expect.stringContaining("integer"), expect.stringContaining("2 objectives")]);
  });

  it("is a problem of feasibility if it has no objective", () => {
    const { status, objective, constraintValues } = solve(parseNl(nlText({ ...HS71, objectives: [] }), "p.nl"));
    expect([status, objective, constraintValues[1]]).toEqual(["optimal", 0, expect.closeTo(40, 5)]);
  });

  it("takes no size and no parameters", async () => {
    await expect(loadProblem(saved(TEXT), { size: 3 })).rejects.toThrow("a .nl file has one size");
    await expect(loadProblem(saved(TEXT), { parameters: { M: 3 } })).rejects.toThrow("leave M out");
  });

  it("may nest deeper than the stack", () => {
    const depth = 50_000;
    const { f, gradient } = evaluate(parseNl(withObjective(`${"o41\n".repeat(depth)}v0\n`), "p.nl"), [0.5]);
    let [value, slope] = [0.5, 1];
    for (let k = 0; k < depth; k++) [value, slope] = [Math.sin(value), slope * Math.cos(value)];
    expect([f, gradient[0] / slope]).toEqual([value, expect.closeTo(1, 9)]);
  });
});

describe("a .nl file that is refused", () => {
  it.each([
    [" 4 2 1 0 0", " 4 2 1 0 0 1", ":2: the model has logical constraints"],
    [" 2 1\n", " 2 1 1 0\n", ":3: the model has complementarity"],
    [" 2 1\n", " 2 1 0 1\n", ":3: the model has complementarity"],
    ["2 25\n", "5 1 1\n", "the model has complementarity"],
    [" 0 0 0 1", " 0 1 0 1", ":6: the model has imported functions"],
    ["scaling_factor", "sosno", ":11: the model has special ordered sets (SOS)"],
    ["o54", "o74", "the model has logical constraints (alldiff)"],
    ["g3", "h3", ":1: a .nl file must start with g"],
    [" 4 2 1 0 0", " 4000000000 2 1 0 0", ":2: the problem has more variables than the limit of 10,000,000"],
    [" 4 2 1 0 0", " 0 2 1 0 0", ":2: the problem has no variables"],
    ["o2\nv0", "o9\nv0", ":14: there is no operator with the code 9"],
    ["v0\nv3", "v0\nv5", ":16: the variable is 5, but the header declares 0 to 4"],
    ["v0\nv3", "v0\nv4", ":16: the defined variable 4 is used before its segment V"],
    ["v0\nv3", "v0 v3", ':15: "v3" is one word too many'],
    ["v0\nv3", "v0\nnprocess.exit()", ':16: the constant must be a number, not "process.exit()"'],
    ["v0\nv3", "v0\nn1,5", ':16: the constant must be a number, not "1,5"'],
    ["v0\nv3\n", "v0\n", ':16: expected an expression, but found the letter "C"'],
    ["C1", "C0", ":23: the constraint 0 has a second expression"],
    ["o54\n4", "o54\n4000000000", ":25: the number of operands is 4000000000"],
    ["2 25\n", "2 inf\n", "no number can meet this infinite bound"],
    ["2 25\n", "", 'expected bound 2 of 2, of a kind from 0 to 4, but found "b"'],
    ["J1 1\n0 0", "J1 2\n0 0\n1 0", "the constraints have more terms than the header's 1"],
    [TEXT, "\n", "p.nl: is empty"],
  ])("for %j as %j says where and why", async (old, replacement, message) => {
    expect(TEXT).toContain(old);
    await expect(loadProblem(saved(TEXT.replace(old, replacement)))).rejects.toThrow(message);
  });

  it("may be nested past the limit", () => {
    expect(() => parseNl(withObjective("o16\n".repeat(1_000_001)), "p.nl")).toThrow(/:1000012: .* limit of 1,000,000/);
  });

  it("may have too many shapes", () => {
    const chain = (k) => [...k.toString(4).padStart(8, "0")].reduce((e, digit) => [[37, 41, 46, 49][digit], e], "v0");
    const constraints = Array.from({ length: 20_001 }, (_, k) => ({ body: chain(k) }));
    expect(() => parseNl(nlText({ start: [0], constraints }), "p.nl")).toThrow(/^p.nl: .* more shapes than the limit/);
  });

  it("is cut short anywhere, and a cut within its last number gets a warning", async () => {
    for (const content of [TEXT.slice(0, -1), nlBytes(HS71)]) {
      for (let length = 2; length < content.length; length++) {
        expect(() => parseNl(content.slice(0, length), "p.nl"), `${length}`).toThrow(/^p.nl(:\d+|: at byte \d+): /);
      }
    }
    expect((await withWarnings(saved(TEXT.slice(0, -1)))).warnings).toEqual([
      expect.stringMatching(/:\d+: .*cut short/),
    ]);
  });

  it.each([
    ["text", TEXT],
    ["bytes", nlBytes(HS71)],
  ])("after seeded mutations of its %s gets a place, or else gives a problem that can be evaluated", (_, content) => {
    const { integer } = seededRandom(1);
    const letters = Buffer.from("0123456789 \n-.eonvCOVJGSbrxk\0\xff", "latin1");
    const outcomes = { loaded: 0, refused: 0 };
    for (let trial = 0; trial < 1000; trial++) {
      const bytes = [...Buffer.from(content)];
      for (let left = integer(1, 3); left > 0; left--) {
        const from = integer(0, bytes.length - 1);
        const added = [[], [letters[integer(0, letters.length - 1)]], bytes.slice(from, from + integer(1, 9))];
        bytes.splice(integer(2, bytes.length - 1), integer(0, 1), ...added[integer(0, 2)]);
      }
      try {
        const problem = parseNl(content === TEXT ? Buffer.from(bytes).toString() : Buffer.from(bytes), "p.nl");
        outcomes.loaded++;
        validateProblem(problem);
        measures(problem);
      } catch (error) {
        if (!(error instanceof InputError && /^p.nl(:\d+|: at byte \d+): /.test(error.message))) throw error;
        outcomes.refused++;
      }
    }
    expect(Math.min(outcomes.loaded, outcomes.refused)).toBeGreaterThan(50);
  });
});

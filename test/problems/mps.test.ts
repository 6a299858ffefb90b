import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { loadProblem, solve } from "#dist/index.js";
import { nonzeros, toDense } from "#dist/linalg/storage/sparse.js";
import { parseMps, readMps } from "#dist/problems/formats/mps.js";
import { InputError } from "#dist/problems/input-error.js";
import { validateProblem } from "#dist/problems/optimisation/validate.js";
import { scratchPaths } from "../support/scratch.js";
import { needs } from "../support/tools.js";

const FIXED = readFileSync(new URL("../fixtures/mps/everything.qps", import.meta.url), "utf8");
const FREE = FIXED.replace(/ +/g, " ");
const BLANK_NAME = FIXED.replace("a         note", "          note");
const I = Infinity;

const numbered = (text) => text.replace(/^.+/gm, (line, at) => `${line.padEnd(72)}P${String(at).padStart(7, "0")}`);

function plain({ lower, upper, objective, constraints, maximise }) {
  return {
    x: [[...lower], [...upper]],
    c: [[...constraints.lower], [...constraints.upper]],
    A: toDense(constraints.matrix),
    linear: [...objective.linear],
    Q: toDense(objective.quadratic, { symmetric: true }),
    constant: objective.constant,
    maximise,
  };
}
const parse = (text, warn?) => plain(parseMps(text, "p.mps", warn));

const EXPECTED = {
  x: [
    [-1, 2.5, -I, -I, 0, -I, 0],
    [6, 2.5, I, 8, I, I, I],
  ],
  c: [
    [9, 20, 30, 40, 46, -I],
    [10, 22, 30, 43, 50, 0],
  ],
  A: [
    [1, 0, 0, 0, 0, -1, 0],
    [2, 0, 0, 0, 0, 0, 0.01],
    [0, 3, 0, 0, 0, 0, 0],
    [0, 0, 4, 0, 0, 0, 0],
    [0, 0, 5, 0, 0, 0, 0],
    [0, 0, 0, 20, 0, 0, 0],
  ],
  linear: [1.5, -2, 0, 0, 0.5, 0, 0],
  Q: [[4, 0, 1], [], [1, 0, 6], [], [], [], []].map((row) => Array.from({ length: 7 }, (_, j) => row[j] ?? 0)),
  constant: 7,
  maximise: false,
};

describe("the MPS reader", () => {
  it.each([
    ["fixed format", FIXED],
    ["free format", FREE],
    ["tabs", FIXED.replace(/ +/g, "\t")],
    ["no indent", FREE.replace(/^ /gm, "")],
    ["lower case", FIXED.toLowerCase()],
    ["blank lines and no final newline", FIXED.replaceAll("\n", "\n  \n\n").trimEnd()],
    ["no NAME", FIXED.replace(/NAME.*\n/, "")],
    ["names with spaces", FIXED.replaceAll("less", "le s").replaceAll("rhs ", "r 1 ").replaceAll(" a  ", " a 1")],
    ["no set names, fixed", FIXED.replace(/rhs|rng|bnd/g, "   ")],
    ["no set names, free", FREE.replace(/rhs |rng |bnd /g, "")],
    ["a blank name that repeats the column", BLANK_NAME],
    ["numbers for names", FREE.replace(/ c\b/g, " 3").replaceAll("plain", "1")],
    ["Fortran exponents", FIXED.replace("2.E1", "2.D1").replace("1e-2", "1d-2")],
    ["infinity as a word", FREE.replace("-1e30", "-Infinity")],
    ["a value on a bound that needs none", FREE.replace("FR bnd c", "FR bnd c 0")],
    ["comments after a dollar", FREE.replace("d plain 2.E1", "d plain 2.E1 $ twenty of them")],
    ["comments in field 3 and 5", FIXED.replace("G  more", "G  more      $ at least").replace("2.E1", "2.E1   $ a b")],
    ["a comment alone", BLANK_NAME.replace("RHS\n", "              $ the end\nRHS\n")],
    ["a comment after field 6", BLANK_NAME.replace("below                5", "below                5  $ five")],
    ["names that start with a dollar", BLANK_NAME.replaceAll("more", "$m e")],
    ["card numbers", numbered(BLANK_NAME)],
    ["card numbers and comments", numbered(BLANK_NAME.replace("2.E1", "2.E1   $ twenty"))],
    ["a number beyond column 72", FIXED.replace("below                5", `below${" ".repeat(30)}5`)],
    ["the largest double", FREE.replace("-1e30", "-1.79769313486232e+308").replace("PL bnd e", "UP bnd e 2D+308")],
    ["a column in two places", FREE.replace(" a note 99 more 2\n", "").replace("RHS", " a more 2\nRHS")],
    ["QUADOBJ as a lower triangle", FREE.replace("a c 1", "c a 1")],
    ["QSECTION", FREE.replace("QUADOBJ", "QSECTION cost")],
    ["QMATRIX", FREE.replace("QUADOBJ", "QMATRIX\n c a 1")],
    ["OBJSENSE MIN", FREE.replace("ROWS", "OBJSENSE\n MINIMIZE\nROWS")],
    ["an empty pair of markers", FREE.replace("RHS", " m 'MARKER' 'INTORG'\n m 'MARKER' 'INTEND'\nRHS")],
  ])("reads %s", (_, text) => expect(parse(text)).toEqual(EXPECTED));

  it.each(["OBJSENSE\n    MAX", "OBJSENSE MAXIMIZE", "objsense\nmax"])("maximises after %j", (sense) => {
    expect(parse(FIXED.replace("ROWS", `${sense}\nROWS`))).toEqual({ ...EXPECTED, maximise: true });
  });

  it("takes the objective that OBJNAME names", () => {
    const { linear, constant } = parse(FIXED.replace("ROWS", "OBJNAME\n    note\nROWS"));
    expect([linear, constant]).toEqual([[99, 0, 0, 0, 0, 0, 0], -1]);
  });

  it("keeps the names of the variables and the constraints", () => {
    const { variableNames, constraintNames } = parseMps(FIXED, "p.mps");
    expect(variableNames).toEqual([..."abcdefg"]);
    expect(constraintNames).toEqual(["less", "more", "même", "above", "below", "plain"]);
  });

  it.each([
    ["RHS", "RANGES", "    next      less                77\n              more                78\n"],
    ["RANGES", "BOUNDS", "    next      less                77\n              plain               78\n"],
    ["BOUNDS", "QUADOBJ", " UP next      a                   77\n UP           new                 78\n"],
  ])("ignores a second set of %s, with one warning", (section, following, lines) => {
    const warnings = [];
    expect(parse(FIXED.replace(following, lines + following), (message) => warnings.push(message))).toEqual(EXPECTED);
    expect(warnings).toEqual([expect.stringContaining(`the set "next" of ${section} is ignored`)]);
  });

  it.each([
    ["BOUNDS", FREE.replace("QUADOBJ", " UP bnd z 4\nQUADOBJ"), [0, 4]],
    ["BOUNDS without set names", FREE.replace("QUADOBJ", " UP z 4\nQUADOBJ").replaceAll("bnd ", ""), [0, 4]],
    ["a free bound", FIXED.replace("QUADOBJ", " FR bnd       z\nQUADOBJ"), [-I, I]],
    ["QUADOBJ", FREE.replace("ENDATA", " z z 1\nENDATA"), [0, I]],
  ])("takes a column that first appears in %s, and warns", (_, text, bounds) => {
    const warnings = [];
    const { variableNames, lower, upper } = parseMps(text, "p.mps", (message) => warnings.push(message));
    expect([variableNames[7], lower[7], upper[7]]).toEqual(["z", ...bounds]);
    expect(warnings).toEqual([expect.stringMatching(/not in COLUMNS, such as "z"/)]);
  });

  it.each(["FR bnd       c 0", "FR bnd c     0"])("does not take %j for a new column or set with a space", (line) => {
    expect(parse(FIXED.replace("FR bnd       c", line))).toEqual(EXPECTED);
  });

  it("opens the lower bound under a lone negative upper bound, and warns", () => {
    const warnings = [];
    const { x } = parse(FREE.replace("PL bnd e", "UP bnd e -3"), (message) => warnings.push(message));
    expect([x[0][4], x[1][4]]).toEqual([-I, -3]);
    expect(warnings).toEqual([expect.stringMatching(/negative upper bound, such as "e"/)]);
    expect(parse(FREE.replace("PL bnd e", "UP bnd e -3\n LO bnd e -5")).x[0][4]).toBe(-5);
  });

  it.each([
    ["d plain", "d plane", /:17: unknown row "plane"/],
    ["UP bnd d", "UP bnd 'DEFAULT'", /:35: unknown column "'DEFAULT'"/],
    ["2.E1", "NaN", /:17: "NaN" is not a finite number/],
    ["2.E1", "2,5", /:17: "2,5" is not a finite number/],
    ["2.E1", "1e999", /:17: "1e999" is not a finite number/],
    ["d plain 2.E1", "d plain", /:17: expected a name, then one or two pairs/],
    ["G more", "G\u00a0more", /:6: .* a no-break space/],
    ["G more", "X more", /:6: unknown row type "X"/],
    ["G more", "G less", /:6: the row "less" is declared twice/],
    ["f less -1", "f less -1 less 2", /:19: the column "f" has a second entry in the row "less"/],
    ["e cost .5", "e cost .5 cost 1", /:18: the column "e" has a second entry in the row "cost"/],
    ["rhs note", "rhs less", /:25: the row "less" has a second right-hand side/],
    ["rhs note", "other nite", /:25: unknown row "nite"/],
    ["above 40", "above 1e30", /:23: no value of the row "above"/],
    ["PL bnd e", "UP bnd a 7", /:36: the upper bound of "a" was already set to 6/],
    ["PL bnd e", "XX bnd e 1", /:36: unknown bound type "XX"/],
    ["PL bnd e", "UP bnd e", /:36: a number is missing/],
    ["PL bnd e", "BV bnd e", /:36: the variable "e" is integer/],
    ["PL bnd e", "LI bnd e 1", /:36: the variable "e" is integer/],
    ["PL bnd e", "UI bnd e 1", /:36: the variable "e" is integer/],
    ["PL bnd e", "SC bnd e 4", /:36: the variable "e" is semi-continuous/],
    [" d plain", " m 'MARKER' 'INTORG'\n d plain", /:18: the variable "d" is integer/],
    ["c c 6", "c a 1", /:41: the quadratic entry of "c" and "a" is given twice/],
    ["QUADOBJ", "QMATRIX", /:40: .* differs from its mirror image/],
    ["QUADOBJ", "QCMATRIX less", /:38: quadratic constraints/],
    ["QUADOBJ", "QSECTION less", /:38: QSECTION names "less"/],
    ["RANGES", "RANGE", /:26: unknown section "RANGE"/],
    ["ROWS", "OBJSENSE\n MOST\nROWS", /:4: OBJSENSE must be MIN or MAX/],
    ["ROWS", "OBJSENSE\nROWS", /:4: OBJSENSE has no value/],
    ["ROWS", "OBJNAME less\nROWS", /OBJNAME names "less"/],
    ["ENDATA\n", "", /:41: the file ends without ENDATA/],
    ["QUADOBJ", "ENDATA\nQUADOBJ", /:39: there is more after ENDATA/],
    [FREE, "", /:1: the file is empty/],
    [FREE, "%%MatrixMarket matrix", /:1: expected the section ROWS/],
  ])("refuses case %#, naming the file, the line and the cause", (from, to, message) => {
    const read = () => parse(FREE.replace(from, to));
    expect(read).toThrow(InputError);
    expect(read).toThrow(message);
    expect(read).toThrow(/^p\.mps:\d+: /);
  });

  it("places a fault in a file whose names have spaces", () => {
    const spaced = FIXED.replaceAll("less", "le s");
    expect(() => parse(spaced.replace("2.E1", "2.X1"))).toThrow(/:17: "2.X1" is not a finite number/);
    expect(() => parse(spaced.replace("d         plain", "d        plain "))).toThrow(/:17: column 14 does not fit/);
  });

  it("reads back exactly what was written", () => {
    const value = fc.double({ min: -1e19, max: 1e19, noNaN: true }).filter((v) => !Object.is(v, -0));
    const table = fc.integer({ min: 1, max: 5 }).chain((n) => {
      return fc.array(fc.array(value, { minLength: n + 1, maxLength: n + 1 }), { minLength: 1, maxLength: 5 });
    });
    const roundTrip = fc.property(table, fc.constantFrom(" ", "\t", "        "), (rows, gap) => {
      const A = rows.map((row) => row.slice(1));
      const line = (...words) => `${gap}${words.join(gap)}`;
      const text = [
        ["ROWS", ...rows.map((_, i) => line("E", `r${i}`))],
        ["COLUMNS", ...A[0].flatMap((_, j) => A.map((row, i) => line(`x${j}`, `r${i}`, row[j])))],
        ["RHS", ...rows.map((row, i) => line("b", `r${i}`, row[0])), "ENDATA"],
      ];
      const read = parse(text.flat().join("\n"));
      expect([read.A, read.c[0]]).toEqual([A, rows.map((row) => row[0])]);
    });
    fc.assert(roundTrip, { seed: 1 });
  });

  it("gives a mutated file a valid problem or an input error with a line", () => {
    const pieces = [
      "",
      " ",
      "\t",
      "\n",
      "*",
      "$",
      "-",
      "1e400",
      "inf",
      "0",
      "'MARKER'",
      "RHS",
      "ENDATA",
      "__proto__",
      "é",
    ];
    const edit = fc.tuple(fc.nat(FIXED.length), fc.nat(12), fc.oneof(fc.constantFrom(...pieces), fc.string()));
    const outcomes = { read: 0, refused: 0 };
    const survives = fc.property(
      fc.constantFrom(FIXED, FREE),
      fc.array(edit, { minLength: 1, maxLength: 3 }),
      (clean, edits) => {
        const text = edits.reduce((t, [at, cut, piece]) => t.slice(0, at) + piece + t.slice(at + cut), clean);
        let problem: unknown;
        try {
          problem = parseMps(text, "p.mps");
        } catch (error) {
          outcomes.refused++;
          return error instanceof InputError && error.file === "p.mps" && error.line >= 1;
        }
        outcomes.read++;
        validateProblem(problem);
        return true;
      },
    );
    fc.assert(survives, { seed: 2, numRuns: 5000 });
    expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(100);
  });

  it("refuses the file cut at any point", () => {
    for (let end = 0; end < FIXED.trimEnd().length; end++) expect(() => parse(FIXED.slice(0, end))).toThrow(InputError);
  });
});

describe("an MPS file as saved", () => {
  const newPath = scratchPaths();
  it.each([
    ["a byte-order mark", Buffer.from(`\ufeff${FIXED}`)],
    ["UTF-16", Buffer.from(`\ufeff${FIXED}`, "utf16le")],
    ["Latin-1", Buffer.from(FIXED, "latin1")],
    ["CRLF", Buffer.from(FIXED.replaceAll("\n", "\r\n"))],
    ["gzip", gzipSync(FIXED)],
  ])("with %s reads as the clean one", (name, bytes) => {
    const file = newPath(name);
    writeFileSync(file, bytes);
    expect(plain(readMps(file))).toEqual(EXPECTED);
  });
});

describe("a file as other programs write it", () => {
  const fixture = (name) => fileURLToPath(new URL(`../fixtures/mps/${name}`, import.meta.url));

  it.each([
    ["fixed-with-comment.mps", 6, []],
    ["comment-and-spaces.mps", 1, []],
    ["sequence-numbers.mps", 1, []],
    ["largest-double.mps", 1, []],
    ["column-in-bounds.qps", 8, [/such as "v"/]],
    ["two-bound-sets.mps", -8, [/"winter" of BOUNDS is ignored/]],
    ["objective-constant.mps", -99, [/read as -100.*GLPK reads its sign the other way/]],
  ])("%s has the optimum %d", async (name, optimum, expected) => {
    const warnings = [];
    const problem = await loadProblem(fixture(name), { warn: (message) => warnings.push(message) });
    expect(solve(problem).objective).toBeCloseTo(optimum, 5);
    expect(warnings).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
  });

  it("names CPLEX LP format, and a way to convert it", async () => {
    await expect(loadProblem(fixture("model.lp"))).rejects.toThrow(/CPLEX LP format.*--write_model_file/);
  });
});

const corpus = needs("corpus");
describe.skipIf(!corpus)("the corpus", () => {
  it("has the sizes and the refusals of its index", () => {
    const { files } = JSON.parse(readFileSync(join(corpus, "qps", "index.json"), "utf8"));
    for (const { file, n, m, nnz_A, expect: outcome } of files) {
      const read = () => readMps(join(corpus, "qps", file)).constraints.matrix;
      if (outcome.startsWith("refuse")) expect(read, file).toThrow(/the variable "\w+" is integer/);
      else expect([read().rows, read().columns, nonzeros(read())], file).toEqual([m, n, nnz_A]);
    }
  });
});

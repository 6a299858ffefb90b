import { cpSync, existsSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { fromDense } from "#dist/linalg/storage/sparse.js";
import { readSystem, writeSystem } from "#dist/problems/formats/system-folder.js";
import { InputError } from "#dist/problems/input-error.js";
import { SAVED_FORMS } from "../support/saved-forms.js";
import { scratchPaths } from "../support/scratch.js";

const path = scratchPaths();
const fixture = (name) => fileURLToPath(new URL(`../fixtures/systems/${name}`, import.meta.url));
const FILES = readdirSync(fixture("by-hand")).filter((name) => name !== "expected.json");
const array = (...values) => `%%MatrixMarket matrix array real general\n${values.length} 1\n${values.join("\n")}\n`;

const BY_HAND = {
  B: fromDense([
    [2, 0],
    [0, 1],
  ]),
  A: fromDense([
    [1, 1],
    [1, -1],
    [0, 2],
  ]),
  g: Float64Array.of(1, -2),
  multipliers: Float64Array.of(1, 2, -1),
  mu: 0.5,
  activeX: Uint8Array.of(0, 0),
  activeY: Uint8Array.of(1, 0, 0),
};

/** A copy of the by-hand system with some files replaced, or removed where the content is null. */
function edited(changes = {}) {
  const dir = path();
  cpSync(fixture("by-hand"), dir, { recursive: true });
  for (const [name, content] of Object.entries(changes)) {
    if (content === null) rmSync(join(dir, name));
    else writeFileSync(join(dir, name), content);
  }
  return dir;
}

function resaved(save) {
  const text = (name) => readFileSync(join(fixture("by-hand"), name), "utf8").replace("\n%\n", "\n% créé à Namur\n");
  return edited(Object.fromEntries(FILES.map((name) => [name, save(text(name))])));
}

const TYPED_FORMS = {
  tabs: (text) => text.replaceAll(" ", "\t"),
  "blank lines": (text) => `\n${text.replaceAll("\n", "\n \n")}`,
  "no final newline": (text) => text.trimEnd(),
  "upper case": (text) => text.toUpperCase(),
  "lower case": (text) => text.toLowerCase(),
  "D exponents": (text) => text.replaceAll("e+", "D+").replace("0.5}", "5.D-01}"),
};

describe("readSystem", () => {
  it("reads format 1", () => expect(readSystem(fixture("by-hand"))).toEqual(BY_HAND));

  it.each(Object.entries({ ...SAVED_FORMS, ...TYPED_FORMS }))("gives the same system with %s", (_, save) => {
    expect(readSystem(resaved(save))).toEqual(BY_HAND);
  });

  it("finds files that end in .gz or differ in letter case, and does without active_x.mtx", () => {
    const packed = gzipSync(readFileSync(join(fixture("by-hand"), "A.mtx")));
    const dir = edited({ "A.mtx": null, "A.mtx.gz": packed, "active_x.mtx": null });
    renameSync(join(dir, "g.mtx"), join(dir, "G.MTX"));
    expect(readSystem(dir)).toEqual(BY_HAND);
  });

  it("takes a sparse pattern as a mask", () => {
    const mask = "%%MatrixMarket matrix coordinate pattern general\n1 3 1\n1 1\n";
    expect(readSystem(edited({ "active_y.mtx": mask }))).toEqual(BY_HAND);
  });

  const empty = (size) => `%%MatrixMarket matrix coordinate real general\n${size} 0\n`;
  it.each([
    ["system.json", '{"format": 2}', ":1: format 2 is newer than this slackbench"],
    ["system.json", '{"mu": 1}', ':1: "format" is missing'],
    ["system.json", '{"format": 1.5, "mu": 1}', ':1: "format" must be a positive whole number'],
    ["system.json", '{"format": 1}', ':1: "mu" is missing'],
    ["system.json", '{"format": 1,\n"mu": 0}', ':2: "mu" must be a positive number'],
    ["system.json", '{"format": 1,\n"mu": -1e-3}', ':2: "mu" must be a positive number'],
    ["system.json", '{"format": 1,\n"mu": 1e999}', ':2: "mu" must be a positive number'],
    ["system.json", '{"format": 1,\n"mu": "0.1"}', ':2: "mu" must be a positive number'],
    ["system.json", '{"format": 1,\n"mu": NaN}', ':2: not valid JSON: invalid symbol at "NaN"'],
    ["system.json", '{"format": 1,\n"mu": 1,5}', ":2: not valid JSON"],
    ["system.json", '{"format": 1,\n"mu": 1,\n"MU": 2}', ':3: "mu" is given twice'],
    ["system.json", '{"format": 1,\n"mu": 0.5', ":2: not valid JSON: close brace expected at the end of the file"],
    ["system.json", "[1]", ":1: expected a JSON object"],
    ["system.json", "[".repeat(100_000), ":1: the JSON is nested too deeply"],
    ["g.mtx", null, ": no such file; a system folder holds"],
    ["g.mtx", "", ":1: the file must open with a banner"],
    ["g.mtx", array(1, 2, 3), ":2: has 3 values, but B.mtx is 2 × 2"],
    ["multipliers.mtx", array(1, 2), ":2: has 2 values, but A.mtx has 3 rows"],
    ["B.mtx", empty("2 3"), ":2: B must be square"],
    ["A.mtx", empty("2 3"), ":2: A is 2 × 3, but B.mtx is 2 × 2. Is A transposed?"],
    ["active_y.mtx", array(1), ":2: has 1 value, but A.mtx has 3 rows; a mask has a 0 or a 1"],
    ["active_y.mtx", array(1, 2, 3), ":4: found 2; a mask has a 0 or a 1 for every component, and is not a list"],
    ["active_x.mtx", array(0, 0.5), ":4: found 0.5; a mask"],
  ])("refuses a bad %s (%#)", (name, content, message) => {
    const dir = edited({ [name]: content });
    expect(() => readSystem(dir)).toThrow(InputError);
    expect(() => readSystem(dir)).toThrow(join(dir, name) + message);
  });

  it("refuses two files for one array, and a mask whose name is nearly right", () => {
    expect(() => readSystem(edited({ "g.mtx.gz": gzipSync(array(3, 4)) }))).toThrow("holds g.mtx and g.mtx.gz");
    expect(() => readSystem(edited({ "active_x.mtx": null, "active-x.mtx": array(1, 0) }))).toThrow("would be ignored");
  });

  it("gives a valid system or an InputError from a mutated file", () => {
    const pieces = [
      ...'0123456789 \n\t-+.eD%,:"{[\0é',
      "",
      "nan",
      "1e308",
      "99999999999",
      "symmetric",
      "array",
      "pattern",
    ];
    const mutation = fc.record({ at: fc.nat(400), drop: fc.nat(6), piece: fc.constantFrom(...pieces) });
    const dir = edited();
    const outcomes = new Set();
    const property = fc.property(
      fc.constantFrom(...FILES),
      fc.array(mutation, { minLength: 1, maxLength: 3 }),
      fc.constantFrom(Buffer.from, Buffer.from, Buffer.from, gzipSync, SAVED_FORMS["UTF-16LE"]),
      (name, mutations, save) => {
        const original = readFileSync(join(fixture("by-hand"), name), "utf8");
        const mutate = (bytes, { at, drop, piece }) =>
          Buffer.concat([
            bytes.subarray(0, at % bytes.length),
            Buffer.from(piece),
            bytes.subarray((at % bytes.length) + drop),
          ]);
        writeFileSync(join(dir, name), mutations.reduce(mutate, save(original)));
        try {
          const { A, B, g, multipliers, mu, activeX, activeY } = readSystem(dir);
          expect([A.columns, B.rows, g.length, activeX.length, A.rows, multipliers.length]).toEqual([2, 2, 2, 2, 3, 3]);
          expect([...A.value, ...B.value, ...g, ...multipliers, mu].every(Number.isFinite) && mu > 0).toBe(true);
          expect(Math.max(...activeX, ...activeY)).toBeLessThanOrEqual(1);
          outcomes.add("read");
        } catch (error) {
          if (!(error instanceof InputError && error.file.startsWith(dir))) throw error;
          outcomes.add("refused");
        } finally {
          writeFileSync(join(dir, name), original);
        }
      },
    );
    fc.assert(property, { seed: 1992, numRuns: 2000 });
    expect(outcomes).toEqual(new Set(["read", "refused"]));
  });
});

describe("writeSystem", () => {
  it("writes what reads back bit for bit", () => {
    const value = fc.oneof(fc.constantFrom(0, -0), fc.double({ noNaN: true, noDefaultInfinity: true }));
    const list = (item, length) => fc.array(item, { minLength: length, maxLength: length });
    const vector = (length) => list(value, length).map((values) => Float64Array.from(values));
    const mask = (length) => list(fc.nat(1), length).map((flags) => Uint8Array.from(flags));
    const systems = fc.tuple(fc.nat(5), fc.nat(7)).chain(([n, m]) =>
      fc.record({
        B: list(vector(n), n).map((rows) => fromDense(rows, { lower: true })),
        A: list(vector(n), m).map((rows) => fromDense(rows, { columns: n })),
        g: vector(n),
        multipliers: vector(m),
        mu: fc.double({ min: 1e-300, max: 1e300, noNaN: true }),
        activeX: mask(n),
        activeY: mask(m),
      }),
    );
    const property = fc.property(systems, (system) => {
      const dir = path();
      writeSystem(dir, system);
      expect(readSystem(dir)).toEqual(system);
    });
    fc.assert(property, { seed: 1992, numRuns: 200 });
  });

  it("leaves an existing system as it is", () => {
    const dir = edited();
    expect(() => writeSystem(dir, { ...BY_HAND, mu: 9 })).toThrow("will not be overwritten");
    expect(readSystem(dir)).toEqual(BY_HAND);
  });

  it("refuses a value that could not be read back, before writing anything", () => {
    const dir = path();
    expect(() => writeSystem(dir, { ...BY_HAND, g: Float64Array.of(1, Number.NaN) })).toThrow("g[1] is NaN");
    expect(existsSync(dir)).toBe(false);
  });
});

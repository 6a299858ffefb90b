import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { nonzeros, toDense } from "#dist/linalg/storage/sparse.js";
import { asMatrix, asSymmetric, asVector, readListing } from "#dist/problems/formats/matrix-market.js";
import { parseMatrixMarket } from "#dist/problems/formats/matrix-market-entries.js";
import { readSystem } from "#dist/problems/formats/system-folder.js";
import { InputError } from "#dist/problems/input-error.js";
import { needs } from "../support/tools.js";

/** Lines are separated by "|". */
const listing = (text) => parseMatrixMarket(`%%MatrixMarket matrix ${text.replaceAll("|", "\n")}\n`, "M.mtx");
const entries = (text) => toDense(asMatrix(listing(text))).join(";");

describe("the vector banner", () => {
  const vector = (text) => [...asVector(parseMatrixMarket(`%%MatrixMarket vector ${text.replaceAll("|", "\n")}`, "v"))];

  it.each([
    ["array real general|3|1|0|-2.5", [1, 0, -2.5]],
    ["coordinate real general|3 2|3 -2.5|1 1", [1, 0, -2.5]],
    ["coordinate pattern general|3 1|2", [0, 1, 0]],
    ["array integer general|0", []],
  ])("is read from %j", (text, expected) => expect(vector(text)).toEqual(expected));

  it.each([
    ["array real general|2 2|1|2|3|4", 'v:2: too many numbers: the size line of array data is "rows"'],
    ["coordinate real general|2 1|1 1 5", 'v:3: too many numbers: an entry of a real vector is "row value"'],
    ["array real symmetric|1|1", "v:1: a vector cannot be symmetric"],
  ])("is refused in %j", (text, message) => expect(() => vector(text)).toThrow(message));

  it("serves in a system folder", () => {
    expect([...readSystem(fileURLToPath(new URL("../fixtures/vector-banner", import.meta.url))).g]).toEqual([2, -8]);
  });
});

describe("a matrix", () => {
  it.each([
    ["coordinate real general|2 3 2|2 3 -1.5|1 2 4", "0,4,0;0,0,-1.5"],
    ["array real general|2 3|1|2|3|4|5|6", "1,3,5;2,4,6"],
    ["coordinate integer general|1 2 3|1 2 4|1 1 1|1 2 5", "1,9"],
    ["coordinate pattern symmetric|2 2 2|2 1|2 2", "0,1;1,1"],
    ["coordinate real symmetric|2 2 2|1 2 3|1 1 1", "1,3;3,0"],
    ["coordinate real symmetric|3 3 2|1 2 3|3 2 4", "0,3,0;3,0,4;0,4,0"],
    ["array real symmetric|2 2|1|2|3", "1,2;2,3"],
    ["coordinate real skew-symmetric|2 2 1|2 1 3", "0,-3;3,0"],
    ["coordinate real skew-symmetric|2 2 1|1 2 3", "0,3;-3,0"],
    ["array integer skew-symmetric|3 3|1|2|3", "0,-1,-2;1,0,-3;2,3,0"],
    ["COORDINATE\tReal  GENERAL|% note||\t1\t1 1 ||%|  1 1 2.5D+01 % why||% end", "25"],
    ["coordinate real general|1 1 1|1.000e+00 1.000e+00 7", "7"],
    ["coordinate real general|0 3 0", ""],
  ])("is read from %j", (text, expected) => expect(entries(text)).toBe(expected));

  it("keeps a listed zero as structure in coordinate data, and drops it from an array", () => {
    expect(nonzeros(asMatrix(listing("coordinate real general|1 2 2|1 1 0|1 2 1")))).toBe(2);
    expect(nonzeros(asMatrix(listing("array real general|1 2|0|1")))).toBe(1);
  });

  it.each([
    ["coordinate complex general|1 1 1|1 1 1 0", "1: complex values"],
    ["coordinate real|1 1 0", "1: the banner's symmetry is missing"],
    ["sparse real general|1 1 0", '1: the banner\'s format is "sparse"'],
    ["array pattern general|1 1", "1: an array cannot"],
    ["coordinate real general|% nothing", "1: the file ends before its size line"],
    ["coordinate real general|2 2|1 1 1", "2: the number of entries is missing"],
    ["array real general|2 1 2|1|1", "2: too many numbers"],
    ["coordinate real general|-2 2 0", '2: "-2" is not a number of rows'],
    ["coordinate real symmetric|2 3 0", "2: a symmetric matrix must be square"],
    ["coordinate real general|1000000000 1 0", "2: 1000000000 rows is more than the limit"],
    ["coordinate real general|9 9 1000000000000", "2: 1000000000000 entries is more than the limit"],
    ["array real general|1000000 1000000|1", "2: 1000000000000 entries is more than the limit"],
    ["coordinate real general|2 2 3|1 1 1|2 2 1", "4: the file is cut short: it ends after 2 of the 3 entries"],
    ["array real general|3 1|1|2", "4: the file is cut short"],
    ["coordinate real general|2 2 2|1 1 1|2 2", "4: the line is cut short: the value is missing"],
    ["coordinate real general|2 2 1|1 1 1||2 2 1", "5: more entries than the 1 that line 2 declares"],
    ["coordinate real general|2 2 1|0 1 1", "3: row index 0: Matrix Market indices start at 1"],
    ["coordinate real general|2 2 1|1 3 1", "3: column index 3 is past the 2 columns"],
    ["coordinate real general|2 2 1|1 1.5 1", '3: "1.5" is not a column index'],
    ["coordinate real general|2 2 1|1 1 NaN", '3: "NaN" is not a finite real number'],
    ["coordinate real general|2 2 1|1 1 1,5", '3: "1,5" is not a finite real number (use a decimal point'],
    ["coordinate real general|2 2 1|1 1 1 2", "3: too many numbers"],
    ["coordinate pattern general|2 2 1|1 1 5", "3: too many numbers"],
    ["coordinate integer general|2 2 1|1 1 1.5", '3: "1.5" is not an integer'],
    ["coordinate real skew-symmetric|2 2 1|1 1 1", "3: a skew-symmetric matrix has zeros"],
    ["coordinate real symmetric|2 2 2|2 1 1|1 2 1", "3: entries (2, 1) and (1, 2) are both listed"],
    ["coordinate real general|2 2 2|2 1 1e308|2 1 1e308", "4: repeated entries overflow"],
    ["array real general|2 2|1 2|3 4", "3: several values on one line"],
  ])("is refused from %j", (text, message) => {
    expect(() => entries(text)).toThrow(InputError);
    expect(() => entries(text)).toThrow(`M.mtx:${message}`);
  });

  it("needs a banner", () => {
    expect(() => parseMatrixMarket("1 1 1\n1 1 1\n", "M.mtx")).toThrow("M.mtx:1: the file must open with a banner");
  });

  it("takes no memory for entries that a header only claims", () => {
    const before = process.memoryUsage().arrayBuffers;
    expect(() => listing("coordinate real general|9 9 100000000|1 1 1")).toThrow("cut short");
    expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(1e6);
  });
});

describe("a symmetric matrix", () => {
  it.each([
    "coordinate real symmetric|2 2 2|1 1 2|1 2 0.3",
    "coordinate real general|2 2 3|1 1 2|1 2 0.3|2 1 0.3",
    "coordinate real general|2 2 3|1 1 2|1 2 0.30000000000000004|2 1 0.3",
    "array real general|2 2|2|0.3|0.3|0",
  ])("becomes a lower triangle from %j", (text) => {
    expect(toDense(asSymmetric(listing(text))).join(";")).toBe("2,0;0.3,0");
  });

  it.each([
    ["coordinate real general|2 2 3|1 1 9|1 2 1|2 1 1.000001", /:4: .* \(1, 2\) is 1 but entry \(2, 1\) is 1.000001$/],
    ["coordinate real general|2 2 2|1 1 9|2 1 1", /:4: .* its banner must say "symmetric"/],
    ["coordinate real skew-symmetric|2 2 1|2 1 1", /:3: the matrix is not symmetric/],
  ])("is refused from %j", (text, message) => expect(() => asSymmetric(listing(text))).toThrow(message));
});

describe("a vector", () => {
  it.each([
    "array real general|3 1|1|0|2",
    "array real general|1 3|1|0|2",
    "array real general|3 1|1 0|2",
    "coordinate real general|3 1 2|3 1 2|1 1 1",
    "coordinate integer general|1 3 3|1 3 1|1 1 1|1 3 1",
  ])("is read from %j", (text) => expect([...asVector(listing(text))]).toEqual([1, 0, 2]));

  it("is not a matrix", () => {
    expect(() => asVector(listing("array real general|2 2|1|2|3|4"))).toThrow(
      "M.mtx:2: expected one row or one column",
    );
  });
});

const corpus = needs("corpus");

it.skipIf(!corpus)("reads every file of the corpus as SciPy does", () => {
  const { files } = JSON.parse(readFileSync(join(corpus, "mtx", "index.json"), "utf8"));
  expect(files.length).toBeGreaterThan(0);
  for (const { file, shape, nnz, frobenius, weighted_sum } of files) {
    const { rows, columns, start, index, value } = asMatrix(readListing(join(corpus, "mtx", file)));
    let weighted = 0;
    for (let i = 0; i < rows; i++) {
      for (let p = start[i]; p < start[i + 1]; p++) weighted += (i + 1) * (index[p] + 1) ** 2 * value[p];
    }
    expect([rows, columns, value.filter(Boolean).length], file).toEqual([...shape, nnz]);
    expect(Math.hypot(...value) / frobenius, file).toBeCloseTo(1, 13);
    expect(weighted / weighted_sum, file).toBeCloseTo(1, 11);
  }
});

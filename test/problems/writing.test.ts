import {
  chmodSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { csvOfRecords, csvOfRows, unprotect } from "#dist/problems/files/csv.js";
import { writeWholeFile, writeWholeFolder } from "#dist/problems/files/write-whole.js";
import { withFullDisk } from "../support/full-disk.js";
import { scratchPaths } from "../support/scratch.js";

const path = scratchPaths();
const POSIX = process.platform !== "win32";

function folderWith(files) {
  const folder = path();
  mkdirSync(folder);
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

function contents(folder) {
  const names = readdirSync(folder, { recursive: true });
  const read = (name) => (statSync(join(folder, name)).isFile() ? readFileSync(join(folder, name), "utf8") : "folder");
  return Object.fromEntries(names.map((name) => [name.replaceAll("\\", "/"), read(name)]));
}

describe("a file", () => {
  it.each([{}, { "x.csv": "old" }])("that does not fit is named, and leaves %j", async (before) => {
    const folder = folderWith(before);
    const file = join(folder, "x.csv");
    await expect(withFullDisk("x.csv", () => writeWholeFile(file, "new"))).rejects.toThrow(`${file}: the disk is full`);
    expect(contents(folder)).toEqual(before);
  });

  it("clears the drafts that killed processes left of it, and nothing else", () => {
    const kept = { [`.x.${process.ppid}.draft`]: "live", ".y.99999999.draft": "another's", "x.draft": "a user's" };
    const folder = folderWith({ ...kept, ".x.99999999.draft": "dead" });
    writeWholeFile(join(folder, "x"), "new");
    expect(contents(folder)).toEqual({ ...kept, x: "new" });
  });

  it.skipIf(!POSIX)("keeps its permissions, and is written through a link", () => {
    const folder = folderWith({ private: "old" });
    chmodSync(join(folder, "private"), 0o600);
    for (const target of ["private", "absent"]) {
      const link = join(folder, `to-${target}`);
      symlinkSync(target, link);
      writeWholeFile(link, "new");
      expect([lstatSync(link).isSymbolicLink(), readFileSync(join(folder, target), "utf8")]).toEqual([true, "new"]);
    }
    expect(statSync(join(folder, "private")).mode & 0o777).toBe(0o600);
  });
});

describe("a folder", () => {
  const files = () =>
    new Map([
      ["a", "new"],
      ["charts/b", ["in ", "pieces"].values()],
      ["last", "new"],
    ]);
  const WRITTEN = { a: "new", charts: "folder", "charts/b": "in pieces", last: "new" };

  it("that is new is absent if its last file does not fit, and can be written later", async () => {
    const parent = path();
    const folder = join(parent, "new");
    const message = `${join(folder, "last")}: the disk is full`;
    await expect(withFullDisk("last", () => writeWholeFolder(folder, files()))).rejects.toThrow(message);
    expect(contents(parent)).toEqual({});
    writeWholeFolder(folder, files());
    expect(contents(folder)).toEqual(WRITTEN);
  });

  it("that exists gets all of the files or none, and keeps its others", async () => {
    const before = { a: "old", notes: "mine" };
    const folder = folderWith(before);
    await expect(withFullDisk("last", () => writeWholeFolder(folder, files()))).rejects.toThrow("the disk is full");
    expect(contents(folder)).toEqual(before);
    writeWholeFolder(folder, files());
    expect(contents(folder)).toEqual({ ...before, ...WRITTEN });
  });

  it("is not seen until it is whole", () => {
    const folder = path();
    function* last() {
      yield String(existsSync(folder));
    }
    writeWholeFolder(folder, [
      ["first", ""],
      ["last", last()],
    ]);
    expect(contents(folder)).toEqual({ first: "", last: "false" });
  });

  it("is refused where a file stands in its way", () => {
    const folder = folderWith({ file: "mine" });
    expect(() => writeWholeFolder(join(folder, "file"), files())).toThrow(/file: a file /);
    expect(contents(folder)).toEqual({ file: "mine" });
  });
});

describe("CSV", () => {
  it("guards formulas, in headers too, and leaves numbers as they are", () => {
    const text = csvOfRecords([
      { "=a": -1.5, b: "-y" },
      { b: "x;=1", c: true },
    ]);
    expect(text).toBe(`'=a,b,c\n-1.5,'-y,\n,"x;=1",true\n`);
  });

  it("reads back as it was written", () => {
    const text = fc.string({ unit: fc.constantFrom(..."'=+-@\t\r\n ,;\"a$&") });
    const property = fc.property(text, (cell) => {
      const [[stored]] = parse(csvOfRows([[cell, 1]]));
      expect([/^[\s=+\-@]/.test(stored), unprotect(stored)]).toEqual([false, cell]);
    });
    fc.assert(property, { seed: 1992 });
  });
});

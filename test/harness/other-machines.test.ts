/** Paths, globs, line ends and quoting, as other platforms and other people's folders have them. */
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { collectionsFlag } from "#dist/cli/plan-flags.js";
import { asStored } from "#dist/harness/inputs/fingerprints.js";
import { problemsIn, systemsIn } from "#dist/harness/plan/collections.js";
import { fingerprintOfFile } from "#dist/harness/plan/file-fingerprint.js";
import { fromStored, storedPath, withSlashes } from "#dist/harness/plan/paths.js";
import { planSchema } from "#dist/harness/plan/plan.js";
import { posixWord, windowsWord } from "#dist/harness/plan/shell.js";
import { unitsOf } from "#dist/harness/plan/units.js";
import { scratchPaths } from "../support/scratch.js";
import { inCheckout, written } from "./runs.js";

const path = scratchPaths();

describe("a stored path", () => {
  test.each([
    ["systems\\first", "systems/first"],
    ["sif\\*.SIF", "sif/*.SIF"],
    ["C:\\data/mine\\a.mps", "C:/data/mine/a.mps"],
  ])("from Windows' %s is %s", (given, stored) => {
    expect(withSlashes(given, "\\")).toBe(stored);
  });

  test("keeps a backslash that is part of a name", () => {
    expect(["a\\b", "c/a\\b"].map((given) => fromStored(withSlashes(given, "/")))).toEqual(["./a\\b", "c/a\\b"]);
  });

  test("that a release stored on Windows is read with slashes, and names its instance as it did there", () => {
    const { plan } = JSON.parse(readFileSync(inCheckout("test/fixtures/runs/format-1/run.json"), "utf8"));
    const none = { strategies: [], studies: false };
    const sweeps = [
      { kind: "system", folder: "systems\\first", ...none },
      { kind: "problem", problem: "C:\\sif\\PT.SIF", replays: 1, ...none },
    ];
    const read = planSchema.parse({ ...plan, sweeps, inputs: [{ path: "systems\\first", fingerprint: "none" }] });
    expect(unitsOf(read)).toMatchObject([
      { name: "first", folder: "systems/first" },
      { name: "PT", problem: "C:/sif/PT.SIF" },
    ]);
    expect(read.inputs[0].path).toBe("systems/first");
  });
});

describe.each(["Dropbox (Lab)", "runs [2024]", "{old}", "!new+(1)", "Smith, J"])("a glob under %s", (name) => {
  const folder = path(name);
  mkdirSync(join(folder, "copy (2)", "first"), { recursive: true });
  const files = ["a.mps", "copy (2)/b.mps", "copy (2)/first/system.json"].map((file) =>
    storedPath(written(join(folder, file), "")),
  );
  const found = (list, glob) =>
    collectionsFlag("problem", "")
      .coerce(join(folder, glob))
      .flatMap(list)
      .map((member) => member.path);

  test("finds problems and systems", () => {
    expect(found(problemsIn, "*.mps")).toEqual(files.slice(0, 1));
    expect(found(problemsIn, "**/{a,b}.mps")).toEqual(files.slice(0, 2));
    expect(found(problemsIn, "**/copy (2)/*.mps")).toEqual(files.slice(1, 2));
    expect(found(problemsIn, "@(a|c).mps")).toEqual(files.slice(0, 1));
    expect(found(systemsIn, "*/f*/")).toEqual([storedPath(join(folder, "copy (2)", "first"))]);
  });

  test("is told from a file that is missing", () => {
    expect(problemsIn(join(folder, "c.mps"))).toMatchObject([{ collected: false }]);
    expect(() => problemsIn(join(folder, "c*.mps"))).toThrow("matches no problem file");
  });
});

describe("a file's fingerprint", () => {
  const ofBytes = (text) => `sha256:${createHash("sha256").update(text).digest("hex").slice(0, 16)}`;
  const texts = ["a\nb\n", "a\r\nb\r\n", "a\rb\r", "a\r\nb\n"];
  const fileOf = (text) => written(path("model.mps"), text);

  test("does not see the line ends of a text, and sees every byte of a binary file", () => {
    expect(texts.map((text) => fingerprintOfFile(fileOf(text)))).toEqual(texts.map(() => ofBytes("a\nb\n")));
    for (const text of ["a\n\nb\n", "a\0\r\n"]) expect(fingerprintOfFile(fileOf(text))).toBe(ofBytes(text));
  });

  test("still matches what a release stored, whatever the checkout has made of the file", () => {
    const matches = (then, text) => {
      const file = fileOf(text);
      const [now, stored] = [fingerprintOfFile(file), ofBytes(then)];
      const name = storedPath(file).split("/").at(-1);
      const read = asStored({ fingerprint: now, imports: { [name]: now } }, file, {
        fingerprint: stored,
        imports: { [name]: stored },
      });
      return [read.fingerprint === stored, read.imports[name] === stored];
    };
    for (const text of texts) {
      for (const then of [text, "a\nb\n", "a\r\nb\r\n"]) expect(matches(then, text)).toEqual([true, true]);
      expect(matches("a\r\nc\r\n", text)).toEqual([false, false]);
    }
  });
});

test.each([
  ["--out=results/a", "--out=results/a", "--out=results/a"],
  ["--n=1,2", "--n=1,2", '"--n=1,2"'],
  ["C:\\runs", "'C:\\runs'", "C:\\runs"],
  ["my runs\\", "'my runs\\'", '"my runs\\\\"'],
  ["it's (new)", "'it'\\''s (new)'", `"it's (new)"`],
  ["$5, it's", "'$5, it'\\''s'", "'$5, it''s'"],
])("%s is typed %s in sh, and %s on Windows", (word, posix, windows) => {
  expect([posixWord(word), windowsWord(word)]).toEqual([posix, windows]);
});

import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { toDense } from "#dist/linalg/storage/sparse.js";
import { readSystem, writeSystem } from "#dist/problems/formats/system-folder.js";
import { InputError } from "#dist/problems/input-error.js";
import { externalStrategy, splitWords } from "#dist/strategies/peers/external.js";
import { readExternalResult } from "#dist/strategies/peers/external-result.js";
import { scratchPaths } from "../support/scratch.js";
import { needs } from "../support/tools.js";

const path = scratchPaths();
const SYSTEMS = fileURLToPath(new URL("../fixtures/systems", import.meta.url));
const EXAMPLES = fileURLToPath(new URL("../../examples/scipy", import.meta.url));

function resultFrom(content) {
  const dir = path();
  mkdirSync(dir);
  if (content !== undefined) writeFileSync(join(dir, "result.json"), content);
  return readExternalResult(dir);
}

describe("a command line", () => {
  it.each([
    ["  python3   run.py ", ["python3", "run.py"]],
    [`"my dir/run" --name='a "b"' ''`, ["my dir/run", '--name=a "b"', ""]],
    [String.raw`my\ run "say \"hi\""`, ["my run", 'say "hi"']],
    [
      String.raw`"C:\Program Files\run.exe" \\host\share`,
      [String.raw`C:\Program Files\run.exe`, String.raw`\\host\share`],
    ],
    ["run $HOME *.mtx ; $(other)", ["run", "$HOME", "*.mtx", ";", "$(other)"]],
  ])("%s is split into words and nothing more", (line, words) => expect(splitWords(line)).toEqual(words));

  it("becomes the strategy's command", () => {
    expect(externalStrategy("mine", "julia 'my step.jl'").locate()).toEqual({ command: ["julia", "my step.jl"] });
  });

  it.each(["", "  ", "''", "run 'open"])("%j is refused", (line) => {
    expect(() => externalStrategy("mine", line)).toThrow(InputError);
  });
});

describe("result.json", () => {
  const ok = { format: 1, status: "ok", px: [1], py: [2, 3], times: [0.5, 0.25] };

  it("gives the step, the counts and the times", () => {
    const extras = {
      nnz_factor: 7,
      cg_iterations: null,
      factor_s: 0.125,
      memory_bytes: 64,
      count_own: 3,
      count_none: null,
    };
    expect(resultFrom(JSON.stringify({ ...ok, ...extras }))).toEqual({
      result: { status: "ok", px: Float64Array.of(1), py: Float64Array.of(2, 3), counts: { nnzFactor: 7, own: 3 } },
      times: [0.5, 0.25],
      phases: { factor: 0.125 },
      memoryBytes: 64,
    });
  });

  it("needs no step from a program that skips or finds no positive definite matrix", () => {
    expect(resultFrom('{"format": 1, "status": "skipped", "reason": "NaN ahead"}')).toEqual({ skip: "NaN ahead" });
    const { result } = resultFrom('{"format": 1, "status": "not-positive-definite", "times": [1]}');
    expect(result.status).toBe("not-positive-definite");
  });

  it("passes non-finite components on as NaN, for the grader to see", () => {
    const { result } = resultFrom('{"format":1,"status":"ok","px":[NaN,-Infinity,-nan,null],"py":[],"times":[1]}');
    expect([...result.px]).toEqual(Array(4).fill(Number.NaN));
  });

  it.each([
    [undefined, "the program did not write it"],
    ['{"format": 1, "sta', "not valid JSON"],
    ["null", 'expected an object with "format"'],
    [JSON.stringify({ ...ok, format: 2 }), "format 2 is newer"],
    [JSON.stringify({ ...ok, count_own: "3" }), '"count_own": expected a number'],
    [JSON.stringify({ ...ok, status: "fine" }), '"status"'],
    [JSON.stringify({ ...ok, py: undefined }), '"py"'],
    [JSON.stringify({ ...ok, times: [] }), '"times"'],
    [JSON.stringify({ ...ok, times: [1, -1] }), '"times.1"'],
    [JSON.stringify({ ...ok, nnz_factor: 1.5 }), '"nnz_factor"'],
  ])("is refused as %s", (content, message) => {
    expect(() => resultFrom(content)).toThrow(InputError);
    expect(() => resultFrom(content)).toThrow(new RegExp(`^result.json: ${message}`));
  });
});

const python = needs("scipy");

describe.skipIf(!python)("the SciPy examples", () => {
  // Forming S loses most of the digits of small-mu, as it does for reduced-cholesky.
  it.each(readdirSync(SYSTEMS).filter((name) => name !== "small-mu"))("solve %s", (name) => {
    const [systemDir, resultDir] = [path(), path()];
    writeSystem(systemDir, readSystem(join(SYSTEMS, name)));
    mkdirSync(resultDir);
    execFileSync(python, [join(EXAMPLES, "reduced_lu.py"), systemDir, resultDir, "3"]);
    const { result, times } = readExternalResult(resultDir);
    const { status, px = [], py = [] } = JSON.parse(readFileSync(join(SYSTEMS, name, "expected.json"), "utf8"));
    expect([result.status, times.length]).toEqual([status, 3]);
    const step = [...(result.px ?? []), ...(result.py ?? [])];
    expect(step).toEqual([...px, ...py].map((value) => expect.closeTo(value, 9)));
  });

  it("dump a system that reads back with every bit", () => {
    const dir = path();
    execFileSync(python, [join(EXAMPLES, "dump_system.py"), dir]);
    const { A, g, mu, activeX, activeY, multipliers } = readSystem(dir);
    const grid = Array.from({ length: 200 }, (_, i) => (i === 199 ? 1 : i * (1 / 199)));
    expect(toDense(A).map((row) => row[1])).toEqual(grid);
    expect([...g]).toEqual([0.9 - 1, 0.7 - 1, 0.3 - 1, 0.15 - 1, -1]);
    expect([mu, ...activeX]).toEqual([1e-3, 0, 0, 0, 0, 1]);
    expect([...activeY]).toEqual(grid.map((t) => Number(0.9 + t * (0.7 + t * (0.3 + t * 0.15)) >= 1 + t)));
    expect([...multipliers].map(Math.sign)).toEqual([...activeY]);
  });
});

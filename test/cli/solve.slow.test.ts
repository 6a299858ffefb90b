import { readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { cli, inCheckout } from "../harness/runs.js";
import { scratchPaths } from "../support/scratch.js";

const path = scratchPaths();
const CIRCLE = inCheckout("examples/enclosing-circle.ts");
const PRODUCTION = readFileSync(inCheckout("examples/production.mps"), "utf8");

function saved(name, contents) {
  const file = path(name);
  writeFileSync(file, contents);
  return file;
}

async function solved(...words) {
  const { code, stdout, stderr } = await cli(["solve", ...words, "--json"]);
  return { code, stderr, ...JSON.parse(stdout) };
}

const near = (...values) => values.map((value) => expect.closeTo(value, 5));

test("solve reads a gzipped MPS file, logs on stderr and prints one object", async () => {
  expect(await solved(saved("plan.mps.gz", gzipSync(PRODUCTION)))).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/^outer +iterations/),
    status: "optimal",
    objective: expect.closeTo(1400, 5),
    x: near(25, 55),
    multipliers: near(-3.2, -5.6, 0),
  });
});

test("solve takes a TypeScript problem with a size, and a strategy with a setting", async () => {
  const strategy = "naive-full:ordering=natural";
  const result = await solved(CIRCLE, "--size=40", "--mode=slacks", `--strategy=${strategy}`);
  expect(result).toMatchObject({ code: 0, strategy, mode: "slacks", x: near(0, 1, 2) });
  expect(result.multipliers).toHaveLength(40);
});

test("solve takes the strategy of a plugin", async () => {
  const source = `import { findStrategy } from "slackbench";
    export default { ...findStrategy("reduced-cholesky"), id: "mine" };`;
  const result = await solved("sipow1", `--plugin=${saved("mine.ts", source)}`);
  expect(result).toMatchObject({ code: 0, strategy: "mine", objective: expect.closeTo(-1, 7) });
});

test("solve exits with 1 when there is no answer, and still prints the object", async () => {
  expect(await solved("POWELL20", "--size=11")).toMatchObject({ code: 1, status: "infeasible" });
});

test.each([
  [() => ["SIPOW9"], /unknown problem "SIPOW9"/],
  [() => ["SIPOW1", "--size=21"], /must be an even number/],
  [() => ["PT", "--param=M=1,2"], /Only bench takes a list/],
  [() => ["PT", `--solution=${path("absent")}/x.csv`], /its folder does not exist/],
  [() => [saved("own.mps", PRODUCTION)].flatMap((file) => [file, `--solution=${file}`]), /would overwrite/],
  [() => ["FIR", "--size=1e9"], /the limit is/],
  [() => ["PT", "--strategy=cholmod-full"], /another program/],
  [() => [saved("cut.mps", PRODUCTION.replace("ENDATA", ""))], /cut\.mps:\d+: the file ends without ENDATA/],
  [() => [saved("empty.js", "export default 3;")], /empty\.js: the default export must be a problem/],
])("solve refuses bad input with exit 2: case %#", async (words, message) => {
  const { code, stdout, stderr } = await cli(["solve", ...words()]);
  expect({ code, stdout }).toEqual({ code: 2, stdout: "" });
  expect(stderr).toMatch(message);
});

test("check-derivatives passes the example and names the entry of a slip", async () => {
  expect((await cli(["check-derivatives", CIRCLE, "--size=8"])).code).toBe(0);
  const slip = readFileSync(CIRCLE, "utf8").replace("add(2, 2, -2 * total)", "add(2, 2, 2 * total)");
  const { code, stdout } = await cli(["check-derivatives", saved("slip.ts", slip), "--size=8"]);
  expect(code).toBe(1);
  expect(stdout).toMatch(/constraints.hessian +WRONG: entry \(2, 2\)/);
});

test("solve sets a SIF parameter, takes a secant Hessian, and gives the file's names", async () => {
  const result = await solved(inCheckout("examples/CIRCLE.SIF"), "--param=M=7", "--hessian=sr1");
  expect(result).toMatchObject({ code: 0, hessian: "sr1" });
  expect(result.constraint_names).toHaveLength(7);
  expect(result.variable_names).toHaveLength(result.x.length);
});

test("solve writes values, bounds and multipliers as CSV", async () => {
  const model = `export default { start: [0, 0], lower: [0, 0], upper: [1, Infinity], variableNames: ['a,"1"', "b"],
    objective: { linear: [-3, -1] },
    constraints: { matrix: fromDense([[1, 2]]), lower: [-Infinity], upper: [5] } };`;
  const file = path("solution.csv");
  await solved(saved("named.js", `import { fromDense } from "slackbench";\n${model}`), `--solution=${file}`);
  const cast = (text) => (/^-?\d/.test(text) ? Number(Number(text).toFixed(6)) : text);
  expect(parse(readFileSync(file), { cast })).toEqual([
    ["kind", "name", "value", "lower", "upper", "multiplier"],
    ["variable", 'a,"1"', 1, 0, 1, 2.5],
    ["variable", "b", 2, 0, "", 0],
    ["constraint", "c0", 5, "", 5, 0.5],
  ]);
});

test("solve --timeout ends a function that never returns", async () => {
  const source = `export default { start: [3], objective: { value() { for (;;); }, gradient() {} } };`;
  expect(await solved(saved("endless.js", source), "--timeout=2")).toMatchObject({
    code: 1,
    status: "time-limit",
    x: [3],
  });
});

test.each([
  ["a module that never ends", () => [saved("busy.js", 'import "node:os";\nfor (;;);')]],
  ["a function that never returns a problem", () => [saved("maker.js", "export default () => { for (;;); };")]],
  ["a promise that is never kept", () => [saved("idle.js", "export default () => new Promise(() => {});")]],
  ["a large SIF file", () => [inCheckout("examples/CIRCLE.SIF"), "--param=M=1000000"]],
])("solve --timeout covers the loading of %s", async (_, words) => {
  expect(await solved(...words(), "--timeout=0.01")).toMatchObject({
    code: 1,
    stderr: "",
    status: "time-limit",
    reason: expect.stringMatching(/loading/),
    objective: null,
    x: [],
  });
});

import { cpSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { makePlan } from "#dist/harness/inputs/make-plan.js";
import { bench, contractSuite, InputError, loadProblem, step } from "#dist/index.js";
import { loadUserModule } from "#dist/problems/load-module.js";
import { findStrategy } from "#dist/strategies/registry.js";
import { scratchPaths } from "../support/scratch.js";
import { BY_HAND, inCheckout, pluginSource, TINY, written } from "./runs.js";

const path = scratchPaths();
const EXAMPLE = inCheckout("examples/refined-cholesky.ts");
const [refined] = (await loadUserModule(EXAMPLE)).default;

describe("the example", () => {
  test("is the one in the docs", () => {
    expect(readFileSync(inCheckout("docs/writing-a-strategy.md"), "utf8")).toContain(readFileSync(EXAMPLE, "utf8"));
  });

  test("passes the contract suite", () => {
    for (const { name, run } of contractSuite(refined)) expect(run, name).not.toThrow();
  });

  test("runs from outside the checkout, with its settings side by side, and leaves nothing beside it", async () => {
    const folder = path();
    mkdirSync(folder);
    const plugin = [join(folder, "mine.ts")];
    cpSync(EXAMPLE, plugin[0]);
    const strategy = ["reduced-cholesky", "refined:sweeps=0", "refined-twice"];
    const { rows } = await bench({ ...TINY, n: [12], plugin, strategy, out: path() });
    expect(rows).toMatchObject(strategy.map((id) => ({ strategy: id, status: "ok" })));
    const [builtIn, unrefined, twice] = rows.map(({ forward_error }) => forward_error);
    expect([unrefined === builtIn, twice === builtIn]).toEqual([true, false]);
    expect(readdirSync(folder)).toEqual(["mine.ts"]);
  });
});

const ANSWER = '{ status: "ok", px: [-1, 1], py: [0, -1, 1.5] }';

test.each([
  ["CommonJS", "a.cjs", `module.exports = { id: "mine", step: () => (${ANSWER}) };`],
  ["a named export", "a.mjs", `export const mine = { id: "mine", step: () => (${ANSWER}) }; export const other = 1;`],
  [
    "a class",
    "a.ts",
    `class Mine { id = "mine"; options = { k: 1 }; #answer = ${ANSWER}; step(): object { return this.#answer; } }
    export default new Mine();`,
  ],
])("a plugin may be %s", async (form, name, source) => {
  const strategy = form === "a class" ? "mine:k=2" : undefined;
  const graded = await step(BY_HAND, { plugin: [written(path(name), source)], strategy });
  expect(graded).toMatchObject({ status: "ok", forward_error: 0 });
});

test.each([
  ["a syntax error", "\n\nexport default {;", /bad.ts:3: could not be loaded/],
  ["no strategy", "export default { id: 'mine' };", /bad.ts: the default export must be a strategy/],
  ["a built-in's name", pluginSource({ auto: "" }), /bad.ts: there is a strategy "auto" already/],
  ["a comma in its name", pluginSource({ "a,b": "" }), /cannot name a strategy/],
  ["a misspelt trait", pluginSource({ mine: "traits: { from: 'full' }" }), /unknown trait of mine "from".*form/],
  ["a trait out of range", pluginSource({ mine: "traits: { refine: -1 }" }), /traits.refine of mine is -1/],
  ["an exit as it loads", "process.exit(4);", /bad.ts: could not be loaded: exited with code 4/],
])("a plugin with %s is refused before anything runs", async (_, source, message) => {
  const run = makePlan({ plugin: [written(path("bad.ts"), source)] });
  await expect(run).rejects.toMatchObject({ name: "InputError", message: expect.stringMatching(message) });
});

test("a run stores the traits of each setting, and whose the strategy is", async () => {
  const source = pluginSource({
    bare: "traits: undefined",
    mine: "options: { ...good.options, k: 1 }, traits: ({ k }) => ({ refine: k })",
  });
  const strategy = ["slack-first:ordering=natural", "ml-matrix-reduced", "bare", "mine", "mine:k=3"];
  const { strategies } = await bench({ ...TINY, plugin: [written(path("mine.js"), source)], strategy, out: path() });
  const { description, options } = findStrategy("reduced-cholesky");
  const own = { origin: "user", description, options };
  expect(Object.values(strategies)).toEqual([
    expect.objectContaining({ origin: "built-in", form: "full", pivotOrder: "slacks-first", ordering: "natural" }),
    expect.objectContaining({ origin: "peer", form: "reduced" }),
    { ...own, base: "bare" },
    { ...own, base: "mine", refine: 1, options: expect.objectContaining({ k: 1 }) },
    { ...own, base: "mine", refine: 3, options: expect.objectContaining({ k: 3 }) },
  ]);
});

test("every local file that a module loads is fingerprinted, and no package", async () => {
  const folder = path();
  mkdirSync(join(folder, "src", "node_modules", "theirs"), { recursive: true });
  const imports = 'import "./a.ts"; import "./b.mjs"; import "theirs";';
  const files = {
    "src/plugin.ts": `${imports} ${pluginSource({ mine: "" })}`,
    "src/problem.ts": `${imports} export default { start: [0], objective: { linear: [0] } };`,
    "src/a.ts": 'import "../c.cjs";',
    "src/b.mjs": 'await import("./d.mjs");',
    "c.cjs": 'require("./e.json");',
    "src/d.mjs": "",
    "e.json": "{}",
    "src/unused.ts": "",
    "src/node_modules/theirs/index.js": "",
  };
  for (const [name, text] of Object.entries(files)) written(join(folder, name), text);
  const { plugins, inputs } = await makePlan({
    plugin: [join(folder, "src/plugin.ts")],
    problem: [join(folder, "src/problem.ts")],
  });
  for (const { imports } of [plugins[0], inputs[0]]) {
    expect(Object.keys(imports).sort()).toEqual(["../c.cjs", "../e.json", "a.ts", "b.mjs", "d.mjs"]);
  }
});

test.each([
  ["a.ts", 'import { InputError } from "slackbench"; export default PROBLEM;'],
  ["a.cjs", 'const { InputError } = require("slackbench"); module.exports = PROBLEM;'],
])("slackbench is the running copy in %s, loaded by the library", async (name, source) => {
  const file = written(
    path(name),
    source.replace("PROBLEM", "{ start: Object.assign([0], { InputError }), objective: { linear: [0] } }"),
  );
  expect((await loadProblem(file)).start.InputError).toBe(InputError);
});

test("a plugin's memory counts the workspace, typed arrays and ordinary arrays", async () => {
  const holding = (array) =>
    `step(s, c) { const held = ${array}; const r = good.step(s, c); return held.length && r; }`;
  const source = pluginSource({
    plain: "",
    workspace: holding("doubles(2e6)"),
    typed: holding("new Float64Array(2e6)"),
    ordinary: holding("new Array(2e6).fill(0)"),
  });
  const plugin = [written(path("holds.js"), `import { doubles } from "slackbench";\n${source}`)];
  const [builtIn, plain, ...holders] = (await bench({ ...TINY, plugin, out: path() })).rows;
  expect(plain.memory_bytes - builtIn.memory_bytes).toBeLessThan(1e5);
  expect(holders.map(({ memory_bytes }) => Math.round(memory_bytes / 1e6))).toEqual([16, 16, 16]);
});

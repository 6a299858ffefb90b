import { expect, test } from "vitest";
import { checkStrategy } from "#dist/harness/check-strategy.js";
import { cli, written } from "../harness/runs.js";
import { scratchPaths } from "../support/scratch.js";

const plugin = written(
  scratchPaths()("mine (new).ts"),
  `import { findStrategy, type Strategy } from "slackbench";
  interface Unused {
    readonly lines: "that compile to nothing";
  }
  const good = findStrategy("reduced-cholesky");
  const fragile: Strategy["step"] = (system, context) => {
    const result = good.step(system, context);
    if (result.status !== "ok") throw new Error("no factor");
    return result;
  };
  const wrong: Strategy["step"] = (system, context) => good.step({ ...system, mu: 2 * system.mu }, context);
  const hangs: Strategy["step"] = () => { for (;;); };
  export default Object.entries({ right: good.step, fragile, wrong, hangs, blind: fragile }).map(([id, step]) => (
    { ...good, id, step, prepare: undefined, sequence: undefined, traits: { detectsIndefinite: id !== "blind" } }
  ));`,
);

test.concurrent("a TypeScript plugin that keeps the contract passes", async () => {
  const { code, stdout } = await cli(["check-strategy", plugin, "--strategy=right"]);
  expect([code, stdout]).toEqual([0, expect.stringMatching(/^ok +right accepts .*\nPassed: \d\d checks.\n$/s)]);
});

test.concurrent("each failed check is named, and a throw by its file and line", async () => {
  const { code, stdout } = await cli(["check-strategy", plugin, "--strategy=fragile,wrong", "--json"]);
  const { ok, checks } = JSON.parse(stdout);
  const failed = (id) => checks.filter((check) => check.strategy === id && !check.ok);
  expect([code, ok]).toEqual([1, false]);
  expect(failed("fragile")).toMatchObject([
    { check: "says when S is not positive definite", reason: "threw Error: no factor (at 0-mine (new).ts:8)" },
  ]);
  expect(failed("wrong")[0].reason).toMatch(/the status is inaccurate/);
});

test.concurrent("a declared limit waives its check, and no other", async () => {
  const { code, stdout } = await cli(["check-strategy", plugin, "--strategy=blind"]);
  expect([code, ...stdout.split("\n").filter((line) => /^(?!ok)./.test(line))]).toEqual([
    0,
    "waived  blind says when S is not positive definite: it declares detectsIndefinite: false",
    expect.stringMatching(/^Passed: \d\d checks, with 1 more waived.$/),
  ]);
});

test.concurrent("a step that hangs ends its suite", async () => {
  const checks = await checkStrategy(plugin, { strategy: ["hangs"], timeout: 0.5 });
  expect(checks.filter(({ ok }) => !ok)).toMatchObject([{ reason: "took more than 0.5 s (--timeout)" }]);
});

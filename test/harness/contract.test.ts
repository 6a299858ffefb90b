import { describe, expect, test } from "vitest";
import { contractSuite } from "#dist/harness/grading/contract-suite.js";
import { configure } from "#dist/strategies/configure.js";
import { findStrategy, PEERS, STRATEGIES } from "#dist/strategies/registry.js";

describe.each([...STRATEGIES, ...PEERS.filter((peer) => "step" in peer)])("$id", (strategy) => {
  for (const { name, run } of contractSuite(strategy)) test(name, run);
});

test("a step that reuses its analysis is checked against the plain one", () => {
  const reusing = configure(findStrategy("slack-first"), "reusing", { reuse: "analysis" });
  const check = (strategy) => contractSuite(strategy).find(({ name }) => /prepared/.test(name)).run;
  expect(check(reusing)).not.toThrow();
  expect(check({ ...reusing, prepare: () => () => ({ status: "not-positive-definite" }) })).toThrow("the steps differ");
});

describe("the suite fails a strategy that", () => {
  const good = findStrategy("reduced-cholesky");
  const after = (change) => (system, context) => {
    const result = good.step(system, context);
    return result.status === "ok" ? { ...result, ...change(result, system) } : result;
  };
  let calls = 0;

  test.each([
    ["forgets (3.9)", after(({ py }) => ({ py: py.map(() => 0) })), /some slacks on a bound/],
    ["moves x off its bounds", after(({ px }) => ({ px: px.map((p) => p || 1) })), /variables on a bound/],
    ["changes its input", after((_, { g }) => void g.fill(0)), /same result again/],
    ["keeps state", after(() => ({ reason: `call ${calls++}` })), /same result again/],
    ["miscounts", after(({ counts }) => ({ counts: { ...counts, nnzFactor: 1e9 } })), /counts/],
    ["nests phases", (system, context) => context.phase("solve", () => good.step(system, context)), /nest/],
    [
      "hides an indefinite S",
      (system, context) => ({
        px: new Float64Array(system.g.length),
        py: new Float64Array(system.multipliers.length),
        ...good.step(system, context),
        status: "ok",
      }),
      /not positive definite/,
    ],
  ])("%s", (_, step, check) => {
    expect(contractSuite({ ...good, step }).find(({ name }) => check.test(name)).run).toThrow(
      expect.objectContaining({ name: "AssertionError" }),
    );
  });
});

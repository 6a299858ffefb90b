import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { computeStep, readSystem } from "#dist/index.js";
import { STRATEGIES } from "#dist/strategies/registry.js";
import { relativeError } from "../support/random-systems.js";

const ROOT = "test/fixtures/systems";

describe.each(readdirSync(ROOT))("%s", (name) => {
  const expected = JSON.parse(readFileSync(`${ROOT}/${name}/expected.json`, "utf8"));
  const accurate =
    name === "small-mu" ? STRATEGIES.filter(({ id }) => id === "augmented" || id === "auto") : STRATEGIES;

  test.each(accurate.map((strategy) => [strategy.id, strategy]))("%s gives the exact answer", async (_id, strategy) => {
    const { status, px, py } = computeStep(strategy, await readSystem(`${ROOT}/${name}`));
    expect(status).toBe(expected.status);
    if (status === "ok") expect(relativeError([...px, ...py], [...expected.px, ...expected.py])).toBeLessThan(1e-10);
  });
});

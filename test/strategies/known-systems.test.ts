import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { computeStep, fromDense, readSystem } from "#dist/index.js";
import { STRATEGIES } from "#dist/strategies/registry.js";
import { dice, relativeError, systemFrom } from "../support/random-systems.js";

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

test.each([
  [{ mu: 0 }, /mu is 0/],
  [{ g: [1, 2] }, /g must be a Float64Array/],
  [{ multipliers: Float64Array.of(Number.NaN) }, /multipliers\[0\] is NaN/],
  [{ activeY: Uint8Array.of(2) }, /activeY must be a Uint8Array of 1 zeros and ones/],
  [{ activeX: new Uint8Array(3) }, /activeX must be/],
  [{ A: fromDense([[1, 2, 3]]) }, /A is 1 × 3, not 1 × 2/],
  [
    {
      B: fromDense([
        [2, 1],
        [1, 2],
      ]),
    },
    /above the diagonal/,
  ],
])("computeStep refuses the malformed system %#", (change, message) => {
  const system = systemFrom(dice(1), {
    B: [
      [2, 1],
      [1, 2],
    ],
    A: [[1, 1]],
    mu: 1,
  });
  expect(() => computeStep(STRATEGIES[0], { ...system, ...change })).toThrow(message);
});

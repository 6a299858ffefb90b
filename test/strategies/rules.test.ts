import { describe, expect, test } from "vitest";
import { fromTriplets } from "#dist/linalg/storage/sparse.js";
import { InputError } from "#dist/problems/input-error.js";
import { computeStep } from "#dist/strategies/compute-step.js";
import { configure } from "#dist/strategies/configure.js";
import { findStrategy } from "#dist/strategies/registry.js";

const withRule = (rule) => configure(findStrategy("auto"), `auto:rule=${rule}`, { rule });

/** A diagonal B, and rows of the given lengths that start in successive columns. The first `active` are active. */
function systemOf(n, lengths, { active = lengths.length, mu = 0.1, diagonal = () => 1 } = {}) {
  const all = [...new Array(n).keys()];
  const entries = lengths.flatMap((length, i) => all.slice(0, length).map((k) => [i, (i + k) % n]));
  const [row, column] = [0, 1].map((side) => entries.map((entry) => entry[side]));
  return {
    B: fromTriplets(n, n, { row: all, column: all, value: all.map(diagonal) }),
    A: fromTriplets(lengths.length, n, { row, column, value: entries.map(([i, j]) => 1 + ((i + 2 * j) % 7) / 7) }),
    g: new Float64Array(n).fill(1),
    multipliers: new Float64Array(lengths.length).fill(1),
    mu,
    activeX: new Uint8Array(n),
    activeY: new Uint8Array(lengths.length).fill(1, 0, active),
  };
}

const rows = (count, length) => new Array(count).fill(length);

describe.each([
  // k and s by hand. The augmented form is taken if ⌊k²/s²⌋ n/(n + m) < 2.
  ["qpalm", "k = 24, s = 10: 5 · 10/17", 10, rows(7, 1), "reduced-cholesky"],
  ["qpalm", "k = 16, s = 10: 2 · 10/13", 10, rows(3, 1), "augmented"],
  ["qpalm", "k = 18, s = 10: 3 · 10/14", 10, rows(4, 1), "reduced-cholesky"],
  ["qpalm", "k = 30, s = 10 + 3 + 10: 1 · 10/17", 10, [...rows(5, 1), 3, 5], "augmented"],
  ["qpalm", "k = 98, s = 45 at most: 4 · 10/18", 10, rows(8, 10), "reduced-cholesky"],
  ["qpalm", "k = 87, s = 45 at most: 3 · 10/17", 10, rows(7, 10), "augmented"],
  // The longest row has a clique of 15. Each other row of 6 shares 2 of its columns, and adds 14.
  ["qpalm", "k = 124, s = 10 + 15 + 14 = 39: 10 · 10/62", 10, [6, 6, ...rows(50, 1)], "augmented"],
  ["qpalm", "k = 204, s = 39: 27 · 10/102", 10, [6, 6, ...rows(90, 1)], "reduced-cholesky"],
  // S is taken if 0.17 r³ + 0.2 r²/n > 1.5 r + 0.3/n, where r = m/n.
  ["proxqp", "4.31 against 4.38", 10, rows(29, 2), "augmented"],
  ["proxqp", "4.77 against 4.53", 10, rows(30, 2), "reduced-cholesky"],
])("the rule %s with %s", (rule, _, n, lengths, chosen) => {
  test(`gives the very step of ${chosen}, whichever rows are active`, () => {
    for (const active of [1, lengths.length]) {
      const system = systemOf(n, lengths, { active });
      const reason = expect.stringMatching(`^chose ${chosen}: as `);
      expect(computeStep(withRule(rule), system)).toEqual({ ...computeStep(findStrategy(chosen), system), reason });
    }
  });
});

test("a published rule has no fallback, and ours has", () => {
  const system = systemOf(4, rows(20, 4), { active: 2, mu: 1e-20 });
  expect(computeStep(withRule("proxqp"), system).status).toBe("not-positive-definite");
  expect(computeStep(withRule("slackbench"), system).status).toBe("ok");
});

test.each([
  ["one long row", 300, [300, ...rows(20, 2)], "augmented"],
  ["one long row on few variables", 20, [20], "reduced-cholesky"],
  ["as many long rows as variables", 100, rows(100, 100), "reduced-cholesky"],
  ["short rows", 3000, rows(300, 3), "reduced-cholesky"],
])("our rule, given %s", (_, n, lengths, chosen) => {
  expect(computeStep(findStrategy("auto"), systemOf(n, lengths)).reason).toMatch(`chose ${chosen}: `);
});

test("ours does not refine a step only because the variables are badly scaled", () => {
  const system = systemOf(8, [1], { diagonal: (j) => (j < 4 ? 1 : 1e-14) });
  const [own, plain] = ["auto", "reduced-cholesky"].map((id) => computeStep(findStrategy(id), system));
  expect(own.counts).toEqual(plain.counts);
});

test("an unknown rule is refused, with the known ones", () => {
  expect(() => withRule("osqp")).toThrow(InputError);
  expect(() => withRule("osqp")).toThrow(/qpalm/);
});

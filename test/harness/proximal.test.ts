import { describe, expect, test } from "vitest";
import { withProximalTerm } from "#dist/harness/workers/proximal.js";
import { fromDense, toDense } from "#dist/linalg/storage/sparse.js";
import { findFamily } from "#dist/problems/families/index.js";

/** The diagonal of AᵀA/μ is 10,000 and 20,000, and the one active row leaves the direction (1, −1) to B. */
const systemWith = (diagonal, changes) => ({
  B: fromDense(diagonal.map((entry, i) => diagonal.map((_, j) => (i === j ? entry : 0)))),
  A: fromDense([
    [1, 1],
    [3, 0],
    [0, Math.sqrt(19)],
  ]),
  g: Float64Array.of(1, 2),
  multipliers: Float64Array.of(1, 0, 0),
  mu: 1e-3,
  activeX: new Uint8Array(2),
  activeY: Uint8Array.of(1, 0, 0),
  ...changes,
});

describe("a recorded system", () => {
  test.each([0, 1e-13, 1.4e-8])("whose B is %d I gets 1e-8 of the largest diagonal entry of AᵀA/μ", (entry) => {
    const raw = systemWith([entry, entry]);
    const { system, shift } = withProximalTerm(raw);
    expect(shift).toBeCloseTo(2e-4, 15);
    expect(toDense(system.B)).toEqual([
      [entry + shift, 0],
      [0, entry + shift],
    ]);
    expect({ ...system, B: raw.B }).toEqual(systemWith([entry, entry]));
  });

  test("is nearly singular by the scale of K, though its S be a multiple of I", () => {
    expect(withProximalTerm(systemWith([1e-13, 1e-13], { activeY: new Uint8Array(3) })).shift).toBeCloseTo(2e-4, 15);
  });

  test("takes its shift from the free variables", () => {
    const changes = { activeX: Uint8Array.of(0, 1), activeY: new Uint8Array(3) };
    expect(withProximalTerm(systemWith([0, 0], changes)).shift).toBeCloseTo(1e-4, 15);
  });

  test.each([
    // Along (1, −1), S less the margin is about 2β − 3e-8.
    ["is just past the margin", systemWith([1.6e-8, 1.6e-8])],
    ["has B = 0, and active rows that span", systemWith([0, 0], { activeY: Uint8Array.of(1, 1, 0) })],
    [
      "is only badly scaled",
      systemWith([1, 1e-20], {
        A: fromDense([
          [1, 0],
          [3, 0],
          [0, 1e-12],
        ]),
      }),
    ],
    ["has no free variable", systemWith([0, 0], { activeX: Uint8Array.of(1, 1) })],
  ])("that %s is left alone", (_, system) => {
    expect(withProximalTerm(system)).toEqual({ system });
  });

  test("whose S would be dense and large is judged without it", () => {
    const system = findFamily("dense-row").generate({ n: 30_000, ratio: 1, mu: 1e-3, seed: 1 });
    expect(withProximalTerm(system).shift).toBeUndefined();
    const flat = { ...system, B: { ...system.B, value: system.B.value.map((entry) => 1e-14 * entry) } };
    expect(withProximalTerm(flat).shift).toBeGreaterThan(0);
  });
});

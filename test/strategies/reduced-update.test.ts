import { Matrix, solve } from "ml-matrix";
import { expect, test } from "vitest";
import { createGrader } from "#dist/harness/grading/grade.js";
import { Factor, findFamily, findStrategy, fromDense, withWorkspace } from "#dist/index.js";
import { analyzeByColumns } from "#dist/linalg/direct/ldl.js";
import { UpdatableFactor } from "#dist/linalg/direct/updatable-factor.js";
import { contextFor, copyOut } from "#dist/strategies/compute-step.js";
import { forSeeds, randomDefinite, randomRows, relativeError } from "../support/random-systems.js";

test("a factor follows updates that add fill, and downdates, as a dense solve does", () => {
  forSeeds(60, (random) => {
    const n = random.whole(1, 40);
    const start = randomDefinite(random, n);
    const factor = withWorkspace(() => {
      const fresh = new Factor(analyzeByColumns(fromDense(start, { lower: true }), "amd"));
      fresh.factor();
      return new UpdatableFactor(fresh);
    });
    const [dense, rows] = [new Matrix(start), randomRows(random, 5, n)];
    for (const [scale, row] of [...rows.map((each) => [3, each]), ...rows.map((each) => [-3, each])]) {
      const { index, value } = fromDense([row]);
      expect(factor.modify(scale, { index, value, from: 0, to: index.length })).toBe(true);
      dense.add(Matrix.columnVector(row).mmul(Matrix.rowVector(row)).mul(scale));
      const b = random.vector(n);
      const expected = solve(dense, Matrix.columnVector([...b])).getColumn(0);
      expect(relativeError(factor.solve(b, new Float64Array(n)), expected)).toBeLessThan(1e-12);
    }
  });
});

const strategy = findStrategy("reduced-update");

function startSequence() {
  const step = strategy.sequence();
  return (system) => withWorkspace(() => copyOut(step(system, contextFor(strategy))));
}

const generate = (family, changes) => findFamily(family).generate({ n: 400, ratio: 3, mu: 0.01, seed: 1, ...changes });
const flipped = (system, i) => ({ ...system, activeY: system.activeY.with(i, 1 - system.activeY[i]) });
const kept = (result) => result.reason?.startsWith("kept its factor") ?? false;
const errorOf = (result, system) => createGrader(system).grade(result, 1).forward_error;

test.each(["spline", "pairwise", "mesh", "dense-row"])(
  "along a sequence of %s, most steps reuse the factor",
  (family) => {
    forSeeds(2, (random) => {
      const next = startSequence();
      let [system, updated] = [generate(family, { boundShare: random.pick([0, 0.1]) }), 0];
      for (let k = 0; k < 15; k++) {
        const result = next(system);
        updated += kept(result);
        expect(errorOf(result, system)).toBeLessThan(1e-9);
        const active = [...system.activeY.keys()].filter((i) => system.activeY[i]);
        system = flipped(flipped(system, random.pick(active)), random.whole(0, system.A.rows - 1));
        system = { ...system, g: random.vector(system.g.length) };
      }
      expect(updated).toBeGreaterThan(10);
    });
  },
);

test.each([
  ["μ", (system) => ({ ...system, mu: 0.02 })],
  ["B", (system) => ({ ...system, B: { ...system.B, value: system.B.value.map((x) => 2 * x) } })],
  ["the free variables", (system) => ({ ...system, activeX: system.activeX.with(3, 1) })],
  ["every row", (system) => ({ ...system, activeY: system.activeY.map((flag) => 1 - flag) })],
])("a change of %s takes a new factor", (_name, change) => {
  const [next, system] = [startSequence(), generate("spline")];
  next(system);
  const result = next(change(system));
  expect(kept(result)).toBe(false);
  expect(errorOf(result, change(system))).toBeLessThan(1e-10);
});

test("a row changed in place is downdated and updated", () => {
  const [next, system] = [startSequence(), generate("spline")];
  next(system);
  system.A.value[system.A.start[system.activeY.indexOf(1)]] += 0.25;
  const result = next(system);
  expect(result.reason).toBe("kept its factor: 1 updates, 1 downdates");
  expect(errorOf(result, system)).toBeLessThan(1e-10);
});

test("a factor that costs less to make than to keep is not kept", () => {
  const [next, system] = [startSequence(), generate("spline", { n: 8 })];
  next(system);
  expect(kept(next(system))).toBe(false);
});

/** Row 0, which holds the first variable, is the only active one. */
function withOneRow(mu) {
  const system = generate("spline", { mu, activeShare: 0 });
  return flipped(system, 0);
}

test("a downdate that cancels ten digits is noticed, and the step stays accurate", () => {
  const [next, system] = [startSequence(), withOneRow(1e-10)];
  next(system);
  const result = next(flipped(system, 0));
  expect(kept(result)).toBe(false);
  expect(errorOf(result, flipped(system, 0))).toBeLessThan(1e-13);
});

test("a downdate that leaves S indefinite says so, and the sequence goes on", () => {
  const [next, system] = [startSequence(), withOneRow(1e-4)];
  system.A.value.fill(0, 0, system.A.start[1])[0] = 1;
  system.B.value[0] = -1;
  const statuses = [system, flipped(system, 0), system].map((each) => next(each).status);
  expect(statuses).toEqual(["ok", "not-positive-definite", "ok"]);
});

import { Matrix, solve } from "ml-matrix";
import { expect, test } from "vitest";
import { findFamily, findStrategy, withWorkspace } from "#dist/index.js";
import { contextFor, copyOut } from "#dist/strategies/compute-step.js";
import { denseForms, dice, forSeeds, randomSystem, relativeError, systemFrom } from "../support/random-systems.js";

const strategy = findStrategy("reduced-update");

function startSequence() {
  const step = strategy.sequence();
  return (system) => withWorkspace(() => copyOut(step(system, contextFor(strategy))));
}

const flipped = (system, i) => ({ ...system, activeY: system.activeY.with(i, 1 - system.activeY[i]) });
const kept = (result) => result.reason?.startsWith("kept its factor") ?? false;

function expectSolves(result, system, accuracy = 1e-9) {
  const { K, r, freePart } = denseForms(system);
  expect(relativeError(freePart(result), solve(K, Matrix.columnVector(r)).getColumn(0))).toBeLessThan(accuracy);
}

test("updates and downdates agree with a dense solve all along a sequence", () => {
  let [updated, all] = [0, 0];
  forSeeds(25, (random) => {
    const next = startSequence();
    let system = randomSystem(random, { mostN: 25, mostM: 25 });
    for (let k = 0; k < 12; k++, all++) {
      const result = next(system);
      updated += kept(result);
      expectSolves(result, system);
      for (let flips = random.whole(0, 3); flips > 0; flips--)
        system = flipped(system, random.whole(0, system.A.rows - 1));
      system = { ...system, g: random.vector(system.g.length) };
    }
  });
  expect(updated).toBeGreaterThan(all / 2);
});

const base = () => findFamily("spline").generate({ n: 20, ratio: 3, mu: 0.01, seed: 1 });

test.each([
  ["μ", (system) => ({ ...system, mu: 0.02 })],
  ["B", (system) => ({ ...system, B: { ...system.B, value: system.B.value.map((x) => 2 * x) } })],
  ["the free variables", (system) => ({ ...system, activeX: system.activeX.with(3, 1) })],
])("a change of %s takes a new factor", (_name, change) => {
  const next = startSequence();
  next(base());
  const result = next(change(base()));
  expect(kept(result)).toBe(false);
  expectSolves(result, change(base()));
});

test("a row changed in place is downdated and updated", () => {
  const [next, system] = [startSequence(), base()];
  next(system);
  system.A.value[system.A.start[system.activeY.indexOf(1)]] += 0.25;
  const result = next(system);
  expect(result.reason).toBe("kept its factor: 1 updates, 1 downdates");
  expectSolves(result, system);
});

test("changing every row is left to a refactorization", () => {
  const [next, system] = [startSequence(), findFamily("spline").generate({ n: 100, ratio: 30, mu: 0.01, seed: 1 })];
  next(system);
  expect(kept(next({ ...system, activeY: system.activeY.map((flag) => 1 - flag) }))).toBe(false);
});

test("a downdate that cancels ten digits is noticed, and the step stays accurate", () => {
  const B = [
    [1.1, 0.3],
    [0.3, 1.7],
  ];
  const [next, system] = [startSequence(), systemFrom(dice(1), { B, A: [[0.7, 0.9]], mu: 1e-10 })];
  next(system);
  const released = flipped(system, 0);
  const result = next(released);
  expect(kept(result)).toBe(false);
  const expected = solve(new Matrix(B), Matrix.columnVector([...system.g]).neg()).getColumn(0);
  expect(relativeError(result.px, expected)).toBeLessThan(1e-14);
});

test("a downdate that leaves S indefinite says so, and the sequence goes on", () => {
  const [next, system] = [
    startSequence(),
    systemFrom(dice(1), {
      B: [
        [-1, 0],
        [0, 1],
      ],
      A: [[1, 0.5]],
      mu: 0.1,
    }),
  ];
  const statuses = [system, flipped(system, 0), system].map((each) => next(each).status);
  expect(statuses).toEqual(["ok", "not-positive-definite", "ok"]);
});

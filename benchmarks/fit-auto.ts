/**
 * Fits the prices in strategies/builtin/auto-choice.ts, on seed 1 of the families and on the built-in problems at their
 * usual sizes. It reads no SIF file, so those are a fair test of `auto`.
 */
import { Matrix, solve } from "ml-matrix";
import { median } from "simple-statistics";
import { withWorkspace } from "../linalg/workspace.js";
import { FAMILIES } from "../problems/families/index.js";
import type { NewtonSystem } from "../problems/newton-system.js";
import { PROBLEM_NAMES } from "../problems/optimisation/load.js";
import { augmentedWork, reducedWork } from "../strategies/builtin/auto-choice.js";
import { freePartOf } from "../strategies/forms/free-part.js";
import { recordSolve } from "./support/recorded.js";
import { type MeasureSteps, withSteps } from "./support/steps.js";
import { figure, machine, printTable } from "./support/tables.js";

const FORMS = [
  { name: "REDUCED", strategy: "reduced-cholesky", workOf: reducedWork },
  { name: "AUGMENTED", strategy: "augmented", workOf: augmentedWork },
];
const SIZES = [25, 100, 400];
const RATIOS = [1, 10];

/** For each form, its amounts of work and its nanoseconds. */
type Observation = { readonly work: readonly number[]; readonly nanoseconds: number }[];

/** Nothing if a form fails. */
async function observe(measure: MeasureSteps, family: string, system: NewtonSystem): Promise<Observation[]> {
  // Both forms pay alike for the pass over the free rows, so that has a price in the fit and none in the choice.
  const work = withWorkspace(() => {
    const part = freePartOf(system);
    return FORMS.map(({ workOf }) => [...workOf(part), system.A.rows, part.freeRowEntries]);
  });
  const cells = await measure({ system, family, strategies: FORMS.map(({ strategy }) => strategy), rounds: 2 });
  const observation = cells.map(({ time_s = 0 }, k) => ({ work: work[k], nanoseconds: 1e9 * time_s }));
  return observation.every(({ nanoseconds }) => nanoseconds > 0) ? [observation] : [];
}

/** The least squares of `rows · prices − 1` with no price below 0, by trying each set of prices that may be nonzero. */
function fit(rows: readonly (readonly number[])[]): number[] {
  const count = rows[0].length;
  const ones = Matrix.ones(rows.length, 1);
  let best = { prices: new Array<number>(count).fill(0), error: Infinity };
  for (let set = 1; set < 1 << count; set++) {
    const used = best.prices.flatMap((_, k) => (set & (1 << k) ? [k] : []));
    const columns = new Matrix(rows.map((row) => used.map((k) => row[k])));
    const found = solve(columns, ones, true);
    const error = columns.mmul(found).sub(ones).norm("frobenius");
    if (found.min() < 0 || error >= best.error) continue;
    best = { prices: best.prices.map((_, k) => (used.includes(k) ? found.get(used.indexOf(k), 0) : 0)), error };
  }
  return best.prices;
}

const observations: Observation[] = [];
await withSteps(async (measure) => {
  for (const family of FAMILIES) {
    console.error(family.name);
    for (const n of SIZES) {
      for (const ratio of RATIOS) {
        observations.push(...(await observe(measure, family.name, family.generate({ n, ratio, mu: 1e-3, seed: 1 }))));
      }
    }
  }
  for (const name of PROBLEM_NAMES) {
    console.error(name);
    const systems = await recordSolve(name);
    for (const k of [0, systems.length >> 1, systems.length - 1]) {
      observations.push(...(await observe(measure, name, systems[k])));
    }
  }
});

console.log(`${machine()}.\n`);
printTable(
  `The prices in nanoseconds, from ${observations.length} systems`,
  ["form", "prices", "median error"],
  FORMS.map(({ name }, form) => {
    const relative = observations.map((each) => each[form].work.map((amount) => amount / each[form].nanoseconds));
    const prices = fit(relative);
    const errors = relative.map((row) => Math.abs(row.reduce((sum, amount, k) => sum + amount * prices[k], -1)));
    const own = prices.slice(0, -2).map((price) => Number(price.toPrecision(2)));
    return [name, own.join(", "), `${figure(100 * median(errors))}%`];
  }),
);

/** How near `auto` comes to the best accurate direct strategy, on seeds and sizes that its constants never saw. */
import { geometricMean } from "simple-statistics";
import { findFamily } from "../problems/families/index.js";
import type { NewtonSystem } from "../problems/newton-system.js";
import { PROBLEM_NAMES } from "../problems/optimisation/load.js";
import { recordSolve } from "./support/recorded.js";
import { type MeasureSteps, withSteps } from "./support/steps.js";
import { figure, machine, printTable } from "./support/tables.js";

const RIVALS = ["reduced-cholesky", "augmented", "slack-first", "naive-full"];
const ROUNDS = 3;
const TARGET = 1.3;
const SEED = 11;
const SIZES: Record<string, number[]> = {
  "semi-infinite": [40, 180],
  spline: [150, 1200],
  pairwise: [400, 1600],
  mesh: [625, 3600],
  "mostly-active": [20, 50],
  "dense-row": [90, 600],
};
/** m/n and μ. */
const POINTS = [
  [1, 1e-3],
  [5, 1e-3],
  [40, 1e-3],
  [5, 1e-7],
  [5, 1e-11],
  [5, 1e-15],
];
/** The sizes of the built-in problems, where 4,000 would not do. */
const PROBLEM_SIZES: Record<string, number> = { LISWET1: 350, POWELL20: 350, KISSING: 16, METRIC: 21, CONVEXREG: 64 };
const SYSTEMS_PER_SOLVE = 4;

interface Cell {
  readonly name: string;
  readonly accurate: boolean;
  /** Over the best accurate rival. */
  readonly ratio: number;
  readonly best: string;
}

/** Nothing where no rival is accurate. */
async function judge(measure: MeasureSteps, name: string, family: string, system: NewtonSystem): Promise<Cell[]> {
  const [own, ...rivals] = await measure({
    system,
    family,
    strategies: ["auto", ...RIVALS],
    rounds: ROUNDS,
  });
  const times = rivals.map(({ status, time_s = Infinity }) => (status === "ok" ? time_s : Infinity));
  const fastest = Math.min(...times);
  if (fastest === Infinity) return [];
  const ratio = (own.time_s ?? Infinity) / fastest;
  return [{ name, accurate: own.status === "ok", ratio, best: RIVALS[times.indexOf(fastest)] }];
}

const [planted, recorded]: Cell[][] = [[], []];
await withSteps(async (measure) => {
  for (const [family, sizes] of Object.entries(SIZES)) {
    console.error(family);
    for (const n of sizes) {
      for (const [ratio, mu] of POINTS) {
        const system = findFamily(family).generate({ n, ratio, mu, seed: SEED });
        planted.push(...(await judge(measure, `${family}, n = ${n}, m/n = ${ratio}, μ = ${mu}`, family, system)));
      }
    }
  }
  for (const name of PROBLEM_NAMES) {
    console.error(name);
    const systems = await recordSolve(name, PROBLEM_SIZES[name] ?? 4000);
    for (let k = 0; k < SYSTEMS_PER_SOLVE; k++) {
      const index = Math.round((k * (systems.length - 1)) / (SYSTEMS_PER_SOLVE - 1));
      recorded.push(
        ...(await judge(measure, `${name}, system ${index + 1} of ${systems.length}`, name, systems[index])),
      );
    }
  }
});

const all = [...planted, ...recorded];
console.log(`${machine()}.\n`);
printTable(
  "auto against the best accurate direct strategy. The mean and the worst leave out the cells where auto fails",
  ["systems", "cells", `within ${TARGET} ×`, "geometric mean", "worst", "failed"],
  Object.entries({ planted, recorded, all }).map(([kind, cells]) => {
    const ratios = cells.flatMap(({ accurate, ratio }) => (accurate ? [ratio] : []));
    const within = ratios.filter((ratio) => ratio <= TARGET).length;
    const [mean, worst] = [geometricMean(ratios), Math.max(...ratios)].map((ratio) => ratio.toFixed(2));
    const failed = cells.length - ratios.length;
    return [kind, `${cells.length}`, `${figure((100 * within) / cells.length)}%`, mean, worst, `${failed}`];
  }),
);
printTable(
  "The cells that miss",
  ["cell", "best", "ratio"],
  all
    .filter(({ ratio }) => ratio > TARGET)
    .map(({ name, best, accurate, ratio }) => [name, best, accurate ? ratio.toFixed(2) : "failed"]),
);

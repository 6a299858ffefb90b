/** Are our kernels as fast as CHOLMOD, MUMPS and OpenBLAS? Prints Markdown. */
import { geometricMean } from "simple-statistics";
import yargs from "yargs";
import { namesFlag, numberFlag } from "../cli/flags.js";
import type { StepColumns } from "../harness/cells/step-cell.js";
import { ratioOfTimes } from "../harness/timing/ratio.js";
import { findFamily } from "../problems/families/index.js";
import type { NewtonSystem } from "../problems/newton-system.js";
import { PHASES } from "../strategies/contract.js";
import { cholmodFull } from "../strategies/peers/cholmod.js";
import { mumpsFull } from "../strategies/peers/mumps.js";
import { nativeVersions } from "../strategies/registry.js";
import { denseCholesky } from "./support/dense-cholesky.js";
import { PLACES, REAL_GROUPS } from "./support/real-groups.js";
import { CACHE_FLAG, realSystems } from "./support/recorded.js";
import { type MeasureSteps, withSteps } from "./support/steps.js";
import { figure, machine, milliseconds, printTable } from "./support/tables.js";

/** The values of m/n at each n. */
const SIZES: Record<string, Record<number, number[]>> = {
  "semi-infinite": { 25: [10, 1000], 50: [100], 200: [10] },
  spline: { 200: [10, 300], 5000: [10] },
  pairwise: { 1000: [3, 30], 10000: [3] },
  mesh: { 400: [10], 2500: [30], 40000: [1] },
  "mostly-active": { 25: [30, 1000], 200: [10] },
  "dense-row": { 200: [10], 1000: [3, 30] },
};

const PARTS: Record<string, (measure: MeasureSteps) => Promise<void>> = {
  real: (measure) => besideCholmod(measure, "the linear programs", linearPrograms()),
  generated: (measure) => besideCholmod(measure, "the families", generated()),
  mumps: besideMumps,
  dense: () => denseCholesky(flags.rounds ?? ROUNDS),
};
const ROUNDS = 3;

const flags = yargs(process.argv.slice(2))
  .scriptName("npm run benchmark -- peers")
  .options({
    part: { ...namesFlag("part", "Only these"), choices: Object.keys(PARTS) },
    rounds: numberFlag("rounds", `Rounds of timing [${ROUNDS}]`),
    phases: { type: "boolean", describe: "Also print every phase beside CHOLMOD's" },
    cache: CACHE_FLAG,
  })
  .version(false)
  .strict()
  .parseSync();

interface Instance {
  readonly name: string;
  readonly family: string;
  readonly system: NewtonSystem;
}

async function* generated(): AsyncGenerator<Instance> {
  for (const [family, sizes] of Object.entries(SIZES)) {
    for (const [n, ratio] of Object.entries(sizes).flatMap(([n, ratios]) =>
      ratios.map((ratio) => [Number(n), ratio]),
    )) {
      const system = findFamily(family).generate({ n, ratio, mu: 1e-3, seed: 1 });
      yield { name: `${family}, n = ${figure(n)}, m/n = ${figure(ratio)}`, family, system };
    }
  }
}

/** The middle system of each solve. */
async function* linearPrograms(): AsyncGenerator<Instance> {
  const groups = REAL_GROUPS.filter(({ kind }) => kind === "LP");
  for await (const { name, place, system } of realSystems(groups, flags.cache)) {
    if (PLACES[place] === 1 / 2) yield { name, family: "LP", system };
  }
}

/** It throws unless every step is accurate, since the figures must come from the same systems. */
async function stepsOn(
  measure: MeasureSteps,
  { name, ...job }: Instance,
  strategies: string[],
): Promise<StepColumns[]> {
  console.error(name);
  const rows = await measure({ ...job, strategies, rounds: flags.rounds ?? ROUNDS });
  for (const [k, { status, reason }] of rows.entries()) {
    if (status !== "ok") throw new Error(`${strategies[k]} ended as ${status} on ${name}: ${reason}`);
  }
  return rows;
}

/** What is compared between two factorizations of the same matrix. */
const kernelSeconds = ({ analyze_s = 0, factor_s = 0, solve_s = 0 }: StepColumns): number =>
  analyze_s + factor_s + solve_s;
const kernelRatio = (a: StepColumns, b: StepColumns): number => kernelSeconds(a) / kernelSeconds(b);
const stepRatio = (a: StepColumns, b: StepColumns): number => ratioOfTimes(a, b)?.ratio ?? Number.NaN;
const fillRatio = (a: StepColumns, b: StepColumns): number => Number(a.nnz_factor) / Number(b.nnz_factor);

/** A row for each system, and then the geometric mean and the largest of each column of ratios. */
function printRatios(caption: string, columns: string[], rows: { facts: string[]; ratios: number[] }[]): void {
  if (rows.length === 0) return;
  const summaries = Object.entries({ "geometric mean": geometricMean, largest: (all: number[]) => Math.max(...all) });
  const below = summaries.map(([label, summary]) => ({
    facts: rows[0].facts.map((_, k) => (k === 0 ? label : "")),
    ratios: rows[0].ratios.map((_, k) => summary(rows.map(({ ratios }) => ratios[k]))),
  }));
  const cells = [...rows, ...below].map(({ facts, ratios }) => [...facts, ...ratios.map((ratio) => ratio.toFixed(2))]);
  printTable(caption, columns, cells);
}

async function besideCholmod(measure: MeasureSteps, what: string, instances: AsyncIterable<Instance>): Promise<void> {
  const strategies = ["naive-full", "cholmod-full", "reduced-cholesky", "cholmod-reduced"];
  const all: { name: string; K: [StepColumns, StepColumns]; S: [StepColumns, StepColumns] }[] = [];
  for await (const instance of instances) {
    const [ourK, theirK, ourS, theirS] = await stepsOn(measure, instance, strategies);
    all.push({ name: instance.name, K: [ourK, theirK], S: [ourS, theirS] });
  }
  const measures = { kernels: kernelRatio, step: stepRatio, "nnz(L)": fillRatio };
  printRatios(
    `Ours over CHOLMOD's on ${what}. The kernels are analyze + factor + solve, and the times are ours`,
    ["system", "K (ms)", "S (ms)", ...Object.keys(measures).flatMap((name) => [`${name}, K`, `${name}, S`])],
    all.map(({ name, K, S }) => ({
      facts: [name, ...[K, S].map(([ours]) => milliseconds(kernelSeconds(ours)))],
      ratios: Object.values(measures).flatMap((ratio) => [ratio(...K), ratio(...S)]),
    })),
  );
  if (!flags.phases) return;
  printTable(
    "Phases in ms, ours / CHOLMOD's",
    ["system", "matrix", ...PHASES],
    all.flatMap(({ name, ...pairs }) =>
      Object.entries(pairs).map(([matrix, pair]) => [
        name,
        matrix,
        ...PHASES.map((phase) => pair.map((side) => milliseconds(side[`${phase}_s`])).join(" / ")),
      ]),
    ),
  );
}

async function besideMumps(measure: MeasureSteps): Promise<void> {
  const strategies = ["mumps-reduced", "mumps-full", "mumps-augmented", "reduced-cholesky", "augmented"];
  const rows = [];
  for await (const instance of linearPrograms()) {
    const [S, K, M, ourS, ourM] = await stepsOn(measure, instance, strategies);
    const ratios = [stepRatio(K, S), stepRatio(M, S), stepRatio(ourM, ourS), stepRatio(ourS, S), stepRatio(ourM, M)];
    rows.push({ facts: [instance.name, milliseconds(S.time_s)], ratios });
  }
  const within = ["MUMPS: K over S", "MUMPS: augmented over S", "ours: augmented over S"];
  const across = ["ours over MUMPS: S", "ours over MUMPS: augmented"];
  printRatios("Whole steps on the linear programs", ["system", "MUMPS on S (ms)", ...within, ...across], rows);
}

// These pin OpenBLAS to an older kernel on some machines. Every step that it then computes is graded.
delete process.env.OPENBLAS_CORETYPE;
delete process.env.OPENBLAS_L2_SIZE;

const parts = flags.part ?? Object.keys(PARTS);
const needed = [
  ...(parts.some((part) => part !== "mumps") ? [cholmodFull] : []),
  ...(parts.includes("mumps") ? [mumpsFull] : []),
];
for (const located of needed.map((peer) => peer.locate())) {
  if (!("skip" in located)) continue;
  console.error(`A peer cannot run: ${located.skip}`);
  process.exit(2);
}
const versions = Object.entries(nativeVersions(needed.map(({ id }) => id)) ?? {});
console.log(`${machine()}; ${versions.map(([name, version]) => `${name} ${version}`).join("; ")}.\n`);
await withSteps(async (measure) => {
  for (const part of parts) await PARTS[part](measure);
});

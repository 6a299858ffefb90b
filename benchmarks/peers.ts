/** Are our kernels as fast as CHOLMOD and OpenBLAS? Prints Markdown. */
import { execFileSync } from "node:child_process";
import { geometricMean } from "simple-statistics";
import yargs from "yargs";
import { namesFlag, numberFlag } from "../cli/flags.js";
import type { StepColumns } from "../harness/cells/step-cell.js";
import { reportedSlices } from "../harness/timing/reported.js";
import { fromDense } from "../linalg/sparse.js";
import { findFamily } from "../problems/families/index.js";
import type { NewtonSystem } from "../problems/newton-system.js";
import { PHASES } from "../strategies/contract.js";
import { CHOLMOD } from "../strategies/peers/cholmod.js";
import type { ExternalReport } from "../strategies/peers/external-result.js";
import { locateDriver } from "../strategies/peers/native-peer.js";
import { type MeasureSteps, withSteps } from "./support/steps.js";
import { figure, machine, milliseconds, printTable } from "./support/tables.js";
import { timeContenders } from "./support/timer.js";

const STRATEGIES = ["naive-full", "cholmod-full", "reduced-cholesky", "cholmod-reduced", "ml-matrix-reduced"];

/** n and m/n. */
const SIZES: Record<string, [number, number][]> = {
  "semi-infinite": [
    [25, 10],
    [25, 1000],
    [50, 100],
    [200, 10],
  ],
  spline: [
    [200, 10],
    [200, 300],
    [5000, 10],
  ],
  pairwise: [
    [1000, 3],
    [1000, 30],
    [10_000, 3],
  ],
  mesh: [
    [400, 10],
    [2500, 30],
    [40_000, 1],
  ],
  "mostly-active": [
    [25, 30],
    [25, 1000],
    [200, 10],
  ],
  "dense-row": [
    [200, 10],
    [1000, 3],
    [1000, 30],
  ],
};

/** ml-matrix is dense and scalar, so it is left out above this n. */
const ML_MATRIX_MOST = 400;
const DENSE_ORDER = 1000;
const DENSE = "dense";
const CHOICES = [...Object.keys(SIZES), DENSE];

const flags = yargs(process.argv.slice(2))
  .scriptName("npm run benchmark -- peers")
  .options({
    family: { ...namesFlag("family", `Only these; "${DENSE}" is the dense Cholesky`), choices: CHOICES },
    rounds: numberFlag("rounds", "Exactly this many rounds of timing [until the intervals are narrow]"),
    phases: { type: "boolean", describe: "Also print every phase" },
  })
  .version(false)
  .strict()
  .parseSync();
const { family: families = CHOICES, rounds } = flags;

/** Our factorization and CHOLMOD's, of one matrix. */
interface Pair {
  readonly label: string[];
  readonly ours: StepColumns;
  readonly theirs: StepColumns;
}

interface Instance {
  readonly label: string[];
  readonly K: Pair;
  readonly S: Pair;
  readonly mlMatrix?: StepColumns;
}

const entries = ({ nnz_factor = Number.NaN }: StepColumns): number => nnz_factor;
/** What is compared between two factorizations of the same matrix. */
const kernelSeconds = ({ analyze_s = 0, factor_s = 0, solve_s = 0 }: StepColumns): number =>
  analyze_s + factor_s + solve_s;
const timeRatio = ({ ours, theirs }: Pair): number => kernelSeconds(ours) / kernelSeconds(theirs);
const fillRatio = ({ ours, theirs }: Pair): number => entries(ours) / entries(theirs);

async function runInstance(measure: MeasureSteps, family: string, n: number, ratio: number): Promise<Instance> {
  console.error(`${family}, n = ${n}, m/n = ${ratio}`);
  const system = findFamily(family).generate({ n, ratio, mu: 1e-3, seed: 1 });
  const strategies = n <= ML_MATRIX_MOST ? STRATEGIES : STRATEGIES.slice(0, -1);
  const outcomes = await measure({ system, family, strategies, rounds });
  for (const [k, { status, reason }] of outcomes.entries()) {
    if (status !== "ok") throw new Error(`${strategies[k]} ended as ${status}: ${reason}`);
  }
  const [ourK, theirK, ourS, theirS, mlMatrix] = outcomes;
  const label = [family, figure(n), figure(ratio)];
  const K = { label: [...label, "K"], ours: ourK, theirs: theirK };
  return { label, K, S: { label: [...label, "S"], ours: ourS, theirs: theirS }, mlMatrix };
}

function runOpenBlas(order: number): { kernel: string; library: string } & Pick<ExternalReport, "times" | "probes"> {
  const driver = locateDriver(CHOLMOD, "dpotrf", String(order), "12");
  if ("skip" in driver) throw new Error(driver.skip);
  const [program, ...words] = driver.command;
  return JSON.parse(execFileSync(program, words, { env: { ...process.env, ...driver.env }, encoding: "utf8" }));
}

/** Our side is the factor phase of a step whose S is the driver's matrix, so it includes loading S from sparse rows. */
async function denseRow(measure: MeasureSteps): Promise<string[]> {
  const n = DENSE_ORDER;
  const dense = Array.from({ length: n }, (_, i) => new Float64Array(n).map((_, j) => Math.min(i, j) + 1));
  const system: NewtonSystem = {
    B: fromDense(dense, { lower: true }),
    A: fromDense([], { columns: n }),
    g: new Float64Array(n).fill(1),
    multipliers: new Float64Array(0),
    mu: 1,
    activeX: new Uint8Array(n),
    activeY: new Uint8Array(0),
  };
  const [{ factor_s: ours = Number.NaN }] = await measure({
    system,
    family: DENSE,
    strategies: ["reduced-cholesky"],
    rounds,
  });
  const round = { turn: async () => reportedSlices(runOpenBlas(n)), close: async () => ({}) };
  const openBlas = { label: "dpotrf", firstSeconds: 0, bytes: 0, external: "dpotrf", open: async () => round };
  const [{ timing }] = await timeContenders([openBlas], rounds);
  const where = `${milliseconds(ours)} ms against ${milliseconds(timing.time_s)} ms`;
  return [`Dense Cholesky of order ${figure(n)} over OpenBLAS`, figure(ours / timing.time_s), where];
}

function summaryRows(instances: Instance[], pairs: Pair[]): string[][] {
  if (pairs.length === 0) return [];
  const worstRow = (what: string, ratio: (pair: Pair) => number): string[] => {
    const worst = pairs.reduce((a, b) => (ratio(b) > ratio(a) ? b : a));
    const [family, n, ratioOfM, matrix] = worst.label;
    return [what, figure(ratio(worst)), `${matrix} of ${family}, n = ${n}, m/n = ${ratioOfM}`];
  };
  const mean = (some: Pair[]): string => figure(geometricMean(some.map(timeRatio)));
  const apart = (["K", "S"] as const).map((form) => `${mean(instances.map((each) => each[form]))} on ${form}`);
  return [
    ["Our time over CHOLMOD's, geometric mean", mean(pairs), apart.join(", ")],
    worstRow("Our time over CHOLMOD's, worst", timeRatio),
    worstRow("Our nnz(L) over CHOLMOD's, worst", fillRatio),
    ...instances
      .filter(({ label }) => label.join() === "semi-infinite,50,100")
      .map(({ K, S }) => {
        const [full, reduced] = [kernelSeconds(K.theirs), Number(S.ours.time_s)];
        const where = `semi-infinite, n = 50, m/n = 100: ${milliseconds(full)} ms against ${milliseconds(reduced)} ms`;
        return ["CHOLMOD on K over our whole reduced step", figure(full / reduced), where];
      }),
  ];
}

// These pin OpenBLAS to an older kernel on some machines. Every step that it then computes is graded.
delete process.env.OPENBLAS_CORETYPE;
delete process.env.OPENBLAS_L2_SIZE;

const located = locateDriver(CHOLMOD);
if ("skip" in located) {
  console.error(`Cannot compare with CHOLMOD: ${located.skip}`);
  process.exit(2);
}
const { kernel, library } = runOpenBlas(1);
console.log(`${machine()}; ${library.split(" ", 2).join(" ")}, ${kernel} kernel, one thread.\n`);

const instances: Instance[] = [];
const dense = await withSteps(async (measure) => {
  for (const family of families) {
    for (const [n, ratio] of SIZES[family] ?? []) instances.push(await runInstance(measure, family, n, ratio));
  }
  return families.includes(DENSE) ? [await denseRow(measure)] : [];
});
const pairs = instances.flatMap(({ K, S }) => [K, S]);
const INSTANCE = ["family", "n", "m/n"];

printTable("Summary", ["ratio", "measured", "where"], [...summaryRows(instances, pairs), ...dense]);
printTable(
  "Analyze + factor + solve on the same matrix",
  [...INSTANCE, "matrix", "ours (ms)", "CHOLMOD (ms)", "time ratio", "nnz(L)", "nnz(L) ratio"],
  pairs.map((pair) => [
    ...pair.label,
    ...[pair.ours, pair.theirs].map((side) => milliseconds(kernelSeconds(side))),
    timeRatio(pair).toFixed(2),
    entries(pair.ours).toLocaleString("en"),
    fillRatio(pair).toFixed(3),
  ]),
);
printTable(
  "The whole step, in ms",
  [...INSTANCE, ...STRATEGIES],
  instances.map(({ label, K, S, mlMatrix }) => [
    ...label,
    ...[K.ours, K.theirs, S.ours, S.theirs, mlMatrix].map((side) => (side ? milliseconds(side.time_s) : "")),
  ]),
);
if (flags.phases) {
  printTable(
    "Phases in ms, ours / CHOLMOD's",
    [...INSTANCE, "matrix", ...PHASES],
    pairs.map(({ label, ours, theirs }) => [
      ...label,
      ...PHASES.map((phase) => `${milliseconds(ours[`${phase}_s`])} / ${milliseconds(theirs[`${phase}_s`])}`),
    ]),
  );
}

/** Is loading SIF linear in the size of the problem, and what does a solve from the file cost beside the built-in? */
import { ratioOfTimes } from "../harness/timing/ratio.js";
import { readProblemFile } from "../problems/formats/problem-file.js";
import { loadProblem } from "../problems/load-problem.js";
import { resolveProblem } from "../problems/resolve-problem.js";
import { solve } from "../solver/solve.js";
import { figure, machine, printTable } from "./support/tables.js";
import { timeCalls } from "./support/timer.js";

const SIZES = [12_500, 50_000, 200_000];
const SOLVED_SIZE = 50_000;

const { file = "" } = resolveProblem("OET2.SIF");
const load = (M: number) => readProblemFile(file, { parameters: { M } });

const loading = await timeCalls(
  SIZES.map((M) => () => load(M)),
  { rounds: 3 },
);
printTable(
  `Loading OET2.SIF (${machine()})`,
  ["M", "time (s)", "time / M (µs)"],
  SIZES.map((M, k) => [figure(M), figure(loading[k].time_s), figure((1e6 * loading[k].time_s) / M)]),
);

const problems = [await loadProblem("OET2", { size: SOLVED_SIZE }), load(SOLVED_SIZE)];
const solving = await timeCalls(
  problems.map((problem) => () => solve(problem)),
  { large: true, rounds: 12 },
);
printTable(
  `Solving OET2 at M = ${figure(SOLVED_SIZE)}`,
  ["problem", "status", "objective", "time (s)"],
  problems.map((problem, k) => {
    const { status, objective } = solve(problem);
    return [k === 0 ? "built-in" : "SIF file", status, objective.toPrecision(7), figure(solving[k].time_s)];
  }),
);
const ratio = ratioOfTimes(solving[1], solving[0]);
if (ratio)
  console.log(`File / built-in: ${figure(ratio.ratio)} (95% interval ${figure(ratio.low)} to ${figure(ratio.high)})`);

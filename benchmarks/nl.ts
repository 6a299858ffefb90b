/** Is reading a .nl file linear in its size, and what does a solve from it cost beside one from SIF? */
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ratioOfTimes } from "../harness/timing/ratio.js";
import { readProblemFile } from "../problems/formats/problem-file.js";
import { loadProblem } from "../problems/load-problem.js";
import { solve } from "../solver/solve.js";
import { figure, machine, printTable } from "./support/tables.js";
import { timeCalls } from "./support/timer.js";

/** OET2 has 2M + 2 constraints. */
const SIZES = [12_500, 50_000, 200_000];
const SOLVED_SIZE = 50_000;

/** Minimises x₂ subject to x₂ ≥ ±(x₀ exp(w x₁) − 1/(1 + w)) at M + 1 points w, with each constraint spelt out. */
function oet2(M: number): string {
  const m = 2 * M + 2;
  const rows = (text: (w: number, sign: number, i: number) => string): string =>
    Array.from({ length: m }, (_, i) => text((i >> 1) / M - 0.5, i % 2 === 0 ? -1 : 1, i)).join("");
  return [
    `g3 1 1 0\n 3 ${m} 1 0 0\n ${m} 0\n 0 0\n 2 0 0\n 0 0 0 1\n 0 0 0 0 0\n ${3 * m} 1\n 0 0\n 0 0 0 0 0\n`,
    rows((w, sign, i) => `C${i}\n${sign < 0 ? "o16\n" : ""}o2\nv0\no44\no2\nn${w}\nv1\n`),
    `O0 0\nn0\nr\n${rows((w, sign) => `2 ${sign / (1 + w)}\n`)}b\n3\n3\n3\nk2\n${m}\n${2 * m}\n`,
    `${rows((_w, _sign, i) => `J${i} 3\n0 0\n1 0\n2 1\n`)}G0 1\n2 1\n`,
  ].join("");
}

const fromSif = await loadProblem("OET2.SIF", { parameters: { M: SOLVED_SIZE } });
const folder = mkdtempSync(join(tmpdir(), "slackbench-nl-"));
process.once("exit", () => rmSync(folder, { recursive: true }));
const fileOf = (M: number): string => join(folder, `oet2-${M}.nl`);
for (const M of SIZES) writeFileSync(fileOf(M), oet2(M));

const reading = await timeCalls(
  SIZES.map((M) => () => readProblemFile(fileOf(M), {})),
  { rounds: 3 },
);
printTable(
  `Reading OET2 from a text .nl file (${machine()})`,
  ["constraints", "MB", "time (s)", "time / constraint (µs)"],
  SIZES.map((M, k) => {
    const [m, seconds] = [2 * M + 2, reading[k].time_s];
    return [m, statSync(fileOf(M)).size / 1e6, seconds, (1e6 * seconds) / m].map(figure);
  }),
);

const problems = [fromSif, readProblemFile(fileOf(SOLVED_SIZE), {})];
const solving = await timeCalls(
  problems.map((problem) => () => solve(problem)),
  { large: true, rounds: 8 },
);
printTable(
  `Solving OET2 at M = ${figure(SOLVED_SIZE)}`,
  ["file", "status", "objective", "evaluations", "time (s)"],
  problems.map((problem, k) => {
    const { status, objective, counts } = solve(problem);
    return [["SIF", ".nl"][k], status, objective.toPrecision(7), figure(counts.evaluations), figure(solving[k].time_s)];
  }),
);
const ratio = ratioOfTimes(solving[1], solving[0]);
if (ratio) {
  console.log(`.nl / SIF: ${figure(ratio.ratio)} (95% interval ${figure(ratio.low)} to ${figure(ratio.high)})`);
}

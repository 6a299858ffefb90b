/** Where the time of a tall solve goes, from V8's sampling profiler. Options: --rows=COUNT, --strategy=ID. */
import type { Profiler } from "node:inspector";
import { Session } from "node:inspector/promises";
import { parseArgs } from "node:util";
import { sum } from "simple-statistics";
import { loadProblem } from "../problems/load-problem.js";
import { SOLVER_MODES } from "../solver/result.js";
import { solve } from "../solver/solve.js";
import { findStrategy } from "../strategies/registry.js";
import { machine, printTable } from "./support/tables.js";
import { STRATEGY, sizeFor } from "./support/tall-problems.js";

const PROBLEMS = ["OET3", "FIR", "OET4"];
const SOLVES = { toWarm: 3, sampled: 5 };
const SAMPLING_MICROSECONDS = 250;

/** A sample belongs to the first part that matches a frame of its stack, written as "file function". */
const PARTS: readonly (readonly [string, RegExp])[] = [
  ["Checking, scaling and copying the problem", /\/validate\.js|\/run\.js (begin|answerAt|crossedBounds)$/],
  ["Residuals and verdicts", /\/verdicts\/|\/perturbation\.js/],
  ["The strategy", /\/strategies\//],
  ["The solver's products with A", /\/repeated-products\.js/],
  ["The problem's functions and derivatives", /\/scaled-problem\.js/],
  ["Searches along a step", /\/model\.js minimiseAlongChord$/],
  ["Updates of the slacks and multipliers", /-slacks\.js/],
  ["The rest", /\/solve\.js|\(garbage collector\)/],
];

/** The share of the samples in each part. */
function sharesOf({ nodes }: Profiler.Profile): number[] {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const hits = PARTS.map(() => 0);
  const visit = ({ callFrame, hitCount = 0, children = [] }: Profiler.ProfileNode, above: number): void => {
    const own = PARTS.findIndex(([, frame]) => frame.test(`${callFrame.url} ${callFrame.functionName}`));
    const part = own < 0 ? above : Math.min(own, above);
    if (part < PARTS.length) hits[part] += hitCount;
    for (const id of children) visit(byId.get(id) as Profiler.ProfileNode, part);
  };
  visit(nodes[0], PARTS.length);
  return hits.map((count) => count / sum(hits));
}

const { values: flags } = parseArgs({
  options: { rows: { type: "string", default: "100000" }, strategy: { type: "string", default: STRATEGY } },
});
const strategy = findStrategy(flags.strategy);
const session = new Session();
session.connect();
await session.post("Profiler.enable");
await session.post("Profiler.setSamplingInterval", { interval: SAMPLING_MICROSECONDS });

const columns = new Map<string, number[]>();
for (const mode of SOLVER_MODES) {
  for (const name of PROBLEMS) {
    const problem = await loadProblem(name, { size: sizeFor(name, Number(flags.rows)) });
    for (let k = 0; k < SOLVES.toWarm; k++) solve(problem, { mode, strategy });
    await session.post("Profiler.start");
    for (let k = 0; k < SOLVES.sampled; k++) solve(problem, { mode, strategy });
    columns.set(`${name}, ${mode}`, sharesOf((await session.post("Profiler.stop")).profile));
  }
}
printTable(
  `Shares of a solve with ${strategy.id}, m = ${flags.rows} (${machine()})`,
  ["part", ...columns.keys()],
  PARTS.map(([part], k) => [part, ...[...columns.values()].map((shares) => `${(100 * shares[k]).toFixed(0)}%`)]),
);

/**
 * Solves every problem with a known answer, and the files under SLACKBENCH_CORPUS. Exits with 1 on a false claim.
 * Options: --strategy=IDS, --mode=MODES, --only=REGEX (on "NAME size"), --timeout=S, --rounds=K (0 for no times).
 * Each solve is logged on stderr. Screening is off, so that every method sees whole systems.
 */
import { parseArgs } from "node:util";
import { geometricMean, max, sum } from "simple-statistics";
import { Practice } from "../harness/timing/warm-up.js";
import { InputError } from "../problems/input-error.js";
import { loadProblem } from "../problems/load-problem.js";
import { SOLVER_MODES, type SolveOptions, type SolveResult, type SolverMode } from "../solver/result.js";
import { solve } from "../solver/solve.js";
import { findStrategy } from "../strategies/registry.js";
import { builtInCases, type Case, corpusCases, errorOf, judge, type Verdict } from "./support/solver-cases.js";
import { machine, milliseconds, printTable } from "./support/tables.js";
import { callContender, timeContenders } from "./support/timer.js";

const { values: flags } = parseArgs({
  options: {
    strategy: { type: "string", default: "default" },
    mode: { type: "string", default: SOLVER_MODES.join(",") },
    only: { type: "string", default: "" },
    timeout: { type: "string", default: "60" },
    rounds: { type: "string", default: "3" },
  },
});

type JudgedSolve = Pick<SolveResult, "status" | "counts"> & { label: string; verdict: Verdict; seconds?: number };
type Method = SolveOptions & { readonly id: string; readonly practice: Practice };

const isOptimum = (verdict: Verdict): boolean => verdict === "solved" || verdict === "other stationary point";

const labelOf = ({ name, size }: Case): string => `${name} ${size ?? ""}`.trim();

/** One outcome for each method, or none if the file is refused as it should be. */
async function run(entry: Case, methods: readonly Method[]): Promise<JudgedSolve[] | undefined> {
  const label = labelOf(entry);
  const problem = await loadProblem(entry.source, { size: entry.size }).catch((error) => {
    if (!(error instanceof InputError && entry.expect === "refused")) throw error;
    console.error(`${label}: refused`);
  });
  if (!problem) return undefined;
  const outcomes = methods.map((method): JudgedSolve => {
    const result = solve(problem, method);
    const { strategy, mode, status, objective, counts } = result;
    const verdict = judge(entry, result);
    const error = entry.optimum === undefined ? "" : `, error ${errorOf(objective, entry.optimum).toExponential(1)}`;
    const work = `${counts.iterations} iterations, ${counts.systems} systems`;
    console.error(`${label} (${strategy}, ${mode}): ${verdict}: ${status}${error}, ${work}`);
    if (verdict === "WRONG") process.exitCode = 1;
    return { label, verdict, status, counts };
  });
  const rounds = Number(flags.rounds);
  const timed = [...methods.keys()].filter((k) => rounds > 0 && isOptimum(outcomes[k].verdict));
  const contenders = timed.map((k) => {
    const method = methods[k];
    return callContender(`${label} (${method.id}, ${method.mode})`, () => solve(problem, method), method.practice);
  });
  for (const [k, { timing }] of (await timeContenders(contenders, rounds)).entries()) {
    outcomes[timed[k]].seconds = timing.time_s;
    console.error(`${contenders[k].label}: ${milliseconds(timing.time_s)} ms`);
  }
  return outcomes;
}

/** The cells of one method's row. `shared` are its outcomes on the problems that every method solved. */
function summarise(outcomes: readonly JudgedSolve[], shared: readonly JudgedSolve[]): string[] {
  const count = (...verdicts: Verdict[]): number => outcomes.filter((each) => verdicts.includes(each.verdict)).length;
  const mean = (of: (outcome: JudgedSolve) => number): string =>
    shared.length === 0 ? "" : geometricMean(shared.map(of)).toFixed(1);
  const times = outcomes.flatMap(({ seconds }) => seconds ?? []);
  return [
    `${count("solved", "other stationary point")} of ${outcomes.length}`,
    `${count("WRONG")}`,
    mean(({ counts }) => counts.iterations),
    mean(({ counts }) => counts.systems),
    ...(times.length === 0
      ? ["", "", ""]
      : [mean(({ seconds }) => 1000 * Number(seconds)), max(times).toFixed(2), sum(times).toFixed(1)]),
  ];
}

const methods = flags.strategy.split(",").flatMap((id) => {
  const [strategy, timeLimit] = [id === "default" ? undefined : findStrategy(id), Number(flags.timeout)];
  const modes = flags.mode.split(",") as SolverMode[];
  return modes.map((mode) => ({ id, strategy, mode, timeLimit, screen: false, practice: new Practice() }));
});
const corpus = process.env.SLACKBENCH_CORPUS;
if (!corpus) console.error("SLACKBENCH_CORPUS is not set: only the built-in problems are solved.");

const rows: string[][] = [];
const notes: string[] = [];
for (const [set, cases] of Object.entries({ "built-in": builtInCases(), files: corpus ? corpusCases(corpus) : [] })) {
  const table: JudgedSolve[][] = [];
  for (const entry of cases.filter((each) => new RegExp(flags.only, "i").test(labelOf(each)))) {
    const outcomes = await run(entry, methods);
    if (outcomes !== undefined) table.push(outcomes);
  }
  if (table.length === 0) continue;
  const shared = table.filter((row) => row.every(({ verdict, counts }) => verdict === "solved" && counts.systems > 0));
  methods.forEach(({ id, mode }, k) => {
    const [outcomes, common] = [table, shared].map((some) => some.map((row) => row[k]));
    rows.push([set, id, mode, ...summarise(outcomes, common)]);
    for (const { label, verdict, status } of outcomes) {
      if (verdict !== "solved") notes.push(`- ${label} (${id}, ${mode}): ${verdict}, ${status}`);
    }
  });
}
const caption =
  "Whole solves. Iterations, systems and ms are geometric means over the problems that all rows solved. Only a solve that ends at an optimum is timed";
const figures = ["solved", "wrong", "iterations", "systems", "ms", "slowest (s)", "total (s)"];
printTable(`${caption} (${machine()})`, ["set", "strategy", "mode", ...figures], rows);
console.log(notes.join("\n"));

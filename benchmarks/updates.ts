/** Updating the factor of S against refactoring it, over every Newton system of a solve in order. */
import { clock } from "../harness/timing/clock.js";
import { residentMatrix, withWorkspace } from "../linalg/storage/workspace.js";
import { loadProblem } from "../problems/load-problem.js";
import { type NewtonSystem, residentSystem } from "../problems/newton-system.js";
import { SOLVER_MODES } from "../solver/result.js";
import { reducedCholesky } from "../strategies/builtin/reduced-cholesky.js";
import { reducedUpdate } from "../strategies/builtin/reduced-update.js";
import { contextFor } from "../strategies/compute-step.js";
import type { Strategy } from "../strategies/contract.js";
import { recordSolve } from "./support/recorded.js";
import { figure, machine, milliseconds, printTable } from "./support/tables.js";
import { callContender, type Timed, timeContenders } from "./support/timer.js";

const PROBLEMS: [string, number?][] = [
  ["SIPOW1"],
  ["OET3"],
  ["OET7"],
  ["KSIP"],
  ["FIR"],
  ["LISWET1", 400],
  ["POWELL20", 400],
  ["KISSING"],
];

/** The time inside the strategy, and how many systems it solved without a new factorization. */
function replay(strategy: Strategy, systems: readonly NewtonSystem[]): { seconds: number; kept: number } {
  const [step, context] = [strategy.sequence?.() ?? strategy.step, contextFor(strategy)];
  let [seconds, kept] = [0, 0];
  withWorkspace(() => {
    const firstA = residentMatrix(systems[0].A);
    for (const system of systems) {
      withWorkspace(() => {
        const unchanged = system.A.value === systems[0].A.value && system.A.index === systems[0].A.index;
        const resident = residentSystem(unchanged ? { ...system, A: firstA } : system);
        const start = clock();
        const { status, counts } = step(resident, context);
        seconds += clock() - start;
        if (status === "ok" && counts?.nnzFactor === undefined) kept++;
      });
    }
  });
  return { seconds, kept };
}

/** Copying each system into the workspace is no part of the strategy, so the strategy's share of a replay is kept. */
function contenderOf(strategy: Strategy, systems: readonly NewtonSystem[]): Timed {
  let [inside, whole] = [0, 0];
  const contender = callContender(strategy.id, () => {
    const start = clock();
    inside += replay(strategy, systems).seconds;
    whole += clock() - start;
  });
  return {
    ...contender,
    async open(index) {
      [inside, whole] = [0, 0];
      return { ...(await contender.open(index)), close: async () => ({ strategy: inside / whole }) };
    },
  };
}

// Files named on the command line take the place of the built-in problems.
const files = process.argv.slice(2).map((file): [string] => [file]);
const rows: string[][] = [];
for (const [name, size] of files.length > 0 ? files : PROBLEMS) {
  for (const mode of SOLVER_MODES) {
    const systems = recordSolve(await loadProblem(name, { size }), mode);
    const contenders = [reducedCholesky, reducedUpdate].map((strategy) => contenderOf(strategy, systems));
    const [anew, updated] = (await timeContenders(contenders)).map(
      ({ timing, shares }) => timing.time_s * shares.strategy,
    );
    const share = `${Math.round((100 * replay(reducedUpdate, systems).kept) / systems.length)}%`;
    const times = [milliseconds(anew), milliseconds(updated), (anew / updated).toFixed(2)];
    rows.push([name, mode, figure(systems[0].g.length), `${systems.length}`, share, ...times]);
  }
}
console.log(`${machine()}.\n`);
printTable(
  "Whole recorded sequences",
  ["problem", "mode", "n", "systems", "factor kept", "refactoring (ms)", "updating (ms)", "speed-up"],
  rows,
);

/** The Newton systems that a solve really meets. */

import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { withProximalTerm } from "../../harness/workers/proximal.js";
import { watchSolve } from "../../harness/workers/watch-solve.js";
import type { SparseMatrix } from "../../linalg/storage/sparse.js";
import { loadProblem } from "../../problems/load-problem.js";
import type { NewtonSystem } from "../../problems/newton-system.js";
import type { Problem } from "../../problems/optimisation/problem.js";
import type { SolverMode } from "../../solver/result.js";
import { PLACES, type RealGroup, type RealProblem } from "./real-groups.js";

type Numbers = Float64Array | Int32Array | Uint8Array;

/** A copy, or `earlier` if that is equal: most arrays do not change along a solve. */
function kept<T extends Numbers>(array: T, earlier: T | undefined): T {
  const bytes = ({ buffer, byteOffset, byteLength }: T): Buffer => Buffer.from(buffer, byteOffset, byteLength);
  return earlier && bytes(array).equals(bytes(earlier)) ? earlier : (array.slice() as T);
}

function keptMatrix({ rows, columns, start, index, value }: SparseMatrix, earlier?: SparseMatrix): SparseMatrix {
  return {
    rows,
    columns,
    start: kept(start, earlier?.start),
    index: kept(index, earlier?.index),
    value: kept(value, earlier?.value),
  };
}

/** The systems of a solve on all the rows, in order, up to number `last`. */
export function recordSolve(problem: Problem, mode?: SolverMode, last = Number.POSITIVE_INFINITY): NewtonSystem[] {
  const systems: NewtonSystem[] = [];
  const onSystem = ({ B, A, g, multipliers, mu, activeX, activeY }: NewtonSystem): void => {
    const previous = systems.at(-1);
    systems.push({
      B: keptMatrix(B, previous?.B),
      A: keptMatrix(A, previous?.A),
      g: g.slice(),
      multipliers: multipliers.slice(),
      mu,
      activeX: kept(activeX, previous?.activeX),
      activeY: kept(activeY, previous?.activeY),
    });
  };
  watchSolve(problem, { mode, screen: false }, last, onSystem);
  return systems;
}

/** Two of the real problems take tens of thousands of steps. */
const LONGEST_SOLVE = 3000;

/** The flag of a benchmark that takes real systems. */
export const CACHE_FLAG = { type: "string", describe: "A folder in which to keep the recorded systems" } as const;

export interface RealSystem {
  readonly group: RealGroup;
  readonly name: string;
  /** Its position in `PLACES`. */
  readonly place: number;
  readonly system: NewtonSystem;
}

/** The systems at `PLACES` of each solve, as `bench` records them. A file is skipped without $SLACKBENCH_CORPUS. */
export async function* realSystems(groups: readonly RealGroup[], cache?: string): AsyncGenerator<RealSystem> {
  for (const group of groups) {
    for (const source of group.problems) {
      const name = basename(source.problem).split(".")[0];
      const systems = await cached(cache && join(cache, name), () => sample(source));
      if (systems.length === 0)
        console.error(`Skipping ${name}: set SLACKBENCH_CORPUS to a folder with ${source.problem}`);
      for (const [place, system] of systems.entries()) yield { group, name, place, system };
    }
  }
}

async function sample({ problem, ...options }: RealProblem): Promise<NewtonSystem[]> {
  const file = problem.includes("/") ? join(process.env.SLACKBENCH_CORPUS ?? "", problem) : undefined;
  if (file !== undefined && !existsSync(file)) return [];
  const all = recordSolve(await loadProblem(file ?? problem, options), undefined, LONGEST_SOLVE);
  return PLACES.map((share) => withProximalTerm(all[Math.max(1, Math.round(share * all.length)) - 1]).system);
}

async function cached(file: string | undefined, record: () => Promise<NewtonSystem[]>): Promise<NewtonSystem[]> {
  if (file && existsSync(file)) return deserialize(readFileSync(file));
  const systems = await record();
  if (file && systems.length > 0) {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, serialize(systems));
  }
  return systems;
}

/** Spy plots of K, S and their factors, from the matrices and pivot orders that the strategies really use. */
import { forEachFactorEntry } from "../../linalg/direct/factor-pattern.js";
import type { SymmetricMatrix } from "../../linalg/storage/sparse.js";
import { type NewtonSystem, sizesOf } from "../../problems/newton-system.js";
import { naiveFull } from "../../strategies/builtin/naive-full.js";
import { reducedCholesky } from "../../strategies/builtin/reduced-cholesky.js";
import { slackFirst } from "../../strategies/builtin/slack-first.js";
import { computeStep } from "../../strategies/compute-step.js";
import { affordable } from "./budget.js";
import type { Pattern } from "./study.js";

const GRID = 100;
const MOST_ORDER = 12_000;
/** With more free slacks than this for each variable, the x block of K is too small to see. */
const MOST_SLACKS_PER_VARIABLE = 10;

type Visitor = (row: number, column: number) => void;

export function patternsOf(system: NewtonSystem): Pattern[] {
  const { nFree, mFree } = sizesOf(system);
  const strategies = [naiveFull, slackFirst, reducedCholesky];
  if (mFree > MOST_SLACKS_PER_VARIABLE * nFree || nFree + mFree > MOST_ORDER) return [];
  if (!strategies.every((strategy) => affordable(strategy, system))) return [];

  const patterns: Pattern[] = [];
  for (const strategy of strategies) {
    const factored = (matrix: SymmetricMatrix, order: Int32Array): void => {
      const add = (part: Pattern["part"], size: number, forEachEntry: (visit: Visitor) => void): void => {
        patterns.push({ part, strategy: strategy.id, ...rasterise(size, part === "matrix", forEachEntry) });
      };
      add("factor", matrix.rows, (visit) => forEachFactorEntry(matrix, order, visit));
      if (strategy === slackFirst) {
        add("factor-x", nFree, (visit) =>
          forEachFactorEntry(matrix, order, (row, column) => {
            if (column >= mFree) visit(row - mFree, column - mFree);
          }),
        );
      } else {
        add("matrix", matrix.rows, (visit) => forEachMatrixEntry(matrix, visit));
      }
    };
    computeStep(strategy, system, { observe: { factored } });
  }
  return patterns;
}

function forEachMatrixEntry({ rows, start, index }: SymmetricMatrix, visit: Visitor): void {
  for (let i = 0; i < rows; i++) {
    for (let p = start[i]; p < start[i + 1]; p++) visit(i, index[p]);
  }
}

function rasterise(
  order: number,
  mirrored: boolean,
  forEachEntry: (visit: Visitor) => void,
): Pick<Pattern, "order" | "entries" | "grid"> {
  const side = Math.min(order, GRID);
  const cells = Array.from({ length: side }, () => new Array<string>(side).fill("."));
  let entries = 0;
  forEachEntry((row, column) => {
    const [i, j] = [Math.floor((row * side) / order), Math.floor((column * side) / order)];
    cells[i][j] = "#";
    if (mirrored) cells[j][i] = "#";
    entries++;
  });
  return { order, entries, grid: cells.map((row) => row.join("")) };
}

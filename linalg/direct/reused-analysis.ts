/** Where a factorization gets its analysis: afresh, from beforehand, or from the last matrix with the same pattern. */

import { nonzeros, type SymmetricMatrix } from "../storage/sparse.js";
import { copied, hold, holds, letGo, withWorkspace } from "../storage/workspace.js";
import { Analysis } from "./ldl.js";

/** Finds the analysis of a pattern. It may be called later, so it must hold on to nothing in the workspace. */
export type Analyser = (matrix: SymmetricMatrix) => Analysis;

/** Gives what `analyse(matrix)` would. Equal names stand for equal analysers. */
export type AnalysisSource = (matrix: SymmetricMatrix, name: string, analyse: Analyser) => Analysis;

export const afresh: AnalysisSource = (matrix, _name, analyse) => analyse(matrix);

interface Named {
  readonly name: string;
  readonly analysis: Analysis;
}

/**
 * Computes now, in the current workspace, every analysis that `rehearse` asks for. The result serves only work that
 * asks for the same again.
 */
export function analysesBeforehand(rehearse: (source: AnalysisSource) => void): AnalysisSource {
  const asked: { name: string; analyse: Analyser; pattern: SymmetricMatrix }[] = [];
  withWorkspace(() =>
    rehearse((matrix, name, analyse) => {
      // An analysis reads no value, so the pattern can do with any array that is long enough.
      asked.push({ name, analyse, pattern: { ...matrix, start: matrix.start.slice(), index: matrix.index.slice() } });
      return analyse(matrix);
    }),
  );
  const ready = asked.map(({ name, analyse, pattern }) => ({ name, analysis: analyse(pattern) }));
  return (matrix, name, analyse) => {
    const found = ready.find((each) => each.name === name && sameSize(each.analysis.matrix, matrix));
    return found ? new Analysis(matrix, found.analysis.pointer) : analyse(matrix);
  };
}

/** One step may order its matrix in several ways, some of which depend on the values and may never come again. */
const MOST_KEPT = 8;

/**
 * Keeps analyses along a sequence of steps, for as long as their patterns come again. Call the result once for each
 * step. They last until the outermost workspace ends, or another sequence keeps its own.
 */
export function keptAnalyses(): () => AnalysisSource {
  const kept: Named[] = [];
  return () => {
    let inUse = false;
    return (matrix, name, analyse) => {
      if (!holds(kept)) kept.length = 0;
      const found = kept.find((each) => each.name === name && samePattern(each.analysis.matrix, matrix));
      if (!found && !inUse) {
        letGo();
        kept.length = 0;
      }
      inUse = true;
      if (found) return new Analysis(matrix, found.analysis.pointer);
      if (kept.length === MOST_KEPT) return analyse(matrix);
      const analysis = hold(kept, () =>
        analyse({ ...matrix, start: copied(matrix.start), index: copied(matrix.index) }),
      );
      kept.push({ name, analysis });
      return analysis;
    };
  };
}

function sameSize(a: SymmetricMatrix, b: SymmetricMatrix): boolean {
  return a.rows === b.rows && nonzeros(a) === nonzeros(b);
}

function samePattern(a: SymmetricMatrix, b: SymmetricMatrix): boolean {
  return sameSize(a, b) && startAlike(a.start, b.start, a.rows) && startAlike(a.index, b.index, nonzeros(a));
}

function startAlike(a: Int32Array, b: Int32Array, length: number): boolean {
  const [first, second] = [a, b].map((each) => new Uint8Array(each.buffer, each.byteOffset, 4 * length));
  return Buffer.compare(first, second) === 0;
}

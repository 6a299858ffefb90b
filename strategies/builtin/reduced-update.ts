import { type Analysis, analyzeByColumns } from "../../linalg/direct/ldl.js";
import { keptAnalyses } from "../../linalg/direct/reused-analysis.js";
import { UpdatableFactor } from "../../linalg/direct/updatable-factor.js";
import { addMagnitudes } from "../../linalg/operations/products.js";
import { addScaled, normInfinity } from "../../linalg/operations/vectors.js";
import { nonzeros } from "../../linalg/storage/sparse.js";
import { doubles } from "../../linalg/storage/workspace.js";
import type { NewtonSystem } from "../../problems/newton-system.js";
import type { StepContext, StepResult, Strategy } from "../contract.js";
import { type FreePart, freePartOf, reducedRhs } from "../forms/free-part.js";
import { recoverStep, recoveryFlops, reducedEquations, reducedOperator, reducedResidual } from "../forms/reduced.js";
import { factorDefinite, stepFrom } from "../methods/cholesky.js";
import { type DirectContext, type DirectOptions, directBase, directContext, withAnalyses } from "../methods/direct.js";
import { refine } from "../methods/refinement.js";
import { changedRows, type Ingredients, ingredientsOf, keep } from "./reduced-changes.js";
import { reducedCholesky } from "./reduced-cholesky.js";

/** The backward error past which an updated factor has drifted. A fresh one gives about 1e-16. */
const DRIFT = 1e-14;
/** How much storage the factor may gain by updates before a fresh ordering is due. */
const MOST_GROWTH = 4;
/** Keeping is charged above its cost, since some factors that are kept are never used. */
const KEEPING_CHARGE = 1.25;
/** About what things cost, in nanoseconds. Only their ratios matter. */
const COST = {
  refactor: { fixed: 3000, variable: 100, entry: 6, flop: 0.06 },
  /** Comparing and copying B and the active rows, solving with the kept factor, and checking the answer. */
  keep: { fixed: 12_000, entryOfSystem: 6, entryOfFactor: 2 },
  modify: { fixed: 300, entry: 1.2 },
};

/** The factor of the latest S. */
interface Held {
  readonly factor: UpdatableFactor;
  readonly ingredients: Ingredients;
  /** How much cheaper than a refactorization a step is that changes no row. */
  readonly saving: number;
  readonly mostStorage: number;
}

const base = directBase({ form: "reduced", pivotOrder: "any", updates: true }, {});

/** Beyond the note: when a slack reaches or leaves its bound, S changes by a aᵀ/μ, and so can its factor. */
export const reducedUpdate: Strategy<DirectOptions> = {
  ...reducedCholesky,
  ...base,
  id: "reduced-update",
  description: "reduced-cholesky on one system; along a solve, updates and downdates its factor where that is cheaper",

  sequence() {
    const analysesForStep = keptAnalyses();
    let held: Held | undefined;
    return (system: NewtonSystem, given: StepContext<DirectOptions>): StepResult => {
      const context = directContext(withAnalyses(given, analysesForStep()), base.options);
      const part = context.phase("assemble", () => freePartOf(system));
      const previous = held;
      held = undefined;
      const outcome = (previous && update(previous, part, context)) ?? refactor(part, context);
      held = outcome.held;
      return outcome.result;
    };
  },
};

function refactor(part: FreePart, context: DirectContext): { result: StepResult; held?: Held } {
  const { phase, ordering, analyses } = context;
  const reduced = phase("assemble", () => reducedEquations(part));
  const analysis = phase("analyze", () =>
    analyses(reduced.matrix, ordering, (same) => analyzeByColumns(same, ordering)),
  );
  const fresh = factorDefinite(analysis, context);
  const result = stepFrom(reduced, analysis, fresh, context, analysis.entries);
  const saving = savingOf(part, analysis, reduced.flops - recoveryFlops(part));
  if (!fresh || saving <= 0) return { result };
  return phase("factor", () => {
    const factor = new UpdatableFactor(fresh);
    const mostStorage = MOST_GROWTH * factor.storage;
    return { result, held: { factor, ingredients: keep(ingredientsOf(part)), saving, mostStorage } };
  });
}

function savingOf({ B, activeA }: FreePart, { matrix, entries, flops }: Analysis, formingFlops: number): number {
  const { refactor: anew, keep: kept } = COST;
  const structure = anew.variable * matrix.rows + anew.entry * (nonzeros(matrix) + entries);
  const keeping = kept.fixed + kept.entryOfSystem * (B.entries + activeA.entries) + kept.entryOfFactor * entries;
  return anew.fixed + structure + anew.flop * (formingFlops + flops) - KEEPING_CHARGE * keeping;
}

/** Nothing if a refactorization is cheaper, or needed. */
function update(held: Held, part: FreePart, context: DirectContext): { result: StepResult; held: Held } | undefined {
  const { phase } = context;
  const { factor, saving, mostStorage } = held;
  const next = phase("assemble", () => ingredientsOf(part));
  const changes = phase("analyze", () => changedRows(held.ingredients, next));
  if (!changes) return undefined;
  const { joined, left } = changes;
  let cost = 0;
  for (const row of [...joined, ...left]) {
    cost += COST.modify.fixed + COST.modify.entry * factor.pathEntries(row);
    if (cost > saving) return undefined;
  }

  // Updates go before downdates, so that the matrix stays positive definite on the way.
  const flopsBefore = factor.flops;
  const modified = phase(
    "factor",
    () =>
      joined.every((row) => factor.modify(1 / next.mu, row) && factor.storage <= mostStorage) &&
      left.every((row) => factor.modify(-1 / next.mu, row)),
  );
  if (!modified) return undefined;
  const rhs = phase("assemble", () => reducedRhs(part));
  const x = phase("solve", () => factor.solve(rhs, doubles(rhs.length)));
  if (phase("solve", () => hasDrifted(part, x, rhs))) return undefined;
  const equations = { nFree: x.length, residual: () => reducedResidual(part) };
  const refined = phase("solve", () => refine(equations, factor, x, { most: context.refine }));

  const { px, py } = phase("recover", () => recoverStep(part, x));
  const solving = 4 * factor.entries * (1 + refined.sweeps) + refined.flops;
  const flops = factor.flops - flopsBefore + solving + reducedOperator(part).flops + recoveryFlops(part);
  const reason = `kept its factor: ${joined.length} updates, ${left.length} downdates`;
  return {
    result: { status: "ok", px, py, reason, counts: { dimension: x.length, flops } },
    held: { factor, ingredients: keep(next, held.ingredients), saving, mostStorage },
  };
}

/** Row by row against the size of today's S, since a downdate leaves behind the rounding error of a larger one. */
function hasDrifted(part: FreePart, x: Float64Array, rhs: Float64Array): boolean {
  const { B, activeA, system } = part;
  const [residual, ofB, ofColumn, ofRow] = [doubles(B.rows), doubles(B.rows), doubles(B.rows), doubles(activeA.rows)];
  reducedOperator(part).apply(x, residual);
  addScaled(residual, -1, rhs);
  addMagnitudes(B, ofB, ofB);
  addMagnitudes(activeA, ofRow, ofColumn);
  const [size, perColumn] = [normInfinity(x), normInfinity(ofRow) / system.mu];
  for (let j = 0; j < x.length; j++) {
    const scale = (ofB[j] + perColumn * ofColumn[j]) * size + Math.abs(rhs[j]);
    if (!(Math.abs(residual[j]) <= DRIFT * scale)) return true;
  }
  return false;
}

/** Claim 6: CG on the full system needs up to n_f + m_f iterations, rather than n_f. */
import { readCells, sweepChart } from "../charts/along-sweeps.js";
import type { Finding } from "../finding.js";
import { PLAIN_CG } from "../roles.js";
import type { Instance, RunView } from "../run-view.js";
import { judge, MORE } from "../verdict.js";
import { count, paragraph, percent } from "../wording.js";
import { compare, familyTable, type InstanceComparison, middle, needs, summarise } from "./comparisons.js";

const BOUNDS = new Map<string, (instance: Instance) => number>([
  ["n_f + m_f", ({ nFree, mFree }) => nFree + mFree],
  ["2 n_f + 1", ({ nFree }) => 2 * nFree + 1],
  ["n_f", ({ nFree }) => nFree],
]);

const iterations = ({ cells }: Instance, strategy: string): number => cells.get(strategy)?.cg_iterations ?? NaN;

function comparisonOf(instance: Instance): InstanceComparison[] {
  const [full, reduced] = PLAIN_CG.map((strategy) => instance.cells.get(strategy));
  if (full?.cg_iterations === undefined || reduced === undefined) return [];
  const withinBound = full.cg_iterations <= instance.nFree + instance.mFree;
  const brokeBound = full.status === "not-converged" && !withinBound;
  if (full.status !== "ok" && !brokeBound) return [];
  if (reduced.status !== "ok") return [{ subject: instance, supports: false }];
  return compare(instance, [full.cg_iterations, reduced.cg_iterations], MORE).map((comparison) => ({
    ...comparison,
    supports: comparison.supports && withinBound,
  }));
}

export function cgIterationsClaim(run: RunView): Finding {
  const comparisons = run.instances.flatMap(comparisonOf);
  const subjects = comparisons.map(({ subject }) => subject);
  const past = (strategy: string, bound: (instance: Instance) => number): string =>
    count(subjects.filter((instance) => iterations(instance, strategy) > bound(instance)).length);
  const [finite, sharper, reduced] = BOUNDS.values();
  const more = comparisons.filter(({ factor = 0 }) => factor >= MORE).length;
  const used = middle(subjects.map((instance) => iterations(instance, "full-cg") / Math.max(1, finite(instance))));
  return {
    id: "cg-iterations",
    title: "CG on the full system needs more iterations, up to n_f + m_f",
    verdict: judge(comparisons),
    text:
      comparisons.length === 0
        ? needs("reduced-cg and an accurate step from full-cg on one instance")
        : paragraph(
            summarise(comparisons, (factor) => `full-cg takes ${factor} the iterations of reduced-cg`),
            `It takes at least ${MORE}× as many on ${count(more)}, and ${percent(used)} of n_f + m_f at the median.`,
            `In floating point it goes past n_f + m_f on ${past("full-cg", finite)}, and past the sharper bound 2 n_f + 1 on ${past("full-cg", sharper)};`,
            `reduced-cg goes past its own bound, n_f, on ${past("reduced-cg", reduced)}.`,
          ),
    rule:
      `An instance supports the claim if full-cg takes at least ${MORE}× the iterations of reduced-cg, and no more ` +
      "than n_f + m_f. Both stop at the same residual. The bounds are theorems only in exact arithmetic, so a count " +
      "past n_f + m_f is evidence against the claim as a guide to practice, whether or not CG went on to converge.",
    charts: [
      sweepChart(run, {
        id: "cg-iterations",
        title: "CG iterations beside their bounds in exact arithmetic",
        caption: "K has at most 2 n_f + 1 distinct eigenvalues, which gives the sharper bound for full-cg.",
        y: { field: "cg_iterations", title: "iterations" },
        references: [...BOUNDS.keys()],
        read: (instance) => [
          ...[...BOUNDS].map(([series, bound]) => ({ series, y: bound(instance) })),
          ...readCells(PLAIN_CG, "cg_iterations")(instance),
        ],
      }),
    ],
    tables: [familyTable("Iterations of full-cg over those of reduced-cg", comparisons)],
  };
}

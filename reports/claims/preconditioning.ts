/** Beyond the note: does its case against CG on the full system survive preconditioning? */
import { costChart, readCells, sweepChart } from "../charts/along-sweeps.js";
import { historyChart } from "../charts/studies.js";
import type { Finding } from "../finding.js";
import { FULL_CG, ITERATIVE, REDUCED_CG } from "../roles.js";
import { cellsOf, cheapestAccurate, type Instance, type RunView } from "../run-view.js";
import { judge, MORE } from "../verdict.js";
import { count, list, paragraph, times } from "../wording.js";
import { compare, compareCosts, factorsOf, familyTable, middle, needs, summarise } from "./comparisons.js";

const PRECONDITIONERS = ["jacobi", "band"];

export function preconditioningClaim(run: RunView): Finding {
  const { cost } = run;
  const instances = run.instances.filter((one) =>
    [FULL_CG, REDUCED_CG].every((side) => cellsOf(one, side.slice(1)).length > 0),
  );
  const comparisons = instances.flatMap((one) => compareCosts(one, { full: FULL_CG, reduced: REDUCED_CG }, cost, MORE));
  const iterations = ({ cells }: Instance, strategy: string): number | undefined =>
    cells.get(strategy)?.status === "ok" ? cells.get(strategy)?.cg_iterations : undefined;
  const effects = Object.entries({ K: "full-cg", S: "reduced-cg" }).flatMap(([matrix, plain]) =>
    PRECONDITIONERS.flatMap((name) => {
      const pairs = instances.flatMap((one) =>
        compare(one, [iterations(one, `${plain}-${name}`), iterations(one, plain)], 1),
      );
      return pairs.length > 0 ? [`${times(middle(factorsOf(pairs)))} with ${name} on ${matrix}`] : [];
    }),
  );
  const unsolved = instances.filter(
    (one) => !cheapestAccurate(one, FULL_CG, cost.column) && cheapestAccurate(one, REDUCED_CG, cost.column),
  ).length;
  const shown = { ...run, instances };
  return {
    id: "preconditioning",
    title: "The advantage of the reduced system survives preconditioning",
    verdict: judge(comparisons),
    text:
      comparisons.length === 0
        ? needs(
            "a preconditioned CG on each system, such as full-cg-jacobi and reduced-cg-jacobi, and an accurate step on K",
          )
        : paragraph(
            summarise(comparisons, (factor) => `The best CG on K takes ${factor} the ${cost.noun} of the best CG on S`),
            unsolved > 0 && `On ${count(unsolved)} more, left out, only CG on S gave an accurate step.`,
            effects.length > 0 && `Against plain CG, the iterations are, at the median, ${list(effects)}.`,
          ),
    rule:
      "Each system gets the cheapest of its accurate CG strategies: plain, Jacobi or band. An instance on which both " +
      `systems were preconditioned supports the claim if K then takes at least ${MORE}× the time of S (flops, in an ` +
      "untimed run).",
    charts: [
      costChart(
        shown,
        {
          id: "preconditioned-cost",
          title: "Cost of a step by preconditioned CG",
          caption: "Forming the preconditioner is included.",
        },
        ITERATIVE,
      ),
      sweepChart(shown, {
        id: "preconditioned-iterations",
        title: "Iterations of preconditioned CG",
        caption: "All stop at the same residual.",
        y: { field: "cg_iterations", title: "iterations" },
        read: readCells(ITERATIVE, "cg_iterations"),
      }),
      historyChart(shown, { id: "preconditioned-convergence", title: "Convergence of preconditioned CG" }, ITERATIVE),
    ],
    tables: [familyTable(`The best CG on K over the best CG on S, in ${cost.noun}`, comparisons)],
  };
}

/** Claim 4: CG on the full system costs more per iteration. */
import type { ResultRow } from "../../harness/store/records.js";
import { contested, hasFreeSlack, reaching, type Sides, testableIf } from "../analysis/comparisons.js";
import { bothSides, pairingsOf } from "../analysis/lineup.js";
import { costRatio, type Ratio, ratioOfLeast, scaled } from "../analysis/ratios.js";
import { type Cost, cellsOf, FLOPS, type Instance, type RunView, TIME, withCosts } from "../analysis/run-view.js";
import { MORE } from "../analysis/verdict.js";
import { sweepChart } from "../charts/along-sweeps.js";
import { readCells } from "../charts/readings.js";
import type { Finding } from "../sections/section.js";
import { pairingLabel, sideName } from "../words/names.js";
import { findingOf, NO_FREE_SLACK, type Way } from "./claim.js";

/** The share of a step's cost that one iteration takes. NaN if it is not known. */
function iterationShare({ cg_iterations, solve_s, time_s }: ResultRow, cost: Cost): number {
  return (cost === TIME ? (solve_s || NaN) / (time_s || NaN) : 1) / (cg_iterations || NaN);
}

/** The solve phase has no interval of its own, so it takes that of the whole steps. */
function ratioPerIteration(full: ResultRow, reduced: ResultRow, cost: Cost): Ratio | undefined {
  const [steps, shares] = [costRatio(full, reduced, cost), iterationShare(full, cost) / iterationShare(reduced, cost)];
  return steps && shares ? scaled(steps, shares) : undefined;
}

export function cgWorkClaim(whole: RunView): Finding {
  const run = withCosts(whole);
  const { cost } = run;
  const pairings = contested(pairingsOf(run.lineup, "iterative"), run.instances);
  const [judged] = pairings;
  const way = (id: string, label: string, { full, reduced }: Sides, unit = cost): Way<Instance> => {
    const ratioOf = (one: Instance) =>
      ratioOfLeast(cellsOf(one, full), cellsOf(one, reduced), (a, b) => ratioPerIteration(a, b, unit));
    const comparisons = run.instances.flatMap((one) => reaching(one, ratioOf(one), MORE));
    return { id, label, comparisons: testableIf(hasFreeSlack, comparisons) };
  };
  return findingOf({
    id: "cg-work",
    number: "4",
    line: MORE,
    title: "CG on the full system costs more per iteration",
    rule:
      `An instance with a free slack supports the claim if an iteration of CG takes at least ${MORE}× as long on K as ` +
      "on S (all flops per iteration, in an untimed run). An iteration costs the same whether or not the method " +
      "converges, so every step with a count of iterations is used.",
    measure: `Full over reduced, in ${cost.noun} per iteration`,
    needs: "CG on both K and S",
    untestable: NO_FREE_SLACK,
    ways: [
      ...pairings.map((pairing) => way(pairing.id, pairingLabel(pairing), pairing)),
      ...(cost === TIME ? [way("flops", "in flops, set-up and recovery included", judged, FLOPS)] : []),
    ],
    phrase: (factor) =>
      `an iteration of ${sideName(judged.full)} takes ${factor} the ${cost.noun} of one of ${sideName(judged.reduced)}`,
    charts: [
      sweepChart(run, {
        id: "cg-work",
        title: "Cost of one CG iteration",
        caption: "Both are matrix-free. On S an iteration touches only the active rows.",
        y: {
          field: `${cost.column}_per_iteration`,
          title: cost === TIME ? "time per iteration (s)" : "flops per iteration",
        },
        read: readCells(
          bothSides(judged),
          (cell) => (cell[cost.column] ?? NaN) * iterationShare(cell, cost) || undefined,
        ),
      }),
    ],
  });
}

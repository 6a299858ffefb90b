/** Beyond the note: does its case against CG on the full system survive preconditioning? */

import { leastBy } from "../analysis/collections.js";
import { compareCosts, compareCounts, contested, hasFreeSlack, testableIf } from "../analysis/comparisons.js";
import { countedOnce, headlineOf } from "../analysis/counting.js";
import { bothSides, type Pairing, pairingsOf } from "../analysis/lineup.js";
import { cellsOf, cheapestAccurate, type Instance, type RunView, withCosts } from "../analysis/run-view.js";
import { type Comparison, MORE } from "../analysis/verdict.js";
import { costChart, sweepChart } from "../charts/along-sweeps.js";
import { readCells } from "../charts/readings.js";
import { historyChart } from "../charts/studies.js";
import type { Finding } from "../sections/section.js";
import { pairingLabel } from "../words/names.js";
import { count, list, times } from "../words/numbers.js";
import { findingOf, NO_FREE_SLACK, type Way } from "./claim.js";

export function preconditioningClaim(whole: RunView): Finding {
  const run = withCosts(whole);
  const { cost } = run;
  const pairings = contested(pairingsOf(run.lineup, "iterative"), run.instances);
  const metOn = (instance: Instance): Pairing[] =>
    pairings.filter(({ full, reduced }) => [full, reduced].every((side) => cellsOf(instance, side).length > 0));
  const instances = run.instances.filter((one) => metOn(one).some(({ preconditioner }) => preconditioner !== "none"));
  const bestForK = (instance: Instance): Pairing | undefined =>
    leastBy(metOn(instance), ({ full }) => cheapestAccurate(instance, full, cost)?.[cost.column] ?? Infinity);
  const way = (id: string, label: string, pairingOn: (instance: Instance) => Pairing | undefined): Way<Instance> => {
    const comparisons = instances.flatMap((one) => {
      const pairing = pairingOn(one);
      return pairing ? compareCosts(one, pairing, run, MORE) : [];
    });
    return { id, label, comparisons: testableIf(hasFreeSlack, comparisons) };
  };
  const best = way("best", "whichever suits K best, no preconditioner included", bestForK);
  const onlyOnS = instances.filter(
    (one) =>
      !best.comparisons.some(({ subject }) => subject === one) &&
      pairings.some(({ reduced }) => cheapestAccurate(one, reduced, cost)),
  ).length;
  const withoutAny = (counted: readonly Comparison<Instance>[]): number =>
    counted.filter(({ subject }) => bestForK(subject)?.preconditioner === "none").length;
  const effects = effectsOf(instances, pairings);
  const [shown, strategies] = [{ ...run, instances }, pairings.flatMap(bothSides)];
  return findingOf({
    id: "preconditioning",
    number: "9",
    line: MORE,
    title: "The advantage of the reduced system survives preconditioning",
    rule:
      "Of the preconditioners that both systems were given, none included, both take the one with which K is " +
      `cheapest. An instance with a free slack supports the claim if K then takes at least ${MORE}× the time of S ` +
      "(flops, in an untimed run).",
    measure: `CG on K over CG on S, in ${cost.noun}`,
    needs: "CG with the same preconditioner on K and on S, and an accurate step on K",
    untestable: NO_FREE_SLACK,
    ways: [best, ...pairings.map((pairing) => way(pairing.id, pairingLabel(pairing), () => pairing))],
    phrase: (factor) =>
      `with whichever preconditioner suits K best, if any, CG on K takes ${factor} the ${cost.noun} of CG on S`,
    remarks: (counted) => [
      withoutAny(counted) > 0 &&
        `On ${count(withoutAny(counted))} of the ${count(counted.length)} instances, that is no preconditioner.`,
      onlyOnS > 0 && `On ${count(onlyOnS)} more, left out, only CG on S gave an accurate step.`,
      effects.length > 0 &&
        `The iterations over those of plain CG are ${list(effects.map(({ id, matrix, factor }) => `${factor} with ${id} on ${matrix}`))}.`,
    ],
    charts: [
      costChart(
        shown,
        {
          id: "preconditioned-cost",
          title: "Cost of a step by preconditioned CG",
          caption: "Forming the preconditioner is included.",
        },
        strategies,
      ),
      sweepChart(shown, {
        id: "preconditioned-iterations",
        title: "Iterations of preconditioned CG",
        caption: "All stop at the same residual.",
        y: { field: "cg_iterations", title: "iterations" },
        read: readCells(strategies, "cg_iterations"),
      }),
      historyChart(shown, { id: "preconditioned-convergence", title: "Convergence of preconditioned CG" }, strategies),
    ],
    figures: Object.fromEntries(effects.map(({ id, matrix, factor }) => [`${id}.iterations.${matrix}`, factor])),
  });
}

/** What each preconditioner does to the iterations on each matrix, at the median of the groups. */
function effectsOf(
  instances: readonly Instance[],
  [plain, ...others]: readonly Pairing[],
): { id: string; matrix: string; factor: string }[] {
  if (plain.preconditioner !== "none") return [];
  const iterations = (instance: Instance, side: readonly string[]): number | undefined =>
    cellsOf(instance, side).find(({ status }) => status === "ok")?.cg_iterations;
  return (["full", "reduced"] as const).flatMap((side) =>
    others.flatMap((pairing) => {
      const pairs = instances.flatMap((one) =>
        compareCounts(one, [iterations(one, pairing[side]), iterations(one, plain[side])], 1),
      );
      const factor = headlineOf(countedOnce(pairs))?.factor;
      return factor === undefined
        ? []
        : [{ id: pairing.id, matrix: side === "full" ? "K" : "S", factor: times(factor) }];
    }),
  );
}

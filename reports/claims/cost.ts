/** Claim 1: the full system costs considerably more as m/n grows. */

import { compareCosts, contested, gainOf, type Sides, testableIf } from "../analysis/comparisons.js";
import { idsOf, pairingsOf } from "../analysis/lineup.js";
import { cheapestAccurate, FLOPS, type Instance, MANY, type RunView, TIME, withCosts } from "../analysis/run-view.js";
import { contestsOf, sweepsOf } from "../analysis/sweeps.js";
import { type Bearing, CONSIDERABLY, type Comparison } from "../analysis/verdict.js";
import { gainChart } from "../charts/along-sweeps.js";
import { stepGainsChart } from "../charts/solves.js";
import type { Finding } from "../sections/section.js";
import { pairingLabel, sideName } from "../words/names.js";
import { findingOf, type Way } from "./claim.js";

export function costClaim(whole: RunView): Finding {
  const run = withCosts(whole);
  const { cost } = run;
  const pairings = contested(pairingsOf(run.lineup, "direct"), run.instances);
  const [judged] = pairings;
  const way = (id: string, label: string, sides: Sides, unit = cost): Way<Instance> => ({
    id,
    label,
    comparisons: testableIf(({ tall }) => tall, comparisonsOf({ ...run, cost: unit }, sides)),
  });
  const unordered = idsOf(judged.members, { form: "full", pivotOrder: "any" });
  const few = run.instances.filter(({ tall }) => !tall).flatMap((one) => compareCosts(one, judged, run, CONSIDERABLY));
  return findingOf({
    id: "cost",
    number: "1",
    line: CONSIDERABLY,
    title: "The full system costs considerably more as m/n grows",
    rule:
      `An instance with m/n ≥ ${MANY} supports the claim if the cheapest accurate factorization of K takes at least ` +
      `${CONSIDERABLY}× the time of that of S (flops, in an untimed run). In a generated sweep, the difference ` +
      "between the two must also be larger than at the smallest m/n.",
    measure: `Full over reduced, in ${cost.noun}`,
    needs: "a direct strategy on each of K and S, and an accurate step from the first",
    untestable: `there are fewer than ${MANY} inequalities for each variable`,
    ways: [
      ...pairings.map((pairing) => way(pairing.id, pairingLabel(pairing), pairing)),
      ...(unordered.length < judged.full.length
        ? [way("naive", `${sideName(unordered)} alone, the note's own baseline`, { ...judged, full: unordered })]
        : []),
      ...(cost === TIME ? [way("flops", "in flops", judged, FLOPS)] : []),
      { id: "few", label: `where m/n < ${MANY}, outside the claim`, comparisons: few },
    ],
    phrase: (factor) => `${sideName(judged.full)} takes ${factor} the ${cost.noun} of ${sideName(judged.reduced)}`,
    charts: [gainChart(run, judged), stepGainsChart(run, (instance) => gainOf(instance, judged, cost)?.ratio)],
  });
}

function comparisonsOf(run: RunView, sides: Sides): Comparison<Instance>[] {
  const growth = growthOf(run, sides);
  return run.instances
    .flatMap((instance) => compareCosts(instance, sides, run, CONSIDERABLY))
    .map((comparison) => {
      const grown = growth.get(comparison.subject) ?? "supports";
      return comparison.bearing === "against" || grown === "supports" ? comparison : { ...comparison, bearing: grown };
    });
}

/** Whether the full system's extra cost is larger than at the start of the instance's sweep, under the same seed. */
function growthOf({ instances, lineup, cost }: RunView, sides: Sides): Map<Instance, Bearing> {
  const extraCost = (instance: Instance): { low: number; high: number } | undefined => {
    const reduced = cheapestAccurate(instance, sides.reduced, cost)?.[cost.column];
    const gain = gainOf(instance, sides, cost);
    return gain && reduced ? { low: (gain.low - 1) * reduced, high: (gain.high - 1) * reduced } : undefined;
  };
  const growth = new Map<Instance, Bearing>();
  const generated = instances.filter((one) => one.generated);
  for (const sweep of sweepsOf(generated, lineup)
    .filter(({ axis }) => axis === "ratio")
    .map(contestsOf)) {
    for (const instance of sweep) {
      const first = sweep.find((other) => other.seed === instance.seed && extraCost(other));
      const [then, now] = [first && first.ratio < instance.ratio && extraCost(first), extraCost(instance)];
      if (!then || !now) continue;
      growth.set(instance, now.low > then.high ? "supports" : now.high <= then.low ? "against" : "inconclusive");
    }
  }
  return growth;
}

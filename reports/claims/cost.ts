/** Claim 1: the full system costs considerably more as m/n grows. */
import { linearRegression } from "simple-statistics";
import { distinct } from "../analysis/collections.js";
import { compareCosts, contested, gainOf, type Sides, sideName, testableIf } from "../analysis/comparisons.js";
import { bothSides, idsOf, pairingsOf } from "../analysis/lineup.js";
import {
  type Cost,
  cheapestAccurate,
  FLOPS,
  type Instance,
  MANY,
  type RunView,
  TIME,
  withCosts,
} from "../analysis/run-view.js";
import { mainSweeps, representatives, type Sweep, sweepsAlong } from "../analysis/sweeps.js";
import { type Bearing, CONSIDERABLY, type Comparison } from "../analysis/verdict.js";
import { costChart, type Reading, sweepChart } from "../charts/along-sweeps.js";
import { MOST_PANELS } from "../charts/chart.js";
import { phasesChart } from "../charts/phases.js";
import { stepGainsChart } from "../charts/solves.js";
import type { Finding } from "../sections/section.js";
import { figure } from "../words/numbers.js";
import type { Table } from "../words/table.js";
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
  const shown = bothSides(judged);
  return findingOf({
    id: "cost",
    number: "1",
    title: "The full system costs considerably more as m/n grows",
    rule:
      `An instance with m/n ≥ ${MANY} supports the claim if the cheapest accurate factorization of K takes at least ` +
      `${CONSIDERABLY}× the time of that of S (flops, in an untimed run). In a generated sweep, the difference ` +
      "between the two must also be larger than at the smallest m/n.",
    measure: `Full over reduced, in ${cost.noun}`,
    needs: "a direct strategy on each of K and S, and an accurate step from the first",
    untestable: `there are fewer than ${MANY} inequalities for each variable`,
    ways: [
      ...pairings.map((pairing) => way(pairing.id, pairing.label, pairing)),
      ...(unordered.length < judged.full.length
        ? [way("naive", `${sideName(unordered)} alone, the note's own baseline`, { ...judged, full: unordered })]
        : []),
      ...(cost === TIME ? [way("flops", "in flops", judged, FLOPS)] : []),
      { id: "few", label: `where m/n < ${MANY}, outside the claim`, comparisons: few },
    ],
    phrase: (factor) => `${sideName(judged.full)} takes ${factor} the ${cost.noun} of ${sideName(judged.reduced)}`,
    charts: [
      costChart(
        run,
        { id: "time", title: "Time of one Newton step", caption: "Medians, with their 95% intervals." },
        shown,
        TIME,
      ),
      sweepChart(run, {
        id: "gain",
        title: "What the reduction gains",
        caption: `The ${cost.noun} of each strategy on K over that of ${sideName(judged.reduced)}, where both are accurate.`,
        y: { field: "factor", title: `${cost.noun} of full over reduced`, level: 1 },
        read: (instance) => gainReadings(instance, judged, cost),
      }),
      stepGainsChart(run, (instance) => gainOf(instance, judged, cost)?.ratio),
      costChart(
        run,
        {
          id: "flops",
          title: "Work of one Newton step",
          caption: "Counted, not timed. Ordering takes time but no flops.",
        },
        shown,
        FLOPS,
      ),
      phasesChart(representatives(run.instances).slice(0, MOST_PANELS), shown),
    ],
    tables: [slopeTable(run, shown)],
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
function growthOf({ instances, cost }: RunView, sides: Sides): Map<Instance, Bearing> {
  const extraCost = (instance: Instance): { low: number; high: number } | undefined => {
    const reduced = cheapestAccurate(instance, sides.reduced, cost)?.[cost.column];
    const gain = gainOf(instance, sides, cost);
    return gain && reduced ? { low: (gain.low - 1) * reduced, high: (gain.high - 1) * reduced } : undefined;
  };
  const growth = new Map<Instance, Bearing>();
  for (const sweep of sweepsAlong(instances, "ratio")) {
    for (const instance of sweep.instances) {
      const first = sweep.instances.find((other) => other.seed === instance.seed && extraCost(other));
      const [then, now] = [first && first.ratio < instance.ratio && extraCost(first), extraCost(instance)];
      if (!then || !now) continue;
      growth.set(instance, now.low > then.high ? "supports" : now.high <= then.low ? "against" : "inconclusive");
    }
  }
  return growth;
}

/** The cost of each accurate strategy on K over that on S. */
export function gainReadings(instance: Instance, { full, reduced }: Sides, cost: Cost): Reading[] {
  return full.flatMap((series): Reading[] => {
    const gain = gainOf(instance, { full: [series], reduced }, cost);
    if (gain === undefined) return [];
    const hasInterval = gain.low > 0 && gain.low < gain.high;
    return [{ series, y: gain.ratio, interval: hasInterval ? [gain.low, gain.high] : undefined }];
  });
}

/** The least-squares slope of log cost against log m/n over the accurate cells of a sweep. */
export function logLogSlope({ instances }: Sweep, strategy: string, cost: Cost): number | undefined {
  const pairs = instances.flatMap((instance) => {
    const value = cheapestAccurate(instance, [strategy], cost)?.[cost.column];
    return value && instance.ratio > 0 ? [[Math.log(instance.ratio), Math.log(value)]] : [];
  });
  return distinct(pairs.map(([x]) => x)).length < 2 ? undefined : linearRegression(pairs).m;
}

function slopeTable(run: RunView, strategies: readonly string[]): Table {
  const series = distinct([run.cost, FLOPS]).flatMap((cost) => strategies.map((strategy) => ({ cost, strategy })));
  const rows = mainSweeps(run.instances, "ratio").flatMap((sweep) => {
    const slopes = series.map(({ cost, strategy }) => logLogSlope(sweep, strategy, cost));
    if (slopes.every((slope) => slope === undefined)) return [];
    return [[sweep.label, ...slopes.map((slope) => slope?.toFixed(2) ?? figure(slope))]];
  });
  return {
    id: "slopes",
    caption: "Fitted slope of log cost against log m/n: 1 is linear in m, 0 is independent of it",
    columns: ["sweep", ...series.map(({ cost, strategy }) => `${strategy}, ${cost.noun}`)],
    textColumns: [0],
    rows,
  };
}

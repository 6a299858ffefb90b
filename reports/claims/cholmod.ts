/** A check on our kernels: does CHOLMOD rank the full and the reduced system as they do? */

import { contested, gainOf, type Sides } from "../analysis/comparisons.js";
import { headlineOf } from "../analysis/counting.js";
import { NO_PAIRING, pairingsOf } from "../analysis/lineup.js";
import type { Ratio } from "../analysis/ratios.js";
import { type Instance, type RunView, TIME } from "../analysis/run-view.js";
import { type Bearing, type Comparison, MORE } from "../analysis/verdict.js";
import { ratioReadings, sweepChart } from "../charts/along-sweeps.js";
import type { Finding } from "../sections/section.js";
import { pairingLabel } from "../words/names.js";
import { times } from "../words/numbers.js";
import { findingOf } from "./claim.js";

export function cholmodClaim(run: RunView): Finding {
  const [theirs] = contested(pairingsOf(run.lineup, "direct", "peer"), run.instances);
  const ours = pairingsOf(run.lineup, "direct").find(({ id }) => id === theirs.id) ?? NO_PAIRING;
  const comparisons = run.instances.flatMap((subject): Comparison<Instance>[] => {
    const [our, their] = [gainOf(subject, ours, TIME), gainOf(subject, theirs, TIME)];
    return our && their ? [{ subject, factor: their.ratio / our.ratio, bearing: agreement(our, their) }] : [];
  });
  const typical = (counted: readonly Comparison<Instance>[], sides: Sides): string =>
    times(headlineOf(counted.map((one) => ({ ...one, factor: gainOf(one.subject, sides, TIME)?.ratio })))?.factor);
  return findingOf({
    id: "cholmod",
    number: "10",
    line: 1,
    lineText: "On the dotted line, the two gains are equal.",
    title: "CHOLMOD ranks the full and the reduced system as our kernels do",
    rule:
      "An instance supports the claim if the same system is the faster with CHOLMOD as with our kernels, or if both " +
      `find the two within ${MORE}× of each other. Our time on K is that of our fastest strategy there.`,
    measure: "CHOLMOD's gain over ours",
    needs: "accurate, timed steps on K and on S, both from CHOLMOD and from our direct strategies",
    ways: [{ id: ours.id, label: pairingLabel(ours), comparisons }],
    phrase: (factor) => `the reduction gains ${factor} as much with CHOLMOD as with our kernels`,
    remarks: (counted) => [
      `Over all groups, full takes ${typical(counted, theirs)} the time of reduced with CHOLMOD, and ${typical(counted, ours)} with our kernels.`,
    ],
    charts: [
      sweepChart(
        { ...run, instances: comparisons.map(({ subject }) => subject) },
        {
          id: "cholmod",
          title: "The gain of the reduction, with CHOLMOD and with our kernels",
          caption:
            "Each strategy on K over the strategy on S that has the same kernels. CHOLMOD leaves every pivot to AMD. " +
            "The two agree where they lie on the same side of the dotted line.",
          y: { field: "factor", title: "time of full over reduced", level: 1 },
          read: (instance) =>
            [ours, theirs].flatMap(({ full, reduced }) => ratioReadings(instance, full, reduced, TIME)),
        },
      ),
    ],
  });
}

/** They agree if both gains lie in one of three ranges, and disagree if no range could hold both. */
function agreement(...gains: Ratio[]): Bearing {
  const ranges = [
    [0, 1],
    [1, Infinity],
    [1 / MORE, MORE],
  ];
  if (ranges.some(([from, to]) => gains.every(({ low, high }) => low > from && high < to))) return "supports";
  const couldAgree = ranges.some(([from, to]) => gains.every(({ low, high }) => high > from && low < to));
  return couldAgree ? "inconclusive" : "against";
}

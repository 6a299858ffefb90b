/** A check on our kernels: does another library rank the full and the reduced system as they do? */

import { distinct } from "../analysis/collections.js";
import { contested, gainOf, type Sides } from "../analysis/comparisons.js";
import { headlineOf } from "../analysis/counting.js";
import { librariesOf, NO_PAIRING, pairingsOf } from "../analysis/lineup.js";
import type { Ratio } from "../analysis/ratios.js";
import { type Instance, type RunView, TIME } from "../analysis/run-view.js";
import { type Bearing, type Comparison, MORE } from "../analysis/verdict.js";
import { sweepChart } from "../charts/along-sweeps.js";
import { ratioReadings } from "../charts/readings.js";
import type { Finding } from "../sections/section.js";
import { libraryName, pairingLabel, slug } from "../words/names.js";
import { times } from "../words/numbers.js";
import { findingOf } from "./claim.js";

/** One claim for CHOLMOD, and one for each other library that has both forms in the run. */
export function libraryClaims(run: RunView): Finding[] {
  const hasBoth = (library: string): boolean =>
    pairingsOf(run.lineup, "direct", library).some(({ full, reduced }) => full.length > 0 && reduced.length > 0);
  const libraries = distinct(["cholmod", ...librariesOf(run.lineup).filter(hasBoth)]);
  return libraries.map((library, k) => libraryClaim(run, library, String(10 + k)));
}

function libraryClaim(run: RunView, library: string, number: string): Finding {
  const [id, name] = [slug(library), libraryName(library)];
  const [theirs] = contested(pairingsOf(run.lineup, "direct", library), run.instances);
  const ours = pairingsOf(run.lineup, "direct").find((pairing) => pairing.id === theirs.id) ?? NO_PAIRING;
  const comparisons = run.instances.flatMap((subject): Comparison<Instance>[] => {
    const [our, their] = [gainOf(subject, ours, TIME), gainOf(subject, theirs, TIME)];
    return our && their ? [{ subject, factor: their.ratio / our.ratio, bearing: agreement(our, their) }] : [];
  });
  const typical = (counted: readonly Comparison<Instance>[], sides: Sides): string =>
    times(headlineOf(counted.map((one) => ({ ...one, factor: gainOf(one.subject, sides, TIME)?.ratio })))?.factor);
  return findingOf({
    id,
    number,
    line: 1,
    lineText: "On the dotted line, the two gains are equal.",
    title: `${name} ranks the full and the reduced system as our kernels do`,
    rule:
      `An instance supports the claim if the same system is the faster with ${name} as with our kernels, or if both ` +
      `find the two within ${MORE}× of each other. Our time on K is that of our fastest strategy there.`,
    measure: `${name}'s gain over ours`,
    needs: `accurate, timed steps on K and on S, both from ${name} and from our direct strategies`,
    ways: [{ id: ours.id, label: pairingLabel(ours), comparisons }],
    phrase: (factor) => `the reduction gains ${factor} as much with ${name} as with our kernels`,
    remarks: (counted) => [
      `Over all groups, full takes ${typical(counted, theirs)} the time of reduced with ${name}, and ${typical(counted, ours)} with our kernels.`,
    ],
    charts: [
      sweepChart(
        { ...run, instances: comparisons.map(({ subject }) => subject) },
        {
          id,
          title: `The gain of the reduction, with ${name} and with our kernels`,
          caption:
            "Each strategy on K over the strategy on S that has the same kernels. " +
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

/** Claim 1: the full system costs considerably more as m/n grows. */
import { linearRegression } from "simple-statistics";
import { costChart, type Reading, sweepChart } from "../charts/along-sweeps.js";
import { MOST_PANELS } from "../charts/chart.js";
import { phasesChart } from "../charts/phases.js";
import { distinct } from "../collections.js";
import type { Finding, Table } from "../finding.js";
import { FULL_DIRECT, NOTE_DIRECT, REDUCED } from "../roles.js";
import { type Cost, cheapestAccurate, FLOPS, type Instance, type RunView, TIME } from "../run-view.js";
import { largestInstances, mainSweeps, type Sweep, sweepsAlong } from "../sweeps.js";
import { CONSIDERABLY, judge } from "../verdict.js";
import { figure, paragraph, times } from "../wording.js";
import {
  compareCosts,
  factorsOf,
  familyTable,
  type InstanceComparison,
  middle,
  needs,
  summarise,
} from "./comparisons.js";

/** The least m/n that stands for the note's "many inequality constraints". */
const MANY = 10;
const SIDES = { full: FULL_DIRECT, reduced: [REDUCED] };

/** What the reduction gains on one step, if both sides are accurate. */
export function stepGain(instance: Instance, cost: Cost): number | undefined {
  return compareCosts(instance, SIDES, cost, CONSIDERABLY)[0]?.factor;
}

export function costClaim(run: RunView): Finding {
  const { cost } = run;
  const comparisons = comparisonsOf(run, cost);
  const few = middle(run.instances.filter(({ ratio }) => ratio < MANY).flatMap((one) => stepGain(one, cost) ?? []));
  const inFlops = middle(factorsOf(comparisonsOf(run, FLOPS)));
  const naive = middle(
    factorsOf(comparisons.flatMap(({ subject }) => compareCosts(subject, { ...SIDES, full: ["naive-full"] }, cost, 1))),
  );
  const lead = `Where m/n ≥ ${MANY}, the better full strategy takes`;
  return {
    id: "cost",
    title: "The full system costs considerably more as m/n grows",
    verdict: judge(comparisons),
    text: paragraph(
      comparisons.length === 0
        ? needs(`an instance with m/n ≥ ${MANY}, ${REDUCED}, and an accurate step from naive-full or slack-first`)
        : summarise(comparisons, (factor) => `${lead} ${factor} the ${cost.noun} of ${REDUCED}`),
      cost === TIME && inFlops !== undefined && `In flops the median is ${times(inFlops)}.`,
      naive !== undefined &&
        `Against naive-full alone, the note's own baseline, the median in ${cost.noun} is ${times(naive)}.`,
      few !== undefined && `Below m/n = ${MANY}, the better full strategy takes ${times(few)} at the median.`,
    ),
    rule:
      `An instance with m/n ≥ ${MANY} supports the claim if the cheaper accurate one of naive-full and slack-first ` +
      `takes at least ${CONSIDERABLY}× the time of ${REDUCED} (flops, in an untimed run), and the difference between ` +
      "the two is larger than at the smallest m/n of the same sweep and seed.",
    charts: [
      costChart(
        run,
        { id: "time", title: "Time of one Newton step", caption: "Medians, with their 95% intervals as bands." },
        NOTE_DIRECT,
        TIME,
      ),
      gainChart(run),
      costChart(
        run,
        {
          id: "flops",
          title: "Work of one Newton step",
          caption: "Counted, not timed. Ordering takes time but no flops.",
        },
        NOTE_DIRECT,
        FLOPS,
      ),
      phasesChart(largestInstances(run.instances).slice(0, MOST_PANELS), NOTE_DIRECT),
    ],
    tables: [familyTable(`Full over reduced, in ${cost.noun}, where m/n ≥ ${MANY}`, comparisons), slopeTable(run)],
  };
}

function comparisonsOf(run: RunView, cost: Cost): InstanceComparison[] {
  const extra = (instance: Instance): number =>
    (cheapestAccurate(instance, FULL_DIRECT, cost.column)?.[cost.column] ?? NaN) -
    (cheapestAccurate(instance, [REDUCED], cost.column)?.[cost.column] ?? NaN);
  const stagnant = new Set(
    sweepsAlong(run.instances, "ratio").flatMap(({ instances }) =>
      instances.filter((instance) => {
        const first = instances.find((other) => other.seed === instance.seed && !Number.isNaN(extra(other)));
        return first !== undefined && first.ratio < instance.ratio && extra(instance) <= extra(first);
      }),
    ),
  );
  return run.instances
    .filter(({ ratio }) => ratio >= MANY)
    .flatMap((instance) => compareCosts(instance, SIDES, cost, CONSIDERABLY))
    .map((comparison) => (stagnant.has(comparison.subject) ? { ...comparison, supports: false } : comparison));
}

function gainChart(run: RunView): ReturnType<typeof sweepChart> {
  const { noun } = run.cost;
  return sweepChart(run, {
    id: "gain",
    title: "What the reduction gains",
    caption: `Each full strategy's ${noun} over that of ${REDUCED}, where both are accurate.`,
    y: { field: "factor", title: `${noun} over ${REDUCED}'s`, level: 1 },
    read: (instance) => gainReadings(instance, run.cost),
  });
}

/** Each accurate full strategy's cost over that of the reduced one. */
export function gainReadings(instance: Instance, cost: Cost): Reading[] {
  return FULL_DIRECT.flatMap((series) =>
    compareCosts(instance, { ...SIDES, full: [series] }, cost, 1).map(({ factor }) => ({
      series,
      y: factor,
      status: instance.cells.get(REDUCED)?.status,
    })),
  );
}

/** The least-squares slope of log cost against log m/n over the accurate cells of a sweep. */
export function logLogSlope({ instances }: Sweep, strategy: string, { column }: Cost): number | undefined {
  const pairs = instances.flatMap((instance) => {
    const value = cheapestAccurate(instance, [strategy], column)?.[column];
    return value && instance.ratio > 0 ? [[Math.log(instance.ratio), Math.log(value)]] : [];
  });
  return distinct(pairs.map(([x]) => x)).length < 2 ? undefined : linearRegression(pairs).m;
}

function slopeTable(run: RunView): Table {
  const series = distinct([run.cost, FLOPS]).flatMap((cost) =>
    NOTE_DIRECT.filter((strategy) => run.strategies.includes(strategy)).map((strategy) => ({ cost, strategy })),
  );
  const rows = mainSweeps(run.instances, "ratio").flatMap((sweep) => {
    const slopes = series.map(({ cost, strategy }) => logLogSlope(sweep, strategy, cost));
    if (slopes.every((slope) => slope === undefined)) return [];
    return [[sweep.label, ...slopes.map((slope) => slope?.toFixed(2) ?? figure(slope))]];
  });
  return {
    caption: "Fitted slope of log cost against log m/n: 1 is linear in m, 0 is independent of it",
    columns: ["sweep", ...series.map(({ cost, strategy }) => `${strategy}, ${cost.noun}`)],
    textColumns: [0],
    rows,
  };
}

/** What a step and a whole solve cost: the curves, the ratios, the crossovers, the growth and the map of winners. */

import { type Analysis, isSurvey } from "../analysis/analysis.js";
import { distinct } from "../analysis/collections.js";
import { contested } from "../analysis/comparisons.js";
import { bothSides, pairingsOf } from "../analysis/lineup.js";
import { FLOPS, modesOf, TIME, withCosts } from "../analysis/run-view.js";
import { coverOf, ranOn, representatives, type Sweep, sampleOf, sweepsOf } from "../analysis/sweeps.js";
import { costChart, sweepChart } from "../charts/along-sweeps.js";
import { type Chart, MOST_PANELS } from "../charts/chart.js";
import { phasesChart } from "../charts/phases.js";
import { ratioReadings } from "../charts/readings.js";
import { solveTimesChart, tracesChart } from "../charts/solves.js";
import { ownCounts, slug } from "../words/names.js";
import { paragraph } from "../words/numbers.js";
import { crossoverTable, growthSentence, growthTables } from "../words/sweeps.js";
import { havingMeasure, ratioTables } from "./measure-tables.js";
import { drawnOf } from "./measures.js";
import { solveProfileChart } from "./profiles.js";
import type { Section } from "./section.js";
import { winnersCharts } from "./winners.js";

const isOfSolves = ({ sweep }: { sweep: Sweep }): boolean => sampleOf(sweep).mode !== undefined;

/** The cost on the contests of the first ranking. A grid is then drawn along each of its other axes too. */
export function rankingCharts(run: Analysis): Chart[] {
  const { cost, rankings } = run;
  const [first] = rankings;
  if (first === undefined) return [];
  if (first.mode !== undefined) {
    return [
      solveTimesChart({ ...run, solves: run.solves.filter((solve) => first.contests.includes(solve)) }, "ranking") ??
        [],
    ].flat();
  }
  const instances = run.instances.filter((instance) => first.contests.includes(instance));
  const { ids, note } = drawnOf(ranOn(instances, run.lineup));
  const chart = (along?: string): Chart | undefined =>
    costChart(
      { ...run, instances },
      {
        id: along === undefined ? "ranking" : `ranking-${slug(along)}`,
        title: cost === TIME ? "Time of one Newton step" : "Work of one Newton step",
        caption: paragraph(cost === TIME ? "With 95% intervals." : "Counted, not timed.", "Less is better.", note),
        along,
        crossovers: run.crossovers.filter(({ measure }) => measure === cost.column),
      },
      ids,
    );
  const sweeps = sweepsOf(instances, run.lineup);
  const drawn = coverOf(instances, sweeps).sweeps;
  const otherAxes = distinct(sweeps.filter((sweep) => !drawn.includes(sweep)).map(({ axis }) => axis));
  return [undefined, ...otherAxes].flatMap((axis) => chart(axis) ?? []);
}

export function timeSection(whole: Analysis): Section {
  const run = withCosts(whole);
  const { cost, instances, reference } = run;
  const [crossovers, growth] = [
    run.crossovers.filter((one) => !isOfSolves(one)),
    run.growth.filter((one) => !isOfSolves(one)),
  ];
  const inCost = crossovers.filter(({ measure }) => measure === cost.column);
  const direct = bothSides(contested(pairingsOf(run.lineup, "direct"), instances)[0]);
  const { ids, note } = drawnOf(ranOn(instances, run.lineup));
  const others = ids.filter((id) => id !== reference.id);
  const [winners, ...moreWinners] = winnersCharts(run);
  const isSwept = run.sweeps.some((one) => !isOfSolves({ sweep: one }));
  const curves = [
    ...rankingCharts(whole),
    sweepChart(run, {
      id: "ratios",
      title: `${cost === TIME ? "Time" : "Flops"} relative to ${reference.id}`,
      caption: paragraph(
        "Where both are accurate. Less than 1 is better.",
        cost === TIME ? "With the 95% intervals of the ratios." : ownCounts(run.lineup, cost.noun),
        note,
      ),
      y: { field: `${cost.noun}_ratio`, title: `${cost.noun} over that of ${reference.id}`, level: 1 },
      crossovers: inCost,
      baseline: reference.id,
      read: (instance) => ratioReadings(instance, others, [reference.id], cost),
    }),
  ];
  const forms = costChart(
    run,
    {
      id: "time",
      title: "Time of one Newton step",
      caption: "The direct strategies on K and on S, with 95% intervals.",
    },
    direct,
    TIME,
  );
  return {
    id: "time",
    title: cost === TIME ? "Time" : "Work, in flops",
    text: paragraph(
      cost === TIME
        ? "A step is timed from the Newton system in memory to the whole step."
        : "No step of this run was timed.",
      growthSentence(run),
      isSwept &&
        run.lineup.length > 1 &&
        inCost.length === 0 &&
        `No two strategies clearly change order in ${cost.noun} along any sweep.`,
    ),
    charts: [...(isSurvey(run) ? [forms] : curves), isSwept ? winners : undefined],
    tables: [
      ...ratioTables("ratios", "one step", instances, run, cost),
      crossoverTable("crossovers", crossovers),
      ...growthTables("growth", growth),
    ],
    details: {
      charts: [
        ...(isSurvey(run) ? curves : [forms]),
        ...(isSwept ? moreWinners : [winners]),
        costChart(
          whole,
          {
            ...{
              id: "flops",
              title: "Work of one Newton step",
              caption: "Counted, not timed. Ordering takes time but no flops.",
            },
            crossovers: crossovers.filter(({ measure }) => measure === "flops"),
          },
          drawnOf(havingMeasure(run, "flops")).ids,
          FLOPS,
        ),
        phasesChart(representatives(instances, run.lineup).slice(0, MOST_PANELS), ids),
      ],
      tables: [],
    },
  };
}

export function solvesSection(run: Analysis): Section {
  const timed = run.solves.filter(({ cells }) => [...cells.values()].some(({ time_s }) => time_s !== undefined));
  return {
    id: "solves",
    title: "Whole solves",
    text: "The mode “slacks” is the note's method. The mode “eliminated” minimises over the slacks exactly.",
    charts: [solveTimesChart(run)],
    tables: [
      ...modesOf(timed).flatMap((mode) =>
        ratioTables(
          `solve-ratios.${mode}`,
          `a whole solve in the mode “${mode}”`,
          timed.filter((one) => one.mode === mode),
          run,
          TIME,
        ),
      ),
      crossoverTable("solve-crossovers", run.crossovers.filter(isOfSolves)),
      ...growthTables("solve-growth", run.growth.filter(isOfSolves)),
    ],
    details: { charts: [solveProfileChart(run), tracesChart(run)], tables: [] },
  };
}

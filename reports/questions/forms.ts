/** Where does the augmented form overtake the reduced one? */
import type { Analysis } from "../analysis/analysis.js";
import { distinct } from "../analysis/collections.js";
import { eachOnce, headlineOver } from "../analysis/counting.js";
import { isClearlyAhead, ratioOn } from "../analysis/ratios.js";
import { scoreboardsOf } from "../analysis/rules.js";
import type { Contest, Instance } from "../analysis/run-view.js";
import { sampleOf } from "../analysis/sweeps.js";
import { linesChart, type Point } from "../charts/lines.js";
import { ratioReadings } from "../charts/readings.js";
import { quantities } from "../charts/series.js";
import type { Section } from "../sections/section.js";
import { axisTitle, sweepLabel } from "../words/names.js";
import { count, paragraph, plural, shortList, times } from "../words/numbers.js";
import { crossoverPlace, crossoverSentences } from "../words/sweeps.js";
import { headlineFigures } from "./headlines.js";

/** A sweep is drawn if it has this many values, whether or not the two forms cross on it. */
const FEWEST_STATIONS = 5;

export function formsSection(run: Analysis): Section | undefined {
  const boards = scoreboardsOf(run).filter(({ library }) => library === undefined);
  const [reduced, augmented] = ["reduced", "augmented"].map(
    (form) => boards.at(0)?.scores.find(({ competitor }) => competitor.form === form)?.competitor.id,
  );
  if (reduced === undefined || augmented === undefined) return undefined;
  const lead = (one: Contest) => ratioOn(one, [augmented], [reduced], run.cost);
  const real = eachOnce(run.instances).filter((one) => one.problem && lead(one));
  const won = real.filter((one) => isClearlyAhead(lead(one) ?? { ratio: 1, low: 1, high: 1 }));
  const headline = headlineOver(real, (one) => lead(one)?.ratio);
  const sweeps = run.sweeps.filter(
    (sweep) =>
      sampleOf(sweep).generated &&
      sweep.stations.filter(({ contests }) => contests.some(lead)).length >= FEWEST_STATIONS,
  );
  const crossovers = run.crossovers.filter(
    ({ sweep, measure, below, above }) =>
      sweeps.includes(sweep) &&
      measure === run.cost.column &&
      [below, above].every(({ name }) => name === reduced || name === augmented),
  );
  const pointsOf = (one: Contest, where: Omit<Point, "y">): Point[] =>
    ratioReadings(one, [augmented], [reduced], run.cost).map((reading) => ({ ...reading, ...where, instance: one.id }));
  const activeRows = { field: "active_over_free", title: "active rows for each free variable" };
  const points = [
    ...sweeps.flatMap((sweep) =>
      sweep.stations.flatMap(({ at, contests }) =>
        contests.flatMap((one) =>
          pointsOf(one, {
            panel: sweepLabel(sweep),
            series: "generated",
            x: at,
            along: { field: sweep.axis, title: axisTitle(sweep.axis) },
          }),
        ),
      ),
    ),
    ...real
      .filter(({ mActive, nFree }) => mActive > 0 && nFree > 0)
      .flatMap((one: Instance) =>
        pointsOf(one, {
          panel: "real problems",
          series: "met in a solve",
          x: one.mActive / one.nFree,
          along: activeRows,
          line: one.id,
          interval: undefined,
        }),
      ),
  ];
  return {
    id: "forms",
    title: "Where the augmented form wins",
    text: [
      paragraph(
        headline &&
          `On ${plural(real.length, "system")} of real solves, ${augmented} takes ${times(headline.factor)} the ${run.cost.noun} of ${reduced} at the median.`,
        won.length > 0 &&
          `It is clearly ahead on ${count(won.length)} (${shortList(distinct(won.map(({ model }) => model)), 8)}).`,
      ),
      ...crossovers.flatMap((one) => crossoverSentences({ ...run, crossovers: [one] }, [[one]])),
    ].join("\n"),
    charts: [
      linesChart(
        {
          id: "forms",
          title: "The augmented form against the reduced one",
          caption:
            "Below the dotted line, the augmented form is the cheaper. A ring marks a crossover, with its 95% interval.",
          x: activeRows,
          y: { field: "factor", title: `${run.cost.noun} of augmented over reduced`, level: 1 },
          styles: quantities(["generated", "met in a solve"]),
          marks: crossovers.map((one) => ({
            ...one,
            panel: sweepLabel(one.sweep),
            series: ["generated"],
            label: crossoverPlace(one),
          })),
        },
        points,
      ),
    ],
    tables: [],
    figures: Object.fromEntries([
      ...headlineFigures("real", headline),
      ...Object.entries({ systems: count(real.length), won: count(won.length) }),
      ...crossovers.map((one) => [
        `${sampleOf(one.sweep).model}.${one.sweep.axis}.${one.above.name}`,
        crossoverPlace(one),
      ]),
    ]),
  };
}

/** A measure along the sweeps of a run, with one panel for each. */
import { thin } from "../../harness/studies/thin.js";
import { involvesUser } from "../analysis/analysis.js";
import { distinct, groupBy } from "../analysis/collections.js";
import type { Sides } from "../analysis/comparisons.js";
import type { Crossover } from "../analysis/crossovers.js";
import type { Lineup } from "../analysis/lineup.js";
import { type Contest, type Instance, type RunView, TIME } from "../analysis/run-view.js";
import { type Curve, contestsOf, coverOf, oneOfEachSolve, type Sweep, sampleOf, sweepsOf } from "../analysis/sweeps.js";
import {
  axisTitle,
  contestName,
  costTitle,
  describe,
  factored,
  ownCounts,
  sideName,
  sweepLabel,
} from "../words/names.js";
import { count, paragraph } from "../words/numbers.js";
import { crossoverPlace } from "../words/sweeps.js";
import type { Axis } from "./axes.js";
import type { Chart, Heading } from "./chart.js";
import { type Dot, dotsChart } from "./dots.js";
import { linesChart, type Mark, type Point } from "./lines.js";
import { type Reading, ratioReadings, readCells } from "./readings.js";
import { type Styles, stylesOf, truncatedSeries, withNeutral, withSweptOptions } from "./series.js";

const MOST_ROWS = 24;
const MOST_SEEDS = 3;
const MOST_STATIONS = 30;
const MOST_LOOSE = 60;
/** Four full rows. */
const MOST_SWEEPS = 12;
/** Past this many crossovers in a panel, only the user's and the changes of lead are marked, and no more of those. */
const MOST_MARKS = 3;

export const FORWARD_ERROR = { field: "forward_error", title: "relative error ‖p − p*‖ / ‖p*‖" } as const;

export interface SweepChartOptions<C extends Contest = Instance> extends Heading {
  /** Only the sweeps along this axis, and nothing else. */
  readonly along?: string;
  readonly y: Axis;
  /** For series that are named after something other than a strategy. */
  readonly styles?: Styles;
  /** Series that are not strategies, drawn grey and dashed. */
  readonly references?: readonly string[];
  /** Those of this measure. A panel marks the ones between series that it shows. */
  readonly crossovers?: readonly Crossover[];
  /** The strategy that the series are divided by, which is shown as the level 1. */
  readonly baseline?: string;
  read(contest: C): Reading[];
}

export function sweepChart({ instances, lineup }: RunView, options: SweepChartOptions): Chart | undefined {
  return contestsChart(instances, lineup, options);
}

/** What lies on no sweep is drawn against m/n, without lines. If nothing is swept, the chart is a dot plot. */
export function contestsChart<C extends Contest>(
  contests: readonly C[],
  lineup: Lineup,
  options: SweepChartOptions<C>,
): Chart | undefined {
  const { along, references = [], read } = options;
  const isReading = ({ series }: Reading): boolean => !references.includes(series);
  const measured = contests.filter((contest) => contest.n > 0 && read(contest).some(isReading));
  const drawn = new Set(measured.flatMap((contest) => read(contest).map(({ series }) => series)));
  const followed = lineup.filter(({ id }) => drawn.has(id) || drawn.has(truncatedSeries(id)));
  const { sweeps, loose } = coverOf(
    measured,
    sweepsOf(measured, followed).filter(({ axis }) => (along ?? axis) === axis),
  );
  const styles = withSweptOptions(withNeutral(options.styles ?? stylesOf(lineup), references), sweeps);
  const captionFor = (shown: number, all = measured.length): string =>
    paragraph(
      options.caption,
      shown < all &&
        `Shown: ${count(shown)} of the ${count(all)} ${measured[0].mode ? "solves" : "instances"} with this measure.`,
    );

  if (sweeps.length === 0) {
    const shown = along === undefined ? thin(measured, MOST_ROWS) : [];
    return dotsChart({ ...options, caption: captionFor(shown.length), x: options.y, styles }, dotsOf(shown, read));
  }

  const models = distinct(sweeps.map((sweep) => sampleOf(sweep).model));
  const standing = new Set(oneOfEachSolve(measured));
  const unswept = loose.filter((one) => standing.has(one) || !models.includes(one.model));
  const scattered = along === undefined ? [...groupBy(unswept, looseLabel)] : [];
  const firsts = models.length;
  // In many small panels, the markers of several seeds would only blur each other.
  const seeds = firsts > 3 ? 1 : MOST_SEEDS;
  const panels = [
    ...sweeps.slice(0, firsts).map((sweep) => sweepPoints(sweep, read, seeds)),
    ...scattered.filter(([, [one]]) => !one.generated).map(([label, members]) => loosePoints(label, members, read)),
    ...sweeps.slice(firsts).map((sweep) => sweepPoints(sweep, read, seeds)),
    ...scattered.filter(([, [one]]) => one.generated).map(([label, members]) => loosePoints(label, members, read)),
  ];
  const points = panels.slice(0, MOST_SWEEPS).flat();
  const caption = paragraph(
    captionFor(
      distinct(points.map(({ contest }) => contest)).length,
      (along && distinct(sweeps.flatMap(contestsOf)).length) || undefined,
    ),
    points.some(({ contest, curve }) => contest.problem && !contest.mode && !curve) &&
      "A problem's curve has the last system recorded at each size.",
    points.some(({ contest }) => (contest.seed ?? 1) !== (points[0].contest.seed ?? 1)) &&
      seeds > 1 &&
      "A line joins the means over seeds.",
  );
  const axes = distinct(points.map(({ axis }) => axis));
  const x = axes.length === 1 ? axisOf(axes[0]) : axisOf("ratio");
  const isShown = ({ name, ids }: Curve): boolean => name === options.baseline || ids.some((id) => drawn.has(id));
  const marks = sweeps.flatMap((sweep) => marksOf(sweep, options.crossovers ?? [], isShown));
  const rings =
    marks.length > 0 &&
    "A ring marks a crossover, and the bar through it its 95% interval. The table of crossovers has all.";
  return linesChart({ ...options, caption: paragraph(caption, rings), x, styles, marks }, points);
}

const axisOf = (axis: string): Axis => ({ field: axis, title: axisTitle(axis) });

type Placed = Point & { readonly contest: Contest; readonly axis: string };

/** Every coordinate of a contest, for the chart's CSV file. */
function columnsOf(contest: Contest & { mu?: number; proximalShift?: number }): Point["columns"] {
  const { setting, n, m, ratio, mu, proximalShift } = contest;
  return {
    ...setting,
    n,
    m,
    ratio,
    ...(mu !== undefined && { mu }),
    ...(proximalShift && { proximal_shift: proximalShift }),
  };
}

function sweepPoints<C extends Contest>(sweep: Sweep<C>, read: (contest: C) => Reading[], seeds: number): Placed[] {
  const { axis, curves } = sweep;
  const panel = sweepLabel(sweep);
  return thin([...sweep.stations.entries()], MOST_STATIONS).flatMap(([k, { at, contests }]) =>
    contests.slice(0, seeds).flatMap((contest) =>
      read(contest).flatMap((reading): Placed[] => {
        const curve = curves.find(({ ids }) => ids.includes(reading.series));
        if (curve && curve.ids[k] !== reading.series) return [];
        const series = curve?.name ?? reading.series;
        const names = {
          line: `seed ${contest.seed ?? 1}`,
          instance: contest.mode ? contest.problem?.unit : contest.id,
        };
        return [
          {
            ...reading,
            ...names,
            series,
            panel,
            x: at,
            along: axisOf(axis),
            axis,
            contest,
            curve: "",
            columns: columnsOf(contest),
          },
        ];
      }),
    ),
  );
}

function looseLabel({ generated, problem, mode, group }: Contest): string {
  if (mode !== undefined) return `other problems, mode: ${mode}`;
  return generated ? "generated systems on no sweep" : problem ? "systems met in solves" : group;
}

function loosePoints<C extends Contest>(
  panel: string,
  members: readonly C[],
  read: (contest: C) => Reading[],
): Placed[] {
  return thin(members, MOST_LOOSE).flatMap((contest) =>
    read(contest).map(({ interval: _, ...reading }) => ({
      ...{
        ...reading,
        panel,
        x: contest.ratio,
        along: axisOf("ratio"),
        axis: "ratio",
        contest,
        columns: columnsOf(contest),
      },
      ...{ line: contest.id, curve: contest.id, instance: contest.mode ? contest.problem?.unit : contest.id },
    })),
  );
}

function dotsOf<C extends Contest>(contests: readonly C[], read: (contest: C) => Reading[]): Dot[] {
  const names = distinct(contests.map(contestName));
  const { common, rests } = factored(names);
  return contests.flatMap((contest) => {
    const inMode = contest.mode && `mode: ${contest.mode}`;
    return read(contest).map(({ y, ...reading }) => ({
      ...reading,
      panel: [names.length === 1 ? describe(contest) : common, inMode].filter(Boolean).join(", "),
      name: names.length === 1 ? reading.series : (inMode && contest.problem?.unit) || contest.id,
      label: names.length === 1 ? undefined : rests[names.indexOf(contestName(contest))],
      value: y,
      columns: columnsOf(contest),
    }));
  });
}

function marksOf(sweep: Sweep, crossovers: readonly Crossover[], isShown: (curve: Curve) => boolean): Mark[] {
  const own = crossovers.filter(
    (one) => one.sweep.id === sweep.id && one.sweep.axis === sweep.axis && [one.below, one.above].every(isShown),
  );
  const marked = own.length > MOST_MARKS ? own.filter((one) => one.leading || involvesUser(one)) : own;
  return marked.slice(0, MOST_MARKS).map((one) => ({
    ...{ panel: sweepLabel(sweep), at: one.at, low: one.low, high: one.high },
    series: [one.below.name, one.above.name],
    label: marked.length > 1 ? crossoverPlace(one).replace(/^.* ≈/, "≈") : crossoverPlace(one),
  }));
}

/** The cost of a step by some strategies. */
export function costChart(
  run: RunView,
  heading: Omit<SweepChartOptions, "y" | "read">,
  strategies: readonly string[],
  cost = run.cost,
): Chart | undefined {
  const counted = run.lineup.filter(({ id }) => strategies.includes(id));
  return sweepChart(run, {
    ...heading,
    caption: paragraph(heading.caption, cost !== TIME && ownCounts(counted, cost.noun)),
    y: { field: cost.column, title: costTitle(cost) },
    read: readCells(strategies, cost.column),
  });
}

/** The cost of each strategy on K over that on S. */
export function gainChart(run: RunView, { full, reduced }: Sides): Chart | undefined {
  const { cost } = run;
  return sweepChart(run, {
    id: "gain",
    title: "What the reduction gains",
    caption: `The ${cost.noun} of each strategy on K over that of ${sideName(reduced)}, where both are accurate.`,
    y: { field: "factor", title: `${cost.noun} of full over reduced`, level: 1 },
    read: (instance) => ratioReadings(instance, full, reduced, cost),
  });
}

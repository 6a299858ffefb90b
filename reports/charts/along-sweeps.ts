/** A measure against m/n or μ, with one panel for each sweep. */
import type { ResultRow } from "../../harness/store/records.js";
import { thin } from "../../harness/studies/thin.js";
import { distinct, groupBy } from "../analysis/collections.js";
import type { Instance, RunView } from "../analysis/run-view.js";
import {
  describe,
  lastRecorded,
  mainSweeps,
  type Parameter,
  problemSweeps,
  type Sweep,
  sweepsAlong,
} from "../analysis/sweeps.js";
import { count, paragraph } from "../words/numbers.js";
import type { Axis } from "./axes.js";
import { type Chart, type Heading, MOST_PANELS } from "./chart.js";
import { dotsChart } from "./dots.js";
import { linesChart, type Point } from "./lines.js";
import { type Styles, stylesOf, truncatedSeries, withNeutral } from "./series.js";

const MOST_ROWS = 16;
const MOST_SEEDS = 3;
const MOST_INSTANCES = 30;
/** Four full rows. */
const MOST_SWEEPS = 12;

export const AXES: Record<Parameter, Axis> = {
  ratio: { field: "ratio", title: "m/n (constraints per variable)" },
  mu: { field: "mu", title: "penalty parameter μ" },
};

export const FORWARD_ERROR: Axis = { field: "forward_error", title: "relative error ‖p − p*‖ / ‖p*‖" };

export type Reading = Pick<Point, "series" | "y" | "interval" | "status">;

export interface SweepChartOptions extends Heading {
  readonly along?: Parameter;
  readonly y: Axis;
  /** For series that are named after something other than a strategy. */
  readonly styles?: Styles;
  /** Series that are not strategies, drawn grey and dashed. */
  readonly references?: readonly string[];
  read(instance: Instance): Reading[];
}

/** A run with nothing swept along m/n, such as one of users' systems, gets a dot plot. */
export function sweepChart(run: RunView, options: SweepChartOptions): Chart | undefined {
  const { along = "ratio", references = [], read } = options;
  const isReading = ({ series }: Reading): boolean => !references.includes(series);
  const measured = run.instances.filter((instance) => instance.n > 0 && read(instance).some(isReading));
  const styles = withNeutral(options.styles ?? stylesOf(run.lineup), references);
  const captionFor = (shown: number): string =>
    paragraph(
      options.caption,
      along === "ratio" &&
        shown < measured.length &&
        `Shown: ${count(shown)} of the ${count(measured.length)} instances with this measure.`,
    );

  if (
    along === "ratio" &&
    [...sweepsAlong(measured, along), ...problemSweeps(measured)].every(({ length }) => length === 1)
  ) {
    const shown = thin(measured, MOST_ROWS);
    const dots = shown.flatMap((instance) =>
      read(instance).map(({ y, ...reading }) => ({
        ...reading,
        ...(shown.length === 1
          ? { panel: describe(instance), name: reading.series }
          : { panel: "", name: instance.id }),
        value: y,
      })),
    );
    return dotsChart({ ...options, caption: captionFor(shown.length), x: options.y, styles }, dots);
  }

  const panels = panelsOf(measured, along);
  const points = panels.flatMap(({ label, instances, loose }) =>
    instances.flatMap((instance) =>
      read(instance).map((reading) => ({
        ...reading,
        ...(loose && { interval: undefined }),
        panel: label,
        x: instance[along],
        line: loose ? instance.id : `seed ${instance.seed ?? instance.problem?.seed ?? 1}`,
        instance: instance.id,
      })),
    ),
  );
  const caption = paragraph(
    captionFor(distinct(panels.flatMap(({ instances }) => instances)).length),
    panels.some(({ loose, instances }) => !loose && instances[0].problem) &&
      "A problem's panel has the last system recorded at each size.",
  );
  return linesChart({ ...options, caption, x: AXES[along], styles }, points);
}

interface Panel extends Pick<Sweep, "label" | "instances"> {
  /** Whether its instances are unrelated, so that no line joins them. */
  readonly loose?: boolean;
}

/** The user's panels, then those of real problems, then each family's main sweep, and further sweeps if there is room. */
function panelsOf(instances: readonly Instance[], along: Parameter): Panel[] {
  const main = mainSweeps(instances, along).filter((sweep) => along === "ratio" || sweep.length > 1);
  const further = sweepsAlong(instances, along).filter(
    (sweep) => sweep.length > 1 && !main.some(({ label }) => label === sweep.label),
  );
  // In many small panels, or on a long sweep, the lines of several seeds would only blur each other.
  const firstSeeds = ({ label, instances: members, length }: Sweep): Panel => {
    const seeds = distinct(members.map(({ seed }) => seed)).slice(
      0,
      main.length > 3 || MOST_SEEDS * length > MOST_INSTANCES ? 1 : MOST_SEEDS,
    );
    return { label, instances: members.filter(({ seed }) => seeds.includes(seed)) };
  };
  const real = along === "ratio" ? realPanels(instances, Math.max(3, MOST_SWEEPS - main.length)) : [];
  const room = Math.max(0, MOST_PANELS - main.length - real.length);
  return [...real, ...[...main, ...further.slice(0, room)].map(firstSeeds)]
    .sort((a, b) => +b.instances[0].users - +a.instances[0].users)
    .map((panel) => ({ ...panel, instances: thin(panel.instances, MOST_INSTANCES) }));
}

/** A panel for each problem that was swept, as far as there is room, and one for the others. */
function realPanels(instances: readonly Instance[], room: number): Panel[] {
  const real = instances.filter(({ generated }) => !generated);
  const swept = problemSweeps(lastRecorded(real)).slice(0, room - 1);
  const names = new Set(swept.map(({ instances: [{ problem }] }) => problem?.name));
  const rest = real.filter(({ problem }) => !names.has(problem?.name));
  const loose = [...groupBy(rest, ({ problem, group }) => (problem ? "systems met in solves" : group))];
  return [...swept, ...loose.map(([label, members]) => ({ label, instances: members, loose: true }))];
}

type Measure = {
  [Column in keyof ResultRow]-?: ResultRow[Column] extends number | undefined ? Column : never;
}[keyof ResultRow];

/**
 * Reads a column, or a value derived from a cell. A failed cell always gives a point; an `ok` one, if it has a value.
 * Truncated steps make a series of their own.
 */
export function readCells(
  strategies: readonly string[],
  measure: Measure | ((cell: ResultRow) => number | undefined),
): (instance: Instance) => Reading[] {
  return ({ cells, truncated }) =>
    strategies.flatMap((strategy): Reading[] => {
      const cell = cells.get(strategy) ?? truncated.get(strategy);
      if (cell === undefined) return [];
      const y = typeof measure === "function" ? measure(cell) : cell[measure];
      if (y === undefined && cell.status === "ok") return [];
      const interval = measure === "time_s" ? intervalOf(cell) : undefined;
      return cell.truncated
        ? [{ series: truncatedSeries(strategy), y, interval, status: "truncated" }]
        : [{ series: strategy, y, interval, status: cell.status }];
    });
}

export function intervalOf({ time_lo_s, time_hi_s }: Pick<ResultRow, "time_lo_s" | "time_hi_s">): Point["interval"] {
  return time_lo_s === undefined || time_hi_s === undefined ? undefined : [time_lo_s, time_hi_s];
}

/** The run's cost against m/n, for some strategies. */
export function costChart(
  run: RunView,
  heading: Heading,
  strategies: readonly string[],
  cost = run.cost,
): Chart | undefined {
  return sweepChart(run, {
    ...heading,
    y: { field: cost.column, title: cost.axis },
    read: readCells(strategies, cost.column),
  });
}

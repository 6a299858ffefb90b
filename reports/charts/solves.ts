/** Charts of whole solves. */
import { thin } from "../../harness/studies/thin.js";
import type { Analysis } from "../analysis/analysis.js";
import type { Gains } from "../analysis/gains.js";
import { judgementOf } from "../analysis/judgement.js";
import type { Ratio } from "../analysis/ratios.js";
import { type Cost, type Instance, isSolved, NOTE_MODE, type RunView, type Solve, TIME } from "../analysis/run-view.js";
import { contestName } from "../words/names.js";
import { paragraph } from "../words/numbers.js";
import { contestsChart } from "./along-sweeps.js";
import { type Chart, MOST_PANELS } from "./chart.js";
import { dotsChart } from "./dots.js";
import { linesChart, type Point } from "./lines.js";
import { intervalOf, type Reading } from "./readings.js";
import { quantities } from "./series.js";

const MOST_STEPS = 300;
const MOST_TRACES = 9;
const MOST_TRACE_POINTS = 80;

/** The tallest problem first. */
export function solveGainsChart(
  id: string,
  solves: readonly Solve[],
  gainOf: (solve: Solve) => Ratio | undefined,
): Chart | undefined {
  const dots = solves
    .filter(({ problem }) => problem.role !== "variant")
    .toSorted((a, b) => b.ratio - a.ratio || +(b.mode === NOTE_MODE) - +(a.mode === NOTE_MODE))
    .flatMap((solve) => {
      const gain = gainOf(solve);
      if (gain === undefined) return [];
      const interval = gain.low > 0 ? ([gain.low, gain.high] as const) : undefined;
      const series = solve.tall ? "m ≫ n" : "m near n";
      return [
        {
          panel: `mode: ${solve.mode}`,
          name: solve.problem.unit,
          label: contestName(solve),
          series,
          value: gain.ratio,
          interval,
        },
      ];
    });
  return dotsChart(
    {
      id,
      title: "The gain on a whole solve",
      caption: "The time on the full system over that on the reduced one, with its 95% interval, in order of m/n.",
      x: { field: "gain", title: "time of full over reduced", level: 1 },
      styles: quantities(["m ≫ n", "m near n"]),
    },
    dots,
  );
}

/** Whether a step gains as much on a real active set as on a generated one of the same shape. */
export function stepGainsChart(run: RunView, gainOf: (instance: Instance) => number | undefined): Chart | undefined {
  const sources = ["met in a solve", "generated"];
  const points = (series: string, instances: readonly Instance[]): Point[] =>
    thin(instances, MOST_STEPS).flatMap((instance) => {
      const [x, y] = [instance.mFree / (instance.nFree + instance.mActive), gainOf(instance)];
      return y === undefined || !Number.isFinite(x)
        ? []
        : [{ panel: "", series, x, y, line: instance.id, instance: instance.id }];
    });
  const recorded = points(
    sources[0],
    run.instances.filter(({ problem }) => problem),
  );
  if (recorded.length === 0) return undefined;
  return linesChart(
    {
      id: "step-gains",
      title: "The gain on one step, with real and with generated active sets",
      caption:
        `One point for each instance: the ${run.cost.noun} on K over that on S, ` +
        "against the rows that the reduction removes over those that it keeps.",
      x: { field: "removed_over_kept", title: "free slacks / (free variables + active slacks)" },
      y: { field: "gain", title: `${run.cost.noun} of full over reduced`, level: 1 },
      styles: quantities(sources),
    },
    [
      ...points(
        sources[1],
        run.instances.filter(({ generated }) => generated),
      ),
      ...recorded,
    ],
  );
}

function timesOf({ cells }: Solve): Reading[] {
  return [...cells.values()].map((cell) => ({
    series: cell.strategy,
    y: cell.status === "ok" ? cell.time_s : undefined,
    interval: intervalOf(cell),
    status: cell.status,
  }));
}

export function solveTimesChart({ solves, lineup, crossovers }: Analysis, id = "solve-times"): Chart | undefined {
  return contestsChart(solves.filter(isSolved), lineup, {
    id,
    title: "Time of a whole solve",
    caption: "With 95% intervals. A solve that did not end optimal is drawn as “unsolved”.",
    y: { field: "time_s", title: "time to the optimum (s)" },
    crossovers,
    read: timesOf,
  });
}

export function tracesChart({ traces }: RunView): Chart | undefined {
  const sizes = [
    ["m_free", "m_f (free slacks)"],
    ["m_active", "m_a (slacks on a bound)"],
    ["n_free", "n_f (free variables)"],
  ] as const;
  const inNoteMode = traces.filter(({ mode }) => mode === NOTE_MODE);
  const shown = thin(traces.length > MOST_PANELS && inNoteMode.length > 0 ? inNoteMode : traces, MOST_TRACES);
  return linesChart(
    {
      id: "active-sets",
      title: "Free and active slacks along a solve",
      caption: paragraph(
        "The reduction removes m_f rows, and keeps n_f and the work of m_a.",
        shown.length < traces.length && `Shown: ${shown.length} of the ${traces.length} recorded solves.`,
      ),
      x: { field: "system", title: "Newton system, in order", scale: "linear" },
      y: { field: "size", title: "count" },
      styles: quantities(sizes.map(([, name]) => name)),
      sparseMarkers: true,
      ownX: true,
    },
    shown.flatMap(({ problem, mode, points }) =>
      thin(points, MOST_TRACE_POINTS).flatMap((point) =>
        sizes.map(([size, series]) => ({
          panel: `${problem}, mode: ${mode}`,
          series,
          x: point.system,
          y: point[size],
        })),
      ),
    ),
  );
}

/** Each group's median gain, on a step and on a whole solve. */
export function groupGainsChart({ steps, solves }: Gains, cost: Cost): Chart | undefined {
  const parts = [
    [`one step${cost === TIME ? "" : ", in flops"}`, steps],
    ["whole solve", solves],
  ] as const;
  const dots = parts.flatMap(([series, comparisons]) =>
    judgementOf(comparisons)
      .groups.toSorted((a, b) => (b.factor ?? 0) - (a.factor ?? 0))
      .map(({ group, factor, reach }) => ({ panel: "", name: group, series, value: factor, interval: reach })),
  );
  return dotsChart(
    {
      id: "gains",
      title: "What the reduction gains",
      caption:
        "A marker is the median over a family, or over a problem and its relatives. Its bar spans all of them, with their 95% intervals.",
      x: { field: "gain", title: `${cost.noun} of full over reduced`, level: 1 },
      styles: quantities(parts.map(([series]) => series)),
    },
    dots,
  );
}

/** Charts of whole solves. */
import { thin } from "../../harness/studies/thin.js";
import type { SolveGain } from "../claims/solve-gains.js";
import { NOTE_MODE } from "../roles.js";
import { type Instance, RECORDED, type RunView } from "../run-view.js";
import { paragraph } from "../wording.js";
import { intervalOf } from "./along-sweeps.js";
import { type Chart, MOST_PANELS } from "./chart.js";
import { dotsChart } from "./dots.js";
import { linesChart, type Point } from "./lines.js";
import { type Styles, stylesOf } from "./series.js";

const MOST_STEPS = 300;
const MOST_TRACES = 12;
const MOST_TRACE_POINTS = 120;

/** Styles for series that are quantities and not strategies. */
function quantities(names: readonly string[]): Styles {
  const looks = [
    { colour: "#241c4d", shape: "circle" },
    { colour: "#8c6d31", shape: "triangle-up" },
    { colour: "#9a9a9a", shape: "square" },
  ];
  return new Map(names.map((name, k) => [name, looks[k]]));
}

export function gainsChart(gains: readonly SolveGain[]): Chart | undefined {
  const sources = [
    ["measured", "measured"],
    ["fromPlanted", "predicted from planted families"],
    ["fromRecorded", "predicted from recorded systems"],
  ] as const;
  return dotsChart(
    {
      id: "solve-gains",
      title: "The gain on a whole solve, measured and predicted",
      caption: "The time with the better full strategy over the time with reduced-cholesky.",
      x: { field: "gain", title: "time of full over reduced", level: 1 },
      styles: quantities(sources.map(([, name]) => name)),
    },
    gains.flatMap((gain) => {
      const { mode, problem, status } = gain.reduced;
      return sources
        .filter(([source]) => source === "measured" || gain[source] !== undefined)
        .map(([source, series]) => ({
          panel: `mode: ${mode}`,
          name: problem,
          series,
          value: gain[source],
          status: status === "optimal" ? "ok" : status,
        }));
    }),
  );
}

/** Whether a step gains as much on a real active set as on a planted one of the same shape. */
export function stepGainsChart(run: RunView, gainOf: (instance: Instance) => number | undefined): Chart | undefined {
  const sources = ["recorded in a solve", "planted"];
  const points = (series: string, instances: readonly Instance[]): Point[] =>
    thin(instances, MOST_STEPS).flatMap((instance) => {
      const [x, y] = [instance.mFree / (instance.nFree + instance.mActive), gainOf(instance)];
      return y === undefined || !Number.isFinite(x)
        ? []
        : [{ panel: "", series, x, y, line: instance.id, instance: instance.id }];
    });
  const recorded = points(
    sources[0],
    run.instances.filter(({ group }) => group === RECORDED),
  );
  if (recorded.length === 0) return undefined;
  return linesChart(
    {
      id: "step-gains",
      title: "The gain on one step, with real and with planted active sets",
      caption:
        `One point for each instance: the better full strategy's ${run.cost.noun} over that of reduced-cholesky, ` +
        "against the rows that the reduction removes over those that it keeps.",
      x: { field: "removed_over_kept", title: "free slacks / (free variables + active slacks)" },
      y: { field: "gain", title: `${run.cost.noun} of full over reduced`, level: 1 },
      styles: quantities(sources),
    },
    [
      ...points(
        sources[1],
        run.instances.filter(({ planted }) => planted),
      ),
      ...recorded,
    ],
  );
}

export function solveTimesChart(run: RunView): Chart | undefined {
  return dotsChart(
    {
      id: "solve-times",
      title: "Time of a whole solve",
      caption: "A solve that did not end optimal is in the column “unsolved”.",
      x: { field: "time_s", title: "time to the optimum (s)" },
      styles: stylesOf(run.strategies),
    },
    run.solves.map(({ mode, problem, strategy, status, time_s, ...rest }) => ({
      panel: `mode: ${mode}`,
      name: problem,
      series: strategy,
      value: status === "optimal" ? time_s : undefined,
      interval: intervalOf(rest),
      status: status === "optimal" ? "ok" : status,
    })),
  );
}

export function tracesChart({ traces }: RunView): Chart | undefined {
  const sizes = [
    ["m_free", "m_f (free slacks)"],
    ["m_active", "m_a (slacks on a bound)"],
    ["n_free", "n_f (free variables)"],
  ] as const;
  const inNoteMode = traces.filter(({ mode }) => mode === NOTE_MODE);
  const shown = (traces.length > MOST_PANELS && inNoteMode.length > 0 ? inNoteMode : traces).slice(0, MOST_TRACES);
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

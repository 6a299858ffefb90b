/** Spy plots of K, S and their factors on one instance. */
import type { Pattern } from "../../harness/studies/study.js";
import { REDUCED } from "../roles.js";
import type { Instance } from "../run-view.js";
import { describeInstance } from "../sweeps.js";
import { count } from "../wording.js";
import { type Chart, chartOf, inPanels, plotted } from "./chart.js";
import { type Styles, seriesEncodings, TINT } from "./series.js";

const PANELS: readonly (Pick<Pattern, "strategy" | "part"> & { name: string })[] = [
  { strategy: "naive-full", part: "matrix", name: "K" },
  { strategy: "naive-full", part: "factor", name: "L of K, naive-full" },
  { strategy: "slack-first", part: "factor", name: "L of K, slack-first" },
  { strategy: REDUCED, part: "matrix", name: "S" },
  { strategy: REDUCED, part: "factor", name: "L of S" },
  { strategy: "slack-first", part: "factor-x", name: "x block of L, slack-first" },
];

export function spyChart(instance: Instance | undefined, styles: Styles): Chart | undefined {
  if (!instance?.study) return undefined;
  const { patterns } = instance.study;
  const data = PANELS.flatMap(({ strategy, part, name }) => {
    const pattern = patterns.find((candidate) => candidate.strategy === strategy && candidate.part === part);
    if (!pattern) return [];
    const side = pattern.order / pattern.grid.length;
    return pattern.grid.flatMap((cells, row) =>
      [...cells.matchAll(/#+/g)].map((run) => ({
        panel: `${name}: ${count(pattern.entries)} entries`,
        series: strategy,
        row_from: plotted(row * side),
        row_to: plotted((row + 1) * side),
        column_from: plotted(run.index * side),
        column_to: plotted((run.index + run[0].length) * side),
      })),
    );
  });
  const heading = {
    id: "spy",
    title: `Patterns of K, S and their factors (${describeInstance(instance)})`,
    caption:
      "Matrices are in their given order, with x before the slacks; factors are in pivot order. A cell of the grid " +
      "is inked if it holds any entry, and the counts are of lower triangles. The bottom row is all of order n_f. " +
      "Of the instances small enough to draw, this is the one where slack-first fills the x block most.",
  };
  const axis = (field: string, title: string, reverse: boolean) => ({
    field,
    type: "quantitative",
    scale: { nice: false, zero: true, reverse },
    axis: { title, grid: false, tickCount: 4, tickMinStep: 1, minExtent: reverse ? 42 : 0 },
  });
  return chartOf(heading, data, {
    ...inPanels(data, {
      width: 245,
      height: 245,
      transform: [TINT],
      mark: { type: "rect", strokeWidth: 0.3, aria: false },
      encoding: {
        x: axis("column_from", "column", false),
        x2: { field: "column_to" },
        y: axis("row_from", "row", true),
        y2: { field: "row_to" },
        fill: seriesEncodings(data, styles).fill,
        stroke: seriesEncodings(data, styles).stroke,
        tooltip: { field: "panel", type: "nominal" },
      },
    }),
    resolve: { scale: { x: "independent", y: "independent" } },
  });
}

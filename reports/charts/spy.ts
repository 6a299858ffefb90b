/** Spy plots of K, S and their factors on one instance. */
import type { Pattern } from "../../harness/studies/study.js";
import type { Traits } from "../../strategies/contract.js";
import { leastBy } from "../analysis/collections.js";
import { idsOf } from "../analysis/lineup.js";
import type { Instance, RunView } from "../analysis/run-view.js";
import { describe } from "../words/names.js";
import { count } from "../words/numbers.js";
import { type Chart, chartOf, inPanels, plotted } from "./chart.js";
import { seriesEncodings, stylesOf, TINT } from "./series.js";

interface Panel extends Pick<Pattern, "part"> {
  readonly traits: Traits;
  readonly name: string;
}

const L_OF_S: Panel = { traits: { form: "reduced" }, part: "factor", name: "L of S" };
const X_BLOCK: Panel = { traits: { pivotOrder: "slacks-first" }, part: "factor-x", name: "x block of L, slacks first" };
const PANELS: readonly Panel[] = [
  { traits: { form: "full" }, part: "matrix", name: "K" },
  { traits: { form: "full", pivotOrder: "any" }, part: "factor", name: "L of K, any pivots" },
  { traits: { pivotOrder: "slacks-first" }, part: "factor", name: "L of K, slacks first" },
  { traits: { form: "reduced" }, part: "matrix", name: "S" },
  L_OF_S,
  X_BLOCK,
];

/** Of the instances with spy plots, the one whose x block is most overfilled; of equals, the one with most slacks. */
export function spyChart({ instances, lineup }: RunView): Chart | undefined {
  const patternOf = ({ study }: Instance, { traits, part }: Panel): Pattern | undefined =>
    study?.patterns.find((pattern) => pattern.part === part && idsOf(lineup, traits).includes(pattern.strategy));
  const drawn = instances.filter(({ study }) => study?.patterns.length).toSorted((a, b) => b.mFree - a.mFree);
  const instance = leastBy(
    drawn,
    (one) => (patternOf(one, L_OF_S)?.entries ?? 1) / (patternOf(one, X_BLOCK)?.entries ?? 1),
  );
  if (!instance) return undefined;
  const styles = stylesOf(lineup);
  const data = PANELS.flatMap((panel) => {
    const pattern = patternOf(instance, panel);
    if (!pattern) return [];
    const side = pattern.order / pattern.grid.length;
    return pattern.grid.flatMap((cells, row) =>
      [...cells.matchAll(/#+/g)].map((run) => ({
        panel: `${panel.name}: ${count(pattern.entries)} entries`,
        series: pattern.strategy,
        row_from: plotted(row * side),
        row_to: plotted((row + 1) * side),
        column_from: plotted(run.index * side),
        column_to: plotted((run.index + run[0].length) * side),
      })),
    );
  });
  const heading = {
    id: "spy",
    title: `Patterns of K, S and their factors (${describe(instance)})`,
    caption:
      "Matrices are in their given order, with x before the slacks; factors are in pivot order. A square of the grid " +
      "is inked if it holds any entry, and the counts are of lower triangles. The bottom row is all of order n_f. " +
      "Of the instances small enough to draw, this is the one where pivoting on the slacks first fills the x block most.",
  };
  const axis = (field: string, title: string, reverse: boolean) => ({
    field,
    type: "quantitative",
    scale: { nice: false, zero: true, reverse },
    axis: { title, grid: false, tickCount: 4, tickMinStep: 1, minExtent: reverse ? 42 : 0 },
  });
  return chartOf(heading, data, () =>
    inPanels(
      data,
      {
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
        },
      },
      ["x", "y"],
    ),
  );
}

/** Which strategy wins where. */

import { groupBy } from "../analysis/collections.js";
import { contendersOf } from "../analysis/lineup.js";
import { type Instance, type RunView, TIME, withCosts } from "../analysis/run-view.js";
import { coverOf, fixedCurve, ranOn, sweepsOf } from "../analysis/sweeps.js";
import { squaresOf } from "../analysis/winners.js";
import type { Chart } from "../charts/chart.js";
import { stylesOf, withSweptOptions } from "../charts/series.js";
import { type MapRow, winnersChart } from "../charts/winners.js";
import { contestName, ownCounts, slug, sweepLabel } from "../words/names.js";
import { count, paragraph, shortList } from "../words/numbers.js";

const MOST_ROWS = 30;

/** One map for each axis, and one for the systems that lie on no sweep. */
export function winnersCharts(whole: RunView): (Chart | undefined)[] {
  const { instances, lineup, cost } = withCosts(whole);
  if (lineup.length < 2) return [];
  const standing = instances.filter(({ n }) => n > 0);
  const { sweeps, loose } = coverOf(standing, sweepsOf(standing, lineup));
  const maps: [string | undefined, MapRow[]][] = [...groupBy(sweeps, ({ axis }) => axis)].map(([axis, along]) => [
    axis,
    along.map((sweep) => ({ label: sweepLabel(sweep), squares: squaresOf(sweep, cost) })),
  ]);
  const single = (one: Instance): MapRow => {
    const curves = ranOn([one], lineup).map((competitor) => fixedCurve(competitor, 1));
    return {
      label: contestName(one),
      squares: squaresOf({ stations: [{ at: one.ratio, contests: [one] }], curves }, cost),
    };
  };
  maps.sort(([, a], [, b]) => b.length - a.length).push([undefined, loose.map(single)]);
  const leftOut = lineup.filter((one) => !contendersOf(lineup).includes(one)).map(({ id }) => id);
  return maps.map(([axis, rows], k) => {
    const caption = paragraph(
      "Each square has the best of the strategies that ran in it, and its lead over the runner-up. A tie shows all that cannot be told from the best.",
      leftOut.length > 0 &&
        `Left out, for repeating another strategy or for having other kernels: ${shortList(leftOut)}.`,
      rows.length > MOST_ROWS && `Shown: ${MOST_ROWS} of ${count(rows.length)} rows.`,
    );
    const id = k === 0 ? "winners" : `winners-${slug(axis ?? "systems")}`;
    const title = `The ${cost === TIME ? "fastest" : "cheapest"} accurate strategy${cost === TIME ? "" : ", in flops"}`;
    const counts = cost !== TIME && ownCounts(lineup, cost.noun);
    return winnersChart(
      { id, title, caption: paragraph(caption, counts) },
      axis,
      rows.slice(0, MOST_ROWS),
      withSweptOptions(stylesOf(lineup), sweeps),
    );
  });
}

/** Gains of full over reduced, with one row for each group. */
import { groupBy } from "../analysis/collections.js";
import { headlineOver } from "../analysis/counting.js";
import type { Contest } from "../analysis/run-view.js";
import type { Chart, Heading } from "./chart.js";
import { dotsChart } from "./dots.js";
import { quantities } from "./series.js";

export interface GainSeries<C> {
  readonly name: string;
  of(contest: C): number | undefined;
}

/** A marker is a group's median. The rows are in order of the first series. */
export function gainsByGroupChart<C extends Contest>(
  heading: Heading,
  contests: readonly C[],
  series: readonly GainSeries<C>[],
): Chart | undefined {
  const rows = [...groupBy(contests, ({ group }) => group)]
    .map(([name, own]) =>
      series.map((one) => ({ panel: "", name, series: one.name, value: headlineOver(own, one.of)?.factor })),
    )
    .sort(([a], [b]) => (b.value ?? 0) - (a.value ?? 0));
  const x = { field: "gain", title: "time of full over reduced", level: 1 };
  return dotsChart({ ...heading, x, styles: quantities(series.map(({ name }) => name)) }, rows.flat());
}

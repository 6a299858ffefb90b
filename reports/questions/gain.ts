/** What does the reduction gain on the steps of a solve, and on the whole solve? */
import { groupBy } from "../analysis/collections.js";
import { groupsOf, type Headline, headlineOver } from "../analysis/counting.js";
import { cheapestAccurate, type RunView, type Solve, TIME } from "../analysis/run-view.js";
import {
  activeShareOf,
  EDGES,
  isWellKnown,
  type Match,
  rangesOf,
  reductionPanel,
  stepsGain,
  systemsRatio,
  WELL_KNOWN,
  wholeGain,
} from "../analysis/solve-gains.js";
import { gainsByGroupChart } from "../charts/by-group.js";
import type { Chart } from "../charts/chart.js";
import { linesChart } from "../charts/lines.js";
import { quantities } from "../charts/series.js";
import type { Section } from "../sections/section.js";
import { axisName, axisTitle, sideName } from "../words/names.js";
import { count, paragraph, percent, plural, shortList, times } from "../words/numbers.js";
import { type Column, type Table, tableOf } from "../words/table.js";
import { HEADLINE_NOTE, headlineColumns, headlineFigures, rangeText } from "./headlines.js";

export const PARTS = [
  { id: "steps", name: "steps, summed", of: stepsGain },
  { id: "solve", name: "whole solve", of: (solve: Solve, match: Match) => wholeGain(solve, match)?.ratio },
] as const;

const BASELINES = ["best", "naive"];

type Along = readonly [axis: keyof typeof EDGES, placeOf: (solve: Solve) => number | undefined];

/** Its first paragraph and its first chart can stand as the answer of the run. */
export function gainSection(run: RunView): Section | undefined {
  const panel = reductionPanel(run);
  const tall = panel?.solves.filter((solve) => solve.tall) ?? [];
  if (panel === undefined || tall.length === 0) return undefined;
  const { matches, solves, leftOut } = panel;
  const [best, naive] = matches;
  const rows = matches.flatMap((match, k) =>
    PARTS.map((part) => ({
      ...{ id: `${BASELINES[k]}.${part.id}`, match, part },
      over: (some: readonly Solve[]): Headline | undefined => headlineOver(some, (solve) => part.of(solve, match)),
    })),
  );
  const [steps, whole, naiveSteps, naiveWhole] = rows.map(({ over }) => times(over(tall)?.factor));
  const reduced = (solve: Solve) => cheapestAccurate(solve, best.below, TIME);
  const share = percent(headlineOver(tall, (solve) => reduced(solve)?.linear_algebra_share)?.factor);
  const systems = times(headlineOver(tall, (solve) => systemsRatio(solve, best))?.factor);
  const ratios = matches.flatMap((match) => solves.flatMap((solve) => wholeGain(solve, match) ?? []));
  const known = `${count(ratios.filter(isWellKnown).length)} of ${count(ratios.length)}`;
  const axes: Along[] = [
    ["n", ({ n }) => n],
    ["ratio", ({ ratio }) => ratio],
    ["active_share", (solve) => activeShareOf(run, solve)],
  ];
  // The problems with m near n show only what m/n does.
  const ranges = axes.flatMap(([axis, placeOf]) =>
    rangesOf(axis === "ratio" ? solves : tall, EDGES[axis], placeOf).map((range) => ({ ...range, axis })),
  );
  const headlines: Table = {
    ...tableOf(
      "reduction",
      `Time on K over time on S, on ${plural(tall.length, "tall problem")} in ${plural(groupsOf(tall).length, "group")}`,
      [
        ["K is factored by", ({ match }) => sideName(match.above), "text"],
        ["time of", ({ part }) => part.name, "text"],
        ...headlineColumns(({ over }: (typeof rows)[number]) => over(tall)),
      ],
      rows,
    ),
    keyColumns: 2,
    notes: [HEADLINE_NOTE],
  };
  const byRange: Column<(typeof ranges)[number]>[] = [
    ["along", ({ axis }) => axisName(axis), "text"],
    ["range", (range) => rangeText(range.axis, range), "text"],
    ["groups", (range) => count(groupsOf(range.solves).length)],
    ...rows.map(
      ({ match, part, over }): Column<(typeof ranges)[number]> => [
        match === naive ? `${part.id}, ${sideName(match.above)}` : part.id,
        (range) => times(over(range.solves)?.factor),
      ],
    ),
  ];
  return {
    id: "reduction",
    title: "What the reduction gains",
    text: [
      paragraph(
        `On ${plural(tall.length, "problem")} with m ≫ n, the Newton steps of a solve take ${steps} as long on the full system as on the reduced one.`,
        `The whole solve takes ${whole} as long.`,
        naive && `Against ${sideName(naive.above)} alone, the factors are ${naiveSteps} and ${naiveWhole}.`,
      ),
      paragraph(
        `The full system keeps the slack variables, and is solved by ${sideName(best.above)}.`,
        `The reduced one eliminates them, and is solved by ${sideName(best.below)}.`,
        `The solves are in the note's mode, “slacks”, and the steps are ${share} of the reduced one.`,
        `The solve on K meets ${systems} as many Newton systems.`,
        `Of the ratios of whole solves, ${known} are known to within ${percent(WELL_KNOWN)}.`,
        leftOut.length > 0 &&
          `Left out, since one of these strategies did not solve it: ${shortList(
            leftOut.map(({ model }) => model),
            8,
          )}.`,
      ),
    ].join("\n"),
    charts: [groupsChart(tall, best), alongChart(solves, matches, axes)],
    tables: [
      headlines,
      {
        ...tableOf("reduction.ranges", "The same factors, by the shape of the problem", byRange, ranges),
        keyColumns: 2,
      },
    ],
    figures: Object.fromEntries([
      ...rows.flatMap(({ id, over }) => headlineFigures(id, over(tall))),
      ...rows.map(({ id, over }) => [`few.${id}`, times(over(solves.filter((solve) => !solve.tall))?.factor)]),
      ...[...groupBy(tall, ({ group }) => group)].flatMap(([group, own]) =>
        rows.map(({ id, over }) => [`on.${group}.${id}`, times(over(own)?.factor)]),
      ),
      ...Object.entries({ problems: count(tall.length), groups: count(groupsOf(tall).length), share, systems, known }),
    ]),
  };
}

function groupsChart(solves: readonly Solve[], match: Match): Chart | undefined {
  return gainsByGroupChart(
    {
      id: "reduction",
      title: "What the reduction gains in a solve",
      caption: `A marker is the median over a problem and its relatives. K is factored by ${sideName(match.above)}.`,
    },
    solves,
    PARTS.map(({ name, of }) => ({ name, of: (solve) => of(solve, match) })),
  );
}

function alongChart(solves: readonly Solve[], matches: readonly Match[], axes: readonly Along[]): Chart | undefined {
  const points = matches.flatMap((match) =>
    axes.flatMap(([axis, placeOf]) =>
      solves.flatMap((solve) => {
        const x = axis === "ratio" || solve.tall ? placeOf(solve) : undefined;
        const panel = `${sideName(match.above)}, along ${axisName(axis)}`;
        const where = { panel, along: { field: axis, title: axisTitle(axis) }, line: solve.id, instance: solve.model };
        return x ? PARTS.map(({ name, of }) => ({ ...where, series: name, x, y: of(solve, match) })) : [];
      }),
    ),
  );
  return linesChart(
    {
      id: "reduction-along",
      title: "The gain against the shape of the problem",
      caption: "Each problem has two markers in each panel. Those with m near n are only in the panels along m/n.",
      x: { field: "n", title: axisTitle("n") },
      y: { field: "gain", title: "time of full over reduced", level: 1 },
      styles: quantities(PARTS.map(({ name }) => name)),
    },
    points,
  );
}

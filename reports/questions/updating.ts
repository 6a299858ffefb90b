/** When does updating a factor beat making it again? */
import { groupsOf, headlineOver } from "../analysis/counting.js";
import { CLEAR_LEAD, isClearlyAhead } from "../analysis/ratios.js";
import type { RunView, Solve } from "../analysis/run-view.js";
import {
  EDGES,
  type Match,
  type Range,
  rangesOf,
  secondsInSteps,
  stepsGain,
  systemsMet,
  systemsRatio,
  updatingPanel,
  wholeGain,
} from "../analysis/solve-gains.js";
import { linesChart } from "../charts/lines.js";
import { quantities } from "../charts/series.js";
import type { Section } from "../sections/section.js";
import { axisTitle, sideName } from "../words/names.js";
import { count, paragraph, percent, plural, shortList, times } from "../words/numbers.js";
import { type Column, tableOf } from "../words/table.js";
import { PARTS as SUMS } from "./gain.js";
import { headlineColumns, headlineFigures, rangeText } from "./headlines.js";

/** The gain of a step is here no larger than the luck in the number of steps, so it is also shown without that. */
const PARTS = [
  ...SUMS,
  {
    id: "step",
    name: "mean step",
    of: (solve: Solve, match: Match) => (stepsGain(solve, match) ?? NaN) / systemsRatio(solve, match),
  },
];

export function updatingSection(run: RunView): Section | undefined {
  const panel = updatingPanel(run);
  if (panel === undefined) return undefined;
  const { solves, leftOut } = panel;
  const [match] = panel.matches;
  const [steps, whole, step] = PARTS.map(
    ({ of }) =>
      (some: readonly Solve[]) =>
        headlineOver(some, (one) => of(one, match)),
  );
  const ahead = (some: readonly Solve[], { above, below } = match): Solve[] =>
    some.filter((one) => {
      const ratio = wholeGain(one, { above: below, below: above });
      return ratio && isClearlyAhead(ratio);
    });
  const behind = (some: readonly Solve[]): Solve[] => ahead(some, { above: match.below, below: match.above });
  const ranges = rangesOf(solves, EDGES.n, ({ n }) => n);
  const columns: Column<Range>[] = [
    ["n", (range) => rangeText("n", range), "text"],
    ["groups", (range) => count(groupsOf(range.solves).length)],
    ...headlineColumns((range: Range) => steps(range.solves)).map(
      ([name, text], k): Column<Range> => [k === 0 ? "steps, summed" : name, text],
    ),
    ["mean step", (range) => times(step(range.solves)?.factor)],
    ["whole solve", (range) => times(whole(range.solves)?.factor)],
    ["solves won", (range) => `${count(ahead(range.solves).length)} of ${count(range.solves.length)}`],
    ["lost", (range) => count(behind(range.solves).length)],
  ];
  const perStep = (solve: Solve): number =>
    (1000 * (secondsInSteps(solve, match.above) ?? NaN)) / systemsMet(solve, match.above);
  const axes = [
    { field: "n", title: axisTitle("n"), of: ({ n }: Solve) => n },
    { field: "step_ms", title: "time of a step that factors again (ms)", of: perStep },
  ];
  const names = (some: readonly Solve[]): string =>
    shortList(
      some.map(({ model }) => model),
      8,
    );
  return {
    id: "updating",
    title: "Updating the factor",
    text: paragraph(
      `This is the time of ${sideName(match.above)} over that of ${sideName(match.below)}, on ${plural(solves.length, "problem")}.`,
      ahead(solves).length > 0 && `Updating wins the whole solve of ${names(ahead(solves))}.`,
      behind(solves).length > 0 && `It loses that of ${names(behind(solves))}.`,
      leftOut.length > 0 && `Left out, since one of the two did not solve it: ${names(leftOut)}.`,
    ),
    charts: [
      linesChart(
        {
          id: "updating",
          title: "What updating the factor gains",
          caption: "Each problem has three markers in each panel. Above the dotted line, updating is the faster.",
          x: axes[0],
          y: { field: "gain", title: "time of factoring over updating", level: 1 },
          styles: quantities(PARTS.map(({ name }) => name)),
        },
        axes.flatMap(({ of: placeOf, ...along }, k) =>
          solves
            .filter((solve) => placeOf(solve) > 0)
            .flatMap((solve) =>
              PARTS.map(({ name, of }) => ({
                ...{ panel: k === 0 ? "along n" : "along the cost of a step", along, series: name },
                ...{ x: placeOf(solve), y: of(solve, match), line: solve.id, instance: solve.model },
              })),
            ),
        ),
      ),
    ],
    tables: [
      {
        ...tableOf("updating", "Time of factoring S again over time of updating its factor", columns, ranges),
        notes: [`A solve is won or lost if its whole interval shows a lead of ${percent(CLEAR_LEAD - 1)}.`],
      },
    ],
    figures: Object.fromEntries([
      ...ranges.flatMap(({ from = 0, solves: some }) => [
        ...headlineFigures(`from-${from}.steps`, steps(some)),
        ...headlineFigures(`from-${from}.solve`, whole(some)),
      ]),
      ...solves.flatMap((solve) => PARTS.map(({ id, of }) => [`on.${solve.model}.${id}`, times(of(solve, match))])),
    ]),
  };
}

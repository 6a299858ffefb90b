/** Which strategy is cheapest, over m/n and the share of active slacks. */
import { max } from "simple-statistics";
import { distinct, groupBy, leastBy } from "../analysis/collections.js";
import type { Lineup } from "../analysis/lineup.js";
import { costRatio, isTie, middle } from "../analysis/ratios.js";
import { accurateCells, cellsOf, type Instance, type RunView } from "../analysis/run-view.js";
import { type Chart, chartOf, inPanels, plotted, tooltipOf } from "../charts/chart.js";
import { fadedUnlessPicked, LEGEND_FILTER, seriesEncodings, stylesOf, TINT } from "../charts/series.js";
import { list } from "../words/numbers.js";
import type { Section } from "./section.js";

const BANDS = [
  { below: 0.01, name: "under 1%" },
  { below: 0.1, name: "1–10%" },
  { below: 0.5, name: "10–50%" },
  { below: 0.9, name: "50–90%" },
  { below: Infinity, name: "90–100%" },
];

export interface Square {
  readonly group: string;
  readonly ratio: number;
  readonly band: string;
  /** The cheapest strategy, and any that cannot be told from it. */
  readonly winners: readonly string[];
  /** The next strategy's cost over the cheapest, at the median of the instances with these winners. */
  readonly lead?: number;
  readonly wins: number;
  readonly instances: number;
}

/** The nearest of 1, 3, 10, 30, … */
function halfDecade(ratio: number): number {
  const halves = Math.round(2 * Math.log10(ratio));
  return Number(`${halves % 2 === 0 ? 1 : 3}e${Math.floor(halves / 2)}`);
}

const bandOf = ({ activeShare }: Instance): string => BANDS.find(({ below }) => activeShare < below)?.name ?? "";

export function winnerSquares({ instances, lineup, cost }: RunView): Square[] {
  const contest = (instance: Instance, group: string, contestants: readonly string[]) => {
    const cells = accurateCells(instance, contestants, cost);
    const first = leastBy(cells, (cell) => cell[cost.column] ?? Infinity);
    if (!first || !(instance.ratio > 0)) return [];
    const ratios = cells.flatMap((cell) => {
      const ratio = costRatio(cell, first, cost);
      return ratio ? [{ strategy: cell.strategy, ...ratio }] : [];
    });
    const winners = ratios.filter(isTie).map(({ strategy }) => strategy);
    const lead = leastBy(
      ratios.filter((ratio) => !isTie(ratio)),
      ({ ratio }) => ratio,
    )?.ratio;
    return [{ group, ratio: halfDecade(instance.ratio), band: bandOf(instance), winners, lead }];
  };
  const candidates = lineup.filter(
    ({ origin, form, updates }) => origin === "user" || (origin === "built-in" && form !== "chosen" && !updates),
  );
  const panels = groupBy(instances, ({ problem, group }) => (problem ? "systems met in solves" : group));
  const contests = [...panels].flatMap(([group, family]) => {
    const places = [...groupBy(family, (one) => `${halfDecade(one.ratio)} ${bandOf(one)}`).values()];
    const reach = (id: string): number => places.filter((place) => place.some(({ cells }) => cells.has(id))).length;
    const contestants = fromScratch(candidates.filter(({ id }) => 4 * reach(id) > 3 * places.length)).map(
      ({ id }) => id,
    );
    // In each square, only the instances that most of them met.
    const fullest = places.flatMap((place) => {
      const most = max(place.map((one) => cellsOf(one, contestants).length));
      return place.filter((one) => cellsOf(one, contestants).length === most);
    });
    return contestants.length < 2 ? [] : fullest.flatMap((instance) => contest(instance, group, contestants));
  });
  const squares = groupBy(contests, ({ group, ratio, band }) => JSON.stringify([group, ratio, band]));
  return [...squares.values()].map((contests) => {
    const bearings = [...groupBy(contests, ({ winners }) => JSON.stringify(winners)).values()];
    const won = leastBy(bearings, ({ length }) => -length) ?? contests;
    return {
      ...won[0],
      lead: middle(won.flatMap(({ lead }) => lead ?? [])),
      wins: won.length,
      instances: contests.length,
    };
  });
}

/** Without the built-in strategies that skip their analysis, unless there are no others. */
function fromScratch(lineup: Lineup): Lineup {
  const whole = lineup.filter(({ origin, reuse }) => origin === "user" || reuse !== "analysis");
  return whole.length > 1 ? whole : lineup;
}

export function winnersSection(run: RunView): Section {
  return {
    id: "winners",
    title: "Which strategy wins where",
    text:
      `The accurate strategy with the least ${run.cost.noun}, among those that ran in more than three quarters of a ` +
      "panel's squares. Other people's libraries are left out, since they have other kernels. So are the built-in " +
      "strategies that repeat another on a single step, by choosing it, by updating its factor or by reusing its analysis.",
    charts: [winnersChart(run)],
    tables: [],
  };
}

function winnersChart(run: RunView): Chart | undefined {
  const squares = winnerSquares(run);
  const data = squares.flatMap(({ group, ratio, band, winners, lead, wins, instances }) =>
    winners.map((series) => ({
      ...{ panel: group, ratio, active_share: band, series },
      ...{ tied: winners.length > 1 ? list(winners) : null, lead: plotted(lead), wins, instances },
    })),
  );
  const bands = BANDS.map(({ name }) => name).filter((name) => squares.some(({ band }) => band === name));
  const ratios = distinct(squares.map(({ ratio }) => ratio)).sort((a, b) => a - b);
  const heading = {
    id: "winners",
    title: `The cheapest accurate strategy, in ${run.cost.noun}`,
    caption:
      "The number is the winner's lead over the runner-up. A tie shows every strategy that cannot be told from the " +
      "cheapest. Where several instances share a square, it has their most common result. A blank square was not measured.",
  };
  const square = ["panel", "ratio", "active_share"];
  return chartOf(heading, data, () => {
    const { color, shape, fill } = seriesEncodings(data, stylesOf(run.lineup));
    return inPanels(data, {
      height: 42 * bands.length,
      transform: [
        TINT,
        { window: [{ op: "row_number", as: "place" }], groupby: square },
        { joinaggregate: [{ op: "count", as: "places" }], groupby: square },
      ],
      encoding: {
        x: {
          field: "ratio",
          type: "ordinal",
          scale: { domain: ratios },
          axis: { title: "m/n, to the nearest half decade", labelAngle: 0 },
        },
        y: { field: "active_share", type: "ordinal", scale: { domain: bands.toReversed() }, title: "slacks active" },
        tooltip: tooltipOf(data),
      },
      layer: [
        {
          transform: [{ filter: "datum.place === 1" }],
          mark: { type: "rect", stroke: "white", aria: false },
          encoding: {
            fill: { condition: { test: "datum.places === 1", ...fill }, value: "#999999" },
            opacity: fadedUnlessPicked(0.25),
          },
        },
        {
          params: LEGEND_FILTER,
          mark: {
            ...{ type: "point", filled: true, yOffset: -7, aria: false },
            size: { expr: "datum.places === 1 ? 110 : 60" },
            xOffset: { expr: "min(12, 30 / datum.places) * (datum.place - (datum.places + 1) / 2)" },
          },
          encoding: { color, shape, opacity: fadedUnlessPicked(1) },
        },
        {
          transform: [
            { filter: "datum.place === 1" },
            {
              calculate: "datum.places > 1 ? 'tie' : isValid(datum.lead) ? format(datum.lead, '.2~r') + '×' : 'alone'",
              as: "label",
            },
          ],
          mark: { type: "text", dy: 11, fontSize: 11, aria: false },
          encoding: { text: { field: "label" } },
        },
      ],
    });
  });
}

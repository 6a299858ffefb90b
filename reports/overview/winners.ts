/** Which strategy is cheapest, over m/n and the share of active slacks. */
import { type Chart, chartOf, inPanels, plotted, tooltipOf } from "../charts/chart.js";
import { fadedUnlessPicked, LEGEND_FILTER, seriesEncodings, stylesOf, TINT } from "../charts/series.js";
import { middle, quotient } from "../claims/comparisons.js";
import { distinct, groupBy, leastBy } from "../collections.js";
import type { Section } from "../finding.js";
import { PEERS } from "../roles.js";
import { cheapestAccurate, type Instance, type RunView } from "../run-view.js";

const BANDS = [
  { below: 0.01, name: "under 1%" },
  { below: 0.1, name: "1–10%" },
  { below: 0.5, name: "10–50%" },
  { below: 0.9, name: "50–90%" },
  { below: Infinity, name: "90–100%" },
];
const NO_CONTEST = ["auto", "reduced-update", ...PEERS];

export interface Square {
  readonly group: string;
  readonly ratio: number;
  readonly band: string;
  readonly winner: string;
  /** The runner-up's cost over the winner's, at the median of the instances that it won. */
  readonly lead?: number;
  readonly wins: number;
  readonly instances: number;
}

/** The nearest of 1, 3, 10, 30, … */
function halfDecade(ratio: number): number {
  const halves = Math.round(2 * Math.log10(ratio));
  return Number(`${halves % 2 === 0 ? 1 : 3}e${Math.floor(halves / 2)}`);
}

export function winnerSquares(run: RunView): Square[] {
  const { column } = run.cost;
  const contest = (instance: Instance, contestants: readonly string[]) => {
    const first = cheapestAccurate(instance, contestants, column);
    if (!first || !(instance.ratio > 0)) return [];
    const second = cheapestAccurate(
      instance,
      contestants.filter((name) => name !== first.strategy),
      column,
    );
    const band = BANDS.find(({ below }) => instance.activeShare < below)?.name ?? "";
    const lead = second && quotient(second[column] ?? NaN, first[column] ?? NaN);
    return [{ group: instance.group, ratio: halfDecade(instance.ratio), band, winner: first.strategy, lead }];
  };
  const contests = [...groupBy(run.instances, ({ group }) => group).values()].flatMap((family) => {
    const contestants = run.strategies.filter(
      (strategy) =>
        !NO_CONTEST.includes(strategy) &&
        4 * family.filter(({ cells }) => cells.has(strategy)).length > 3 * family.length,
    );
    return contestants.length < 2 ? [] : family.flatMap((instance) => contest(instance, contestants));
  });
  const squares = groupBy(contests, ({ group, ratio, band }) => JSON.stringify([group, ratio, band]));
  return [...squares.values()].map((contests) => {
    const won = leastBy([...groupBy(contests, ({ winner }) => winner).values()], ({ length }) => -length) ?? contests;
    return {
      ...won[0],
      lead: middle(won.flatMap(({ lead }) => lead ?? [])),
      wins: won.length,
      instances: contests.length,
    };
  });
}

export function winnersSection(run: RunView): Section {
  return {
    id: "winners",
    title: "Which strategy wins where",
    text:
      `The accurate strategy with the least ${run.cost.noun}, among those given to more than three quarters of ` +
      "a family's instances. Peers are left out, " +
      "since they have other kernels, and so are auto and reduced-update, which repeat another strategy on a single step.",
    charts: [winnersChart(run)],
    tables: [],
  };
}

function winnersChart(run: RunView): Chart | undefined {
  const squares = winnerSquares(run);
  const data = squares.map(({ group, ratio, band, winner, lead, wins, instances }) => ({
    panel: group,
    ratio,
    active_share: band,
    series: winner,
    lead: plotted(lead),
    wins,
    instances,
  }));
  const { color, shape, fill } = seriesEncodings(data, stylesOf(run.strategies));
  const bands = BANDS.map(({ name }) => name).filter((name) => squares.some(({ band }) => band === name));
  const ratios = distinct(squares.map(({ ratio }) => ratio)).sort((a, b) => a - b);
  const heading = {
    id: "winners",
    title: `The cheapest accurate strategy, in ${run.cost.noun}`,
    caption:
      "The number is the winner's lead over the runner-up. Where several instances share a square, it goes to the " +
      "strategy that wins most of them. A blank square was not measured.",
  };
  return chartOf(heading, data, {
    ...inPanels(data, {
      height: 42 * bands.length,
      transform: [TINT],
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
        { mark: { type: "rect", stroke: "white", aria: false }, encoding: { fill, opacity: fadedUnlessPicked(0.25) } },
        {
          params: LEGEND_FILTER,
          mark: { type: "point", filled: true, size: 110, yOffset: -7, aria: false },
          encoding: { color, shape, opacity: fadedUnlessPicked(1) },
        },
        {
          transform: [{ calculate: "isValid(datum.lead) ? format(datum.lead, '.2~r') + '×' : 'alone'", as: "label" }],
          mark: { type: "text", dy: 11, fontSize: 11, aria: false },
          encoding: { text: { field: "label" } },
        },
      ],
    }),
  });
}

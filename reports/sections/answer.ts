/** The first screen: the run's name, its answer in a sentence or two, and one chart. */

import { type Analysis, involvesUser, isSurvey, notableCrossovers } from "../analysis/analysis.js";
import { distinct } from "../analysis/collections.js";
import type { Crossover } from "../analysis/crossovers.js";
import { gainsOf } from "../analysis/gains.js";
import { withCosts } from "../analysis/run-view.js";
import { sampleOf } from "../analysis/sweeps.js";
import { gainChart } from "../charts/along-sweeps.js";
import type { Chart } from "../charts/chart.js";
import { groupGainsChart, solveTimesChart } from "../charts/solves.js";
import { gainSentences } from "../words/gains.js";
import { axisName, sweepLabel } from "../words/names.js";
import { count, list, shortList } from "../words/numbers.js";
import { sourcesText, userSentences, winnerSentence } from "../words/ranking.js";
import { crossoverSentences } from "../words/sweeps.js";
import type { Section } from "./section.js";
import { rankingCharts } from "./time.js";

const ANSWER = { id: "answer", title: "The answer", tables: [] };

export function runName(run: Analysis, preset: unknown): string {
  const { lineup, instances, solves, sweeps } = run;
  if (preset === "paper") return "Does it pay to eliminate the slack variables?";
  if (lineup.length === 0) return "A run with no results";
  const [users, all] = [lineup.filter(({ origin }) => origin === "user"), lineup].map((some) =>
    distinct(some.map(({ id, base = id }) => (some.filter((other) => other.base === base).length > 1 ? base : id))),
  );
  const others = all.filter((id) => !users.includes(id));
  const named = (ids: string[], most: number, noun: string): string =>
    ids.length <= most ? list(ids) : `${count(ids.length)} ${noun}`;
  const who =
    users.length > 0 && others.length > 0
      ? `${named(users, 2, "strategies of yours")} against ${named(others, 2, "other strategies")}`
      : named(all, 3, "strategies");
  const axes = isSurvey(run) ? [] : distinct(sweeps.map(({ axis }) => axisName(axis)));
  return `${who} on ${sourcesText([...instances, ...solves])}${axes.length > 0 ? `, along ${shortList(axes, 2)}` : ""}`;
}

/** A crossover of the user's or a change of lead comes first, then the user's strategies, then the reduction's gain. */
export function answerSection(run: Analysis, questions: readonly Section[]): Section {
  const [ranking] = run.rankings;
  const gains = gainsOf(run);
  const notable = notableCrossovers(run);
  const isNews = (pair: readonly Crossover[]): boolean =>
    involvesUser(pair[0]) || (!isSurvey(run) && pair.some(({ leading }) => leading));
  const news = notable.filter(isNews).slice(0, 1);
  const users = ranking ? userSentences(ranking, run).slice(0, 2 - news.length) : [];
  // All the steps of real solves say more than the few that were replayed.
  const summed = users.length + news.length === 0 && questions.find(({ id }) => id === "reduction");
  if (summed) return { ...ANSWER, text: summed.text.split("\n")[0], charts: summed.charts.slice(0, 1) };
  const rest = users.length > 0 ? users : gains ? gainSentences(run, gains) : ranking ? [winnerSentence(ranking)] : [];
  const lesser = news.length === 0 && !isSurvey(run) && !gains ? notable.slice(0, 1) : [];

  const curves = rankingCharts(run);
  const crossing = news.length > 0 && chartOfCrossover(run, news[0][0], curves);
  const gain =
    gains &&
    users.length === 0 &&
    (isSurvey(run) || gains.solves.length > 0
      ? groupGainsChart(gains, run.cost)
      : gainChart(withCosts(run), gains.pairing));
  return {
    ...ANSWER,
    text: [...crossoverSentences(run, news), ...rest, ...crossoverSentences(run, lesser)].join("\n"),
    charts: [crossing || gain || curves.at(0)],
  };
}

function chartOfCrossover(run: Analysis, { sweep }: Crossover, curves: readonly Chart[]): Chart | undefined {
  const candidates = sampleOf(sweep).mode ? [solveTimesChart(run)] : curves;
  return candidates.find((chart) =>
    chart?.data.some(({ panel, axis }) => panel === sweepLabel(sweep) && axis === sweep.axis),
  );
}

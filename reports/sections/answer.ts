/** The opening of the report: the rankings, and one chart of the first. */

import { type Ranking, rankingsOf } from "../analysis/ranking.js";
import { type RunView, TIME } from "../analysis/run-view.js";
import { costChart } from "../charts/along-sweeps.js";
import type { Chart } from "../charts/chart.js";
import { solveTimesChart } from "../charts/solves.js";
import { rankingSentences, rankingTable, rankingTitle } from "../words/ranking.js";
import type { Section } from "./section.js";

export const RANKING_RULE =
  "A ratio is the geometric mean of a strategy's cost over the reference's, where both are accurate, with the same " +
  "weight for each family or group of problems. Its interval covers the noise of the timings, not other problems. " +
  "Two strategies tie if the interval of their own ratio holds 1, and a rank spans the places that its ties allow. " +
  "The error is relative to a reference step in double-double arithmetic.";

const MOST_SERIES = 12;

export function answerSections(run: RunView): Section[] {
  return rankingsOf(run).map((ranking, k) => ({
    id: `ranking-${ranking.id}`,
    title: rankingTitle(ranking),
    text: rankingSentences(ranking, run).join("\n"),
    charts: k === 0 ? [rankingChart(run, ranking)] : [],
    tables: [rankingTable(ranking, run)],
  }));
}

/** The user's strategies, and the first few others. */
function rankingChart(run: RunView, { mode, contests, standings, cost }: Ranking): Chart | undefined {
  if (mode !== undefined) {
    return solveTimesChart({ ...run, solves: run.solves.filter((solve) => contests.includes(solve)) }, "ranking");
  }
  const shown = standings.filter(({ competitor }, k) => competitor.origin === "user" || k < MOST_SERIES);
  return costChart(
    { ...run, instances: run.instances.filter((instance) => contests.includes(instance)) },
    {
      id: "ranking",
      title: cost === TIME ? "Time of one Newton step" : "Work of one Newton step",
      caption:
        cost === TIME ? "Medians, with their 95% intervals. Less is better." : "Counted, not timed. Less is better.",
    },
    shown.map(({ competitor }) => competitor.id),
  );
}

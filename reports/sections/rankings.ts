/** The rankings, each in sentences and as a table. */

import type { Analysis } from "../analysis/analysis.js";
import { rankingSentences, rankingTable, rankingTitle } from "../words/ranking.js";
import type { Section } from "./section.js";

export const RANKING_RULE =
  "A ratio is the geometric mean of a strategy's cost over the reference's, where both are accurate, with the same " +
  "weight for each family or group of problems. Its interval covers the noise of the timings, not other problems. " +
  "Two strategies tie if the interval of their own ratio holds 1, and a rank spans the places that its ties allow. " +
  "The error is relative to a reference step in double-double arithmetic.";

export function rankingSections(run: Analysis): Section[] {
  return run.rankings.map((ranking) => ({
    id: `ranking-${ranking.id}`,
    title: rankingTitle(ranking),
    text: rankingSentences(ranking, run).join("\n"),
    charts: [],
    tables: [rankingTable(ranking, run)],
  }));
}

/** A ranking in sentences and as a table, for the page and the terminal alike. */
import { groupBy } from "../analysis/collections.js";
import { meanRatio, type Ranking, type Standing } from "../analysis/ranking.js";
import { isTie, type Ratio } from "../analysis/ratios.js";
import { accurateCells, isSolved, TIME } from "../analysis/run-view.js";
import { ABSENT, count, figure, list, paragraph, scientific, shortList, span, times } from "./numbers.js";
import { type Column, type Table, tableOf } from "./table.js";

const MOST_SENTENCES = 3;

export function rankingTitle({ scope }: Ranking): string {
  return scope.replace(/^./, (first) => first.toUpperCase());
}

/** First the user's strategies beside the best built-in one, then the winner. */
export function rankingSentences(ranking: Ranking): string[] {
  const users = ranking.standings.filter(({ competitor }) => competitor.origin === "user").slice(0, MOST_SENTENCES);
  const unsolved = ranking.contests.filter((contest) => !isSolved(contest)).length;
  return [
    ...users.map((standing) => userSentence(ranking, standing)),
    winnerSentence(ranking),
    ...(unsolved > 0 && unsolved < ranking.contests.length
      ? [`Left out: ${count(unsolved)} that no strategy solved.`]
      : []),
  ];
}

function withInterval(ratio: Ratio): string {
  return ratio.low < ratio.high ? `${times(ratio.ratio)} (${span(ratio)})` : times(ratio.ratio);
}

const best = ({ cost }: Ranking): string => (cost === TIME ? "fastest" : "cheapest in flops");

function winnerSentence(ranking: Ranking): string {
  const ranked = ranking.standings.filter(({ rank }) => rank !== undefined);
  const winners = ranked.filter(({ rank }) => rank === 1).map(({ competitor }) => competitor.id);
  const next = ranked.at(winners.length);
  if (!ranking.contests.some(isSolved)) {
    return ranking.kind === "steps" ? "No strategy gave an accurate step." : "No strategy reached an optimum.";
  }
  if (ranked.length === 0) return "No strategy can be ranked.";
  if (ranked.length === 1) return `Only ${winners[0]} can be ranked.`;
  const isOutrun = ranked.some(({ failures, ratio }) => failures.length > 0 && (ratio?.ratio ?? 1) < 1);
  const among = isOutrun ? " of those that never failed" : "";
  const verb = winners.length > 1 ? "tie as" : "is";
  return paragraph(
    `${shortList(winners)} ${verb} the ${best(ranking)}${among}.`,
    next?.ratio && `Next is ${next.competitor.id}, at ${withInterval(next.ratio)} the ${ranking.cost.noun}.`,
  );
}

function userSentence(ranking: Ranking, standing: Standing): string {
  const { contests, cost, standings, kind } = ranking;
  const { competitor, given, truncated, failures, largestError } = standing;
  const error = largestError === undefined ? "" : ` Its largest forward error is ${figure(largestError)}.`;
  const of = (some: number): string =>
    given === 1 ? "" : ` on ${some === given ? "all" : `${count(some)} of`} ${count(given)}`;
  const subject = `Your strategy ${competitor.id}`;
  if (truncated > 0) return `${subject} cut its step short${of(truncated)}, so it is not ranked.${error}`;

  const accurate = contests.filter(({ cells }) => cells.get(competitor.id)?.status === "ok").length;
  const record =
    failures.length > 0
      ? `failed${of(failures.length)} (${list([...groupBy(failures, ({ status }) => status).keys()])})`
      : `${kind === "steps" ? "was accurate" : "reached the optimum"}${of(accurate)}`;
  const builtIn = standings.filter((other) => other.rank !== undefined && other.competitor.origin === "built-in");
  const alike =
    builtIn.find((other) => (other.competitor.reuse ?? "none") === (competitor.reuse ?? "none")) ?? builtIn.at(0);
  const rival = alike?.competitor.id;
  const title = alike === builtIn.at(0) ? "the best built-in" : "the best built-in that treats its analysis alike";
  const ratio = rival === undefined ? undefined : meanRatio(contests, competitor.id, rival, cost);
  if (ratio === undefined) return `${subject} ${record}.${error}`;
  const where = failures.length > 0 ? ". Elsewhere it" : ", and";
  const tie = isTie(ratio) ? ": a tie" : "";
  return `${subject} ${record}${where} takes ${withInterval(ratio)} the ${cost.noun} of ${rival}, ${title}${tie}.${error}`;
}

/** Columns that would be empty are left out. */
export function rankingTable(ranking: Ranking): Table {
  const { standings, cost, contests } = ranking;
  const place = ({ rank }: Standing): string => {
    if (rank === undefined) return ABSENT;
    return standings.filter((other) => other.rank === rank).length > 1 ? `${rank}=` : String(rank);
  };
  const remarks = ({ unranked, given, truncated, failures }: Standing): string =>
    [
      ...[...groupBy(failures, ({ status }) => status)].map(([status, { length }]) => `${count(length)} ${status}`),
      truncated > 0 && `${count(truncated)} truncated`,
      unranked === "no cost" && `reports no ${cost.noun}`,
      unranked === "ran on a part" && `ran on ${count(given)} of ${count(contests.length)}`,
    ]
      .filter(Boolean)
      .join(", ");
  const ownCost = (id: string): string => {
    const [cell] = contests.length === 1 ? accurateCells(contests[0], [id], cost) : [];
    return cell ? scientific(cell[cost.column]) : "";
  };
  const columns: Column<Standing>[] = [
    ["rank", place, "text"],
    ["strategy", ({ competitor }) => `${competitor.id}${competitor.origin === "user" ? " (yours)" : ""}`, "text"],
    [`${cost.noun} ratio`, ({ ratio }) => (ratio ? times(ratio.ratio) : "")],
    ["95% interval", ({ ratio }) => (ratio && ratio.low < ratio.high ? span(ratio) : "")],
    ["failures", (standing) => remarks(standing) || "none", "text"],
    ["largest error", ({ largestError }) => (largestError === undefined ? "" : scientific(largestError))],
    [cost === TIME ? "time (s)" : cost.noun, ({ competitor }) => ownCost(competitor.id)],
  ];
  const shown = columns.filter(([, text]) => standings.some((standing) => text(standing) !== ""));
  return tableOf(`ranking.${ranking.id}`, rankingTitle(ranking), shown, standings);
}

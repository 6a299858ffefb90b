/** A ranking in sentences and as a table, for the page and the terminal alike. */

import { distinct, groupBy, leastBy } from "../analysis/collections.js";
import { type Ranking, type Reversal, reversalOf, type Standing } from "../analysis/ranking.js";
import { isTie, meanRatio } from "../analysis/ratios.js";
import { accurateCells, type Contest, isSolved, type RunView, TIME } from "../analysis/run-view.js";
import { ownCounts } from "./names.js";
import {
  ABSENT,
  count,
  figure,
  list,
  paragraph,
  plural,
  scientific,
  shortList,
  span,
  times,
  withInterval,
} from "./numbers.js";
import { type Column, type Table, tableOf } from "./table.js";

const MOST_SENTENCES = 3;
const MOST_REASONS = 2;

/** The families, problems or folders that these come from. Many are counted, not named. */
export function sourcesText(contests: readonly Contest[]): string {
  const names = distinct(contests.map(({ problem, model }) => problem?.name ?? model));
  if (names.length <= 3) return list(names);
  if (contests.every(({ problem }) => problem)) return plural(names.length, "problem");
  return `${count(names.length)} ${contests.every(({ generated }) => generated) ? "generated families" : "sources"}`;
}

export function rankingTitle({ contests, mode }: Ranking): string {
  if (mode !== undefined) return `Whole solves of ${sourcesText(contests)}, in the mode “${mode}”`;
  if (contests.every(({ generated, problem }) => !generated && !problem)) {
    return `One step on your ${contests.length > 1 ? "systems" : "system"} ${shortList(distinct(contests.map(({ model }) => model)))}`;
  }
  return `One step on ${plural(contests.length, "system")} from ${sourcesText(contests)}`;
}

/** First the user's strategies beside a rival, then the winner. */
export function rankingSentences(ranking: Ranking, run: RunView): string[] {
  const unsolved = ranking.contests.filter((contest) => !isSolved(contest)).length;
  const isPart = unsolved > 0 && unsolved < ranking.contests.length;
  return [
    ...userSentences(ranking, run),
    paragraph(winnerSentence(ranking), isPart && `Left out: ${count(unsolved)} that no strategy solved.`),
  ];
}

const idOf = ({ competitor }: Standing): string => competitor.id;
const cheaper = ({ cost }: Ranking): string => (cost === TIME ? "faster" : "cheaper");
const isUsers = ({ competitor }: Standing): boolean => competitor.origin === "user";

function whoseCount({ cost }: Ranking, standings: readonly Standing[]): string | false {
  return (
    cost !== TIME &&
    ownCounts(
      standings.map(({ competitor }) => competitor),
      cost.noun,
    )
  );
}

function reversalText(ranking: Ranking, id: string, { contests, lead }: Reversal): string {
  const factor = `by ${contests > 1 ? "up to " : ""}${times(lead)}`;
  return `${id} is ${cheaper(ranking)} on ${count(contests)} of the ${count(ranking.contests.length)}, ${factor}`;
}

export function winnerSentence(ranking: Ranking): string {
  const { contests, cost, ties } = ranking;
  const ranked = ranking.standings.filter(({ places }) => places);
  if (!contests.some(isSolved)) {
    return ranking.mode === undefined ? "No strategy gave an accurate step." : "No strategy reached an optimum.";
  }
  if (ranked.length === 0) return "No strategy can be ranked.";
  const first = idOf(ranked[0]);
  if (ranked.length === 1) return `Only ${first} can be ranked.`;

  const tied = ties.find((ids) => ids.includes(first)) ?? [first];
  const winners = ranked.filter((one) => tied.includes(idOf(one)));
  const over = (one: Standing) => meanRatio(contests, idOf(one), first, cost);
  const next = ranked.find((one) => !winners.includes(one));
  const behind = next && over(next);
  const isOutrun = ranked.some((one) => one.failures.length > 0 && (over(one)?.ratio ?? 1) < 1);
  const upsets = ranking.standings.flatMap((one) =>
    one.reversals.filter(({ of }) => of === first).map((upset) => ({ one, upset })),
  );
  const largest = leastBy(upsets, ({ upset }) => -upset.lead);
  const best = paragraph(
    `${shortList(winners.map(idOf))} ${winners.length > 1 ? "tie as" : "is"} the`,
    cost === TIME ? "fastest" : "cheapest in flops",
    largest && "on average",
    isOutrun
      ? "of those that never failed"
      : ranking.standings.some(({ unranked }) => unranked === "ran on a part") && "of those with a rank",
  );
  return paragraph(
    largest ? `${best}, but ${reversalText(ranking, idOf(largest.one), largest.upset)}.` : `${best}.`,
    next &&
      behind &&
      `Next is ${idOf(next)}, at ${withInterval(behind)} the ${cost.noun}${winners.length > 1 ? ` of ${first}` : ""}.`,
    whoseCount(ranking, distinct([...winners, next ?? ranked[0], largest?.one ?? ranked[0]])),
  );
}

export function userSentences(ranking: Ranking, run: RunView): string[] {
  // Of the settings of one strategy, the best speaks for all.
  const byBase = groupBy(ranking.standings.filter(isUsers), ({ competitor: { id, base = id } }) => base);
  const users = [...byBase.values()].map(([best]) => best).slice(0, MOST_SENTENCES);
  return users.map((standing) => userSentence(ranking, standing, run));
}

/** The reference if the user named it, and otherwise the best built-in strategy. */
function rivalOf({ standings }: Ranking, { competitor }: Standing, { reference }: RunView) {
  const named = standings.find((one) => reference.named && idOf(one) === reference.id);
  if (named && named.competitor !== competitor) return { rival: named, title: "" };
  const builtIn = standings.filter((other) => other.places && other.competitor.origin === "built-in");
  const rival =
    builtIn.find((other) => (other.competitor.reuse ?? "none") === (competitor.reuse ?? "none")) ?? builtIn.at(0);
  return { rival, title: `, the best built-in${rival === builtIn.at(0) ? "" : " that treats its analysis alike"}` };
}

function userSentence(ranking: Ranking, standing: Standing, run: RunView): string {
  const { contests, cost, mode } = ranking;
  const { given, truncated, failures, largestError } = standing;
  const id = idOf(standing);
  const error = largestError !== undefined && `Its largest forward error is ${figure(largestError)}.`;
  const of = (some: number): string =>
    given === 1 ? "" : ` on ${some === given ? "all" : `${count(some)} of`} ${count(given)}`;
  const subject = `Your strategy ${id}`;
  if (truncated > 0) return paragraph(`${subject} cut its step short${of(truncated)}, so it is not ranked.`, error);

  const accurate = contests.filter(({ cells }) => cells.get(id)?.status === "ok").length;
  const statuses = distinct(failures.map(({ status }) => status));
  const record = statuses.some((status) => status !== "ungraded")
    ? `failed${of(failures.length)} (${list(statuses)})`
    : statuses.length > 0
      ? `could not be graded${of(failures.length)}`
      : `${mode === undefined ? "was accurate" : "reached the optimum"}${of(accurate)}`;
  const { rival, title } = rivalOf(ranking, standing, run);
  const ratio = rival && meanRatio(contests, id, idOf(rival), cost);
  if (!rival || !ratio)
    return paragraph(
      `${subject} ${record}${accurate === 0 && failures[0]?.reason ? `: ${failures[0].reason}` : ""}.`,
      error,
    );

  const pair = ratio.ratio < 1 ? [idOf(rival), id] : [id, idOf(rival)];
  const [reversal] = reversalOf(contests, pair[0], pair[1], cost);
  const where = failures.length > 0 ? ". Elsewhere it" : ", and";
  const tie = isTie(ratio) && !reversal && failures.length + rival.failures.length === 0 ? ": a tie" : "";
  return paragraph(
    `${subject} ${record}${where} takes ${withInterval(ratio)} the ${cost.noun} of ${idOf(rival)}${title}${tie}.`,
    reversal && `That is an average: ${reversalText(ranking, pair[0], reversal)}.`,
    whoseCount(ranking, [standing]),
    error,
  );
}

/** Columns that would be empty are left out. */
export function rankingTable(ranking: Ranking, { accuracy }: RunView): Table {
  const { standings, cost, contests, ties, reference } = ranking;
  const letter = (k: number): string => (k < 26 ? String.fromCharCode(97 + k) : `(${k + 1})`);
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
  const mark = cost === TIME ? " (yours)" : " (yours, own count)";
  const columns: Column<Standing>[] = [
    ["rank", ({ places }) => (places ? distinct(places).join("–") : ABSENT), "text"],
    ["tie", (one) => ties.map((ids, k) => (ids.includes(idOf(one)) ? letter(k) : "")).join(""), "text"],
    ["strategy", (one) => idOf(one) + (isUsers(one) ? mark : ""), "text"],
    [`${cost.noun} ratio`, ({ ratio }) => (ratio ? times(ratio.ratio) : "")],
    ["95% interval", ({ ratio }) => (ratio && ratio.low < ratio.high ? span(ratio) : "")],
    ["range", ({ range }) => (range && range.low < range.high ? span(range) : "")],
    ["failures", (standing) => remarks(standing) || "none", "text"],
    ["largest error", ({ largestError }) => (largestError === undefined ? "" : scientific(largestError))],
    [cost === TIME ? "time (s)" : cost.noun, (one) => ownCost(idOf(one))],
  ];
  const shown = columns.filter(([, text]) => standings.some((standing) => text(standing) !== ""));
  const has = (name: string): boolean => shown.some(([heading]) => heading === name);
  const reversed = standings.filter(({ reversals }) => reversals.length > 0);
  const notes = [
    paragraph(
      has(`${cost.noun} ratio`) && `Ratios are to ${reference}.`,
      has("range") && `The range is over single ${ranking.mode === undefined ? "systems" : "problems"}.`,
      standings.some(({ unranked }) => unranked === "ran on a part") &&
        "One that ran on only a part has no rank, and its ratio cannot be set beside the others.",
      has("tie") && "Two strategies tie exactly if they share a letter.",
      standings.some(({ places, failures }) => places && failures.length > 0) &&
        "One that failed ranks below all that never did.",
      has("largest error") && `A step is accurate if its error is at most ${figure(accuracy)}.`,
    ),
    ...(reversed.length > 0
      ? [
          `The order is reversed in places: ${reversed
            .map(
              (one) =>
                `${idOf(one)} beats ${shortList(
                  one.reversals.map(({ of }) => of),
                  2,
                )}`,
            )
            .join("; ")}.`,
        ]
      : []),
    ...standings.flatMap(reasonsOf),
  ];
  return { ...tableOf(`ranking.${ranking.id}`, rankingTitle(ranking), shown, standings), notes: notes.filter(Boolean) };
}

/** What went wrong in a strategy of the user's, or in any that threw. */
function reasonsOf(standing: Standing): string[] {
  const told = standing.failures.filter(({ status, reason }) => reason && (isUsers(standing) || status === "error"));
  return [...groupBy(told, ({ status }) => status).values()]
    .slice(0, MOST_REASONS)
    .map(([{ status, reason }]) => `${idOf(standing)}, ${status}: ${reason}`);
}

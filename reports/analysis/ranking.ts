/** Who won a run, by how much, and whether they were right. The terminal shows this too, so it draws nothing. */
import { max, sum } from "simple-statistics";
import { plural, shortList } from "../words/numbers.js";
import { distinct, groupBy, leastBy } from "./collections.js";
import type { Competitor, Lineup } from "./lineup.js";
import { costRatio, isTie, type Ratio } from "./ratios.js";
import {
  accurateCells,
  type Cell,
  type Contest,
  type Cost,
  isSolved,
  modesOf,
  type RunView,
  TIME,
  withCosts,
} from "./run-view.js";

export interface Standing {
  readonly competitor: Competitor;
  /** From 1. Strategies that cannot be told apart share one. Absent where `unranked` says why. */
  readonly rank?: number;
  readonly unranked?: "truncated" | "never accurate" | "no cost" | "ran on a part";
  /** Its cost over the first strategy's, where both are accurate. */
  readonly ratio?: Ratio;
  /** How many contests it was given. */
  readonly given: number;
  readonly truncated: number;
  /** Its failures on the contests that another strategy solved. */
  readonly failures: readonly Cell[];
  readonly largestError?: number;
}

export interface Ranking {
  readonly id: string;
  /** What was ranked, as "one step on 7 instances of semi-infinite". */
  readonly scope: string;
  readonly kind: "steps" | "solves";
  readonly cost: Cost;
  readonly contests: readonly Contest[];
  /** The ranked strategies in order, then the others. */
  readonly standings: readonly Standing[];
}

/** The user's own systems, families and problems come first, then real problems, then generated families. */
export function rankingsOf(run: RunView): Ranking[] {
  const { instances } = withCosts(run);
  const steps = (id: string, wanted: (contest: Contest) => boolean): Ranking[] => {
    const contests = instances.filter((one) => one.n > 0 && wanted(one));
    const sources = shortList(
      distinct(contests.map(({ problem, generated, group, id }) => problem?.name ?? (generated ? group : id))),
    );
    const scope = contests.every(({ generated, problem }) => !generated && !problem)
      ? `one step on your ${contests.length > 1 ? "systems" : "system"} ${sources}`
      : `one step on ${plural(contests.length, "system")} from ${sources}`;
    return rank({ id, scope, kind: "steps", cost: run.cost, contests }, run.lineup);
  };
  const timed = run.solves.some(({ cells }) => [...cells.values()].some(({ time_s }) => time_s !== undefined));
  const solves = (id: string, wanted: (contest: Contest) => boolean): Ranking[] =>
    modesOf(timed ? run.solves : []).flatMap((mode) => {
      const contests = run.solves.filter((one) => one.mode === mode && one.n > 0 && wanted(one));
      const scope = `whole solves of ${shortList(distinct(contests.map(({ problem }) => problem.name)))} in the mode “${mode}”`;
      return rank({ id: `${id}-${mode}`, scope, kind: "solves", cost: TIME, contests }, run.lineup);
    });
  const isReal = ({ users, generated }: Contest): boolean => !users && !generated;
  return [
    ...steps("yours", ({ users }) => users),
    ...solves("yours", ({ users }) => users),
    ...steps("real", isReal),
    ...solves("real", isReal),
    ...steps("generated", ({ users, generated }) => !users && generated),
  ];
}

/**
 * Those that never failed come first, each part in order of cost. A strategy is ranked if it was given more than three
 * quarters as many contests as any was, so that the ranks rest on much the same ones.
 */
function rank(field: Omit<Ranking, "standings">, lineup: Lineup): Ranking[] {
  const { contests, cost } = field;
  if (contests.length === 0) return [];
  const solvable = contests.filter(isSolved);
  const records = lineup
    .map((competitor) => recordOf(competitor, contests, solvable, cost))
    .filter(({ given }) => given > 0);
  const most = max([0, ...records.filter(({ unranked }) => !unranked).map(({ given }) => given)]);
  const standings = records.map(
    (one): Standing => (one.unranked || 4 * one.given > 3 * most ? one : { ...one, unranked: "ran on a part" }),
  );
  const ranked = standings.filter(({ unranked }) => !unranked);
  const over = (one: Standing, other: Standing | undefined): Ratio | undefined =>
    other && meanRatio(contests, one.competitor.id, other.competitor.id, cost);
  const inOrder = (some: readonly Standing[], pivot: Standing | undefined): Standing[] =>
    some
      .map((one) => ({ ...one, ratio: over(one, pivot) }))
      .sort(
        (a, b) =>
          +(a.failures.length > 0) - +(b.failures.length > 0) ||
          (a.ratio?.ratio ?? Infinity) - (b.ratio?.ratio ?? Infinity) ||
          0,
      );
  const [first] = inOrder(
    ranked,
    leastBy(ranked, ({ given, failures }) => failures.length - given),
  );

  const order: Standing[] = [];
  for (const one of inOrder(ranked, first)) {
    const head = order.find(({ rank }) => rank === order.at(-1)?.rank);
    const apart = head && head.failures.length > 0 === one.failures.length > 0 && over(one, head);
    order.push({ ...one, rank: apart && isTie(apart) ? head.rank : order.length + 1 });
  }
  const others = inOrder(
    standings.filter(({ unranked }) => unranked),
    first,
  );
  return [{ ...field, standings: [...order, ...others] }];
}

function recordOf(
  competitor: Competitor,
  contests: readonly Contest[],
  solvable: readonly Contest[],
  cost: Cost,
): Standing {
  const { id } = competitor;
  const whole = contests.flatMap(({ cells }) => cells.get(id) ?? []);
  const cut = contests.flatMap(({ truncated }) => truncated.get(id) ?? []);
  const accurate = whole.filter(({ status }) => status === "ok");
  const errors = [...whole, ...cut].flatMap(({ forward_error }) => forward_error ?? []);
  const judged = accurate.length > 0 ? solvable : contests;
  const unranked = (): Standing["unranked"] => {
    if (cut.length > 0) return "truncated";
    if (accurate.length === 0) return "never accurate";
    return accurate.some((cell) => cell[cost.column] !== undefined) ? undefined : "no cost";
  };
  return {
    competitor,
    unranked: unranked(),
    given: whole.length + cut.length,
    truncated: cut.length,
    failures: judged.flatMap(({ cells }) => cells.get(id) ?? []).filter(({ status }) => status !== "ok"),
    largestError: errors.length > 0 ? max(errors) : undefined,
  };
}

/**
 * The geometric mean of one strategy's cost over another's where both are accurate, with the same weight for each
 * group. Its interval is of the timings alone: each contest is timed afresh, so the arms add as independent errors do.
 */
export function meanRatio(contests: readonly Contest[], one: string, other: string, cost: Cost): Ratio | undefined {
  const ratios = contests.flatMap((contest) => {
    const [above, below] = [one, other].map((id) => accurateCells(contest, [id], cost).at(0));
    const ratio = above && below && costRatio(above, below, cost);
    return ratio && ratio.ratio > 0 && ratio.ratio < Infinity ? [{ group: contest.group, ...ratio }] : [];
  });
  if (ratios.length === 0) return undefined;
  if (one === other) return { ratio: 1, low: 1, high: 1 };
  const groups = [...groupBy(ratios, ({ group }) => group).values()];
  const terms = (of: (ratio: Ratio) => number): number[] =>
    groups.flatMap((group) => group.map((ratio) => Math.log(of(ratio)) / (group.length * groups.length)));
  const arm = (of: (ratio: Ratio) => number): number =>
    Math.exp(Math.sqrt(terms(of).reduce((total, term) => total + term * term, 0)));
  const ratio = Math.exp(sum(terms((each) => each.ratio)));
  return {
    ratio,
    low: ratio / arm((each) => each.ratio / each.low),
    high: ratio * arm((each) => each.high / each.ratio),
  };
}

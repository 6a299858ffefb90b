/** Who won a run, by how much, and whether they were right. */
import { max, min } from "simple-statistics";
import { leastBy } from "./collections.js";
import type { Competitor } from "./lineup.js";
import { isClearlyAhead, isProper, isTie, meanRatio, type Ratio, ratioOn } from "./ratios.js";
import { type Cell, type Contest, type Cost, isSolved, modesOf, type RunView, TIME, withCosts } from "./run-view.js";

/** Contests on which a strategy is clearly cheaper than one that ranks above it. */
export interface Reversal {
  readonly of: string;
  readonly contests: number;
  /** The largest lead among them. */
  readonly lead: number;
}

export interface Standing {
  readonly competitor: Competitor;
  /** The best and the worst place that its ties allow, from 1. Absent where `unranked` says why. */
  readonly places?: readonly [number, number];
  readonly unranked?: "truncated" | "never accurate" | "no cost" | "ran on a part";
  /** Its mean cost over the reference's, where both are accurate. */
  readonly ratio?: Ratio;
  /** The least and the most of that on single contests. */
  readonly range?: Pick<Ratio, "low" | "high">;
  readonly reversals: readonly Reversal[];
  /** How many contests it was given. */
  readonly given: number;
  readonly truncated: number;
  /** Its failures on the contests that another strategy solved. */
  readonly failures: readonly Cell[];
  readonly largestError?: number;
}

export interface Ranking {
  readonly id: string;
  /** Of whole solves. A ranking of steps has none. */
  readonly mode?: string;
  readonly cost: Cost;
  readonly contests: readonly Contest[];
  /** The run's reference, or the first strategy where that has no accurate result here. */
  readonly reference: string;
  /** The ranked strategies in order, then the others. */
  readonly standings: readonly Standing[];
  /** Two ranked strategies cannot be told apart exactly if one of these sets holds both. */
  readonly ties: readonly (readonly string[])[];
}

/** The user's own systems, families and problems come first, then real problems, then generated families. */
export function rankingsOf(run: RunView): Ranking[] {
  const { instances } = withCosts(run);
  const steps = (id: string, wanted: (contest: Contest) => boolean): Ranking[] =>
    rank({ id, cost: run.cost, contests: instances.filter((one) => one.n > 0 && wanted(one)) }, run);
  const timed = run.solves.some(({ cells }) => [...cells.values()].some(({ time_s }) => time_s !== undefined));
  const solves = (id: string, wanted: (contest: Contest) => boolean): Ranking[] =>
    modesOf(timed ? run.solves : []).flatMap((mode) => {
      const contests = run.solves.filter((one) => one.mode === mode && one.n > 0 && wanted(one));
      return rank({ id: `${id}-${mode}`, mode, cost: TIME, contests }, run);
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

const idOf = ({ competitor }: Standing): string => competitor.id;
const hasFailed = ({ failures }: Standing): boolean => failures.length > 0;

/**
 * Those that never failed come first, each part in order of cost. A strategy is ranked if it was given more than three
 * quarters as many contests as any was, so that the ranks rest on much the same ones.
 */
function rank(field: Pick<Ranking, "id" | "mode" | "cost" | "contests">, run: RunView): Ranking[] {
  const { contests, cost } = field;
  if (contests.length === 0) return [];
  const solvable = contests.filter(isSolved);
  const records = run.lineup.map((one) => recordOf(one, contests, solvable, cost)).filter(({ given }) => given > 0);
  const most = max([0, ...records.filter(({ unranked }) => !unranked).map(({ given }) => given)]);
  const standings = records.map(
    (one): Standing => (one.unranked || 4 * one.given > 3 * most ? one : { ...one, unranked: "ran on a part" }),
  );
  const [ranked, others] = [standings.filter(({ unranked }) => !unranked), standings.filter((one) => one.unranked)];
  const pivot = leastBy(ranked, ({ given, failures }) => failures.length - given);
  const inOrder = (some: readonly Standing[]): Standing[] => {
    const costs = new Map(some.map((one) => [one, pivot && meanRatio(contests, idOf(one), idOf(pivot), cost)?.ratio]));
    const costOf = (one: Standing): number => costs.get(one) ?? Number.MAX_VALUE;
    return some.toSorted((a, b) => +hasFailed(a) - +hasFailed(b) || costOf(a) - costOf(b));
  };
  const order = inOrder(ranked);
  const wanted = run.reference.id;
  const reference = meanRatio(contests, wanted, wanted, cost) || order.length === 0 ? wanted : idOf(order[0]);

  const tied = order.map(() => order.map(() => false));
  for (const [i, one] of order.entries()) {
    for (const [j, other] of order.slice(0, i).entries()) {
      const ratio = hasFailed(one) === hasFailed(other) && meanRatio(contests, idOf(one), idOf(other), cost);
      tied[i][j] = tied[j][i] = ratio ? isTie(ratio) : false;
    }
  }
  const placed = order.map((one, k): Standing => {
    const [before, after] = [tied[k].slice(0, k), tied[k].slice(k)].map((part) => part.filter(Boolean).length);
    const above = order.slice(0, k).filter((other) => hasFailed(other) === hasFailed(one));
    const reversals = above.flatMap((other) => reversalOf(contests, idOf(one), idOf(other), cost));
    return { ...one, places: [k + 1 - before, k + 1 + after], reversals };
  });
  const unplaced = inOrder(others).map((one) =>
    one.unranked === "ran on a part" && order.length > 0
      ? { ...one, reversals: reversalOf(contests, idOf(one), idOf(order[0]), cost) }
      : one,
  );
  const measured = [...placed, ...unplaced].map((one): Standing => {
    const ratios = singleRatios(contests, idOf(one), reference, cost).map(({ ratio }) => ratio);
    const range = ratios.length > 1 ? { low: min(ratios), high: max(ratios) } : undefined;
    return { ...one, range, ratio: meanRatio(contests, idOf(one), reference, cost) };
  });
  const ties = cliquesOf(tied).map((clique) => clique.map((k) => idOf(order[k])));
  return [{ ...field, reference, standings: measured, ties }];
}

function singleRatios(contests: readonly Contest[], one: string, other: string, cost: Cost): Ratio[] {
  return contests.flatMap((contest) => ratioOn(contest, [one], [other], cost) ?? []).filter(isProper);
}

/** Where `one` is clearly cheaper than `other`, if anywhere. */
export function reversalOf(contests: readonly Contest[], one: string, other: string, cost: Cost): Reversal[] {
  const ahead = singleRatios(contests, one, other, cost).filter(isClearlyAhead);
  return ahead.length > 0
    ? [{ of: other, contests: ahead.length, lead: max(ahead.map(({ ratio }) => 1 / ratio)) }]
    : [];
}

/** Sets in which all are tied with all, and which between them hold every tied pair. */
function cliquesOf(tied: readonly (readonly boolean[])[]): number[][] {
  const cliques: number[][] = [];
  for (const i of tied.keys()) {
    for (const j of tied.keys()) {
      if (j <= i || !tied[i][j] || cliques.some((clique) => clique.includes(i) && clique.includes(j))) continue;
      const clique = [i, j];
      for (const k of tied.keys()) if (clique.every((member) => tied[member][k])) clique.push(k);
      cliques.push(clique.sort((a, b) => a - b));
    }
  }
  return cliques;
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
    reversals: [],
    given: whole.length + cut.length,
    truncated: cut.length,
    failures: judged.flatMap(({ cells }) => cells.get(id) ?? []).filter(({ status }) => status !== "ok"),
    largestError: errors.length > 0 ? max(errors) : undefined,
  };
}

/** A stored run with what follows from it, found once for the page, the terminal and the CSV files. */
import type { StoredRun } from "../../harness/store/read-run.js";
import { groupBy } from "./collections.js";
import { groupsOf } from "./counting.js";
import { type Crossover, crossoversAlong } from "./crossovers.js";
import { type Growth, growthAlong } from "./growth.js";
import { type Ranking, rankingsOf } from "./ranking.js";
import { type RunView, viewOf } from "./run-view.js";
import { type Sweep, sampleOf, sweepsOf } from "./sweeps.js";

export interface Analysis extends RunView {
  readonly rankings: readonly Ranking[];
  /** Of steps, then of whole solves. */
  readonly sweeps: readonly Sweep[];
  readonly growth: readonly Growth[];
  readonly crossovers: readonly Crossover[];
}

export function analyse(stored: StoredRun, versus?: string): Analysis {
  const run = viewOf(stored, versus);
  const sweeps = [...sweepsOf(run.instances, run.lineup), ...sweepsOf(run.solves, run.lineup)];
  return {
    ...run,
    rankings: rankingsOf(run),
    sweeps,
    growth: sweeps.flatMap(growthAlong),
    crossovers: sweeps.flatMap(crossoversAlong),
  };
}

/**
 * The crossovers in cost that a reader came for, as one list for each pair of strategies and sweep: those of the user's
 * strategies, then those at which the lead changes, then those of the reference. Where one built-in strategy is passed
 * by several others between the same two values, the first stands for all.
 */
export function notableCrossovers({ crossovers, cost, reference }: Analysis): Crossover[][] {
  const inCost = crossovers.filter(({ measure, sweep }) => measure === (sampleOf(sweep).mode ? "time_s" : cost.column));
  const pairOf = ({ sweep, below, above }: Crossover): string =>
    JSON.stringify([sweep.id, sweep.axis, [below.name, above.name].sort()]);
  const weight = (pair: readonly Crossover[]): number => {
    const [{ below, above }] = pair;
    const ofReference = below.name === reference.id || above.name === reference.id;
    return 4 * Number(involvesUser(pair[0])) + 2 * Number(pair.some(({ leading }) => leading)) + Number(ofReference);
  };
  const pairs = [...groupBy(inCost, pairOf).values()]
    .filter((pair) => weight(pair) > 0)
    .sort((a, b) => weight(b) - weight(a));
  const passing = ([one]: readonly Crossover[]): string =>
    involvesUser(one) ? pairOf(one) : JSON.stringify([one.sweep.id, one.sweep.axis, one.below.name, one.from]);
  return [...groupBy(pairs, passing).values()].map(([first]) => first);
}

export function involvesUser({ below, above }: Crossover): boolean {
  return [below, above].some(({ competitor }) => competitor.origin === "user");
}

/** A run of more groups than this is a survey, whose answer is not that of any one sweep. */
const MOST_GROUPS = 3;

export function isSurvey({ instances, solves }: RunView): boolean {
  return groupsOf([...instances, ...solves]).length > MOST_GROUPS;
}

/** What one strategy gains over another on a whole solve, and on its Newton steps, summed. */
import { mean, min } from "simple-statistics";
import { contested } from "./comparisons.js";
import { eachOnce } from "./counting.js";
import { hasTraits, idsOf, pairingsOf } from "./lineup.js";
import { type Ratio, ratioOn } from "./ratios.js";
import {
  accurateCells,
  cellsOf,
  cheapestAccurate,
  isSolved,
  NOTE_MODE,
  type RunView,
  type Solve,
  TIME,
} from "./run-view.js";

/** A comparison is of the fastest optimal solve by one of `above` over the fastest by one of `below`. */
export interface Match {
  readonly above: readonly string[];
  readonly below: readonly string[];
}

/** The seconds of a solve's steps, by the strategy that spent least on them. */
export function secondsInSteps(solve: Solve, strategies: readonly string[]): number | undefined {
  const seconds = accurateCells(solve, strategies, TIME).flatMap(({ time_s = 0, linear_algebra_share: share }) =>
    share ? time_s * share : [],
  );
  return seconds.length > 0 ? min(seconds) : undefined;
}

export function stepsGain(solve: Solve, { above, below }: Match): number | undefined {
  const [slow, fast] = [secondsInSteps(solve, above), secondsInSteps(solve, below)];
  return slow && fast && slow / fast;
}

/** The number of Newton systems in the fastest optimal solve by one of the strategies. */
export function systemsMet(solve: Solve, strategies: readonly string[]): number {
  return cheapestAccurate(solve, strategies, TIME)?.systems ?? NaN;
}

/** Two strategies round differently, so their solves may meet different numbers of Newton systems. */
export function systemsRatio(solve: Solve, { above, below }: Match): number {
  return systemsMet(solve, above) / systemsMet(solve, below);
}

export function wholeGain(solve: Solve, { above, below }: Match): Ratio | undefined {
  return ratioOn(solve, above, below, TIME);
}

/** Some matches, and the problems on which every one of them has a ratio. */
export interface Panel {
  readonly matches: readonly Match[];
  /** In the note's mode, with second derivatives, and each problem once. */
  readonly solves: readonly Solve[];
  /** Those that every match was tried on and some strategy solved, and that lack one of the ratios. */
  readonly leftOut: readonly Solve[];
}

function panelOf({ solves }: RunView, matches: readonly Match[]): Panel | undefined {
  const wasTried = (solve: Solve): boolean =>
    matches.every(({ above, below }) => [above, below].every((side) => cellsOf(solve, side).length > 0));
  const eligible = eachOnce(
    solves.filter((one) => one.mode === NOTE_MODE && !one.variation && isSolved(one) && wasTried(one)),
  );
  const isComplete = (solve: Solve): boolean => matches.every((match) => stepsGain(solve, match) !== undefined);
  const complete = eligible.filter(isComplete);
  return complete.length > 0
    ? { matches, solves: complete, leftOut: eligible.filter((one) => !isComplete(one)) }
    : undefined;
}

/** Against the better way to factor K and then, if that is a choice, against the way that ignores its structure. */
export function reductionPanel(run: RunView): Panel | undefined {
  const [{ full, reduced, members }] = contested(pairingsOf(run.lineup, "direct"), run.solves);
  const naive = idsOf(members, { form: "full", pivotOrder: "any" });
  const baselines = naive.length > 0 && naive.length < full.length ? [full, naive] : [full];
  return panelOf(
    run,
    baselines.map((above) => ({ above, below: reduced })),
  );
}

/** Factoring S for every system, over updating its factor. */
export function updatingPanel(run: RunView): Panel | undefined {
  const [{ reduced }] = contested(pairingsOf(run.lineup, "direct"), run.solves);
  const updating = run.lineup.filter((one) => hasTraits(one, { origin: "built-in", updates: true }));
  return panelOf(run, [{ above: reduced, below: updating.slice(0, 1).map(({ id }) => id) }]);
}

/** The share of the slacks that are on a bound, averaged over the systems of the recorded solve. */
export function activeShareOf({ traces }: RunView, { problem, mode }: Solve): number | undefined {
  const points = traces.find((trace) => trace.problem === problem.unit && trace.mode === mode)?.points ?? [];
  const shares = points.map(({ m_active, m_free }) => m_active / Math.max(1, m_active + m_free));
  return shares.length > 0 ? mean(shares) : undefined;
}

/** The edges of the ranges by which the gains are tabulated. */
export const EDGES = { n: [10, 100], ratio: [10, 100, 1000], active_share: [0.01, 0.1] } as const;

export interface Range {
  /** It takes in `from`, and not `to`. */
  readonly from?: number;
  readonly to?: number;
  readonly solves: readonly Solve[];
}

/** Without the empty ones. */
export function rangesOf(
  solves: readonly Solve[],
  edges: readonly number[],
  placeOf: (solve: Solve) => number | undefined,
): Range[] {
  return [undefined, ...edges]
    .map((from, k): Range => {
      const to = edges.at(k);
      const isWithin = (place = NaN): boolean => place >= (from ?? 0) && place < (to ?? Infinity);
      return { from, to, solves: solves.filter((solve) => isWithin(placeOf(solve))) };
    })
    .filter((range) => range.solves.length > 0);
}

/** A ratio is well known if both ends of its 95% interval are within this share of it. */
export const WELL_KNOWN = 0.2;

export function isWellKnown({ ratio, low, high }: Ratio): boolean {
  return low >= (1 - WELL_KNOWN) * ratio && high <= (1 + WELL_KNOWN) * ratio;
}

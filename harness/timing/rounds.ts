/** One round of several contenders, whose processes take short turns, so that they all meet the same machine. */
import { availableParallelism } from "node:os";
import { sampleStandardDeviation } from "simple-statistics";
import { failureColumns } from "../isolation/cell-failure.js";
import type { Contender, Failure, OpenRound } from "./contender.js";
import type { Gauge } from "./gauge.js";
import { meanCall, quietSlices, type Round, secondsOf } from "./interval.js";
import type { Slice } from "./sample.js";

/** A round is complete with this many quiet slices, if their mean has no more than this relative standard error. */
const COMPLETE = { slices: 10, error: 0.03 };
/** Otherwise it ends once its quiet slices add up to this. */
const SAMPLING_SECONDS = 0.1;
/** Nothing is timed while processes start and warm up, so several may do that at once. */
const WARMING_AT_ONCE = Math.min(4, availableParallelism());

export interface Entrant {
  readonly contender: Contender;
  readonly gauge: Gauge;
  /** Which of its rounds this is. */
  readonly index: number;
  /** The slices that the round has already, if it is taken up again. */
  readonly earlier: readonly Slice[];
  /** The round is broken off when it has spent this many seconds on disturbed slices. */
  readonly patience: number;
}

interface Runner extends Entrant {
  readonly slices: Slice[];
  round?: OpenRound;
  end?: Round | Failure;
}

/** A round of each entrant, in their order. */
export async function runRound(entrants: readonly Entrant[]): Promise<(Round | Failure)[]> {
  const runners = entrants.map((entrant): Runner => ({ ...entrant, slices: [] }));
  await openAll(runners);
  for (let waiting = runners; waiting.length > 0; ) {
    for (const runner of waiting) await attempt(runner, () => takeTurn(runner));
    waiting = waiting.filter((runner) => runner.end === undefined && wantsTurn(runner));
  }
  for (const runner of runners) {
    await attempt(runner, async () => {
      const shares = await (runner.round as OpenRound).close();
      runner.end = { slices: [...runner.earlier, ...runner.slices], shares };
    });
  }
  return runners.map(({ end }) => end as Round | Failure);
}

/** Does nothing for a runner that has failed. */
async function attempt(runner: Runner, work: () => Promise<void>): Promise<void> {
  if (runner.end !== undefined) return;
  try {
    await work();
  } catch (error) {
    runner.end = { ...failureColumns(error, "while being timed: "), failed_in: "timing" };
  }
}

async function openAll(runners: readonly Runner[]): Promise<void> {
  const queue = [...runners];
  const openInTurn = async (): Promise<void> => {
    for (let next = queue.shift(); next !== undefined; next = queue.shift()) {
      const runner = next;
      await attempt(runner, async () => {
        runner.round = await runner.contender.open(runner.index);
      });
    }
  };
  // A fault that ends the run is thrown only when no process is still being started.
  const lanes = await Promise.allSettled(Array.from({ length: WARMING_AT_ONCE }, openInTurn));
  for (const lane of lanes) if (lane.status === "rejected") throw lane.reason;
}

async function takeTurn({ round, gauge, slices }: Runner): Promise<void> {
  const taken = await (round as OpenRound).turn(gauge.limit);
  for (const { probe } of taken) if (probe !== undefined) gauge.record(probe);
  slices.push(...taken);
}

function wantsTurn({ contender, gauge, earlier, slices, patience }: Runner): boolean {
  const { limit } = gauge;
  if (contender.external || secondsOf(slices) - secondsOf(quietSlices(slices, limit)) >= patience) return false;
  const kept = quietSlices([...earlier, ...slices], limit);
  if (secondsOf(kept) >= SAMPLING_SECONDS) return false;
  if (kept.length < COMPLETE.slices) return true;
  const deviation = sampleStandardDeviation(kept.map((slice) => meanCall([slice])));
  return deviation / Math.sqrt(kept.length) > COMPLETE.error * meanCall(kept);
}

/** The one timer. Contenders that are compared take their rounds side by side, so that all meet the same machine. */
import { randomUUID } from "node:crypto";
import { availableParallelism } from "node:os";
import { sum } from "simple-statistics";
import { type FailureColumns, failureColumns } from "../isolation/cell-failure.js";
import { SPARE_BYTES } from "../isolation/pool.js";
import { type Clock, SYSTEM_CLOCK } from "./clock.js";
import type { Contender, OpenRound, Slice } from "./contender.js";
import { type Measurement, measurementOf, type Round } from "./estimate.js";
import { Gauge } from "./gauge.js";
import { TURN_SECONDS } from "./sample.js";

/** How many rounds a kind of call gets unless the user says, and for how many seconds it is timed in each. */
export const PACES = { step: { rounds: 4, seconds: 0.04 }, solve: { rounds: 8, seconds: 0.45 } } as const;

export interface Schedule {
  readonly rounds: number;
  /** How long each contender is timed in a round. */
  readonly seconds: number;
  /** Rounds are made longer, and added, until this many seconds have passed. Left out, there are exactly `rounds`. */
  readonly spareSeconds?: number;
  /** What counts as a slow call, if not `SLOW.seconds`. */
  readonly slowSeconds?: number;
}

export type TimerOutcome =
  ({ readonly kind: "timed" } & Measurement) | { readonly kind: "failed"; readonly failure: FailureColumns };

const MOST_ROUNDS = 12;
/** Where rounds are not fixed, a call longer than this gets only three: two give a useless interval. */
const SLOW = { seconds: 0.5, rounds: 3 };
/** Nothing is timed while processes start and warm up, so several may do that at once. */
const WARMING_AT_ONCE = Math.min(4, availableParallelism());

interface Entry {
  readonly contender: Contender;
  readonly rounds: Round[];
  failure?: FailureColumns;
}

/** Keep one for a whole sitting, since it learns what a quiet machine is. */
export class Timer {
  /** An external program has a probe of its own. */
  private readonly gauges = new Map<string | undefined, Gauge>();

  constructor(private readonly clock: Pick<Clock, "now"> = SYSTEM_CLOCK) {}

  /** The probe's time on a quiet core, once anything has been timed. */
  get probeSeconds(): number | undefined {
    return this.gauges.get(undefined)?.quiet;
  }

  /** The number of rounds never depends on the times that they gave, which would bias the intervals. */
  async run(
    contenders: readonly Contender[],
    schedule: Schedule,
    onRound?: (index: number) => void,
  ): Promise<TimerOutcome[]> {
    const { rounds, spareSeconds, slowSeconds = SLOW.seconds } = schedule;
    // About a third of the spare time goes to starting processes and to changing turns.
    const seconds = Math.max(schedule.seconds, (spareSeconds ?? 0) / (1.6 * MOST_ROUNDS * contenders.length));
    const entries = contenders.map((contender): Entry => ({ contender, rounds: [] }));
    const end = this.clock.now() + (spareSeconds ?? 0);
    for (let index = 0; index < rounds || (index < MOST_ROUNDS && this.clock.now() < end); index++) {
      const slowIsDone = spareSeconds !== undefined && index >= SLOW.rounds && this.clock.now() >= end;
      const due = entries.filter(
        ({ contender, rounds }) => rounds.length === index && !(slowIsDone && contender.firstSeconds > slowSeconds),
      );
      if (due.length === 0) break;
      onRound?.(index);
      // Every other round is in reverse, so that no contender always comes first.
      for (const group of groupsOf(index % 2 === 0 ? due : due.reverse())) await runRound(group, index, seconds);
    }
    for (const { contender, rounds } of entries) {
      for (const { probe } of rounds.flatMap(({ slices }) => slices)) if (probe) this.gaugeOf(contender).record(probe);
    }
    // The letter keeps a spreadsheet from reading it as a number.
    const timedWith = `t${randomUUID().slice(0, 8)}`;
    return entries.map(({ contender, rounds, failure }) =>
      failure
        ? { kind: "failed", failure }
        : { kind: "timed", ...measurementOf(rounds, this.gaugeOf(contender).quiet, timedWith) },
    );
  }

  private gaugeOf({ external }: Contender): Gauge {
    const gauge = this.gauges.get(external) ?? new Gauge();
    this.gauges.set(external, gauge);
    return gauge;
  }
}

/** Contenders that cannot all be in memory at once take their round in several groups, one after the other. */
function groupsOf(entries: readonly Entry[]): Entry[][] {
  const groups: Entry[][] = [];
  for (const entry of entries) {
    const last = groups.at(-1);
    if (last && sum([...last, entry].map(({ contender }) => contender.bytes)) <= SPARE_BYTES / 2) last.push(entry);
    else groups.push([entry]);
  }
  return groups;
}

/**
 * The turns go A B C, C B A, and so on. A contender sits a pass out while it is ahead of the others, so long calls are
 * spread over the same stretch of time as short ones. One whose call outlasts the round is called in the middle.
 */
async function runRound(entries: readonly Entry[], index: number, seconds: number): Promise<void> {
  const opened = await openAll(entries, index);
  const runners = [...opened].map(([entry, round]) => ({ entry, round, slices: [] as Slice[] }));
  const passes = Math.ceil(seconds / TURN_SECONDS);
  for (let pass = 1; pass <= passes; pass++) {
    for (const { entry, round, slices } of pass % 2 === 1 ? runners : runners.toReversed()) {
      const spent = sum(slices.map((slice) => slice.seconds));
      const call = slices.length > 0 ? spent / sum(slices.map(({ calls }) => calls)) : entry.contender.firstSeconds;
      const turn = entry.contender.external === undefined ? Math.min(call, seconds) : seconds;
      const hasHadItsTurn = entry.contender.external !== undefined && slices.length > 0;
      if (hasHadItsTurn || spent + turn / 2 > (pass / passes) * seconds) continue;
      await attempt(entry, async () => slices.push(...(await round.turn())));
    }
  }
  for (const { entry, round, slices } of runners) {
    await attempt(entry, async () => entry.rounds.push({ slices, shares: await round.close() }));
  }
}

async function openAll(entries: readonly Entry[], index: number): Promise<Map<Entry, OpenRound>> {
  const opened = new Map<Entry, OpenRound>();
  const queue = entries.values();
  const openInTurn = async (): Promise<void> => {
    for (const entry of queue) await attempt(entry, async () => opened.set(entry, await entry.contender.open(index)));
  };
  // A fault that ends the run is thrown only when no process is still being started.
  const lanes = await Promise.allSettled(Array.from({ length: WARMING_AT_ONCE }, openInTurn));
  for (const lane of lanes) if (lane.status === "rejected") throw lane.reason;
  return new Map([...opened].sort(([a], [b]) => entries.indexOf(a) - entries.indexOf(b)));
}

/** Does nothing for an entry that has failed. */
async function attempt(entry: Entry, work: () => Promise<unknown>): Promise<void> {
  if (entry.failure !== undefined) return;
  try {
    await work();
  } catch (error) {
    entry.failure = failureColumns(error, "while being timed: ");
  }
}

import type { Roster } from "../inputs/roster.js";
import type { Sandbox } from "../isolation/sandbox.js";
import type { Settings } from "../plan/plan.js";
import type { Ledger } from "../store/ledger.js";
import { PACES, type Timer } from "../timing/timer.js";
import type { Listeners } from "./listeners.js";
import type { Sitting } from "./measure.js";

/** What the running of cells needs. Whatever the ledger holds already is not run again. */
export interface RunContext extends Listeners {
  readonly sandbox: Sandbox;
  readonly settings: Settings;
  readonly roster: Roster;
  readonly ledger: Ledger;
  /** Called after each timed unit with the time that the probe takes when the machine is quiet, as known so far. */
  readonly onProbe?: (seconds: number) => void;
}

/** One timer serves all the units of a sitting. */
export interface TimedContext extends RunContext {
  readonly timer: Timer;
  /** The time that this part of the work may spend on further rounds. */
  readonly spareSeconds: number;
}

/** A context for part `index` of `count` equal parts of the work, with its share of the spare time and its own progress. */
export function partOf(context: TimedContext, index: number, count: number): TimedContext {
  return {
    ...context,
    spareSeconds: context.spareSeconds / count,
    onProgress: ({ fraction, activity }) => context.onProgress?.({ fraction: (index + fraction) / count, activity }),
  };
}

/** How `count` cells of `subject` are to be measured. */
export function sittingOf(context: TimedContext, subject: string, count: number, kind: keyof typeof PACES): Sitting {
  const { timer, settings, spareSeconds, onProgress } = context;
  const { rounds, adaptive, slowSeconds } = settings;
  const schedule = adaptive && rounds > 0 ? { ...PACES[kind], spareSeconds, slowSeconds } : { ...PACES[kind], rounds };
  let begun = 0;
  return {
    timer,
    schedule,
    onTask: (task) =>
      onProgress?.({ fraction: Math.min(1, begun++ / (count + schedule.rounds + 2)), activity: `${subject}: ${task}` }),
  };
}

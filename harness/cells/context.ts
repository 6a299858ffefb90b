import type { Roster } from "../inputs/roster.js";
import type { Sandbox } from "../isolation/sandbox.js";
import type { Settings } from "../plan/plan.js";
import type { Ledger } from "../store/ledger.js";
import type { Timer } from "../timing/timer.js";
import type { Listeners } from "./listeners.js";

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
}

/** A context for part `index` of `count` equal parts of the work, which counts its own progress from 0 to 1. */
export function partOf(context: TimedContext, index: number, count: number): TimedContext {
  return {
    ...context,
    onProgress: ({ fraction, activity }) => context.onProgress?.({ fraction: (index + fraction) / count, activity }),
  };
}

/** A function to call as each of about `count` tasks begins. */
export function taskCounter({ onProgress }: Listeners, subject: string, count: number): (task: string) => void {
  let begun = 0;
  return (task) => onProgress?.({ fraction: Math.min(1, begun++ / count), activity: `${subject}: ${task}` });
}

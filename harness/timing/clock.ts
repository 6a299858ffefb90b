/** The clock, and the time on it that was not this process's own. */
import { openSync, readSync } from "node:fs";

/** What the timing code asks of a clock. A test may supply its own. */
export interface Clock {
  /** In seconds. */
  now(): number;
  /** Call before some work. The result takes the seconds that the work took, and gives those that were its own. */
  ownTime(): (seconds: number) => number;
}

export const SYSTEM_CLOCK: Clock = { now: clock, ownTime };

export function clock(): number {
  return performance.now() / 1000;
}

/** Linux counts here the nanoseconds that a thread has run, and then those that it has waited for a core. */
const SCHEDULE = (() => {
  try {
    return openSync("/proc/thread-self/schedstat", "r");
  } catch {
    return undefined;
  }
})();
const line = Buffer.alloc(96);

function usage(): { waiting: number; running: number } {
  const text = SCHEDULE === undefined ? "" : line.toString("latin1", 0, readSync(SCHEDULE, line, 0, line.length, 0));
  const { user, system } = process.cpuUsage();
  return { waiting: Number(text.split(" ")[1] ?? 0) / 1e9, running: (user + system) / 1e6 };
}

/**
 * Takes off the time for which the system gave the core to another program.
 * The process's own threads, such as the collector's, are not another program.
 */
function ownTime(): (seconds: number) => number {
  const before = usage();
  return (seconds) => {
    const { waiting, running } = usage();
    return Math.min(seconds, Math.max(running - before.running, seconds - (waiting - before.waiting)));
  };
}

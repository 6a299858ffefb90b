/** What the timer times. */
import type { Deadline } from "../isolation/supervised.js";

/** Calls in a row that last a few milliseconds, or one longer call. */
export interface Slice {
  readonly seconds: number;
  readonly calls: number;
  /** The time of the slower of the probes on either side. An external program need not run any. */
  readonly probe?: number;
}

/** The fraction of a call spent in each named part. */
export type Shares = Readonly<Record<string, number>>;

/** One round of a contender. A method that throws has ended the process. */
export interface OpenRound {
  turn(): Promise<readonly Slice[]>;
  /** Checks the last timed call, and lets the process go. */
  close(): Promise<Shares>;
}

export interface Contender {
  /** The time of the call that was checked. */
  readonly firstSeconds: number;
  /** The memory that an open round holds. */
  readonly bytes: number;
  /** The name of an external program. It is a new process at each turn, so it gets one in a round. */
  readonly external?: string;
  /** Starts round `index` and warms it up. */
  open(index: number): Promise<OpenRound>;
}

/** A warm-up or a turn makes one long call or many short ones. Any one of them may take the whole time-out. */
export function roundDeadline(timeout: number, firstSeconds: number): Deadline {
  return { seconds: timeout + 2 * firstSeconds + 1, stated: timeout };
}

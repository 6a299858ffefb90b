/** What the timer times. */
import type { CellFailure } from "../isolation/cell-failure.js";
import type { Deadline } from "../isolation/supervised.js";
import type { Measurement, Shares } from "./interval.js";
import type { Slice } from "./sample.js";

/** One round of a contender, in a process that runs no other round of it. A method that throws has ended the process. */
export interface OpenRound {
  /** Some slices, or none if the process was suspended. A probe that takes longer than `limit` is disturbed. */
  turn(limit: number): Promise<readonly Slice[]>;
  /** Checks the last timed call, and lets the process go. */
  close(): Promise<Shares>;
}

export type Failure = { status: CellFailure["status"]; reason: string; failed_in: "timing" };

/** A cell that has passed its check. */
export interface Contender {
  readonly label: string;
  /** The time of the call that was checked. */
  readonly firstSeconds: number;
  /** The memory that an open round holds. */
  readonly bytes: number;
  /** Whether its processes are kept, so that a round can be taken up again at little cost. */
  readonly kept?: boolean;
  /** An external program is a new process at each turn, so a round is one turn, and its probe is not ours. */
  readonly external?: boolean;
  /** Starts round `index` and warms it up. */
  open(index: number): Promise<OpenRound>;
  finish(outcome: Measurement | Failure): void;
}

/** A warm-up or a turn makes one long call or many short ones. Any one of them may take the whole time-out. */
export function roundDeadline(timeout: number, firstSeconds: number): Deadline {
  return { seconds: timeout + 2 * firstSeconds + 1, stated: timeout };
}

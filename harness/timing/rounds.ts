/** Interleaves the rounds of the cells that are compared, so that a drift of the machine hits all alike. */
import { type CellFailure, failureColumns } from "../isolation/cell-failure.js";
import type { Deadline } from "../isolation/supervised.js";
import type { Round } from "./sample.js";

/** Opens the reason of a cell that passed its untimed check and failed later. */
export const WHILE_TIMED = "while being timed: ";

/** A call longer than this gets half the rounds, but three if the others have as many: two give a useless interval. */
const SLOW_SECONDS = 0.5;

/** A cell that has passed its check. */
export interface Contender {
  readonly label: string;
  /** The time of the call that was checked. */
  readonly firstSeconds: number;
  /** One round, in a process that runs no other round of this cell. */
  round(index: number): Promise<Round>;
  finish(outcome: Round[] | { status: CellFailure["status"]; reason: string }): void;
}

/** A round makes a warm-up call and a timed one, or many short ones. Any one of them may take the whole time-out. */
export function roundDeadline(timeout: number, firstSeconds: number): Deadline {
  return { seconds: timeout + 2 * firstSeconds + 1, stated: timeout };
}

export async function runRounds(
  contenders: readonly Contender[],
  rounds: number,
  onRound: (task: string) => void,
): Promise<void> {
  const open = new Map(contenders.map((contender) => [contender, [] as Round[]]));
  for (let round = 0; open.size > 0; round++) {
    // Each round starts at another cell, so that none always runs first.
    const waiting = [...open];
    const first = Math.floor((round * waiting.length) / rounds) % waiting.length;
    for (const [contender, done] of [...waiting.slice(first), ...waiting.slice(0, first)]) {
      onRound(`${contender.label}, round ${round + 1}`);
      const failure = await contender.round(round).then(
        (measured) => void done.push(measured),
        (error) => failureColumns(error, WHILE_TIMED),
      );
      const wanted =
        contender.firstSeconds > SLOW_SECONDS ? Math.max(Math.min(3, rounds), Math.ceil(rounds / 2)) : rounds;
      if (failure === undefined && done.length < wanted) continue;
      open.delete(contender);
      contender.finish(failure ?? done);
    }
  }
}

/**
 * A clock that stands still while this process is suspended, by SIGSTOP, a scheduler or a closed lid. No clock of the
 * system does that, so it looks for gaps between the ticks of a timer. A long synchronous call leaves such a gap too.
 */
import { InputError } from "../../problems/input-error.js";

const ATTEMPTS = 10;
const TICK_SECONDS = 0.05;

/** A tick that comes later than this was held up by more than a busy machine. */
const LONGEST_GAP_SECONDS = 0.25;

let lastTick: number | undefined;
let stopped = 0;

function tick(): number {
  const now = performance.now() / 1000;
  if (lastTick === undefined) setInterval(tick, 1000 * TICK_SECONDS).unref();
  else if (now - lastTick > LONGEST_GAP_SECONDS) stopped += now - lastTick - TICK_SECONDS;
  lastTick = now;
  return now;
}

/** Only differences mean anything. */
export function awakeSeconds(): number {
  return tick() - stopped;
}

/** For a call that is known to block, such as the start of a process on Windows: its gap is no suspension. */
export function staysAwake<T>(call: () => T): T {
  const before = stoppedSeconds();
  try {
    return call();
  } finally {
    tick();
    stopped = before;
  }
}

/** The time spent suspended since this clock was first read. */
function stoppedSeconds(): number {
  tick();
  return stopped;
}

/** A time that spans a suspension is void, so `work` is done again. It waits for another process, and never blocks. */
export async function whileAwake<T>(work: () => Promise<T>): Promise<T> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const before = stoppedSeconds();
    const result = await work();
    if (stoppedSeconds() - before < 2 * LONGEST_GAP_SECONDS) return result;
  }
  const cause = `the run was suspended in ${ATTEMPTS} attempts in a row to time one call`;
  throw new InputError(`${cause}: finish it with --resume`);
}

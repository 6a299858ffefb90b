/** A time limit on work that may never yield. The timeout of node:vm would not reach beyond its first `await`. */
import { closeSync } from "node:fs";
import { Worker } from "node:worker_threads";

const EVENT = "slackbench:late";
/** The longest delay that a timer takes. */
const MOST_MS = 0x7fffffff;
/** By default a thread reserves more address space than `ulimit -v` may leave. */
const WATCHDOG_LIMITS = { codeRangeSizeMb: 8, maxOldGenerationSizeMb: 32 };

/** What `work` gives. If it takes longer than `seconds`, `lastWords` is called from the middle of it, and the process ends. */
export async function withDeadline<T>(seconds: number, work: () => Promise<T>, lastWords: () => void): Promise<T> {
  if (1000 * seconds > MOST_MS) return work();
  const end = (): void => {
    try {
      lastWords();
    } catch (error) {
      console.error(`slackbench: ${error instanceof Error ? error.message : error}`);
      process.exitCode = 2;
    }
    // Node would say there that it waits for a debugger.
    closeSync(process.stderr.fd);
    process.exit();
  };
  process.once(EVENT, end);
  const watchdog = new Worker(new URL("watchdog.js", import.meta.url), {
    workerData: { due: Date.now() + 1000 * seconds, event: EVENT },
    resourceLimits: WATCHDOG_LIMITS,
  });
  try {
    return await work();
  } finally {
    process.off(EVENT, end);
    await watchdog.terminate();
  }
}

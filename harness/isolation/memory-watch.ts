/** Polls the memory of a process tree, one reading at a time. */
import type { ProcessTree } from "./process-tree.js";

const PAUSE_MILLISECONDS = process.platform === "linux" ? 50 : 500;

/** A slow reading competes with what is being timed, so the pause after it is longer, up to a point. */
const PAUSE_PER_READING = 10;
const LONGEST_PAUSE_MILLISECONDS = 2000;

/** Gives the function that ends the watch, with any reading that is under way. */
export function watchMemory(
  tree: ProcessTree,
  maxBytes: number,
  onExcess: () => void,
  onError: (error: unknown) => void,
): () => void {
  let reading: AbortController | undefined;
  const read = async (): Promise<void> => {
    reading ??= new AbortController();
    const start = performance.now();
    const exceeds = await tree.exceeds(maxBytes, reading.signal);
    if (reading.signal.aborted) return;
    if (exceeds) return onExcess();
    const pause = Math.min(LONGEST_PAUSE_MILLISECONDS, PAUSE_PER_READING * (performance.now() - start));
    timer = readAfter(Math.max(PAUSE_MILLISECONDS, pause));
  };
  const readAfter = (milliseconds: number): NodeJS.Timeout => setTimeout(() => read().catch(onError), milliseconds);
  let timer = readAfter(PAUSE_MILLISECONDS);
  return () => {
    clearTimeout(timer);
    reading?.abort();
  };
}

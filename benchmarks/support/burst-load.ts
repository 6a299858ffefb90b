/** Loads one core, and the caches, in random bursts, for as long as the process that forked it lives. */
import { setTimeout as sleep } from "node:timers/promises";

/** A burst and a rest each last this long on average, with an exponential distribution. */
const MEAN_MILLISECONDS = 300;

const spell = (): number => -MEAN_MILLISECONDS * Math.log(1 - Math.random());
const values = new Float64Array(1 << 19);

while (process.connected) {
  for (const end = performance.now() + spell(); performance.now() < end; ) {
    for (let i = 0; i < values.length; i++) values[i] = 0.5 * values[i] + i;
  }
  await sleep(spell());
}

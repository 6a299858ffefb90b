/** The slices of an external program, which keeps its own clock and may run a probe of its own. */
import { sum } from "simple-statistics";
import type { ExternalReport } from "../../strategies/peers/external-result.js";
import type { Slice } from "./contender.js";
import { SLICE_SECONDS } from "./sample.js";

/** A program whose clock saw nothing gets this, since a time of 0 has no logarithm. */
const LEAST_SECONDS = 1e-9;

/** The first half of the repetitions are the warm-up. A slice ends at each probe or, without probes, by the clock. */
export function reportedSlices({ times, probes }: Pick<ExternalReport, "times" | "probes">): Slice[] {
  const warm = Math.floor(times.length / 2);
  const sliceOf = (from: number, to: number, probe?: number): Slice => ({
    seconds: Math.max(LEAST_SECONDS, sum(times.slice(from, to))),
    calls: to - from,
    probe: probe === undefined ? undefined : Math.max(LEAST_SECONDS, probe),
  });
  if (probes !== undefined) {
    return probes.slice(1).flatMap(([to, after], k) => {
      const [from, before] = probes[k];
      return to > warm ? [sliceOf(Math.max(from, warm), to, Math.max(before, after))] : [];
    });
  }
  const slices: Slice[] = [];
  for (let [from, to, seconds] = [warm, warm, 0]; to < times.length; ) {
    seconds += times[to++];
    if (seconds < SLICE_SECONDS && to < times.length) continue;
    slices.push(sliceOf(from, to));
    [from, seconds] = [to, 0];
  }
  return slices;
}

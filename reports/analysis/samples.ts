/** A measure, or a ratio of two, along a sweep: one point for each station, in logarithms. */

import { mean, sum } from "simple-statistics";
import { studentArm } from "../../harness/timing/estimate.js";
import { isProper, type Ratio } from "./ratios.js";
import type { Contest } from "./run-view.js";
import type { Sweep } from "./sweeps.js";

/** The measures whose growth and crossovers are found. */
export const MEASURES = ["time_s", "flops", "nnz_factor", "cg_iterations"] as const;
export type Measure = (typeof MEASURES)[number];

export interface Sample {
  /** The number of its station. */
  readonly station: number;
  readonly at: number;
  /** The mean logarithm over the repetitions, and the lengths of the two arms of its 95% interval. */
  readonly value: number;
  readonly down: number;
  readonly up: number;
}

/**
 * An arm is that of the timings or, if it is longer, Student's on the scatter between seeds, which holds the noise of
 * the timings too. That scatter is pooled over the sweep, since a station has few seeds.
 */
export function samplesAlong(
  { stations }: Sweep,
  read: (contest: Contest, station: number) => Ratio | undefined,
): Sample[] {
  const measured = stations.flatMap(({ at, contests }, station) => {
    const readings = contests.flatMap((contest) => read(contest, station) ?? []).filter(isProper);
    const logs = readings.map(({ ratio }) => Math.log(ratio));
    return readings.length > 0 ? [{ station, at, readings, logs, value: mean(logs) }] : [];
  });
  const freedom = sum(measured.map(({ logs }) => logs.length - 1));
  const squares = sum(measured.flatMap(({ logs, value }) => logs.map((log) => (log - value) * (log - value))));
  // Equal values leave a scatter of rounding errors.
  const scatter = squares > 1e-20 ? studentArm(Math.sqrt(squares / freedom), freedom) : 0;
  return measured.map(({ station, at, readings, value }) => {
    const arm = (of: (reading: Ratio) => number): number =>
      Math.max(
        Math.hypot(...readings.map((reading) => Math.log(of(reading)))) / readings.length,
        scatter / Math.sqrt(readings.length),
      );
    return {
      station,
      at,
      value,
      down: arm(({ ratio, low }) => ratio / low),
      up: arm(({ ratio, high }) => high / ratio),
    };
  });
}

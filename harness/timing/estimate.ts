/** From rounds to the columns of a cell. The unit of the statistics is the process, not the slice. */
import { createRequire } from "node:module";
import { mean, median, sampleStandardDeviation, sum } from "simple-statistics";
import type { Timing } from "../store/records.js";
import type { Shares, Slice } from "./contender.js";

const { studentt } = createRequire(import.meta.url)("jstat") as {
  studentt: { inv(probability: number, degreesOfFreedom: number): number };
};

/** What one process measured. */
export interface Round {
  readonly slices: readonly Slice[];
  readonly shares: Shares;
}

export type Time = Timing & Required<Omit<Timing, "disturbed_share">>;

export interface Measurement {
  readonly timing: Time;
  readonly shares: Shares;
}

/** A mean, so that a strategy's own pauses count in full. */
export function meanCall(slices: readonly Slice[]): number {
  return sum(slices.map(({ seconds }) => seconds)) / sum(slices.map(({ calls }) => calls));
}

/** The geometric mean of at least two values, in Student's 95% interval for their logarithms. */
export function studentInterval(values: readonly number[]): { middle: number; low: number; high: number } {
  const logs = values.map(Math.log);
  const arm = (studentt.inv(0.975, logs.length - 1) * sampleStandardDeviation(logs)) / Math.sqrt(logs.length);
  return { middle: Math.exp(mean(logs)), low: Math.exp(mean(logs) - arm), high: Math.exp(mean(logs) + arm) };
}

export function measurementOf(rounds: readonly Round[], limit: number | undefined, timedWith: string): Measurement {
  const times = rounds.map(({ slices }) => meanCall(slices));
  const { low, high } = studentInterval(times);
  const middle = median(times);
  const all = rounds.flatMap(({ slices }) => slices);
  const timing = {
    time_s: rounded(middle),
    time_lo_s: rounded(Math.min(low, middle)),
    time_hi_s: rounded(Math.max(high, middle)),
    samples: all.length,
    disturbed_share: limit && rounded(all.filter(({ probe = 0 }) => probe > limit).length / all.length),
    round_times_s: times.map(rounded).join(" "),
    timed_with: timedWith,
  };
  return { timing, shares: sharesOf(rounds) };
}

/** The median share of each part, scaled down if the medians add up to more than the whole. */
function sharesOf(rounds: readonly Round[]): Shares {
  const parts = [...new Set(rounds.flatMap(({ shares }) => Object.keys(shares)))];
  const medians = parts.map((part) => median(rounds.map(({ shares }) => shares[part] ?? 0)));
  const total = Math.max(1, sum(medians));
  return Object.fromEntries(parts.map((part, k) => [part, medians[k] / total]));
}

/** No timing here is good to more digits. */
export function rounded(measured: number): number {
  return Number(measured.toPrecision(5));
}

/** From rounds to the columns of a cell. The unit of the statistics is the round, not the slice. */
import { createRequire } from "node:module";
import { mean, median, min, sum, variance } from "simple-statistics";
import type { Timing } from "../store/records.js";
import type { Shares, Slice } from "./contender.js";
import { TURN_SECONDS } from "./sample.js";

const { studentt } = createRequire(import.meta.url)("jstat") as {
  studentt: { inv(probability: number, degreesOfFreedom: number): number };
};

/** A slice is quiet if both its probes took no more than this many times their quiet time. */
const TOLERANCE = 1.15;
const FEWEST_SLICES = 5;
const VOUCHING_SHARE = 0.25;
/** What the rounds of one run share and the probe does not feel, such as other programs' use of the outer cache. */
const UNFELT = 0.02;

/** What one round measured. */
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

/** Half the width of Student's 95% interval, for an estimate with this standard error and degrees of freedom. */
export function studentArm(standardError: number, freedom: number): number {
  return studentt.inv(0.975, freedom) * standardError;
}

/**
 * The median over the rounds of the mean call in their quiet slices. `quiet` is the time of the probe on a quiet core,
 * unless there is no probe.
 */
export function measurementOf(rounds: readonly Round[], quiet: number | undefined, timedWith: string): Measurement {
  const limit = TOLERANCE * (quiet ?? Number.POSITIVE_INFINITY);
  const all = rounds.flatMap(({ slices }) => slices);
  const used = quietestOf(rounds, limit);
  const time = median(used.map(meanCall));

  // The jackknife. Where every round has quiet slices, it is the standard error of the rounds' logarithms.
  const without = rounds.map((_, k) => mean(quietestOf(rounds.toSpliced(k, 1), limit).map(meanCall).map(Math.log)));
  const scatter = studentArm(Math.sqrt((rounds.length - 1) * variance(without)), rounds.length - 1);
  const arm = quiet === undefined ? scatter : Math.hypot(scatter, UNFELT);
  // A disturbance can come and go between two probes, so they vouch neither for a long call nor for a rare quiet slice.
  const quietCount = all.filter((slice) => probeOf(slice) <= limit).length;
  const vouched = time <= TURN_SECONDS && quietCount >= VOUCHING_SHARE * all.length;
  const probe = median((vouched ? used.flat() : all).map(probeOf));
  // With no probe, the fastest slice is the only sign of a quiet machine.
  const slowdown =
    quiet === undefined ? time / min(all.map((slice) => meanCall([slice]))) : probe > limit ? probe / quiet : 1;

  const timing = {
    time_s: rounded(time),
    time_lo_s: rounded(time / Math.max(Math.exp(arm), slowdown)),
    time_hi_s: rounded(time * Math.exp(arm)),
    samples: used.flat().length,
    disturbed_share: quiet && rounded(1 - quietCount / all.length),
    // A ratio needs no quiet machine, only the same one on both sides, so it takes every slice.
    round_times_s: rounds.map(({ slices }) => rounded(meanCall(slices))).join(" "),
    timed_with: timedWith,
  };
  return { timing, shares: sharesOf(rounds) };
}

function probeOf({ probe = 0 }: Slice): number {
  return probe;
}

/** The quiet slices, or else the few quietest, in the rounds that have any. A slice's own time plays no part. */
function quietestOf(rounds: readonly Round[], limit: number): Slice[][] {
  const probes = rounds.flatMap(({ slices }) => slices.map(probeOf)).sort((a, b) => a - b);
  const most = Math.max(limit, ...probes.slice(0, FEWEST_SLICES));
  return rounds
    .map(({ slices }) => slices.filter((slice) => probeOf(slice) <= most))
    .filter(({ length }) => length > 0);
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

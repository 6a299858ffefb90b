/** From rounds to the columns of a cell. The unit of the statistics is the process, not the slice. */
import { createRequire } from "node:module";
import { mean, median, min, sampleStandardDeviation, sum } from "simple-statistics";
import type { Timing } from "../store/records.js";
import type { Gauge } from "./gauge.js";
import type { Slice } from "./sample.js";

const { studentt } = createRequire(import.meta.url)("jstat") as {
  studentt: { inv(probability: number, degreesOfFreedom: number): number };
};

/** The fraction of a call spent in each named part. */
export type Shares = Readonly<Record<string, number>>;

/** What one process measured. */
export interface Round {
  readonly slices: readonly Slice[];
  readonly shares: Shares;
}

export type Time = Timing & Required<Pick<Timing, "time_s" | "time_lo_s" | "time_hi_s" | "samples">>;

export interface Measurement {
  readonly timing: Time;
  readonly shares: Shares;
  /** False if too few rounds met a quiet machine, so that the interval rests on disturbed slices too. */
  readonly quiet: boolean;
  /** Half the width of the interval that the rounds' scatter alone gives, as a logarithm. */
  readonly scatter: number;
}

/** Rounds without a quiet slice are left out if this many others remain. */
const ENOUGH_ROUNDS = 3;
const ENOUGH_SLICES = 5;
/** A disturbance often comes and goes within this time, and so between the two probes of a call that long. */
const SPELL_SECONDS = 0.5;
/** What the rounds of one run share and the probe does not feel, such as other programs' use of the outer cache. */
const UNFELT = 0.02;
/** A probe that is slower than this many times its quiet time was itself interrupted. */
const MOST_SLOWDOWN = 2.5;

export function quietSlices(slices: readonly Slice[], limit: number): Slice[] {
  return slices.filter(({ probe = 0 }) => probe <= limit);
}

export function secondsOf(slices: readonly Slice[]): number {
  return sum(slices.map(({ seconds }) => seconds));
}

/** A mean, so that a strategy's own pauses count in full. */
export function meanCall(slices: readonly Slice[]): number {
  return secondsOf(slices) / sum(slices.map(({ calls }) => calls));
}

/**
 * The median of the rounds' times, in Student's 95% interval for their logarithms. Slices of one process share its
 * compiled code, its memory layout and its moment, so an interval from slices would be many times too narrow.
 */
export function measurementOf(rounds: readonly Round[], gauge: Gauge): Measurement {
  const { limit } = gauge;
  const all = rounds.flatMap(({ slices }) => slices);
  const probed = all.every(({ probe }) => probe !== undefined);
  const kept = rounds.map(({ slices }) => quietSlices(slices, limit));
  const clean = kept.filter((slices) => slices.length > 0).map(meanCall);
  const quiet = clean.length >= Math.min(ENOUGH_ROUNDS, rounds.length);

  // The quiet time of a disturbed round lies between its own, and that less the slow-down of its probes.
  const disturbed = quiet ? [] : rounds.filter((_, k) => kept[k].length === 0).map(({ slices }) => slices);
  const timesAt = (sensitivity: number): number[] =>
    disturbed.map((slices) => meanCall(atQuietSpeed(slices, gauge, sensitivity)));
  const [least, most] = [1, 0].map((end) => studentInterval([...clean, ...timesAt(end)], probed ? UNFELT : 0));
  // Left as they are, disturbed rounds would be unfair to long calls, which seldom get a quiet slice. The correction
  // comes from other cells, so a cell's own quiet slices take precedence once there are enough of them.
  const middle = median(kept.flat().length >= ENOUGH_SLICES ? clean : [...clean, ...timesAt(gauge.sensitivity)]);

  // A disturbance that no probe saw can only have added time, so it lowers the lower end alone.
  const unseen = probed
    ? Math.log(gauge.slowdown) * Math.min(1, middle / SPELL_SECONDS)
    : Math.log(middle / min(all.map((slice) => meanCall([slice]))));
  const down = Math.hypot(Math.max(0, Math.log(middle / least.low)), unseen);
  const timing = {
    time_s: rounded(middle),
    time_lo_s: rounded(middle / Math.exp(down)),
    time_hi_s: rounded(Math.max(middle, most.high)),
    samples: [...kept, ...disturbed].flat().length,
    disturbed_share: probed ? rounded(1 - kept.flat().length / all.length) : undefined,
  };
  return { timing, shares: sharesOf(rounds), quiet, scatter: most.scatter };
}

/** `shared` is an error of all the times alike, as a logarithm, which their scatter cannot show. */
function studentInterval(times: number[], shared: number): { low: number; high: number; scatter: number } {
  const logs = times.map(Math.log);
  const scatter = (studentt.inv(0.975, logs.length - 1) * sampleStandardDeviation(logs)) / Math.sqrt(logs.length);
  const arm = Math.hypot(scatter, shared);
  return { low: Math.exp(mean(logs) - arm), high: Math.exp(mean(logs) + arm), scatter };
}

function atQuietSpeed(slices: readonly Slice[], { quiet }: Gauge, sensitivity: number): Slice[] {
  return slices.map(({ seconds, calls, probe = quiet }) => ({
    seconds: seconds / Math.exp(sensitivity * Math.log(Math.min(MOST_SLOWDOWN, probe / quiet))),
    calls,
  }));
}

/** Teaches the gauge what disturbances did to a cell, if it has slices enough of both kinds. */
export function learnFrom(rounds: readonly Round[], gauge: Gauge): void {
  const { limit } = gauge;
  const all = rounds.flatMap(({ slices }) => slices);
  const [kept, disturbed] = [quietSlices(all, limit), all.filter(({ probe = 0 }) => probe > limit)];
  if (Math.min(kept.length, disturbed.length) < ENOUGH_SLICES) return;
  const probed = meanCall(disturbed) / meanCall(atQuietSpeed(disturbed, gauge, 1));
  gauge.recordEffect(meanCall(disturbed) / meanCall(kept), probed);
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

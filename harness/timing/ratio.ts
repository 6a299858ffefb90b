/** The ratio of two stored times, which is what every verdict on time rests on. */
import { mean, sampleStandardDeviation } from "simple-statistics";
import { parseNumber } from "../../problems/formats/numbers.js";
import type { Timing } from "../store/records.js";
import { studentArm } from "./estimate.js";

/** An estimate with its 95% interval. */
export interface Ratio {
  readonly ratio: number;
  readonly low: number;
  readonly high: number;
}

export interface RatioOfTimes extends Ratio {
  /** Whether the two were measured side by side. */
  readonly paired: boolean;
}

/** Nothing unless both were timed. It is paired wherever the two rows allow. */
export function ratioOfTimes(numerator: Timing, denominator: Timing): RatioOfTimes | undefined {
  return pairedRatio(numerator, denominator) ?? unpairedRatio(numerator, denominator);
}

/** From the quotient of the two times in each round that both took. Whatever slowed that round cancels. */
function pairedRatio(numerator: Timing, denominator: Timing): RatioOfTimes | undefined {
  if (numerator.timed_with === undefined || numerator.timed_with !== denominator.timed_with) return undefined;
  const [above, below] = [numerator, denominator].map(({ round_times_s = "" }) =>
    round_times_s.split(/\s+/).map((time) => parseNumber(time) ?? Number.NaN),
  );
  const logs = above.slice(0, below.length).map((time, round) => Math.log(time / below[round]));
  if (logs.length < 2 || !logs.every(Number.isFinite)) return undefined;
  const [middle, arm] = [
    mean(logs),
    studentArm(sampleStandardDeviation(logs) / Math.sqrt(logs.length), logs.length - 1),
  ];
  return { ratio: Math.exp(middle), low: Math.exp(middle - arm), high: Math.exp(middle + arm), paired: true };
}

/**
 * On the logarithmic scale, each end of the interval lies at the root of the sum of squares of the two arms that pull
 * that way: the method of variance estimates recovery (Zou and Donner, 2008).
 */
export function unpairedRatio(numerator: Timing, denominator: Timing): RatioOfTimes | undefined {
  const [above, below] = [armsOf(numerator), armsOf(denominator)];
  if (above === undefined || below === undefined) return undefined;
  const ratio = above.time / below.time;
  return {
    ratio,
    low: ratio / Math.exp(Math.hypot(above.down, below.up)),
    high: ratio * Math.exp(Math.hypot(above.up, below.down)),
    paired: false,
  };
}

function armsOf({ time_s, time_lo_s, time_hi_s }: Timing): { time: number; down: number; up: number } | undefined {
  if (!time_s || !time_lo_s || !time_hi_s) return undefined;
  return { time: time_s, down: Math.log(time_s / time_lo_s), up: Math.log(time_hi_s / time_s) };
}

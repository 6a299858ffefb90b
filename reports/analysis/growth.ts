/** How a measure grows along an axis: the exponent of a power law, fitted at the large end. */
import { mean, sum } from "simple-statistics";
import { distinct } from "./collections.js";
import type { Ratio } from "./ratios.js";
import { accurateCells, type Contest } from "./run-view.js";
import { MEASURES, type Measure, type Sample, samplesAlong } from "./samples.js";
import { type Curve, isAlongOption, type Sweep } from "./sweeps.js";

/** A fit takes the last three values of the axis, and more until they span this factor. */
const FEWEST_POINTS = 3;
const LEAST_SPAN = 4;
/** A curve has not straightened if its slope changes by more than this, beyond the noise, within the fit. */
const BEND = 0.15;

export interface Growth {
  readonly sweep: Sweep;
  readonly curve: Curve;
  readonly measure: Measure;
  readonly exponent: number;
  /** Its 95% interval. An exact count under one seed has none. */
  readonly interval?: { readonly low: number; readonly high: number };
  /** The range of the fit, and the values in it. */
  readonly from: number;
  readonly to: number;
  readonly points: number;
  /** Two points cannot show a bend, so their shape is unknown. */
  readonly shape: "straight" | "steepening" | "flattening" | "unknown";
  /** The slope between the last two points. */
  readonly lastSlope: number;
}

export function growthAlong(sweep: Sweep): Growth[] {
  const curves = sweep.curves.filter(({ ids }) => !isAlongOption(sweep) || distinct(ids).length > 1);
  return curves.flatMap((curve) =>
    MEASURES.flatMap((measure): Growth[] => {
      const samples = samplesAlong(sweep, (contest, k) => readingOf(contest, curve.ids[k], measure));
      const fitted = largeEnd(samples.filter(({ at }) => at > 0));
      if (fitted.length < 2) return [];
      const { slope: exponent, arm } = slopeOf(fitted);
      const [earlier, last] = [fitted.slice(0, -1), fitted.slice(-2)];
      return [
        {
          ...{ sweep, curve, measure, exponent, from: fitted[0].at, to: last[1].at, points: fitted.length },
          interval: arm > 0 ? { low: exponent - arm, high: exponent + arm } : undefined,
          shape: earlier.length < 2 ? "unknown" : shapeOf(earlier, last),
          lastSlope: slopeOf(last).slope,
        },
      ];
    }),
  );
}

function readingOf(contest: Contest, id: string, column: Measure): Ratio | undefined {
  const [cell] = accurateCells(contest, [id], { column });
  const ratio = cell?.[column];
  if (ratio === undefined) return undefined;
  const [low = ratio, high = ratio] = column === "time_s" ? [cell.time_lo_s, cell.time_hi_s] : [];
  return { ratio, low, high };
}

function largeEnd(samples: readonly Sample[]): Sample[] {
  const end = samples.at(-1)?.at ?? 0;
  const first = samples.findLastIndex(({ at }, k) => samples.length - k >= FEWEST_POINTS && end >= LEAST_SPAN * at);
  return samples.slice(Math.max(0, first));
}

/** The least-squares slope is a weighted sum of the samples. */
function weightsOf(samples: readonly Sample[]): Map<Sample, number> {
  const centre = mean(samples.map(({ at }) => Math.log(at)));
  const offsets = samples.map(({ at }) => Math.log(at) - centre);
  const spread = sum(offsets.map((offset) => offset * offset));
  return new Map(samples.map((sample, k) => [sample, offsets[k] / spread]));
}

/** Each station is measured afresh, so the arms add as independent errors do. */
function combined(weights: ReadonlyMap<Sample, number>): { slope: number; arm: number } {
  return {
    slope: sum([...weights].map(([{ value }, weight]) => weight * value)),
    arm: Math.hypot(...[...weights].map(([{ down, up }, weight]) => (weight * (down + up)) / 2)),
  };
}

const slopeOf = (samples: readonly Sample[]) => combined(weightsOf(samples));

function shapeOf(earlier: readonly Sample[], last: readonly Sample[]): Growth["shape"] {
  const weights = weightsOf(last);
  for (const [sample, weight] of weightsOf(earlier)) weights.set(sample, (weights.get(sample) ?? 0) - weight);
  const { slope: change, arm } = combined(weights);
  return Math.abs(change) <= Math.max(BEND, arm) ? "straight" : change > 0 ? "steepening" : "flattening";
}

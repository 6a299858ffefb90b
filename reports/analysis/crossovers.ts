/** Where two strategies change order along a sweep. */
import { max } from "simple-statistics";
import { contendersOf } from "./lineup.js";
import { CLEAR_LEAD, ratioOn } from "./ratios.js";
import { MEASURES, type Measure, type Sample, samplesAlong } from "./samples.js";
import { type Curve, isAlongOption, type Sweep } from "./sweeps.js";

export interface Crossover {
  readonly sweep: Sweep;
  readonly measure: Measure;
  /** Which is the better at smaller values of the axis, and which at larger. */
  readonly below: Curve;
  readonly above: Curve;
  /** The place, and its 95% interval. */
  readonly at: number;
  readonly low: number;
  readonly high: number;
  /** The nearest values that ran at which the order is known. */
  readonly from: number;
  readonly to: number;
  /** Whether the lead changes here: no contender beats `below` at `from`, nor `above` at `to`. */
  readonly leading: boolean;
}

/** In order of the measure, then along the axis. */
export function crossoversAlong(sweep: Sweep): Crossover[] {
  const { curves } = sweep;
  const contenders = contendersOf(curves.map(({ competitor }) => competitor));
  const contends = ({ competitor }: Curve): boolean => contenders.includes(competitor);
  return MEASURES.flatMap((measure) => {
    const pairs = curves.flatMap((one, k) =>
      curves.slice(k + 1).map((other) => ({
        ...{ one, other },
        samples: samplesAlong(sweep, (contest, j) =>
          ratioOn(contest, [one.ids[j]], [other.ids[j]], { column: measure }),
        ),
      })),
    );
    const leads = (curve: Curve, { station }: Sample): boolean =>
      contends(curve) &&
      !pairs.some(({ one, other, samples }) => {
        const side = sideOf(samples.find((sample) => sample.station === station));
        return (curve === one && side > 0 && contends(other)) || (curve === other && side < 0 && contends(one));
      });
    const found = pairs.flatMap(({ one, other, samples }) =>
      changesOf(samples).map(([i, j]): Crossover => {
        const [below, above] = sideOf(samples[i]) < 0 ? [one, other] : [other, one];
        const leading = leads(below, samples[i]) && leads(above, samples[j]);
        return {
          sweep,
          measure,
          below,
          above,
          ...locate(samples, i, j, samples.length > 2 && !isAlongOption(sweep)),
          from: samples[i].at,
          to: samples[j].at,
          leading,
        };
      }),
    );
    return found.sort((a, b) => a.at - b.at);
  });
}

/** −1 if the whole interval of the ratio is below 1/margin, 1 if it is above the margin, and otherwise 0. */
function sideOf(sample: Sample | undefined, margin = 1): number {
  if (sample === undefined) return 0;
  return sample.value + sample.up < -Math.log(margin) ? -1 : sample.value - sample.down > Math.log(margin) ? 1 : 0;
}

/** Between two samples with clear leads on opposite sides, the nearest two whose intervals are still on those sides. */
function changesOf(samples: readonly Sample[]): [number, number][] {
  const clear = [...samples.keys()].filter((k) => sideOf(samples[k], CLEAR_LEAD) !== 0);
  return clear.slice(1).flatMap((end, k): [number, number][] => {
    let [i, j] = [clear[k], end];
    const side = sideOf(samples[i]);
    if (sideOf(samples[j]) === side) return [];
    while (sideOf(samples[i + 1]) === side) i++;
    while (sideOf(samples[j - 1]) === -side) j--;
    return [[i, j]];
  });
}

/**
 * The logarithm of the ratio is interpolated linearly, against the logarithm of the axis where that is positive. The
 * interval runs from where its band first reaches 0 to where it last leaves it. The band is widened by as much as a
 * parabola through the neighbouring samples departs from the chords. Two samples alone say nothing of that, and an
 * option may act as a switch. Unless the curve `isSmooth`, the interval is therefore all the way from `i` to `j`.
 */
function locate(
  samples: readonly Sample[],
  i: number,
  j: number,
  isSmooth: boolean,
): Pick<Crossover, "at" | "low" | "high"> {
  const isLogarithmic = samples[0].at > 0;
  const xs = samples.map(({ at }) => (isLogarithmic ? Math.log(at) : at));
  const back = (x: number): number => (isLogarithmic ? Math.exp(x) : x);
  const side = sideOf(samples[j]);
  const chord = (k: number): number => (samples[k + 1].value - samples[k].value) / (xs[k + 1] - xs[k]);
  const bendAt = (k: number): number =>
    k > 0 && k + 1 < samples.length ? Math.abs(chord(k) - chord(k - 1)) / (xs[k + 1] - xs[k - 1]) : 0;

  /** Where an edge of the band is 0: the upper edge for 1, the lower for −1, the estimate for 0. It rises along x. */
  const zeros = (edge: number): number[] => {
    const height = ({ value, down, up }: Sample): number => side * value + edge * (edge * side > 0 ? up : down);
    return xs.slice(i, j).flatMap((x, offset) => {
      const k = i + offset;
      const width = xs[k + 1] - x;
      const bulge = edge * max([bendAt(k), bendAt(k + 1)]) * width * width;
      const [first, last] = [height(samples[k]), height(samples[k + 1])];
      return rootsInUnit(-bulge, last - first + bulge, first).map((t) => x + t * width);
    });
  };
  const crossings = zeros(0);
  const at = back((crossings[0] + crossings[crossings.length - 1]) / 2);
  const [low, high] = isSmooth ? [zeros(1).at(0), zeros(-1).at(-1)] : [];
  return {
    at,
    low: low === undefined ? samples[i].at : back(low),
    high: high === undefined ? samples[j].at : back(high),
  };
}

/** The roots of a t² + b t + c in [0, 1], ascending. None if a coefficient is infinite. */
function rootsInUnit(a: number, b: number, c: number): number[] {
  const q = -(b + (b < 0 ? -1 : 1) * Math.sqrt(b * b - 4 * a * c)) / 2;
  const roots = Number.isFinite(q) ? [c / q, q / a] : [];
  return roots.filter((t) => t >= 0 && t <= 1).sort((s, t) => s - t);
}

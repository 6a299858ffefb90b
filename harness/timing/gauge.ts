/** What the probe's times say of the machine. */

/** The quiet time is this quantile of the probe's times. */
const QUANTILE = 0.01;
/** Times are counted in bins of half a per cent, so a run of any length takes the same room. */
const BINS_PER_E = 200;
/** Quiet times further apart than this are not of one machine in one state. */
const ALIKE = 1.05;

export class Gauge {
  private readonly bins = new Map<number, number>();
  private count = 0;

  record(seconds: number): void {
    const bin = Math.round(BINS_PER_E * Math.log(seconds));
    this.bins.set(bin, 1 + (this.bins.get(bin) ?? 0));
    this.count++;
  }

  /** The probe's time on a quiet core. Nothing until there is one. */
  get quiet(): number | undefined {
    let below = 0;
    for (const [bin, count] of [...this.bins].sort(([a], [b]) => a - b)) {
      below += count;
      if (below >= QUANTILE * this.count) return Math.exp(bin / BINS_PER_E);
    }
    return undefined;
  }
}

/** How the speed of the machine differed between these sittings of one or more runs, if it did. */
export function speedDifference(sittings: readonly { readonly probeSeconds?: number }[]): string | undefined {
  const times = sittings.flatMap(({ probeSeconds }) => probeSeconds ?? []);
  const [least, most] = [Math.min(...times), Math.max(...times)];
  if (!(most > ALIKE * least)) return undefined;
  const [from, to] = [least, most].map((seconds) => (1e6 * seconds).toFixed(0));
  return `the same arithmetic took ${from} µs at one time and ${to} µs at another`;
}

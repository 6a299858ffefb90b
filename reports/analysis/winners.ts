/** Which strategy is cheapest at each place that ran. */
import { min } from "simple-statistics";
import { leastBy } from "./collections.js";
import { contendersOf } from "./lineup.js";
import { isTie, meanRatio, ratioOn } from "./ratios.js";
import { accurateCells, type Contest, type Cost, cellsOf } from "./run-view.js";
import type { Station, Sweep } from "./sweeps.js";

export interface Square<C extends Contest> extends Station<C> {
  /** The cheapest strategy, and any that cannot be told from it. */
  readonly winners: readonly string[];
  /** The next strategy's cost over the cheapest. */
  readonly lead?: number;
  /** On how many of the repetitions one of the winners was the cheapest. */
  readonly wins: number;
  /** How many contenders ran here. */
  readonly ran: number;
}

/** At each station, the best of the contenders that ran there and were accurate under every seed that they met. */
export function squaresOf<C extends Contest>(
  { stations, curves }: Pick<Sweep<C>, "stations" | "curves">,
  cost: Cost,
): Square<C>[] {
  const contenders = contendersOf(curves.map(({ competitor }) => competitor));
  return stations.flatMap(({ at, contests }, k) => {
    const entries = curves
      .filter(({ competitor }) => contenders.includes(competitor))
      .map(({ name, ids }) => ({ name, id: ids[k], met: contests.filter((one) => cellsOf(one, [ids[k]]).length > 0) }))
      .filter(({ met }) => met.length > 0);
    const accurate = entries.filter(({ id, met }) => met.every((one) => accurateCells(one, [id], cost).length > 0));
    const over = (one: { id: string }, other: { id: string }) => meanRatio(contests, one.id, other.id, cost);
    const best = leastBy(accurate, (one) => Math.max(...accurate.map((other) => over(one, other)?.ratio ?? 1)));
    if (best === undefined) return [];
    const ratios = accurate.flatMap((one) => {
      const ratio = over(one, best);
      return ratio ? [{ ...one, ...ratio }] : [];
    });
    const [winners, behind] = [ratios.filter(isTie), ratios.filter((ratio) => !isTie(ratio))];
    const [ids, all] = [winners, accurate].map((some) => some.map(({ id }) => id));
    return [
      {
        ...{ at, contests, winners: winners.map(({ name }) => name), ran: entries.length },
        lead: behind.length > 0 ? min(behind.map(({ ratio }) => ratio)) : undefined,
        wins: contests.filter((one) => (ratioOn(one, ids, all, cost)?.ratio ?? Infinity) <= 1).length,
      },
    ];
  });
}

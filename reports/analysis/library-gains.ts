/** The gain of the reduction with each library, on the same recorded systems of the same problems. */
import { sum } from "simple-statistics";
import { groupBy } from "./collections.js";
import { contested, gainOf } from "./comparisons.js";
import { eachOnce, type Headline, headlineOver } from "./counting.js";
import { bothSides, librariesOf, pairingsOf } from "./lineup.js";
import { cellsOf, cheapestAccurate, type Instance, type RunView, TIME } from "./run-view.js";

export interface LibraryGain {
  /** Ours has none. */
  readonly library?: string;
  /** For each problem, by its first system: the time on K over that on S, each summed over the problem's systems. */
  readonly gains: ReadonlyMap<Instance, number>;
  readonly headline?: Headline;
  /** On how many of the systems the whole interval favours S, and on how many K. */
  readonly wins: { readonly reduced: number; readonly full: number };
}

export interface LibraryGains {
  /** Of tall problems. On each, every library has an accurate, timed step on both K and S. */
  readonly systems: readonly Instance[];
  /** Those that every library was given, and on which one of them lacks such a step. */
  readonly leftOut: readonly Instance[];
  readonly libraries: readonly LibraryGain[];
}

export function libraryGainsOf({ instances, lineup }: RunView): LibraryGains | undefined {
  const entrants = [undefined, ...librariesOf(lineup)]
    .map((library) => ({ library, sides: contested(pairingsOf(lineup, "direct", library), instances)[0] }))
    .filter(({ sides }) => instances.some((one) => one.problem && gainOf(one, sides, TIME)));
  const given = eachOnce(instances).filter(
    (one) => one.problem && one.tall && entrants.every(({ sides }) => cellsOf(one, bothSides(sides)).length > 0),
  );
  const systems = given.filter((one) => entrants.every(({ sides }) => gainOf(one, sides, TIME)));
  if (entrants.length < 2 || systems.length === 0) return undefined;

  const problems = [...groupBy(systems, ({ problem }) => problem?.unit ?? "").values()];
  const seconds = (some: readonly Instance[], side: readonly string[]): number =>
    sum(some.map((one) => cheapestAccurate(one, side, TIME)?.time_s ?? NaN));
  const libraries = entrants.map(({ library, sides }): LibraryGain => {
    const gains = new Map(problems.map((own) => [own[0], seconds(own, sides.full) / seconds(own, sides.reduced)]));
    const ratios = systems.flatMap((one) => gainOf(one, sides, TIME) ?? []);
    const wins = {
      reduced: ratios.filter(({ low }) => low > 1).length,
      full: ratios.filter(({ high }) => high < 1).length,
    };
    return { library, gains, headline: headlineOver([...gains.keys()], (one) => gains.get(one)), wins };
  });
  return { systems, leftOut: given.filter((one) => !systems.includes(one)), libraries };
}

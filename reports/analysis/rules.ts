/** How near each rule for choosing between the reduced and the augmented form comes to the best accurate choice. */

import { groupBy, leastBy } from "./collections.js";
import { type Span, withoutOne } from "./counting.js";
import type { Source } from "./judgement.js";
import { type Competitor, hasTraits, librariesOf } from "./lineup.js";
import { meanOver, type Ratio, ratioOn } from "./ratios.js";
import { accurateCells, type Instance, type RunView } from "./run-view.js";

export interface Score {
  readonly competitor: Competitor;
  /** Its cost over the best accurate choice's, where it is accurate: the geometric mean, and the largest. */
  readonly mean?: Ratio;
  readonly withoutOne?: Span;
  readonly worst?: { readonly loss: number; readonly on: Instance };
  readonly failures: number;
}

export interface Scoreboard {
  /** Ours has none. */
  readonly library?: string;
  readonly source: "yours" | Source;
  /** Every rule ran on each, and one of the two forms was accurate. */
  readonly instances: readonly Instance[];
  readonly scores: readonly Score[];
}

const sourceOf = ({ users, generated }: Instance): Scoreboard["source"] =>
  users ? "yours" : generated ? "generated" : "real";

/** Always taking one form is a rule too. A library's forms are compared with each other alone. */
export function scoreboardsOf({ instances, lineup, cost }: RunView): Scoreboard[] {
  return [undefined, ...librariesOf(lineup)].flatMap((library) => {
    const own = lineup
      .filter(
        (one) => hasTraits(one, { origin: library ? "peer" : "built-in", method: "direct", library }) && !one.updates,
      )
      .toSorted((a, b) => a.id.split(":").length - b.id.split(":").length);
    const model = own.find(({ form }) => form === "chosen") ?? own.find(({ form }) => form === "reduced");
    const alike = own.filter(({ reuse, ordering }) => reuse === model?.reuse && ordering === model?.ordering);
    const forms = ["reduced", "augmented"].flatMap((wanted) => alike.find(({ form }) => form === wanted) ?? []);
    if (forms.length < 2) return [];
    const rules = [...alike.filter(({ form }) => form === "chosen"), ...forms];
    const choices = forms.map(({ id }) => id);
    const contested = instances.filter(
      (one) => rules.every(({ id }) => one.cells.has(id)) && accurateCells(one, choices, cost).length > 0,
    );
    return [...groupBy(contested, sourceOf).values()].map((some): Scoreboard => {
      const scores = rules.map((competitor): Score => {
        const lossOn = (one: Instance): Ratio | undefined => ratioOn(one, [competitor.id], choices, cost);
        const losses = some.flatMap((on) => [lossOn(on) ?? []].flat().map(({ ratio: loss }) => ({ loss, on })));
        const failures = some.filter(({ cells }) => cells.get(competitor.id)?.status !== "ok").length;
        const groups = [...groupBy(some, ({ group }) => group).values()];
        return {
          ...{ competitor, failures, mean: meanOver(some, lossOn), worst: leastBy(losses, ({ loss }) => -loss) },
          withoutOne: withoutOne(groups, (rest) => meanOver(rest.flat(), lossOn)?.ratio),
        };
      });
      return { library, source: sourceOf(some[0]), instances: some, scores };
    });
  });
}

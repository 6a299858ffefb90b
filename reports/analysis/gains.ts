/** What the reduction gains in a run, on a step and on a whole solve of the same problems. */

import { gainOf, reaching } from "./comparisons.js";
import { countedOnce } from "./counting.js";
import { librariesOf, type Pairing, pairingsOf } from "./lineup.js";
import { type Contest, type Cost, NOTE_MODE, type RunView, TIME } from "./run-view.js";
import type { Comparison } from "./verdict.js";

export interface Gains {
  readonly pairing: Pairing;
  /** Of the real problems if there are any, and of those, the tall ones if there are any. Each matrix counts once. */
  readonly steps: readonly Comparison<Contest>[];
  /** In the note's mode. Where both lists have entries, they come from the same problems. */
  readonly solves: readonly Comparison<Contest>[];
}

/** By the first pairing that gives a ratio: our direct strategies, then CG, then each library. */
export function gainsOf({ instances, solves, lineup, cost }: RunView): Gains | undefined {
  const pairings = [
    ...pairingsOf(lineup, "direct"),
    ...pairingsOf(lineup, "iterative"),
    ...librariesOf(lineup).flatMap((library) => pairingsOf(lineup, "direct", library)),
  ];
  for (const pairing of pairings) {
    const on = (contests: readonly Contest[], unit: Cost): Comparison<Contest>[] =>
      countedOnce(contests.flatMap((one) => reaching(one, gainOf(one, pairing, unit), 1)));
    const [steps, whole] = [
      on(instances, cost),
      on(
        solves.filter(({ mode }) => mode === NOTE_MODE),
        TIME,
      ),
    ];
    const units = [steps, whole].map((some) => new Set(some.flatMap(({ subject }) => subject.problem?.unit ?? [])));
    const preferences: ((subject: Contest) => boolean)[] = [
      ({ users }) => users,
      ({ generated }) => !generated,
      ({ tall }) => tall,
      ({ problem }) => !problem?.hessian,
      ({ problem }) => units.every((measured) => problem && measured.has(problem.unit)),
    ];
    let kept = [...steps, ...whole];
    for (const prefers of preferences) {
      if (kept.some(({ subject }) => prefers(subject))) kept = kept.filter(({ subject }) => prefers(subject));
    }
    const [ofSteps, ofSolves] = [steps, whole].map((some) => some.filter((one) => kept.includes(one)));
    const areShared = ofSteps.every(({ subject }) => units[1].has(subject.problem?.unit ?? ""));
    if (kept.length > 0) return { pairing, steps: ofSteps, solves: areShared ? ofSolves : [] };
  }
  return undefined;
}

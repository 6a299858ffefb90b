/**
 * Counts what a nest of loops would do, before it does anything. Only the integers are computed, and an innermost loop
 * is a multiplication. A loop's pace cannot show as much in time when a single pass of it is long.
 */
import { InputError } from "../../input-error.js";
import type { Card } from "./card.js";
import { type Meter, tooLong } from "./limits.js";
import { type Action, indicesOf, isAssignment, type Parameters } from "./parameters.js";

/** A card, or a whole loop under its DO card. */
export interface Step {
  readonly card: Card;
  readonly run: Action;
  /** Counts the names in field 2, if the card declares them. */
  readonly declares?: Meter;
  readonly loop?: Loop;
}

export interface Loop {
  readonly body: readonly Step[];
  range(): { first: number; step: number; passes: number };
}

/** A nest with more passes than this outside its innermost loops has short passes, and is left to its pace. */
const MOST_PASSES = 100_000;

/** Throws only if a limit is sure to be passed. `work` counts the cards carried out. */
export function rehearse(top: Card, nest: Loop, parameters: Parameters, work: Meter): void {
  const names = new Map<Step, number>(Array.from(declaringAnew(top, nest, []), (step) => [step, 0]));
  let [cards, passesLeft] = [work.used, MOST_PASSES];
  let exceeded: Meter | undefined;

  const visit = (card: Card, { body, range }: Loop): void => {
    const { first, step, passes } = range();
    for (const inner of body) {
      const count = names.get(inner);
      if (count === undefined) continue;
      names.set(inner, count + passes);
      if (count + passes > (inner.declares?.limit ?? Infinity)) exceeded ??= inner.declares;
    }
    cards += passes * (body.length + 1);
    if (cards > work.limit) exceeded ??= work;
    const [index, isInnermost] = [parameters.integerTarget(card), !body.some(({ loop }) => loop)];
    for (let pass = 0; pass < (isInnermost ? Math.min(1, passes) : passes); pass++) {
      if (exceeded !== undefined || passesLeft-- <= 0) return;
      index.value = isInnermost ? undefined : first + pass * step;
      for (const inner of body) {
        if (passesLeft < 0) return;
        if (inner.loop) visit(inner.card, inner.loop);
        if (!inner.card.code.startsWith("I") || !isAssignment(inner.card)) continue;
        // An integer that is not computed here has no value, and a loop that needs it ends the rehearsal.
        if (isInnermost || inner.card.code === "IR") parameters.integerTarget(inner.card).value = undefined;
        else inner.run();
      }
    }
  };

  const { passes } = nest.range();
  const restore = parameters.saveIntegers();
  try {
    visit(top, nest);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  restore();
  if (exceeded !== undefined) throw tooLong(top, passes, exceeded.resource);
}

/** The cards whose name has the index of every loop around them, and so differs each time. */
function* declaringAnew(card: Card, { body }: Loop, outer: readonly string[]): Generator<Step> {
  const around = [...outer, card.name(2).trim()];
  for (const step of body) {
    if (step.loop) yield* declaringAnew(step.card, step.loop, around);
    else if (step.declares && around.every((index) => indicesOf(step.card, 2).includes(index))) yield step;
  }
}

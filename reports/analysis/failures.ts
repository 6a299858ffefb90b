/** How often each strategy fails on the systems of real solves, as they were met. */
import { mean } from "simple-statistics";
import { DEFINITENESS } from "../../harness/store/records.js";
import { groupBy } from "./collections.js";
import { type Span, withoutOne } from "./counting.js";
import type { Competitor } from "./lineup.js";
import type { Instance, RunView } from "./run-view.js";

export interface FailureRecord {
  readonly competitor: Competitor;
  /** The systems on which it gave no step, or an inaccurate one. */
  readonly failures: readonly Instance[];
  /** The mean over the groups of the share of their systems that those are. */
  readonly rate: number;
  readonly withoutOne?: Span;
}

export interface Failures {
  /** Those that have a right answer. */
  readonly systems: readonly Instance[];
  /** The others: S is not positive definite, or too near singular for a reference step to be certified. */
  readonly setAside: readonly Instance[];
  readonly records: readonly FailureRecord[];
}

/** Whether the grader certified a reference step, and found the exact S positive definite. */
function hasAnswer({ cells }: Instance): boolean {
  const all = [...cells.values()];
  const denials = all.filter(({ status }) => status === "not-positive-definite");
  if (denials.length > 0) return denials.every(({ reason }) => reason?.includes(DEFINITENESS.denied));
  return (
    all.some(({ forward_error }) => forward_error !== undefined) &&
    all.every(({ reason }) => reason !== DEFINITENESS.missed)
  );
}

/** A cell that was stopped or skipped says nothing of rounding. */
export const TELLING = ["ok", "inaccurate", "not-positive-definite", "not-converged"];

/** Of the direct strategies that were given every raw system, on the systems that all of them finished. */
export function failuresOf({ raw, lineup }: RunView): Failures | undefined {
  const entrants = lineup.filter(({ id, method }) => method === "direct" && raw.every(({ cells }) => cells.has(id)));
  const systems = raw.filter(
    (one) => hasAnswer(one) && entrants.every(({ id }) => TELLING.includes(one.cells.get(id)?.status ?? "")),
  );
  if (entrants.length === 0 || systems.length === 0) return undefined;
  const groups = [...groupBy(systems, ({ group }) => group).values()];
  const records = entrants.map((competitor): FailureRecord => {
    const fails = ({ cells }: Instance): boolean => cells.get(competitor.id)?.status !== "ok";
    const rates = groups.map((own) => own.filter(fails).length / own.length);
    const meanOf = (some: number[]): number | undefined => (some.length > 0 ? mean(some) : undefined);
    return { competitor, failures: systems.filter(fails), rate: mean(rates), withoutOne: withoutOne(rates, meanOf) };
  });
  return { systems, setAside: raw.filter((one) => !systems.includes(one)), records };
}

/** The power of ten nearest to μ. */
export function decadeOf({ mu }: Instance): number {
  return Number(`1e${Math.round(Math.log10(mu))}`);
}

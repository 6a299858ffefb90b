/** A sweep is a set of instances that differ only in one parameter and the seed. */
import { distinct, groupBy, leastBy } from "./collections.js";
import type { Instance } from "./run-view.js";
import { count, figure, percent } from "./wording.js";

export type Parameter = "ratio" | "mu";

export interface Sweep {
  /** The family, and the parameters held fixed. */
  readonly label: string;
  /** Ascending in the parameter. */
  readonly instances: readonly Instance[];
  /** How many values the parameter takes. */
  readonly length: number;
}

/** The sweeps of the planted instances: the longest first, then those with the family's own shares, then by n. */
export function sweepsAlong(instances: readonly Instance[], parameter: Parameter): Sweep[] {
  const planted = instances.filter((instance) => instance.planted);
  const keyOf = ({ group, n, ratio, mu, asked }: Instance): string =>
    JSON.stringify([group, n, parameter === "ratio" ? mu : ratio, asked.active, asked.bound]);
  const sharesAsked = ({ instances: [{ asked }] }: Sweep): number =>
    Number(asked.active !== undefined) + Number(asked.bound !== undefined);
  return [...groupBy(planted, keyOf).values()]
    .map((members) => ({
      label: labelOf(members[0], parameter),
      instances: members.toSorted((a, b) => a[parameter] - b[parameter]),
      length: distinct(members.map((member) => member[parameter])).length,
    }))
    .sort((a, b) => b.length - a.length || sharesAsked(a) - sharesAsked(b) || b.instances[0].n - a.instances[0].n);
}

/** The first sweep of each family, in the order of the run. */
export function mainSweeps(instances: readonly Instance[], parameter: Parameter): Sweep[] {
  const byFamily = groupBy(sweepsAlong(instances, parameter), (sweep) => sweep.instances[0].group);
  return distinct(instances.map((instance) => instance.group)).flatMap((group) => byFamily.get(group)?.[0] ?? []);
}

function labelOf({ group, n, ratio, mu, asked }: Instance, parameter: Parameter): string {
  const shares = [
    ...(asked.active === undefined ? [] : [`${percent(asked.active)} active`]),
    ...(asked.bound === undefined ? [] : [`${percent(asked.bound)} of x on a bound`]),
  ];
  const fixed = parameter === "ratio" ? `μ = ${figure(mu)}` : `m/n = ${figure(ratio)}`;
  return [group, `n = ${count(n)}`, fixed, ...shares].join(", ");
}

/** How far μ is from the families' usual 1e-3, in decades. */
export function oddityOfMu({ mu }: Instance): number {
  return Math.abs(Math.log10(mu) + 3);
}

/** Of planted instances that differ only in μ, the one nearest the usual μ: the others repeat its structure. */
export function withoutRepeats(instances: readonly Instance[]): Instance[] {
  const repeats = sweepsAlong(instances, "mu").flatMap((sweep) =>
    [...groupBy(sweep.instances, ({ seed }) => String(seed)).values()].flatMap((alike) =>
      alike.toSorted((a, b) => oddityOfMu(a) - oddityOfMu(b)).slice(1),
    ),
  );
  const dropped = new Set(repeats);
  return instances.filter((instance) => !dropped.has(instance));
}

/** An instance in a few words. */
export function describeInstance({ id, planted, group, n, m, mu }: Instance): string {
  return `${planted ? group : id}, n = ${count(n)}, m = ${count(m)}, μ = ${figure(mu)}`;
}

/** One instance to stand for each family: the end of its main sweep, or its system with the most constraints. */
export function largestInstances(instances: readonly Instance[]): Instance[] {
  const solved = instances.filter(({ cells }) => [...cells.values()].some(({ status }) => status === "ok"));
  const others = groupBy(
    solved.filter(({ planted }) => !planted),
    ({ group }) => group,
  );
  return [...mainSweeps(solved, "ratio").map((sweep) => sweep.instances), ...others.values()].flatMap(
    (members) => leastBy(members, ({ m }) => -m) ?? [],
  );
}

/** A sweep is a set of instances that differ only in one parameter and the seed. */

import { count, figure } from "../words/numbers.js";
import { distinct, groupBy, leastBy } from "./collections.js";
import { type Contest, type Instance, isSolved, NOTE_MODE } from "./run-view.js";

export type Parameter = "ratio" | "mu";

export interface Sweep<C extends Contest = Instance> {
  /** The family or the problem, and the parameters held fixed. */
  readonly label: string;
  /** Ascending in the parameter. */
  readonly instances: readonly C[];
  /** How many values the parameter takes. */
  readonly length: number;
}

/** The sweeps of the generated instances: the longest first, then those with the family's own shares, then by n. */
export function sweepsAlong(instances: readonly Instance[], parameter: Parameter): Sweep[] {
  const generated = instances.filter((instance) => instance.generated);
  const keyOf = ({ group, n, ratio, mu, variation }: Instance): string =>
    JSON.stringify([group, n, parameter === "ratio" ? mu : ratio, variation]);
  const labelOf = ({ group, n, ratio, mu, variation }: Instance): string => {
    const fixed = parameter === "ratio" ? `μ = ${figure(mu)}` : `m/n = ${figure(ratio)}`;
    return [group, `n = ${count(n)}`, fixed, variation].filter(Boolean).join(", ");
  };
  const varied = ({ instances: [{ variation }] }: Sweep): number => Number(variation !== undefined);
  return [...groupBy(generated, keyOf).values()]
    .map((members) => sweepOf(labelOf(members[0]), members, (member) => member[parameter]))
    .sort((a, b) => b.length - a.length || varied(a) - varied(b) || b.instances[0].n - a.instances[0].n);
}

function sweepOf<C extends Contest>(label: string, members: readonly C[], at: (member: C) => number): Sweep<C> {
  return { label, instances: members.toSorted((a, b) => at(a) - at(b)), length: distinct(members.map(at)).length };
}

/** The first sweep of each family, in the order of the run. */
export function mainSweeps(instances: readonly Instance[], parameter: Parameter): Sweep[] {
  const byFamily = groupBy(sweepsAlong(instances, parameter), (sweep) => sweep.instances[0].group);
  return distinct(instances.map((instance) => instance.group)).flatMap((group) => byFamily.get(group)?.[0] ?? []);
}

/** The problems that were run at several m/n, by `--size` or `--param`. */
export function problemSweeps<C extends Contest>(contests: readonly C[]): Sweep<C>[] {
  const sized = contests.filter(({ problem, ratio }) => problem && ratio > 0);
  return [...groupBy(sized, ({ problem, variation }) => [problem?.name, variation].filter(Boolean).join(", "))]
    .map(([label, members]) => sweepOf(label, members, ({ ratio }) => ratio))
    .filter(({ length }) => length > 1);
}

/** One recorded system for each problem and size: the last that the note's mode met. */
export function lastRecorded(instances: readonly Instance[]): Instance[] {
  const recorded = instances.filter(({ problem }) => problem);
  return [...groupBy(recorded, ({ problem }) => problem?.unit ?? "")].map(
    ([unit, systems]) =>
      systems.findLast(({ id }) => id.startsWith(`${unit}_${NOTE_MODE}_`)) ?? systems[systems.length - 1],
  );
}

/** How far μ is from the families' usual 1e-3, in decades. */
export function oddityOfMu({ mu }: Pick<Instance, "mu">): number {
  return Math.abs(Math.log10(mu) + 3);
}

/** An instance or a solve in a few words. */
export function describe({ id, generated, group, n, m, mu }: Contest & { mu?: number }): string {
  return `${generated ? group : id}, n = ${count(n)}, m = ${count(m)}${mu === undefined ? "" : `, μ = ${figure(mu)}`}`;
}

/** Each of the user's systems, the end of each family's main sweep, and one system of each problem. The user's lead. */
export function representatives(instances: readonly Instance[]): Instance[] {
  const solved = instances.filter(isSolved);
  return [
    ...instances.filter(({ generated, problem }) => !generated && !problem),
    ...mainSweeps(solved, "ratio").flatMap((sweep) => leastBy(sweep.instances, ({ m }) => -m) ?? []),
    ...lastRecorded(solved),
  ].sort((a, b) => +b.users - +a.users);
}

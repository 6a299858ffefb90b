/** A sweep is one model along one axis, with all else held. An axis is anything that took several values. */
import { median } from "simple-statistics";
import { distinct, groupBy } from "./collections.js";
import type { Competitor, Lineup } from "./lineup.js";
import { type Contest, NOTE_MODE, type Setting } from "./run-view.js";

/** One value of the axis. Its contests are repetitions, under different seeds. */
export interface Station<C extends Contest = Contest> {
  readonly at: number;
  readonly contests: readonly C[];
}

/** What is followed along a sweep: a strategy, or along an option, the settings of one. */
export interface Curve {
  readonly name: string;
  readonly competitor: Competitor;
  /** The strategy at each station, or "" for none. */
  readonly ids: readonly string[];
}

export interface Sweep<C extends Contest = Contest> {
  /** The model, the mode of its whole solves and what is held, by the names of their columns. */
  readonly id: string;
  /** A column, such as `n` or `param_rowLength`, or `option_NAME`. */
  readonly axis: string;
  readonly held: Setting;
  /** Ascending, and at least two. */
  readonly stations: readonly Station<C>[];
  readonly curves: readonly Curve[];
}

export const OPTION = "option_";

export const isAlongOption = ({ axis }: Pick<Sweep, "axis">): boolean => axis.startsWith(OPTION);
export const contestsOf = <C extends Contest>({ stations }: Sweep<C>): C[] =>
  distinct(stations.flatMap(({ contests }) => contests));
/** Any of its contests, for what they all share. */
export const sampleOf = <C extends Contest>({ stations }: Sweep<C>): C => stations[0].contests[0];

/** Of two sweeps of one length, that along the earlier axis is drawn. */
const AXES = [/^n$/, /^ratio$/, /^m$/, /^param_/, /_share$/];

/** The longest first. μ moves the errors but hardly the costs, so its sweeps follow any other of three values. */
export function sweepsOf<C extends Contest>(contests: readonly C[], lineup: Lineup): Sweep<C>[] {
  const standing = oneOfEachSolve(contests.filter(({ n }) => n > 0));
  const axes = distinct(standing.flatMap(({ setting }) => Object.keys(setting)));
  const length = ({ axis, stations }: Sweep): number =>
    axis === "mu" ? Math.min(stations.length, 2.5) : stations.length;
  const turn = ({ axis }: Sweep): number => [...AXES, /^/].findIndex((pattern) => pattern.test(axis));
  const varied = (sweep: Sweep): number => Number(sampleOf(sweep).variation !== undefined);
  return [
    ...axes
      .flatMap((axis) => alongSetting(standing, axis, lineup))
      .sort((a, b) => length(b) - length(a) || turn(a) - turn(b) || varied(a) - varied(b)),
    ...distinct(lineup.flatMap((one) => Object.keys(optionsOf(one)))).flatMap((name) =>
      alongOption(standing, name, lineup),
    ),
  ];
}

/** Of the systems recorded from one solve, the last that the note's mode met stands for it. */
export function oneOfEachSolve<C extends Contest>(contests: readonly C[]): C[] {
  const unitOf = ({ id, problem, mode }: C): string => (problem && mode === undefined ? `problem ${problem.unit}` : id);
  return [...groupBy(contests, unitOf).values()].map(
    (systems) =>
      systems.findLast(({ id, problem }) => id.startsWith(`${problem?.unit}_${NOTE_MODE}_`)) ??
      systems[systems.length - 1],
  );
}

function idOf({ model, mode }: Contest, held: Setting): string {
  const settings = Object.entries(held).map(([name, value]) => `${name}=${value}`);
  return [model, ...(mode === undefined ? [] : [`mode=${mode}`]), ...settings].join(", ");
}

/** The contests that are repetitions of each other, in the order of the run. */
export function repetitionsOf<C extends Contest>(contests: readonly C[]): C[][] {
  return [...groupBy(contests, (one) => idOf(one, one.setting)).values()];
}

function alongSetting<C extends Contest>(contests: readonly C[], axis: string, lineup: Lineup): Sweep<C>[] {
  const heldIn = ({ setting: { [axis]: _, ...held } }: C): Setting => held;
  const lines = groupBy(
    contests.filter(({ setting }) => axis in setting),
    (one) => idOf(one, heldIn(one)),
  );
  return [...lines].flatMap(([id, members]) => {
    const stations = [...groupBy(repetitionsOf(members), (alike) => String(placeOf(alike, axis)))]
      .map(([at, alike]) => ({ at: Number(at), contests: alike.flat() }))
      .sort((a, b) => a.at - b.at);
    const curves = ranOn(members, lineup).map((one) => fixedCurve(one, stations.length));
    return stations.length > 1 ? [{ id, axis, held: heldIn(members[0]), stations, curves }] : [];
  });
}

/** What was asked for, unless the family made a size that differs by more than rounding. */
function placeOf(repetitions: readonly Contest[], axis: string): number {
  const asked = repetitions[0].setting[axis];
  const made = axis === "n" || axis === "ratio" ? median(repetitions.map((one) => one[axis])) : asked;
  return Math.abs(made - asked) > 0.02 * asked ? made : asked;
}

export function ranOn(contests: readonly Contest[], lineup: Lineup): Lineup {
  return lineup.filter(({ id }) => contests.some(({ cells, truncated }) => cells.has(id) || truncated.has(id)));
}

export function fixedCurve(competitor: Competitor, stations: number): Curve {
  return { name: competitor.id, competitor, ids: Array(stations).fill(competitor.id) };
}

/** A run that stored no options has those that the id spells out. */
function optionsOf({ id, options }: Competitor): Readonly<Record<string, unknown>> {
  const spelt = [...id.matchAll(/:([^:=]+)=([^:]+)/g)];
  return options ?? Object.fromEntries(spelt.map(([, name, text]) => [name, Number.isNaN(+text) ? text : +text]));
}

/** The strategies that differ only in this option make one curve. Every other strategy is a level line beside it. */
function alongOption<C extends Contest>(contests: readonly C[], option: string, lineup: Lineup): Sweep<C>[] {
  const settingOf = (one: Competitor): unknown => optionsOf(one)[option];
  const nameOf = ({ id }: Competitor): string =>
    id
      .split(":")
      .filter((part) => !part.startsWith(`${option}=`))
      .join(":");
  const kinOf = (some: Lineup): Lineup[] =>
    [
      ...groupBy(
        some.filter((one) => typeof settingOf(one) === "number"),
        nameOf,
      ).values(),
    ].filter((kin) => distinct(kin.map(settingOf)).length > 1);
  if (kinOf(lineup).length === 0) return [];
  return repetitionsOf(contests).flatMap((alike) => {
    const ran = ranOn(alike, lineup);
    const swept = kinOf(ran);
    const values = distinct(swept.flat().map((one) => Number(settingOf(one)))).sort((a, b) => a - b);
    const curves = ran.flatMap((competitor): Curve[] => {
      const kin = swept.find((some) => some.includes(competitor));
      if (kin === undefined) return [fixedCurve(competitor, values.length)];
      const ids = values.map((value) => kin.find((one) => settingOf(one) === value)?.id ?? "");
      return competitor === kin[0] ? [{ name: nameOf(competitor), competitor, ids }] : [];
    });
    const [{ setting: held }] = alike;
    const stations = values.map((at) => ({ at, contests: alike }));
    return swept.length > 0 ? [{ id: idOf(alike[0], held), axis: OPTION + option, held, stations, curves }] : [];
  });
}

export interface Cover<C extends Contest> {
  readonly sweeps: readonly Sweep<C>[];
  /** The contests that lie on none of them. */
  readonly loose: readonly C[];
}

/**
 * Enough of these sweeps to show each contest: of a grid, the lines in one direction. The user's models come first, and
 * each model's first sweep before any model's second.
 */
export function coverOf<C extends Contest>(contests: readonly C[], sweeps: readonly Sweep<C>[]): Cover<C> {
  const covered = new Set<C>();
  const taken: Sweep<C>[] = [];
  for (const sweep of sweeps) {
    const own = contestsOf(sweep);
    if (own.every((one) => covered.has(one))) continue;
    taken.push(sweep);
    for (const one of own) covered.add(one);
  }
  const models = distinct(contests.map(({ model }) => model));
  const byModel = groupBy(taken, (sweep) => sampleOf(sweep).model);
  const all = models.flatMap((model) => byModel.get(model) ?? []);
  const isFirst = (sweep: Sweep<C>): boolean => byModel.get(sampleOf(sweep).model)?.[0] === sweep;
  return {
    sweeps: all.sort((a, b) => +sampleOf(b).users - +sampleOf(a).users || +isFirst(b) - +isFirst(a)),
    loose: contests.filter((one) => !covered.has(one)),
  };
}

/** The end of each sweep of the cover, and one system of whatever is not swept. The user's lead. */
export function representatives<C extends Contest>(contests: readonly C[], lineup: Lineup): C[] {
  const standing = oneOfEachSolve(contests);
  const { sweeps, loose } = coverOf(standing, sweepsOf(standing, lineup));
  const ends = sweeps.map(({ stations }) => stations[stations.length - 1].contests[0]);
  return distinct([...ends, ...repetitionsOf(loose).map(([first]) => first)]).sort((a, b) => +b.users - +a.users);
}

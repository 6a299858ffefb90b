/** Performance profiles: E. D. Dolan and J. J. Moré, Mathematical Programming 91 (2002), 201–213. */
import { max } from "simple-statistics";
import { thin } from "../../harness/studies/thin.js";
import { groupBy, leastBy } from "../analysis/collections.js";
import { idsOf, type Lineup } from "../analysis/lineup.js";
import { ratioOn } from "../analysis/ratios.js";
import { type Contest, type CostColumn, modesOf, type RunView } from "../analysis/run-view.js";
import type { Chart, Heading } from "../charts/chart.js";
import { linesChart, type Point } from "../charts/lines.js";
import { stylesOf } from "../charts/series.js";
import { list, paragraph, plural } from "../words/numbers.js";
import type { Section } from "./section.js";

const MOST_IN_ONE = 8;
const MOST_STEPS = 60;
const HOW_TO_READ = "Higher and further left is better. A curve ends at the share that was solved at all.";

/** For each strategy, its cost over the best on each instance that it solved, ascending. */
export function performanceRatios(
  contests: readonly Contest[],
  strategies: readonly string[],
  column: CostColumn,
): Map<string, number[]> {
  const ratios = new Map(strategies.map((strategy): [string, number[]] => [strategy, []]));
  for (const contest of contests) {
    for (const strategy of strategies) {
      const ratio = ratioOn(contest, [strategy], strategies, { column });
      if (ratio) ratios.get(strategy)?.push(ratio.ratio);
    }
  }
  for (const own of ratios.values()) own.sort((a, b) => a - b);
  return ratios;
}

export function profilesSection({ instances, lineup, cost }: RunView): Section {
  const all = lineup
    .map(({ id }) => id)
    .filter((id) => instances.some((one) => one.cells.has(id) || one.truncated.has(id)));
  const truncating = all.filter((id) => instances.some(({ truncated }) => truncated.has(id)));
  const absent = all.filter((id) => !truncating.includes(id) && !instances.some((one) => wasRun(one, [id])));
  const ran = lineup.filter(({ id }) => all.includes(id) && !truncating.includes(id) && !absent.includes(id));
  const reference = idsOf(ran, { form: "reduced", method: "direct" }).slice(0, 1);
  const groups: [string, string, string[]][] =
    ran.length <= MOST_IN_ONE
      ? [["all", "all strategies", ran.map(({ id }) => id)]]
      : [
          ["direct", "direct strategies", idsOf(ran, { method: "direct" })],
          ["iterative", "iterative strategies", [...idsOf(ran, { method: "iterative" }), ...reference]],
          ["guests", "your strategies and other libraries", [...guestsOf(ran), ...reference]],
        ];
  return {
    id: "profiles",
    title: "Performance profiles",
    text: paragraph(
      "The share of instances that a strategy solves within a factor τ of the best in its chart (Dolan and Moré).",
      "A failed, skipped or inaccurate step counts as unsolved. A profile takes the instances that were given to all of its strategies; an untimed sweep of a timed run is left out.",
      absent.length > 0 && `Left out, since every step was skipped: ${list(absent)}.`,
      truncating.length > 0 && `Left out, for cutting steps short: ${list(truncating)}.`,
    ),
    charts: groups.map(([id, name, wanted]) => {
      const strategies = mostInCommon(instances, wanted);
      const apart = wanted.filter((strategy) => !strategies.includes(strategy));
      const caption = paragraph(
        HOW_TO_READ,
        apart.length > 0 && `Left out, for running on other instances: ${list(apart)}.`,
      );
      return profileChart({ id: `profile-${id}`, title: `Performance profiles: ${name}`, caption }, lineup, [
        ...profile(instances, strategies, cost.column, (size) => `${cost.noun}, ${plural(size, "instance")}`),
        ...profile(instances, strategies, "memory_bytes", (size) => `memory, ${plural(size, "instance")}`),
      ]);
    }),
    tables: [],
  };
}

/** The user's strategies and other people's libraries. */
export function guestsOf(lineup: Lineup): string[] {
  return lineup.filter(({ origin }) => origin !== "built-in").map(({ id }) => id);
}

/** Whether any of these strategies was run on it, and not skipped. */
export function wasRun({ cells, truncated }: Contest, strategies: readonly string[]): boolean {
  return strategies.some((id) => truncated.has(id) || (cells.has(id) && cells.get(id)?.status !== "skipped"));
}

/** Each tall problem once, in a panel for each mode. Strategies that met only some of them make a second panel. */
export function solveProfileChart({ solves, lineup }: RunView): Chart | undefined {
  const ids = lineup.map(({ id }) => id);
  const tall = solves.filter((solve) => solve.tall && solve.problem.role !== "variant" && wasRun(solve, ids));
  const points = modesOf(tall).flatMap((mode) => {
    const byProblem = groupBy(
      tall.filter((solve) => solve.mode === mode),
      ({ problem }) => problem.name,
    );
    const problems = [...byProblem.values()].flatMap((sizes) => leastBy(sizes, ({ m }) => -m) ?? []);
    const onAll = ids.filter((id) => problems.every(({ cells }) => cells.has(id)));
    const onMost = mostInCommon(problems, ids);
    return (onMost.length > onAll.length ? [onAll, onMost] : [onAll]).flatMap((strategies) =>
      profile(problems, strategies, "time_s", (size) => `mode: ${mode}, ${plural(size, "problem")}`),
    );
  });
  const caption = `Problems with m ≫ n, each at its largest size. ${HOW_TO_READ}`;
  return profileChart({ id: "solve-profile", title: "Performance profiles of whole solves", caption }, lineup, points);
}

function profileChart(heading: Heading, lineup: Lineup, points: readonly Point[]): Chart | undefined {
  return linesChart(
    {
      ...heading,
      x: { field: "tau", title: "τ, cost over the best strategy's" },
      y: { field: "share", title: "share solved within τ", scale: "linear" },
      styles: stylesOf(lineup),
      steps: true,
      sparseMarkers: true,
    },
    points,
  );
}

/** Of the lists of these strategies that one contest was given, that which covers the most results. */
function mostInCommon(contests: readonly Contest[], strategies: readonly string[]): string[] {
  const given = contests.map(({ cells }) => strategies.filter((strategy) => cells.has(strategy)));
  const lists = [...groupBy(given, (ids) => JSON.stringify(ids)).values()].map(([ids]) => ids);
  const covered = (ids: string[]): number => given.filter((other) => ids.every((id) => other.includes(id))).length;
  return leastBy(lists, (ids) => -(ids.length - 1) * covered(ids)) ?? [];
}

function profile(
  contests: readonly Contest[],
  candidates: readonly string[],
  column: CostColumn,
  panelOf: (size: number) => string,
): Point[] {
  const silent = (strategy: string): boolean =>
    contests.some(({ cells }) => cells.get(strategy)?.status === "ok" && !cells.get(strategy)?.[column]);
  const strategies = candidates.filter((strategy) => !silent(strategy));
  const shared = contests.filter(({ cells }) => strategies.every((strategy) => cells.has(strategy)));
  if (strategies.length < 2 || shared.length < 2) return [];
  const ratios = performanceRatios(shared, strategies, column);
  const end = 1.5 * max([1, ...[...ratios.values()].flat()]);
  return [...ratios].flatMap(([series, own]) => {
    const solvedWithin = new Map([
      [1, 0],
      ...own.map((ratio, k): [number, number] => [ratio, k + 1]),
      [end, own.length],
    ]);
    const panel = panelOf(shared.length);
    return thin([...solvedWithin], MOST_STEPS).map(([x, solved]) => ({ panel, series, x, y: solved / shared.length }));
  });
}

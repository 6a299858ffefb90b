/** Performance profiles: E. D. Dolan and J. J. Moré, Mathematical Programming 91 (2002), 201–213. */
import { max, min } from "simple-statistics";
import { thin } from "../../harness/studies/thin.js";
import { linesChart } from "../charts/lines.js";
import { stylesOf } from "../charts/series.js";
import { quotient } from "../claims/comparisons.js";
import { leastBy } from "../collections.js";
import type { Section } from "../finding.js";
import { DIRECT, guestsAmong, ITERATIVE, REDUCED } from "../roles.js";
import { cellsOf, type Instance, type RunView } from "../run-view.js";
import { list, paragraph, plural } from "../wording.js";

type Column = "time_s" | "flops" | "memory_bytes";
const MOST_IN_ONE = 8;
const MOST_STEPS = 120;

/** For each strategy, its cost over the best on each instance that it solved, ascending. */
export function performanceRatios(
  instances: readonly Instance[],
  strategies: readonly string[],
  column: Column,
): Map<string, number[]> {
  const ratios = new Map(strategies.map((strategy): [string, number[]] => [strategy, []]));
  for (const instance of instances) {
    const solved = cellsOf(instance, strategies).flatMap(({ strategy, status, [column]: cost }) =>
      status === "ok" && cost !== undefined ? [{ strategy, cost }] : [],
    );
    const best = min([Infinity, ...solved.map(({ cost }) => cost)]);
    for (const { strategy, cost } of solved) ratios.get(strategy)?.push(quotient(cost, best));
  }
  for (const own of ratios.values()) own.sort((a, b) => a - b);
  return ratios;
}

export function profilesSection(run: RunView): Section {
  const statuses = (strategy: string) =>
    run.instances.flatMap((instance) => instance.cells.get(strategy)?.status ?? []);
  const ran = run.strategies.filter((strategy) => statuses(strategy).some((status) => status !== "skipped"));
  const absent = run.strategies.filter((strategy) => !ran.includes(strategy) && statuses(strategy).length > 0);
  const among = (names: readonly string[]): string[] => names.filter((name) => ran.includes(name));
  const groups: [string, string, string[]][] =
    ran.length <= MOST_IN_ONE
      ? [["all", "all strategies", ran]]
      : [
          ["direct", "direct strategies", among(DIRECT)],
          ["iterative", "iterative strategies", among([...ITERATIVE, REDUCED])],
          ["guests", "peers and plugins", among([...guestsAmong(ran), REDUCED])],
        ];
  return {
    id: "profiles",
    title: "Performance profiles",
    text: paragraph(
      "The share of instances that a strategy solves within a factor τ of the best in its chart (Dolan and Moré).",
      "Failed, skipped and inaccurate cells count as unsolved. A profile takes the instances that were given to all of its strategies; an untimed sweep of a timed run is left out.",
      absent.length > 0 && `Left out, since every cell was skipped: ${list(absent)}.`,
    ),
    charts: groups.map(([id, name, wanted]) => {
      const strategies = mostInCommon(run.instances, wanted);
      const apart = wanted.filter((strategy) => !strategies.includes(strategy));
      return linesChart(
        {
          id: `profile-${id}`,
          title: `Performance profiles: ${name}`,
          caption: paragraph(
            "Higher and further left is better. A curve ends at the share of instances solved at all.",
            apart.length > 0 && `Left out, for running on other instances: ${list(apart)}.`,
          ),
          x: { field: "tau", title: "τ, cost over the best strategy's" },
          y: { field: "share", title: "share of instances", scale: "linear" },
          styles: stylesOf(run.strategies),
          steps: true,
          sparseMarkers: true,
        },
        [
          ...profile(run, strategies, run.cost.column, run.cost.noun),
          ...profile(run, strategies, "memory_bytes", "memory"),
        ],
      );
    }),
    tables: [],
  };
}

/** The longest list of these strategies that one instance was given. */
function mostInCommon(instances: readonly Instance[], strategies: readonly string[]): string[] {
  const given = instances.map(({ cells }) => strategies.filter((strategy) => cells.has(strategy)));
  return leastBy(given, ({ length }) => -length) ?? [];
}

function profile(run: RunView, candidates: readonly string[], column: Column, noun: string) {
  const silent = (strategy: string): boolean =>
    run.instances.some(({ cells }) => cells.get(strategy)?.status === "ok" && !cells.get(strategy)?.[column]);
  const strategies = candidates.filter((strategy) => !silent(strategy));
  const instances = run.instances.filter(({ cells }) => strategies.every((strategy) => cells.has(strategy)));
  if (strategies.length < 2 || instances.length < 2) return [];
  const ratios = performanceRatios(instances, strategies, column);
  const end = 1.5 * max([1, ...[...ratios.values()].flat()]);
  const panel = `${noun}, ${plural(instances.length, "instance")}`;
  return [...ratios].flatMap(([series, own]) => {
    const solvedWithin = new Map([
      [1, 0],
      ...own.map((ratio, k): [number, number] => [ratio, k + 1]),
      [end, own.length],
    ]);
    return thin([...solvedWithin], MOST_STEPS).map(([x, solved]) => ({
      panel,
      series,
      x,
      y: solved / instances.length,
    }));
  });
}

/** Axes, systems, sweeps and strategies in plain words. */

import { max, min } from "simple-statistics";
import { distinct } from "../analysis/collections.js";
import { type Competitor, otherOptions, type Pairing } from "../analysis/lineup.js";
import type { Contest, Cost, CostColumn, RunView } from "../analysis/run-view.js";
import { type Sweep, sampleOf } from "../analysis/sweeps.js";
import { count, figure, list, percent, plural, shortList } from "./numbers.js";

/** The short name and the title of each axis. A parameter or an option goes by its own name. */
const AXES = new Map([
  ["n", ["n", "n (variables)"]],
  ["m", ["m", "m (constraints)"]],
  ["ratio", ["m/n", "m/n (constraints per variable)"]],
  ["mu", ["μ", "penalty parameter μ"]],
  ["active_share", ["active share", "share of the slacks that are active"]],
  ["bound_share", ["bound share", "share of x on a bound"]],
]);

export const axisName = (axis: string): string => AXES.get(axis)?.[0] ?? axis.replace(/^(param|option)_/, "");
export const axisTitle = (axis: string): string => AXES.get(axis)?.[1] ?? axisName(axis);

export function valueText(axis: string, value: number): string {
  if (axis === "active_share" || axis === "bound_share") return percent(value);
  return Number.isInteger(value) && Math.abs(value) < 1e7 ? count(value) : figure(value);
}

/** "n = 25", "30% active". */
export function settingWords(setting: Readonly<Record<string, number | string>> = {}): string[] {
  return Object.entries(setting).map(([axis, value]) => {
    if (typeof value === "string") return axis === "hessian" ? `${value} Hessian` : `${axis} = ${value}`;
    if (axis === "active_share") return `${percent(value)} active`;
    if (axis === "bound_share") return `${percent(value)} of x on a bound`;
    return `${axisName(axis)} = ${valueText(axis, value)}`;
  });
}

const modeWords = ({ mode }: Contest): string[] => (mode === undefined ? [] : [`mode: ${mode}`]);

/** The model, and what is held fixed. */
export function sweepLabel(sweep: Sweep): string {
  return [sampleOf(sweep).model, ...settingWords(sweep.held), ...modeWords(sampleOf(sweep))].join(", ");
}

/** Which of its solve's systems a recorded one is. */
export function recordedWords({ id, problem, mode }: Contest): string[] {
  const [, inMode, number] = (problem && mode === undefined && /_([a-z]+)_k(\d+)$/.exec(id)) || [];
  return number === undefined ? [] : [`system ${Number(number)} of “${inMode}”`];
}

/** An instance or a solve in full, so that no two have one name. The first seed goes without saying. */
export function contestName(contest: Contest): string {
  const { id, model, setting, seed = 1, generated, problem } = contest;
  if (!generated && !problem) return id;
  return [model, ...settingWords(setting), ...(seed === 1 ? [] : [`seed ${seed}`]), ...recordedWords(contest)].join(
    ", ",
  );
}

/** An instance or a solve without what a table has in columns: n, m and μ. */
export function shortName(contest: Contest): string {
  const { n: _n, m: _m, ratio: _ratio, mu: _mu, ...setting } = contest.setting;
  return contestName({ ...contest, setting, seed: contest.generated ? 1 : contest.seed });
}

/** An instance or a solve in a few words, with its sizes. */
export function describe(contest: Contest & { mu?: number }): string {
  const { n, m, mu } = contest;
  return [shortName(contest), ...settingWords({ n, m, ...(mu !== undefined && { mu }) })].join(", ");
}

/** What all the labels have in common, and what is left of each. Of several labels, none is left empty. */
export function factored(labels: readonly string[]): { common: string; rests: string[] } {
  const parts = labels.map((label) => label.split(", "));
  const common = (parts[0] ?? []).filter((part) => parts.every((own) => own.includes(part)));
  const rests = parts.map((own) => own.filter((part) => !common.includes(part)).join(", "));
  return labels.length > 1 && rests.includes("")
    ? { common: "", rests: [...labels] }
    : { common: common.join(", "), rests };
}

export const MEASURE_NAMES: Readonly<Record<CostColumn, string>> = {
  time_s: "time",
  flops: "flops",
  nnz_factor: "nnz(L)",
  cg_iterations: "CG iterations",
  memory_bytes: "memory",
};

export const costTitle = ({ column }: Cost): string =>
  column === "time_s" ? "time per step (s)" : "work per step (flops)";

/** Times are all measured alike, but a count is whatever a strategy says. */
export function ownCounts(competitors: readonly Competitor[], noun: string): string | false {
  const own = distinct(competitors.filter(({ origin }) => origin === "user").map(({ id, base = id }) => base));
  return (
    own.length > 0 &&
    `The ${noun} of ${shortList(own)} are by ${own.length > 1 ? "their" : "its"} own count, which nothing checks.`
  );
}

/** One side of a pairing, as a sentence names it. */
export function sideName(ids: readonly string[]): string {
  return ids.length > 1 ? `the ${ids.length > 2 ? "best" : "better"} of ${list(ids)}` : (ids[0] ?? "");
}

/** What the two sides of a pairing share. */
export function pairingLabel({ members: [member] }: Pick<Pairing, "members">): string {
  if (member === undefined) return "";
  const { method, ordering, preconditioner, refine, reuse } = member;
  const analysis = reuse === "analysis" ? "analysis reused" : "analysis included";
  const words = [
    method === "direct" ? analysis : `${preconditioner === "none" ? "no" : preconditioner} preconditioner`,
    ordering !== undefined && ordering !== "amd" && `${ordering} ordering`,
    refine ? `up to ${refine} sweeps of refinement` : false,
    ...otherOptions(member),
  ];
  return words.filter(Boolean).join(", ");
}

/** A name that is safe in a path and in a link. */
export const slug = (name: string): string => name.replace(/[^\w.-]+/g, "-");

/** How many recorded systems carry a proximal shift, if any does. */
export function shiftSentence({ instances }: RunView): string | false {
  const shifts = instances.flatMap(({ proximalShift }) => proximalShift || []);
  const recorded = instances.filter(({ problem }) => problem).length;
  if (shifts.length === 0) return false;
  const sizes = distinct([min(shifts), max(shifts)].map(figure)).join(" to ");
  const [was, its] = shifts.length > 1 ? ["were", "their"] : ["was", "its"];
  return `${count(shifts.length)} of ${plural(recorded, "recorded system")} ${was} nearly singular, so ${its} B has a proximal shift σI, with σ = ${sizes}.`;
}

/** CHOLMOD and MUMPS are acronyms. */
export const libraryName = (library: string): string => (library.includes("-") ? library : library.toUpperCase());

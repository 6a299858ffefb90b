/** Claim 8: a LANCELOT-style solver gains considerably, with a direct method and with CG. */
import type { SolveRow } from "../../harness/store/records.js";
import { compareCosts, contested, gainOf, reaching, type Sides, testableIf } from "../analysis/comparisons.js";
import { countedOnce, eachOnce, headlineOf, headlineOver } from "../analysis/counting.js";
import { bothSides, type Pairing, pairingsOf } from "../analysis/lineup.js";
import {
  accurateCells,
  cellsOf,
  cheapestAccurate,
  MANY,
  modesOf,
  NOTE_MODE,
  type RunView,
  type Solve,
  TIME,
} from "../analysis/run-view.js";
import { stepsGain, systemsRatio } from "../analysis/solve-gains.js";
import { CONSIDERABLY, type Comparison } from "../analysis/verdict.js";
import { solveGainsChart } from "../charts/solves.js";
import type { Finding } from "../sections/section.js";
import { pairingLabel, sideName } from "../words/names.js";
import { count, figure, percent, plural, span, times } from "../words/numbers.js";
import { type Column, type Table, tableOf } from "../words/table.js";
import { type Claim, findingOf, type Way } from "./claim.js";

/** Objectives further apart than this, relative to the larger or to 1, are taken for different local minima. */
const SAME_MINIMUM = 1e-4;

export function directSolvesClaim(run: RunView): Finding {
  return findingOf({
    ...solvesClaim(run, "end-to-end", contested(pairingsOf(run.lineup, "direct"), run.solves)),
    number: "8a",
    title: "A whole solver gains considerably, with a direct method",
    needs: "timed solves of a problem (--problem) by a direct strategy on each of K and S",
  });
}

export function cgSolvesClaim(run: RunView): Finding {
  // LANCELOT's usual method comes first.
  const pairings = contested(pairingsOf(run.lineup, "iterative"), run.solves).sort(
    (a, b) => +(b.preconditioner === "band") - +(a.preconditioner === "band"),
  );
  const claim = solvesClaim(run, "end-to-end-cg", pairings);
  // CG may have run on fewer problems, so the direct method's own headline cannot stand beside this one.
  const [direct] = contested(pairingsOf(run.lineup, "direct"), run.solves);
  const byCg = countedOnce(claim.ways[0].comparisons).filter(({ factor }) => factor !== undefined);
  const same = byCg.flatMap(({ subject }) => reaching(subject, gainOf(subject, direct, TIME), CONSIDERABLY));
  const beside = same.length === byCg.length ? headlineOf(same)?.factor : undefined;
  return findingOf({
    ...claim,
    remarks: (counted) => [
      `Both sides have ${pairings[0].preconditioner === "none" ? "" : "the "}${pairingLabel(pairings[0])}.`,
      beside !== undefined && `On the same problems, a direct method gains ${times(beside)}.`,
      ...(claim.remarks?.(counted) ?? []),
    ],
    figures: { ...claim.figures, direct: times(beside) },
    number: "8b",
    title: "A whole solver gains considerably, with CG",
    needs: "timed solves of a problem (--problem) by CG on each of K and S, with the same preconditioner",
  });
}

function solvesClaim(run: RunView, id: string, pairings: Pairing[]): Omit<Claim<Solve>, "number" | "title" | "needs"> {
  const [judged, ...others] = pairings;
  const compared = (solves: readonly Solve[], sides: Sides = judged): Comparison<Solve>[] =>
    solves.flatMap((solve) => compareCosts(solve, sides, { ...run, cost: TIME }, CONSIDERABLY));
  const tall = (comparisons: Comparison<Solve>[]) => testableIf((solve) => solve.tall, comparisons);
  const exact = run.solves.filter(({ variation }) => variation === undefined);
  const secant = run.solves.filter(({ variation }) => variation !== undefined);
  const [main = NOTE_MODE, ...rest] = modesOf(compared(run.solves).map(({ subject }) => subject));
  const inMode = (mode: string, solves = exact): Solve[] => solves.filter((solve) => solve.mode === mode);
  const ways = [main, ...rest].flatMap((mode): Way<Solve>[] => {
    const way = (name: string, label: string, comparisons: Comparison<Solve>[]): Way<Solve> => ({
      id: name ? `${mode}-${name}` : mode,
      label: `mode ${mode}${label && `, ${label}`}`,
      comparisons,
    });
    return [
      way("", "", tall(compared(inMode(mode)))),
      ...others.map((pairing) => way(pairing.id, pairingLabel(pairing), tall(compared(inMode(mode), pairing)))),
      way("secant", "secant B", tall(compared(inMode(mode, secant)))),
      way("few", "m near n, outside the claim", compared(inMode(mode).filter((solve) => !solve.tall))),
    ];
  });
  const parts = [main, ...rest].map((mode) => ({
    mode,
    ...partsOf(
      inMode(mode).filter(({ tall }) => tall),
      judged,
    ),
  }));
  return {
    id,
    line: CONSIDERABLY,
    rule:
      `A problem with at least ${MANY} inequalities for each variable supports the claim if the fastest optimal solve ` +
      `on K takes at least ${CONSIDERABLY}× the time of an optimal solve on S. The verdict is of the note's own method, ` +
      "which is the mode “slacks”, with second derivatives. The mode “eliminated” minimises over the slacks exactly.",
    measure: "Time of a whole solve, full over reduced",
    untestable: `there are fewer than ${MANY} inequalities for each variable`,
    noun: "problem",
    ways,
    phrase: (factor) =>
      `a solve in the mode “${main}” takes ${factor} as long with ${sideName(judged.full)} as with ${sideName(judged.reduced)}`,
    remarks(comparisons) {
      const [{ steps, systems, share }] = parts;
      const apart = comparisons.filter(({ subject }) => reachOtherMinima(subject, judged)).length;
      const onlyReduced = inMode(main).filter(
        (solve) =>
          solve.tall &&
          cellsOf(solve, judged.full).length > 0 &&
          compared([solve]).length === 0 &&
          cheapestAccurate(solve, judged.reduced, TIME),
      ).length;
      return [
        steps !== undefined &&
          `Within the Newton steps the factor is ${times(steps)}, and they are ${percent(share)} of the reduced solve.`,
        systems !== undefined && `The solve on K meets ${times(systems)} as many Newton systems.`,
        apart > 0 && `On ${count(apart)} the two end at different local minima.`,
        onlyReduced > 0 && `Left out: ${plural(onlyReduced, "problem")} that only the reduced side solved.`,
      ];
    },
    charts: [solveGainsChart(`${id}-gains`, run.solves, (solve) => gainOf(solve, judged, TIME))],
    tables: [main, ...rest].map((mode) => solveTable(id, mode, inMode(mode, [...exact, ...secant]), judged)),
    figures: Object.fromEntries(
      parts.flatMap(({ mode, steps, systems, share }) => [
        [`${mode}.steps`, times(steps)],
        [`${mode}.systems`, times(systems)],
        [`${mode}.share`, percent(share)],
      ]),
    ),
  };
}

/** Each side's fastest optimal solve, or else the first that it tried. */
function pairOf(solve: Solve, { full, reduced }: Sides): (SolveRow | undefined)[] {
  return [full, reduced].map((side) => cheapestAccurate(solve, side, TIME) ?? cellsOf(solve, side)[0]);
}

/** The medians over groups of the gain within the steps, of the ratio of their numbers, and of their share. */
function partsOf(solves: readonly Solve[], sides: Sides): Record<"steps" | "systems" | "share", number | undefined> {
  const timed = eachOnce(solves.filter((solve) => gainOf(solve, sides, TIME)));
  const typical = (of: (solve: Solve) => number | undefined): number | undefined => headlineOver(timed, of)?.factor;
  return {
    steps: typical((solve) => gainInSteps(solve, sides)),
    systems: typical((solve) => systemsRatio(solve, { above: sides.full, below: sides.reduced })),
    share: typical((solve) => cheapestAccurate(solve, sides.reduced, TIME)?.linear_algebra_share),
  };
}

function gainInSteps(solve: Solve, { full, reduced }: Sides): number | undefined {
  return stepsGain(solve, { above: full, below: reduced });
}

function reachOtherMinima(solve: Solve, sides: Sides): boolean {
  const [full, reduced] = pairOf(solve, sides).map((row) => (row?.status === "ok" ? (row.objective ?? NaN) : NaN));
  return Math.abs(full - reduced) > SAME_MINIMUM * Math.max(1, Math.abs(full), Math.abs(reduced));
}

function whyNotCounted(solve: Solve, counted: readonly Solve[]): string | false {
  if (solve.variation) return "secant";
  if (!solve.tall) return "control";
  return !counted.includes(solve) && "repeat";
}

const NOT_COUNTED = "A repeat is a further size or seed, a secant solve approximates B, and a control has m near n.";

function solveTable(id: string, mode: string, solves: readonly Solve[], sides: Sides): Table {
  const rows = solves
    .filter((solve) => accurateCells(solve, bothSides(sides), TIME).length > 0)
    .toSorted((a, b) => +b.tall - +a.tall)
    .map((solve) => ({ solve, pair: pairOf(solve, sides), gain: gainOf(solve, sides, TIME) }))
    .filter(({ pair }) => pair.every(Boolean));
  const counted = countedOnce(rows.flatMap(({ solve, gain }) => reaching(solve, gain, 1))).map(
    ({ subject }) => subject,
  );
  const time = (row?: SolveRow): string => (row?.status === "ok" ? figure(row.time_s) : (row?.status ?? ""));
  const columns: Column<(typeof rows)[number]>[] = [
    ["problem", ({ solve }) => solve.model, "text"],
    ["n", ({ solve }) => count(solve.n)],
    ["m", ({ solve }) => count(solve.m)],
    ["full (s)", ({ pair }) => time(pair[0])],
    ["reduced (s)", ({ pair }) => time(pair[1])],
    ["systems, full", ({ pair }) => count(pair[0]?.systems)],
    ["systems, reduced", ({ pair }) => count(pair[1]?.systems)],
    ["steps' share, reduced", ({ pair }) => percent(pair[1]?.linear_algebra_share)],
    ["gain, steps", ({ solve }) => times(gainInSteps(solve, sides))],
    ["gain, solve", ({ gain }) => times(gain?.ratio)],
    ["95% interval", ({ gain }) => (gain ? span(gain) : "")],
    ["not counted", ({ solve, gain }) => (gain && whyNotCounted(solve, counted)) || "", "text"],
  ];
  const caption = `Whole solves in the mode “${mode}”: ${sideName(sides.full)} beside ${sideName(sides.reduced)}`;
  const isMarked = rows.some(({ solve, gain }) => gain && whyNotCounted(solve, counted));
  const table = tableOf(`${id}.${mode}`, caption, isMarked ? columns : columns.slice(0, -1), rows);
  return { ...table, keyColumns: 3, notes: isMarked ? [NOT_COUNTED] : [] };
}

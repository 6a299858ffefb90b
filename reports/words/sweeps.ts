/** Crossovers and growth, in sentences and as tables. */

import { type Analysis, involvesUser, notableCrossovers } from "../analysis/analysis.js";
import { distinct, groupBy } from "../analysis/collections.js";
import type { Crossover } from "../analysis/crossovers.js";
import type { Growth } from "../analysis/growth.js";
import { MEASURES } from "../analysis/samples.js";
import { type Curve, type Sweep, sampleOf } from "../analysis/sweeps.js";
import { axisName, factored, MEASURE_NAMES, ownCounts, slug, sweepLabel, valueText } from "./names.js";
import { ABSENT, count, list, paragraph, plural } from "./numbers.js";
import { type Column, type Table, tableOf } from "./table.js";

const MOST_SENTENCES = 2;

/** An interpolated place deserves no more than three digits. */
const placeText = ({ axis }: Sweep, value: number): string => valueText(axis, Number(value.toPrecision(3)));

/** "n ≈ 300" */
export function crossoverPlace({ sweep, at }: Crossover): string {
  return `${axisName(sweep.axis)} ≈ ${placeText(sweep, at)}`;
}

const intervalText = ({ sweep, low, high }: Crossover): string =>
  distinct([low, high].map((end) => placeText(sweep, end))).join(" to ");

/** Of one pair of strategies along one sweep. */
function crossoverSentence(pair: readonly Crossover[]): string {
  const [{ sweep, measure, below, above }] = pair;
  const better = measure === "time_s" ? "is faster" : "needs fewer flops";
  const stretches = pair.map((one, k) => {
    const interval = intervalText(one).includes(" to ") && `(${intervalText(one)})`;
    return paragraph(one.below.name, k === 0 && better, "up to", crossoverPlace(one), interval);
  });
  const where = `${sampleOf(sweep).mode ? "whole solves of " : ""}${sweepLabel(sweep)}`;
  return paragraph(
    `${stretches.join(", ")}, and ${pair[pair.length - 1].above.name} beyond (${where}).`,
    measure !== "time_s" && ownCounts([below.competitor, above.competitor], "flops"),
  );
}

/** By default, the first few of the crossovers that a reader came for. */
export function crossoverSentences(
  run: Analysis,
  told: readonly Crossover[][] = notableCrossovers(run).slice(0, MOST_SENTENCES),
): string[] {
  const more = run.crossovers.filter(({ measure }) => measure === told[0]?.[0].measure).length - told.flat().length;
  const rest = more > 0 && `The report lists ${plural(more, "more crossover")}.`;
  return told.map((pair, k) => paragraph(crossoverSentence(pair), k === told.length - 1 && rest));
}

const OWN = "† By the strategy's own count, which nothing checks.";
const ownMark = ({ competitor }: Curve, measure: string): string =>
  competitor.origin === "user" && measure !== "time_s" ? "†" : "";

/** Those at which the lead changes, and the user's, come first within each measure. */
export function crossoverTable(id: string, crossovers: readonly Crossover[]): Table {
  const weight = (one: Crossover): number => Number(one.leading || involvesUser(one));
  const rows = crossovers.toSorted(
    (a, b) => MEASURES.indexOf(a.measure) - MEASURES.indexOf(b.measure) || weight(b) - weight(a),
  );
  const labels = distinct(rows.map(({ sweep }) => sweepLabel(sweep)));
  const { common, rests } = factored(labels);
  const columns: Column<Crossover>[] = [
    ["sweep", ({ sweep }) => rests[labels.indexOf(sweepLabel(sweep))], "text"],
    ["measure", ({ measure }) => MEASURE_NAMES[measure], "text"],
    ["better below", ({ below, measure }) => below.name + ownMark(below, measure), "text"],
    ["better above", ({ above, measure }) => above.name + ownMark(above, measure), "text"],
    ["axis", ({ sweep }) => axisName(sweep.axis), "text"],
    ["at", ({ sweep, at }) => placeText(sweep, at)],
    ["95% interval", intervalText],
  ];
  const counted = rows.filter(({ measure }) => measure !== "time_s");
  const notes = paragraph(
    counted.length > 0 && "A count is exact, so its interval allows only for seeds and for interpolation.",
    counted.some(involvesUser) && OWN,
  );
  const caption = `Where two strategies change order${common && `: ${common}`}`;
  return {
    ...tableOf(id, caption, columns.slice(labels.length > 1 ? 0 : 1), rows),
    notes: notes ? [notes] : [],
  };
}

/** With the sign of a tiny negative number dropped. */
const twoPlaces = (value: number): string => (Math.abs(value) < 0.005 ? 0 : value).toFixed(2);
const SHAPES = { straight: "", unknown: "", steepening: " ↑", flattening: " ↓" };

function exponentText({ exponent, interval, shape, curve, measure }: Growth): string {
  const arm = interval && interval.high - exponent >= 0.005 ? ` ± ${twoPlaces(interval.high - exponent)}` : "";
  return twoPlaces(exponent) + arm + ownMark(curve, measure) + SHAPES[shape];
}

const rangeText = ({ sweep: { axis }, from, to }: Growth): string =>
  `${valueText(axis, from)} to ${valueText(axis, to)}`;

/** One table for each axis. A strategy whose measures were fitted over different ranges has a row for each. */
export function growthTables(id: string, growth: readonly Growth[]): Table[] {
  return [...groupBy(growth, ({ sweep }) => sweep.axis)].map(([axis, fits]) => {
    const labels = distinct(fits.map(({ sweep }) => sweepLabel(sweep)));
    const { common, rests } = factored(labels);
    const rows = [...groupBy(fits, (fit) => JSON.stringify([fit.sweep.id, fit.curve.name, fit.from, fit.to])).values()];
    const columns: Column<Growth[]>[] = [
      ["sweep", ([{ sweep }]) => rests[labels.indexOf(sweepLabel(sweep))], "text"],
      ["strategy", ([{ curve }]) => curve.name, "text"],
      [`fitted over ${axisName(axis)}`, ([fit]) => rangeText(fit)],
      ...MEASURES.filter((measure) => fits.some((fit) => fit.measure === measure)).map(
        (measure): Column<Growth[]> => [
          MEASURE_NAMES[measure],
          (row) => row.filter((fit) => fit.measure === measure).map(exponentText)[0] ?? ABSENT,
        ],
      ),
    ];
    const notes = paragraph(
      fits.some(({ interval }) => interval) && "± gives the 95% interval.",
      fits.some(({ shape }) => SHAPES[shape]) &&
        "An arrow marks a curve that has not straightened: its slope is still rising (↑) or falling (↓).",
      fits.some(({ shape }) => shape === "unknown") && "A fit to two values cannot show a bend.",
      fits.some(({ curve, measure }) => ownMark(curve, measure)) && OWN,
    );
    const caption = `Exponents of growth with ${axisName(axis)}${common && `: ${common}`}`;
    return {
      ...tableOf(`${id}.${slug(axis)}`, caption, columns.slice(labels.length > 1 ? 0 : 1), rows),
      notes: notes ? [notes] : [],
    };
  });
}

const MOST_CURVES = 4;

/** How the cost grows along the first sweep of the first ranking. The user's strategies and the reference come first. */
export function growthSentence({ sweeps, rankings, growth, cost, reference }: Analysis): string | false {
  const sweep = sweeps.find((one) => !sampleOf(one).mode && rankings[0]?.contests.includes(sampleOf(one)));
  const turn = ({ curve }: Growth): number =>
    curve.competitor.origin === "user" ? 0 : curve.name === reference.id ? 1 : 2;
  const all = growth
    .filter((fit) => fit.sweep === sweep && fit.measure === cost.column)
    .sort((a, b) => turn(a) - turn(b));
  const fits = all.filter((fit) => rangeText(fit) === rangeText(all[0])).slice(0, MOST_CURVES);
  if (sweep === undefined || fits.length === 0) return false;
  const bent = fits.filter(({ shape }) => SHAPES[shape]);
  const others = all.length - fits.length;
  return paragraph(
    `Over ${axisName(sweep.axis)} = ${rangeText(fits[0])} (${sweepLabel(sweep)}), the exponent of ${cost.noun} is`,
    `${list(fits.map((fit) => `${exponentText(fit).replace(/†| [↑↓]/g, "")} for ${fit.curve.name}`))}.`,
    bent.length > 0 &&
      `Not yet straight: ${list(bent.map(({ curve, lastSlope }) => `${curve.name}, whose last slope is ${twoPlaces(lastSlope)}`))}.`,
    others > 0 && `The table of exponents has ${count(others)} more.`,
    cost.column !== "time_s" &&
      ownCounts(
        fits.map(({ curve }) => curve.competitor),
        "flops",
      ),
  );
}

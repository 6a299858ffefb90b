/** Axes that can show every value: a logarithmic one gets a row of its own for zeros, and another for unsolved results. */
import { max, min } from "simple-statistics";
import { distinct, groupBy } from "../analysis/collections.js";
import { count, figure, percent } from "../words/numbers.js";
import { datum, type Fragment, lookup } from "./chart.js";

export interface Axis {
  /** The name of the value in the data. */
  readonly field: string;
  readonly title: string;
  /** "log" unless given. "signed" is logarithmic on both sides of zero. */
  readonly scale?: "log" | "linear" | "signed";
  /** A value that a logarithmic axis takes in and marks with a dotted line, such as 1 for a quotient. */
  readonly level?: number;
  /** The name of the row for points without a value; "unsolved" unless given. */
  readonly missing?: string;
}

export interface Placement {
  /** A Vega expression for where a value of the given field is drawn. */
  expression(field: string): string;
  /** The encoding of the field `as`, which holds that expression. */
  encoding(as: string): Fragment;
  /** Where to draw dotted lines: at the level, and to set the extra rows apart. */
  readonly dividers: readonly number[];
}

const MOST_TICKS = 7;
const decade = (exponent: number): number => Number(`1e${exponent}`);
const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/** 10⁻³, or 2×10⁴. */
function power(value: number): string {
  if (value === 0) return "0";
  const [digits, exponent] = Number(Math.abs(value).toPrecision(2)).toExponential().split("e");
  const raised = exponent
    .replace("+", "")
    .replace("-", "⁻")
    .replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)]);
  return `${value < 0 ? "−" : ""}${digits === "1" ? "" : `${digits}×`}10${raised}`;
}

/** The fields that hold the ends of an interval around the axis's value. */
export function endsOf({ field }: Axis): [string, string] {
  return [`${field}_low`, `${field}_high`];
}

/** All in plain digits, or all as powers of ten. */
function tickTexts(ticks: readonly number[]): string[] {
  const isShort = (tick: number): boolean =>
    Math.abs(tick) >= 0.01 && Math.abs(tick) < (Number(tick.toPrecision(1)) === tick ? 1e4 : 1e5);
  const plain = ticks.every((tick) => tick === 0 || isShort(tick));
  return ticks.map((tick) =>
    plain ? (Number.isInteger(tick) ? count(tick) : figure(tick)).replace("-", "−") : power(tick),
  );
}

/** Ticks, and extra rows under their names. */
function labelled(ticks: readonly number[], at: (tick: number) => number, rows: [number, string][] = []): Fragment {
  const labels = [...tickTexts(ticks).map((text, k): [number, string] => [at(ticks[k]), text]), ...rows].sort(
    ([a], [b]) => a - b,
  );
  const [values, texts] = [labels.map(([value]) => value), labels.map(([, text]) => text)];
  return { values, labelExpr: lookup(values, texts), labelOverlap: false, labelFlush: false };
}

/** Where a signed axis turns from linear to logarithmic. */
const KNEE = 0.3;

/**
 * `values` has null for each point without a value. Logarithms are drawn on a linear scale, since Vega's logarithmic
 * one overflows on values far from 1, and so would the extra rows. Those stand `apart` by that share of the axis.
 */
export function place(axis: Axis, values: readonly (number | null)[], apart = 0.13): Placement {
  const known = values.filter((value) => value !== null);
  const onScale = (scale: Fragment, ticks: Fragment) => (as: string) => ({
    field: as,
    type: "quantitative",
    scale: { zero: false, nice: false, padding: 10, ...scale },
    axis: { title: axis.title, ...ticks },
  });
  if (axis.scale === "linear") {
    return {
      expression: (field) => datum(field),
      encoding: onScale({ zero: true }, { tickCount: 5 }),
      dividers: [],
    };
  }
  if (axis.scale === "signed") {
    const at = (value: number): number => Math.sign(value) * (Math.log10(KNEE + Math.abs(value)) - Math.log10(KNEE));
    const reach = (sign: number): number[] => decadesTo(max([0, ...known.map((value) => sign * value)]));
    const ticks = [...reach(-1).map((tick) => -tick), 0, ...reach(1)];
    const places = [1, ...ticks, ...known].map(at);
    return {
      expression: (field) =>
        `(${datum(field)} < 0 ? -1 : 1) * (log(${KNEE} + abs(${datum(field)})) - log(${KNEE})) / LN10`,
      encoding: onScale({ domain: [min(places), max(places)] }, labelled(ticks, at)),
      dividers: [0],
    };
  }

  const level = axis.level === undefined ? [] : [axis.level];
  const positive = [...known, ...level].filter((value) => value > 0);
  const ticks = logTicks(positive.length > 0 ? positive : [1]);
  const places = [...positive, ...ticks].map(Math.log10);
  const [from, to] = [min(places), max(places)];
  const gap = Math.max(0.6 * apart, apart * (to - from));
  const rows: [number, string][] = [];
  if (known.some((value) => value <= 0)) rows.push([from - gap, "0"]);
  if (known.length < values.length) rows.push([to + gap, axis.missing ?? "unsolved"]);
  const ends = [from, to, ...rows.map(([row]) => row)];
  return {
    expression: (field) =>
      `!isValid(${datum(field)}) ? ${to + gap} : ${datum(field)} > 0 ? log(${datum(field)}) / LN10 : ${from - gap}`,
    encoding: onScale({ domain: [min(ends), max(ends)] }, labelled(ticks, Math.log10, rows)),
    dividers: [...level.map(Math.log10), ...rows.map(([row]) => (row < from ? row + gap / 2 : row - gap / 2))],
  };
}

export interface AlongPlacement {
  of(panel: string, value: number): number;
  /** Of the field `x`, which holds that place. */
  readonly encoding: Fragment;
  /** Where the panels are along different axes, the title of each. */
  readonly titles?: readonly { readonly panel: string; readonly title: string }[];
}

/**
 * The x axis of curves. It is linear if a value is not positive. Panels along different axes each get a stretch of
 * one scale, with its own ticks, since facets cannot differ in anything but their data.
 */
export function placeAlong(
  axis: Axis,
  points: readonly { readonly panel: string; readonly x: number; readonly along?: Axis }[],
): AlongPlacement {
  const encoding = (scale: Fragment, guide: Fragment): Fragment => ({
    ...{ field: "x", type: "quantitative", scale: { zero: false, nice: false, padding: 14, ...scale } },
    axis: { title: axis.title, ...guide },
  });
  if (axis.scale === "linear") return { of: (_, value) => value, encoding: encoding({ zero: true }, { tickCount: 5 }) };
  const isMixed = points.some(({ along = axis }) => along.field !== axis.field);
  const stretches = new Map(
    [...groupBy(points, ({ panel }) => (isMixed ? panel : ""))].map(([panel, own], k) => {
      const { field, title } = own[0].along ?? axis;
      const values = distinct(own.map(({ x }) => x)).sort((a, b) => a - b);
      const scale = values[0] > 0 ? Math.log10 : (value: number): number => value;
      const [from, to] = [values[0], values[values.length - 1]].map(scale);
      const of = (value: number): number => 10 * k + (to > from ? (scale(value) - from) / (to - from) : 0.5);
      const ticks = ticksAlong(values, of, own[0].along !== undefined);
      const texts = field.endsWith("_share") ? ticks.map(percent) : tickTexts(ticks);
      return [panel, { panel, title, of, places: ticks.map(of), texts }];
    }),
  );
  const [values, texts] = [
    [...stretches.values()].flatMap(({ places }) => places),
    [...stretches.values()].flatMap((one) => one.texts),
  ];
  const start = `10 * indexof(${JSON.stringify([...stretches.keys()])}, parent.panel)`;
  const ticks = { values, labelExpr: lookup(values, texts), labelOverlap: false, labelFlush: false };
  return {
    of: (panel, value) => stretches.get(isMixed ? panel : "")?.of(value) ?? NaN,
    encoding: isMixed
      ? encoding({ domain: [{ expr: start }, { expr: `${start} + 1` }] }, { ...ticks, title: null })
      : encoding({ domain: [0, 1] }, ticks),
    titles: isMixed ? [...stretches.values()].map(({ panel, title }) => ({ panel, title })) : undefined,
  };
}

/** The least distance between ticks, as a share of the axis. */
const TICK_GAP = 0.14;

/** The values that were swept, if their labels have room, and otherwise round ones among them. */
function ticksAlong(values: readonly number[], at: (value: number) => number, isSwept: boolean): number[] {
  const spaced = (ticks: readonly number[]): number[] => {
    const kept = ticks.slice(0, 1);
    for (const tick of ticks) if (at(tick) - at(kept[kept.length - 1]) >= TICK_GAP) kept.push(tick);
    return kept;
  };
  if ((isSwept && spaced(values).length === values.length) || values[0] <= 0) return spaced(values);
  const round = logTicks([...values]).filter((tick) => tick >= values[0] && tick <= values[values.length - 1]);
  return spaced(round.length > 1 ? round : values);
}

const isDrawable = (tick: number): boolean => tick > 0 && tick < Infinity;

/** Round ticks over positive values. */
function logTicks(values: number[]): number[] {
  const [least, most] = [min(values), max(values)];
  const [low, high] = [Math.floor(Math.log10(least)), Math.ceil(Math.log10(most))];
  const exponents = Array.from({ length: high - low + 1 }, (_, k) => low + k);
  if (most / least < 30) {
    const marks = exponents.flatMap((exponent) => [1, 2, 5].map((digit) => Number(`${digit}e${exponent}`)));
    const from = marks.findLast((mark) => mark <= least) ?? least;
    const to = marks.find((mark) => mark >= most) ?? most;
    return marks.filter((mark) => isDrawable(mark) && mark >= from && mark <= to);
  }
  const stride = Math.ceil(exponents.length / MOST_TICKS);
  return exponents
    .filter((exponent) => exponent % stride === 0)
    .map(decade)
    .filter((tick) => isDrawable(tick) && tick >= least / 3 && tick <= most * 3);
}

/** 1, 10, 100, … until `size` is passed. */
function decadesTo(size: number): number[] {
  if (size <= 0) return [];
  const last = Math.max(0, Math.ceil(Math.log10(size)));
  const stride = Math.ceil((last + 1) / MOST_TICKS);
  return Array.from({ length: Math.ceil(last / stride) + 1 }, (_, k) => decade(k * stride)).filter(isDrawable);
}

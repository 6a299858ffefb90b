/** Axes that can show every value: a logarithmic one gets a row of its own for zeros, and another for unsolved results. */
import { max, min } from "simple-statistics";
import { figure } from "../words/numbers.js";
import type { Fragment } from "./chart.js";

export interface Axis {
  /** The name of the value in the data. */
  readonly field: string;
  readonly title: string;
  /** "log" unless given. "signed" is logarithmic on both sides of zero. */
  readonly scale?: "log" | "linear" | "signed";
  /** A value that a logarithmic axis takes in and marks with a dotted line, such as 1 for a quotient. */
  readonly level?: number;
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
  const [digits, exponent] = Math.abs(value).toExponential().split("e");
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

/** Ticks all in plain digits or all as powers of ten, and extra rows under their names. */
function labelled(ticks: readonly number[], at: (tick: number) => number, rows: [number, string][] = []): Fragment {
  const plain = ticks.every((tick) => tick === 0 || (Math.abs(tick) >= 0.01 && Math.abs(tick) < 1e4));
  const labels = [
    ...ticks.map((tick): [number, string] => [at(tick), plain ? figure(tick).replace("-", "−") : power(tick)]),
    ...rows,
  ].sort(([a], [b]) => a - b);
  const [values, texts] = [labels.map(([value]) => value), labels.map(([, text]) => text)];
  const labelExpr = `${JSON.stringify(texts)}[indexof(${JSON.stringify(values)}, datum.value)]`;
  return { values, labelExpr, labelOverlap: false, labelFlush: false };
}

/** Where a signed axis turns from linear to logarithmic. */
const KNEE = 0.3;

/**
 * `values` has null for each point without a value. Logarithms are drawn on a linear scale, since Vega's logarithmic
 * one overflows on values far from 1, and so would the extra rows.
 */
export function place(axis: Axis, values: readonly (number | null)[]): Placement {
  const known = values.filter((value) => value !== null);
  const onScale = (scale: Fragment, ticks: Fragment) => (as: string) => ({
    field: as,
    type: "quantitative",
    scale: { zero: false, nice: false, padding: 10, ...scale },
    axis: { title: axis.title, ...ticks },
  });
  if (axis.scale === "linear") {
    return {
      expression: (field) => `datum.${field}`,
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
        `(datum.${field} < 0 ? -1 : 1) * (log(${KNEE} + abs(datum.${field})) - log(${KNEE})) / LN10`,
      encoding: onScale({ domain: [min(places), max(places)] }, labelled(ticks, at)),
      dividers: [0],
    };
  }

  const level = axis.level === undefined ? [] : [axis.level];
  const positive = [...known, ...level].filter((value) => value > 0);
  const ticks = logTicks(positive.length > 0 ? positive : [1]);
  const places = [...positive, ...ticks].map(Math.log10);
  const [from, to] = [min(places), max(places)];
  const gap = Math.max(0.08, 0.13 * (to - from));
  const rows: [number, string][] = [];
  if (known.some((value) => value <= 0)) rows.push([from - gap, "0"]);
  if (known.length < values.length) rows.push([to + gap, "unsolved"]);
  const ends = [from, to, ...rows.map(([row]) => row)];
  return {
    expression: (field) =>
      `!isValid(datum.${field}) ? ${to + gap} : datum.${field} > 0 ? log(datum.${field}) / LN10 : ${from - gap}`,
    encoding: onScale({ domain: [min(ends), max(ends)] }, labelled(ticks, Math.log10, rows)),
    dividers: [...level.map(Math.log10), ...rows.map(([row]) => (row < from ? row + gap / 2 : row - gap / 2))],
  };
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

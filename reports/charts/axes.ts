/** Axes that can show every value: a logarithmic one gets a row of its own for zeros, and another for unsolved cells. */
import { max, min } from "simple-statistics";
import { figure } from "../wording.js";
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

/** Ticks all in plain digits or all as powers of ten, and extra rows under their names. */
function labelled(ticks: readonly number[], rows: readonly [number, string][] = []): Fragment {
  const plain = ticks.every((tick) => tick === 0 || (Math.abs(tick) >= 0.01 && Math.abs(tick) < 1e4));
  const labels = [
    ...ticks.map((tick): [number, string] => [tick, plain ? figure(tick).replace("-", "−") : power(tick)]),
    ...rows,
  ].sort(([a], [b]) => a - b);
  const [values, texts] = [labels.map(([value]) => value), labels.map(([, text]) => text)];
  const labelExpr = `${JSON.stringify(texts)}[indexof(${JSON.stringify(values)}, datum.value)]`;
  return { values, labelExpr, labelOverlap: false, labelFlush: false };
}

/** `values` has null for each point without a value. */
export function place(axis: Axis, values: readonly (number | null)[]): Placement {
  const known = values.filter((value) => value !== null);
  const onScale = (scale: Fragment, ticks: Fragment) => (as: string) => ({
    field: as,
    type: "quantitative",
    scale,
    axis: { title: axis.title, ...ticks },
  });
  const asItIs = { expression: (field: string) => `datum.${field}`, dividers: [] };
  if (axis.scale === "linear")
    return { ...asItIs, encoding: onScale({ zero: true, nice: false, padding: 8 }, { tickCount: 5 }) };
  if (axis.scale === "signed") {
    const reach = (sign: number): number[] => decadesTo(max([0, ...known.map((value) => sign * value)]));
    const ticks = [
      ...reach(-1)
        .map((tick) => -tick)
        .reverse(),
      0,
      ...reach(1),
    ];
    const scale = { type: "symlog", constant: 0.3, domain: [ticks[0], Math.max(1, max(ticks))], padding: 10 };
    return { ...asItIs, encoding: onScale(scale, labelled(ticks)), dividers: [0] };
  }

  const level = axis.level === undefined ? [] : [axis.level];
  const { ticks, from, to, gap } = logRange([...known, ...level].filter((value) => value > 0));
  const zeroRow = known.some((value) => value <= 0) ? from / gap : undefined;
  const failedRow = known.length < values.length ? to * gap : undefined;
  const rows: [number, string][] = [];
  if (zeroRow !== undefined) rows.push([zeroRow, "0"]);
  if (failedRow !== undefined) rows.push([failedRow, "unsolved"]);
  return {
    expression: (field) =>
      `!isValid(datum.${field}) ? ${to * gap} : datum.${field} > 0 ? datum.${field} : ${from / gap}`,
    encoding: onScale(
      { type: "log", domain: [zeroRow ?? from, failedRow ?? to], nice: false, padding: 10 },
      labelled(ticks, rows),
    ),
    dividers: [...level, ...rows.map(([row]) => (row < from ? row * Math.sqrt(gap) : row / Math.sqrt(gap)))],
  };
}

/** Round ticks over positive values, the range to draw, and the factor between that range and an extra row. */
function logRange(values: number[]): { ticks: number[]; from: number; to: number; gap: number } {
  const [least, most] = values.length > 0 ? [min(values), max(values)] : [1, 1];
  const [low, high] = [Math.floor(Math.log10(least)), Math.ceil(Math.log10(most))];
  const exponents = Array.from({ length: high - low + 1 }, (_, k) => low + k);
  if (most / least < 30) {
    const marks = exponents.flatMap((exponent) => [1, 2, 5].map((digit) => Number(`${digit}e${exponent}`)));
    const from = marks.findLast((mark) => mark <= least) ?? least;
    const to = marks.find((mark) => mark >= most) ?? most;
    const gap = Math.max(1.2, Math.exp(0.13 * Math.log(to / from)));
    return { ticks: marks.filter((mark) => mark >= from && mark <= to), from, to, gap };
  }
  const stride = Math.ceil(exponents.length / MOST_TICKS);
  const nearby = (tick: number): boolean => tick >= least / 3 && tick <= most * 3;
  const ticks = exponents
    .filter((exponent) => exponent % stride === 0)
    .map(decade)
    .filter(nearby);
  const [from, to] = [min([least, ...ticks]), max([most, ...ticks])];
  return { ticks, from, to, gap: Math.exp(0.13 * (Math.log(to) - Math.log(from))) };
}

/** 1, 10, 100, … until `size` is passed. */
function decadesTo(size: number): number[] {
  if (size <= 0) return [];
  const last = Math.max(0, Math.ceil(Math.log10(size)));
  const stride = Math.ceil((last + 1) / MOST_TICKS);
  return Array.from({ length: Math.ceil(last / stride) + 1 }, (_, k) => decade(k * stride));
}

/** The picture of a verdict: each group's factor against the claim's line. */

import { distinct } from "../analysis/collections.js";
import { type GroupFactor, SOURCES } from "../analysis/judgement.js";
import type { GroupVerdict } from "../analysis/verdict.js";
import { times } from "../words/numbers.js";
import type { Chart } from "./chart.js";
import { dotsChart } from "./dots.js";
import type { Style } from "./series.js";

const STYLES: ReadonlyMap<GroupVerdict["kind"], Style> = new Map([
  ["holds", { colour: "#00795a", shape: "circle" }],
  ["in part", { colour: "#b07800", shape: "diamond" }],
  ["fails", { colour: "#c0392b", shape: "square" }],
  ["inconclusive", { colour: "#777777", shape: "triangle-up" }],
]);

export interface Pictured {
  readonly id: string;
  /** What the factor is a quotient of, as a caption. */
  readonly measure: string;
  /** The factor that an instance must reach, or stay below. */
  readonly line: number;
  readonly holdsBelow?: boolean;
  /** What to say of the line, if it is not where the claim starts to hold. */
  readonly lineText?: string;
}

/** Real problems first, and each kind in order of its factor. */
export function verdictChart(
  { id, measure, line, holdsBelow, lineText }: Pictured,
  groups: readonly GroupFactor[],
): Chart | undefined {
  const order = (group: GroupFactor): number => Math.min(group.factor ?? 0, Number.MAX_VALUE);
  const rows = groups.toSorted((a, b) => SOURCES.indexOf(a.source) - SOURCES.indexOf(b.source) || order(b) - order(a));
  const isMixed = distinct(groups.map(({ source }) => source)).length > 1;
  return dotsChart(
    {
      id: `verdict-${id}`,
      title: measure,
      subtitle: lineText ?? `The claim holds ${holdsBelow ? "below" : "beyond"} the dotted line, at ${times(line)}.`,
      caption:
        "A marker is a group's median factor. Its bar spans all the group's instances, with their 95% intervals where they were timed.",
      x: { field: "factor", title: "factor", level: line, missing: "∞ or none" },
      styles: STYLES,
    },
    rows.map(({ group, source, kind, factor, reach }) => ({
      ...{ panel: "", name: isMixed && source === "generated" ? `${group} (generated)` : group, series: kind },
      ...{ value: factor, interval: reach },
    })),
  );
}

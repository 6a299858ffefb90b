/** A headline over groups, as columns of a table and as figures for the manual to quote. */
import { type Headline, spreadOf } from "../analysis/counting.js";
import type { Range } from "../analysis/solve-gains.js";
import { valueText } from "../words/names.js";
import { ABSENT, span, times } from "../words/numbers.js";
import type { Column } from "../words/table.js";

export const HEADLINE_NOTE =
  "A factor is the median of the groups' medians, with a bootstrap interval over the groups. " +
  "“Without one group” is how far it moves when any one group is left out.";

function intervalText(headline: Headline): string | undefined {
  const kind = spreadOf(headline);
  return kind === "range" ? `${span(headline)} (range)` : kind && span(headline);
}

export function headlineColumns<Row>(of: (row: Row) => Headline | undefined): Column<Row>[] {
  const text = (words: (headline: Headline) => string | undefined) => (row: Row) => {
    const headline = of(row);
    return (headline && words(headline)) ?? ABSENT;
  };
  return [
    ["factor", text(({ factor }) => times(factor))],
    ["95% interval", text(intervalText)],
    ["without one group", text(({ withoutOne }) => withoutOne && span(withoutOne))],
  ];
}

export function headlineFigures(name: string, headline: Headline | undefined): [string, string][] {
  return headlineColumns(() => headline).map(([, text], k) => [name + ["", ".interval", ".without"][k], text(0)]);
}

/** "under 10", "10 to 100", "100 and more". */
export function rangeText(axis: string, { from, to }: Range): string {
  const [low, high] = [from, to].map((edge) => (edge === undefined ? undefined : valueText(axis, edge)));
  return low === undefined ? `under ${high}` : high === undefined ? `${low} and more` : `${low} to ${high}`;
}

/** Do other people's factorizations show the gain that ours do? */
import { distinct } from "../analysis/collections.js";
import { groupsOf } from "../analysis/counting.js";
import { type LibraryGain, libraryGainsOf } from "../analysis/library-gains.js";
import type { RunView } from "../analysis/run-view.js";
import { gainsByGroupChart } from "../charts/by-group.js";
import type { Section } from "../sections/section.js";
import { libraryName, slug } from "../words/names.js";
import { count, list, paragraph, plural, shortList, times } from "../words/numbers.js";
import { type Column, tableOf } from "../words/table.js";
import { HEADLINE_NOTE, headlineColumns, headlineFigures } from "./headlines.js";

const nameOf = ({ library }: LibraryGain): string => (library ? libraryName(library) : "our kernels");

export function librariesSection(run: RunView): Section | undefined {
  const found = libraryGainsOf(run);
  if (found === undefined) return undefined;
  const { systems, leftOut, libraries } = found;
  const columns: Column<LibraryGain>[] = [
    ["factored by", nameOf, "text"],
    ...headlineColumns(({ headline }: LibraryGain) => headline),
    ["S is faster on", ({ wins }) => count(wins.reduced)],
    ["K is faster on", ({ wins }) => count(wins.full)],
  ];
  const scope = `${plural(systems.length, "recorded system")} in ${plural(groupsOf(systems).length, "group")}`;
  return {
    id: "libraries",
    title: "The gain with other libraries",
    text: paragraph(
      `On the same ${scope}, the full system takes ${list(libraries.map((one) => `${times(one.headline?.factor)} as long with ${nameOf(one)}`))}.`,
      "A problem's times are summed over its systems. A form is faster on a system if the whole interval says so.",
      leftOut.length > 0 &&
        `Left out, for want of an accurate step on one side: ${plural(leftOut.length, "system")} of ${shortList(distinct(leftOut.map(({ model }) => model)), 8)}.`,
    ),
    charts: [
      gainsByGroupChart(
        {
          id: "libraries",
          title: "The gain of a step, by library",
          caption: "Each library factors both K and S. A marker is the median over a problem and its relatives.",
        },
        [...libraries[0].gains.keys()],
        libraries.map((library) => ({ name: nameOf(library), of: (first) => library.gains.get(first) })),
      ),
    ],
    tables: [
      { ...tableOf("libraries", `Time on K over time on S, on ${scope}`, columns, libraries), notes: [HEADLINE_NOTE] },
    ],
    figures: Object.fromEntries([
      ...libraries.flatMap(({ library = "ours", headline }) => headlineFigures(slug(library), headline)),
      ["systems", count(systems.length)],
      ["left-out", count(leftOut.length)],
    ]),
  };
}

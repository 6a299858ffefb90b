/** A check on our kernels: does CHOLMOD rank the full and the reduced system as they do? */
import { thin } from "../../harness/studies/thin.js";
import { linesChart } from "../charts/lines.js";
import { stylesOf } from "../charts/series.js";
import type { Finding } from "../finding.js";
import { type Instance, type RunView, TIME } from "../run-view.js";
import { judge, MORE, supporters } from "../verdict.js";
import { count, paragraph, plural, times } from "../wording.js";
import { compareCosts, familyTable, middle, needs } from "./comparisons.js";
import { stepGain } from "./cost.js";

const SIDES = { full: ["cholmod-full"], reduced: ["cholmod-reduced"] };
const MOST_POINTS = 600;

export function cholmodClaim(run: RunView): Finding {
  const pairs = run.instances.flatMap((subject): { subject: Instance; ours: number; theirs: number }[] => {
    const [ours, theirs] = [stepGain(subject, TIME), compareCosts(subject, SIDES, TIME, 1)[0]?.factor];
    return ours === undefined || theirs === undefined ? [] : [{ subject, ours, theirs }];
  });
  const tie = (gain: number): boolean => gain < MORE && gain > 1 / MORE;
  const comparisons = pairs.map(({ subject, ours, theirs }) => ({
    subject,
    factor: theirs / ours,
    supports: ours > 1 === theirs > 1 || (tie(ours) && tie(theirs)),
  }));
  const typical = (side: "ours" | "theirs"): string => times(middle(pairs.map((pair) => pair[side])));
  return {
    id: "cholmod",
    title: "CHOLMOD ranks the full and the reduced system as our kernels do",
    verdict: judge(comparisons),
    text:
      pairs.length === 0
        ? needs(
            "accurate, timed steps from cholmod-full, cholmod-reduced, reduced-cholesky, and naive-full or slack-first",
          )
        : paragraph(
            `The two agree on ${count(supporters(comparisons))} of ${plural(pairs.length, "instance")}.`,
            `At the median, full takes ${typical("theirs")} the time of reduced with CHOLMOD, and ${typical("ours")} with our kernels.`,
          ),
    rule:
      "An instance supports the claim if the same system is the faster with CHOLMOD as with our kernels, or if both " +
      `find the two within ${MORE}× of each other. Our full time is the better of naive-full and slack-first.`,
    charts: [
      linesChart(
        {
          id: "cholmod",
          title: "The gain of the reduction, with CHOLMOD and with our kernels",
          caption:
            "One point for each instance. Above the diagonal, CHOLMOD gains more from the reduction than we report.",
          x: { field: "our_gain", title: "time of full over reduced, our kernels" },
          y: { field: "cholmod_gain", title: "time of full over reduced, CHOLMOD" },
          styles: stylesOf(run.strategies),
          diagonal: true,
        },
        thin(pairs, MOST_POINTS).map(({ subject, ours, theirs }) => ({
          panel: subject.group,
          series: "cholmod-full",
          x: ours,
          y: theirs,
          line: subject.id,
          instance: subject.id,
        })),
      ),
    ],
    tables: [familyTable("CHOLMOD's gain over ours", comparisons)],
  };
}

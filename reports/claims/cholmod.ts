/** A check on our kernels: does CHOLMOD rank the full and the reduced system as they do? */
import { sweepChart } from "../charts/along-sweeps.js";
import type { Finding } from "../finding.js";
import { type Instance, type RunView, TIME } from "../run-view.js";
import { judge, MORE, supporters } from "../verdict.js";
import { count, paragraph, plural, times } from "../wording.js";
import { compareCosts, familyTable, middle, needs } from "./comparisons.js";
import { gainReadings, stepGain } from "./cost.js";

const SIDES = { full: ["cholmod-full"], reduced: ["cholmod-reduced"] };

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
      sweepChart(
        { ...run, instances: pairs.map(({ subject }) => subject) },
        {
          id: "cholmod",
          title: "The gain of the reduction, with CHOLMOD and with our kernels",
          caption:
            "cholmod-full over cholmod-reduced, and our two full strategies over reduced-cholesky. CHOLMOD orders " +
            "K by AMD, as naive-full does. The two agree where they lie on the same side of the dotted line.",
          y: { field: "factor", title: "time of full over reduced", level: 1 },
          read: (instance) => [
            ...gainReadings(instance, TIME),
            { series: "cholmod-full", y: compareCosts(instance, SIDES, TIME, 1)[0]?.factor },
          ],
        },
      ),
    ],
    tables: [familyTable("CHOLMOD's gain over ours", comparisons)],
  };
}

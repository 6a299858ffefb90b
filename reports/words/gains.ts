/** What the reduction gains, in a sentence or two. */

import { max, min } from "simple-statistics";
import { distinct } from "../analysis/collections.js";
import { factorsOf, gainOf } from "../analysis/comparisons.js";
import { headlineOf } from "../analysis/counting.js";
import type { Gains } from "../analysis/gains.js";
import { meanOver } from "../analysis/ratios.js";
import type { Contest, RunView } from "../analysis/run-view.js";
import { coverOf, sweepsOf } from "../analysis/sweeps.js";
import type { Comparison } from "../analysis/verdict.js";
import { settingWords, sideName } from "./names.js";
import { paragraph, span, times, withInterval } from "./numbers.js";
import { sourcesText } from "./ranking.js";
import { spreadText } from "./verdict.js";

/** One ratio with its interval, or the median of several. */
function factorText(comparisons: readonly Comparison<Contest>[]): string {
  const [{ factor = NaN, interval }] = comparisons;
  return comparisons.length === 1 && interval
    ? withInterval({ ...interval, ratio: factor })
    : times(headlineOf(comparisons)?.factor);
}

function medianSentence(subject: string, comparisons: readonly Comparison<Contest>[]): string | false {
  const headline = comparisons.length > 1 && headlineOf(comparisons);
  if (!headline) return false;
  const factors = factorsOf(comparisons);
  return `The factor of ${subject} is a median${spreadText(headline) || ` (range ${span({ low: min(factors), high: max(factors) })})`}.`;
}

/** Where the whole run is one sweep, its two ends say more than a median. */
function alongSweep({ instances, cost }: RunView, { pairing, solves }: Gains): string | undefined {
  const measured = instances.filter((one) => gainOf(one, pairing, cost));
  const { sweeps, loose } = coverOf(measured, sweepsOf(measured, []));
  if (sweeps.length !== 1 || loose.length > 0 || solves.length > 0) return undefined;
  const [{ axis, stations }] = sweeps;
  const [first, last] = [stations[0], stations[stations.length - 1]].map(({ at, contests }) => ({
    gain: meanOver(contests, (one) => gainOf(one, pairing, cost)),
    place: settingWords({ [axis]: at })[0],
  }));
  if (!first.gain || !last.gain) return undefined;
  return `At ${last.place}, a step on the full system takes ${withInterval(last.gain)} the ${cost.noun} of one on the reduced system. At ${first.place} it takes ${withInterval(first.gain)}.`;
}

export function gainSentences(run: RunView, gains: Gains): string[] {
  const { pairing, steps, solves } = gains;
  const subjects = (solves.length > 0 ? solves : steps).map(({ subject }) => subject);
  const sources = distinct(subjects.map(({ model }) => model)).length;
  const tall = subjects.every((one) => one.tall) && [...run.instances, ...run.solves].some((one) => !one.tall);
  const where = paragraph(sourcesText(subjects), tall && (sources > 3 ? "with m ≫ n" : "where m ≫ n"));
  const inSolves = solves.length > 0 && `${factorText(solves)} the time`;
  const ends = alongSweep(run, gains);
  const medians = ends ? [] : [medianSentence("a step", steps), medianSentence("a solve", solves)];
  const gain =
    ends ??
    (steps.length > 0
      ? paragraph(
          `On ${where}, a step on the full system takes ${factorText(steps)} the ${run.cost.noun} of one on the reduced system.`,
          inSolves && `A whole solve of the same ${sources > 1 ? "problems" : "problem"} takes ${inSolves}.`,
        )
      : `On ${where}, a whole solve on the full system takes ${factorText(solves)} the time of one on the reduced system.`);
  const sides = `The full system keeps the slack variables, and is solved by ${sideName(pairing.full)}. The reduced one eliminates them, and is solved by ${sideName(pairing.reduced)}.`;
  return [gain, paragraph(sides, solves.length > 0 && "Whole solves are in the note's mode, “slacks”.", ...medians)];
}

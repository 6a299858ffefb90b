/** Claim 8: a LANCELOT-style solver gains considerably. */
import { max, min } from "simple-statistics";
import { gainsChart, solveTimesChart, stepGainsChart, tracesChart } from "../charts/solves.js";
import { distinct } from "../collections.js";
import type { Finding, Table } from "../finding.js";
import { NOTE_MODE, REDUCED } from "../roles.js";
import type { RunView } from "../run-view.js";
import { CONSIDERABLY, judge } from "../verdict.js";
import { count, figure, paragraph, percent, plural, times } from "../wording.js";
import { middle, needs } from "./comparisons.js";
import { stepGain } from "./cost.js";
import { type SolveGain, solveGains } from "./solve-gains.js";

export function endToEndClaim(run: RunView): Finding {
  const gains = solveGains(run);
  const inMode = (mode: string): SolveGain[] => gains.filter(({ reduced }) => reduced.mode === mode);
  const modes = distinct(gains.map(({ reduced }) => reduced.mode)).sort(
    (a, b) => +(b === NOTE_MODE) - +(a === NOTE_MODE),
  );
  const judged = inMode(modes[0]);
  const comparisons = judged.map(({ reduced: { problem, n, m }, measured }) => ({
    subject: { group: problem, ratio: m / n },
    factor: measured,
    supports: measured !== undefined && measured >= CONSIDERABLY,
  }));
  return {
    id: "end-to-end",
    title: "A whole solver gains considerably",
    verdict: judge(comparisons),
    text:
      gains.length === 0
        ? needs(
            `a timed solve of a problem (--problem) with ${REDUCED}, and an optimal one with naive-full or slack-first`,
          )
        : paragraph(...modes.map((mode) => modeSentence(mode, inMode(mode))), predictionSentence(judged)),
    rule:
      "Each problem is a family of its own. It supports the claim if the faster optimal solve with naive-full or " +
      `slack-first takes at least ${CONSIDERABLY}× the time of an optimal solve with ${REDUCED}, in the note's mode ` +
      "(slacks), or in the other if that one was not measured. A prediction is 1 − s + s g, where s is the share of " +
      "Newton steps in the reduced solve and g the mean gain per step, taken either on the recorded systems or on " +
      `the planted instance nearest to each in log n_f, log m_f and log m_a. It is right if within ${CONSIDERABLY}×.`,
    charts: [
      gainsChart(gains),
      stepGainsChart(run, (instance) => stepGain(instance, run.cost)),
      solveTimesChart(run),
      tracesChart(run),
    ],
    tables: [gainTable(gains)],
  };
}

function modeSentence(mode: string, gains: readonly SolveGain[]): string {
  const lead = mode === NOTE_MODE ? "In the note's method" : `In the mode "${mode}"`;
  const factors = gains.flatMap(({ measured }) => measured ?? []);
  const failures = gains.length - factors.length;
  const share = middle(gains.flatMap(({ measured, reduced }) => (measured && reduced.linear_algebra_share) ?? []));
  const inSteps = middle(gains.flatMap(({ inSteps }) => inSteps ?? []));
  const spread =
    factors.length > 1
      ? ` at the median of ${factors.length} problems, from ${times(min(factors))} to ${times(max(factors))}`
      : "";
  return paragraph(
    factors.length > 0 &&
      `${lead}, a solve with the better full strategy takes ${times(middle(factors))} the time of one with ${REDUCED}${spread}.`,
    share !== undefined &&
      `In the Newton steps alone the factor is ${times(inSteps)}; they are ${percent(share)} of the reduced solve.`,
    failures > 0 &&
      `${lead}, ${REDUCED} did not reach the optimum of ${plural(failures, "problem")} that a full strategy solved.`,
  );
}

function predictionSentence(gains: readonly SolveGain[]): string {
  const score = (source: "fromPlanted" | "fromRecorded"): string | undefined => {
    const errors = gains.flatMap(({ measured, [source]: predicted }) =>
      measured && predicted ? [predicted / measured] : [],
    );
    if (errors.length === 0) return undefined;
    const right = errors.filter((error) => error <= CONSIDERABLY && error >= 1 / CONSIDERABLY).length;
    return `within ${CONSIDERABLY}× on ${count(right)} of ${plural(errors.length, "problem")} (predicted over measured: ${times(middle(errors))} at the median)`;
  };
  const [planted, recorded] = [score("fromPlanted"), score("fromRecorded")];
  return paragraph(
    planted
      ? `The planted families predict the gain ${planted}.`
      : "The run has no planted instances to predict the gain from.",
    recorded && `The replayed systems predict it ${recorded}.`,
  );
}

function gainTable(gains: readonly SolveGain[]): Table {
  return {
    caption: "Whole solves: the better full strategy beside reduced-cholesky",
    columns: [
      "problem",
      "mode",
      "n",
      "m",
      "full (s)",
      "reduced (s)",
      "systems, full",
      "systems, reduced",
      "steps' share, reduced",
      "gain, steps",
      "gain, solve",
      "predicted, planted",
      "predicted, recorded",
    ],
    textColumns: [0, 1],
    rows: gains.map(({ full, reduced, inSteps, measured, fromPlanted, fromRecorded }) => [
      reduced.problem,
      reduced.mode,
      count(reduced.n),
      count(reduced.m),
      figure(full.time_s),
      reduced.status === "optimal" ? figure(reduced.time_s) : reduced.status,
      count(full.systems),
      count(reduced.systems),
      percent(reduced.linear_algebra_share),
      ...[inSteps, measured, fromPlanted, fromRecorded].map(times),
    ]),
  };
}

import { describe, expect, it } from "vitest";
import { logLogSlope } from "../../reports/claims/cost.js";
import { findingsOf } from "../../reports/claims/index.js";
import { solveGains } from "../../reports/claims/solve-gains.js";
import { othersSection } from "../../reports/overview/others.js";
import { performanceRatios, profilesSection } from "../../reports/overview/profiles.js";
import { winnerSquares } from "../../reports/overview/winners.js";
import { reportOf } from "../../reports/report.js";
import { TIME, viewOf } from "../../reports/run-view.js";
import { sweepsAlong } from "../../reports/sweeps.js";
import { judge } from "../../reports/verdict.js";
import { cell, SHAPES, solve, syntheticRun } from "./synthetic.js";

const finding = (id, run) => findingsOf(viewOf(run)).find((candidate) => candidate.id === id);
const verdict = (id, run) => finding(id, run).verdict.text;
const set = (changes, options) =>
  syntheticRun({ instances: [{ ratio: 10 }, { ratio: 100 }], edit: (row) => changes[row.strategy], ...options });

describe("the rule that turns comparisons into a verdict", () => {
  const one = (supports, subject) => ({ supports, subject: { group: "a", ratio: 10, activeShare: 0.1, ...subject } });
  const many = (count, supports, subject) => Array.from({ length: count }, () => one(supports, subject));

  it("forgives one exception in ten, and no more", () => {
    expect(judge([...many(9, true), one(false)]).text).toBe("holds");
    expect(judge([...many(8, true), one(false)]).text).toBe("holds only in part, on a (8 of 9)");
    expect(judge([...many(9, false), one(true)]).text).toBe("does not hold");
  });

  it("does not let a large family outvote a small one", () => {
    expect(judge([...many(50, true), one(false, { group: "b" })]).text).toBe("holds only on a");
  });

  it("finds a bound, at a value that was measured", () => {
    const over = (name, values, supports) => judge(values.map((value) => one(supports(value), { [name]: value }))).text;
    expect(over("ratio", [1, 10, 100, 1000], (ratio) => ratio > 20)).toBe("holds only where m/n ≥ 100");
    expect(over("ratio", [1, 10, 100, 1000], (ratio) => ratio < 20)).toBe("holds only where m/n ≤ 10");
    expect(over("activeShare", [0.01, 0.3, 0.9], (share) => share < 0.5)).toBe(
      "holds only where at most 30% of the slacks are active",
    );
  });

  it("joins a bound and an exception", () => {
    const comparisons = ["a", "b", "c"].flatMap((group) =>
      [1, 10, 100].map((ratio) => one(ratio > 1 && group !== "c", { group, ratio })),
    );
    expect(judge(comparisons).text).toBe("holds only where m/n ≥ 10, and not on c");
  });

  it("gives no bound beyond which the claim still has support", () => {
    const sweep = (group, ...supports) => supports.map((flag, k) => one(flag, { group, ratio: 10 ** k }));
    const comparisons = [sweep("a", true, true), sweep("b", false, true, true), sweep("c", true, false, true)];
    expect(judge(comparisons.flat()).text).toBe("holds only on a, and in part on b (where m/n ≥ 10) and c (2 of 3)");
  });
});

describe("each claim", () => {
  it("holds on data that agree with the note, and is not measured on none", () => {
    const kinds = (run) => findingsOf(viewOf(run)).map(({ verdict }) => verdict.kind);
    expect(kinds(syntheticRun())).toEqual(Array(10).fill("holds"));
    expect(kinds(SHAPES.empty())).toEqual(Array(10).fill("not-measured"));
    expect(kinds(SHAPES["one cell"]())).toEqual(Array(10).fill("not-measured"));
  });

  it.each([
    ["cost", "one full strategy is nearly as fast", { "slack-first": { time_s: 1.9e-5 } }],
    ["cost", "the reduced step is fast but inaccurate", { "reduced-cholesky": { status: "inaccurate" } }],
    ["fill", "only the slacks' columns are extra", { "slack-first": { nnz_factor_x: 200 } }],
    [
      "rounding",
      "both residues are zero",
      { "slack-first": { residue_max: 0 }, "reduced-cholesky": { residue_max: 0 } },
    ],
    ["cg-work", "full-cg is slow only through more iterations", { "full-cg": { cg_iterations: 1e5 } }],
    ["cg-iterations", "the counts are equal", { "full-cg": { cg_iterations: 10 } }],
    ["cg-iterations", "full-cg passes the bound", { "full-cg": { cg_iterations: 5000, status: "not-converged" } }],
    ["barrier", "the reduced step is slower", { "reduced-cholesky": { time_s: 1 } }],
    ["barrier", "the reduced step runs out of time", { "reduced-cholesky": { status: "timeout" } }],
    ["preconditioning", "one preconditioner closes the gap", { "full-cg-band": { time_s: 1e-5 } }],
    ["cholmod", "CHOLMOD prefers the full system", { "cholmod-reduced": { time_s: 1 } }],
  ])("%s does not hold when %s", (id, _, changes) => {
    expect(verdict(id, set({}))).toBe("holds");
    expect(verdict(id, set(changes))).toBe("does not hold");
  });

  it("spectrum does not hold when the condition numbers are close", () => {
    const run = syntheticRun();
    for (const { spectra } of run.studies) spectra.full.largest = 1.9 * spectra.reduced.largest;
    expect(verdict("spectrum", run)).toBe("does not hold");
  });

  it("cost does not hold when the gap is large but does not grow", () => {
    const flat = syntheticRun({ edit: ({ strategy }) => ({ time_s: strategy === "reduced-cholesky" ? 1 : 5 }) });
    expect(verdict("cost", flat)).toBe("does not hold");
  });

  it("cost ignores a fast but inaccurate full step, and says nothing if both are", () => {
    const wrong = { status: "inaccurate", time_s: 1e-9 };
    expect(verdict("cost", set({ "slack-first": wrong }))).toBe("holds");
    expect(verdict("cost", set({ "slack-first": wrong, "naive-full": wrong }))).toBe("not measured in this run");
  });

  it("cost never compares across seeds", () => {
    const run = syntheticRun({ instances: [{ seed: 1 }, { seed: 2 }] });
    run.rows = run.rows.filter(({ seed, strategy }) => (seed === 1) === (strategy === "reduced-cholesky"));
    expect(verdict("cost", run)).toBe("not measured in this run");
  });

  it("cost falls back on flops, and quotes the better full strategy", () => {
    const changes = { "naive-full": { flops: 700 }, "slack-first": { flops: 900 }, "reduced-cholesky": { flops: 100 } };
    const run = set({}, { instances: [{}], edit: (row) => ({ ...changes[row.strategy], time_s: undefined }) });
    expect(finding("cost", run).text).toContain("takes 7× the flops of reduced-cholesky");
    expect(finding("cost", run).verdict.support).toBe("1 of 1");
  });

  it("about structure counts a sweep of μ once, and rounding counts all of it", () => {
    const run = syntheticRun({
      instances: [1e-13, 1e-9, 1e-2].map((mu) => ({ mu })),
      edit: ({ strategy, mu }) => (strategy === "reduced-cholesky" && mu < 1e-3 ? { status: "inaccurate" } : {}),
    });
    expect(finding("cost", run).text).toContain("Supported on 1 of 1 instance.");
    expect(finding("rounding", run).text).toContain("Supported on 3 of 3 instances.");
  });

  it("barrier does not ask of the reduced step an accuracy that the yardstick need not have", () => {
    expect(verdict("barrier", set({ "reduced-cholesky": { status: "inaccurate" } }))).toBe("holds");
  });

  it("fill says when a dense factor of S left no room for it", () => {
    const dense = { nnz_factor: 210, nnz_factor_x: 210 };
    expect(finding("fill", set({ "slack-first": dense, "reduced-cholesky": dense })).text).toContain("On 2 the factor");
    expect(finding("fill", set({})).text).not.toContain("dense");
  });

  it("rounding holds on spurious nonzeros alone", () => {
    expect(verdict("rounding", set({ "slack-first": { residue_max: 1e-30, residue_count: 3 } }))).toBe("holds");
  });

  it("rounding gives the first failure as μ falls, and does not blame rounding for a time-out", () => {
    const statuses = {
      "slack-first": { 1e-9: "inaccurate", 1e-13: "not-positive-definite" },
      augmented: { 1e-9: "timeout" },
    };
    const run = syntheticRun({
      instances: [1e-13, 1e-3, 1e-9].map((mu) => ({ mu })),
      edit: ({ strategy, mu }) => ({ status: statuses[strategy]?.[mu] ?? "ok" }),
    });
    const { tables, text } = finding("rounding", run);
    const failures = Object.fromEntries(tables[1].rows.map((row) => row));
    expect(failures).toMatchObject({ "slack-first": "1e-9 (inaccurate)", augmented: "none down to 1e-13" });
    expect(text).toContain("is -21, where S as formed has 0.8");
  });

  it("cholmod forgives opposite sides of a tie", () => {
    const [one, less, more] = [1, 0.9, 1.1].map((time_s) => ({ time_s }));
    const changes = { "reduced-cholesky": one, "cholmod-reduced": one, "naive-full": more, "slack-first": more };
    expect(verdict("cholmod", set({ ...changes, "cholmod-full": less }))).toBe("holds");
    expect(verdict("cholmod", set({ ...changes, "cholmod-full": { time_s: 0.5 } }))).toBe("does not hold");
  });
});

describe("the gain end to end", () => {
  const of = (...solves) => verdict("end-to-end", syntheticRun({ solves }));

  it("is judged against the better full solve, in the note's mode", () => {
    const other = [solve("naive-full", 99), solve("reduced-cholesky", 1)].map((row) => ({
      ...row,
      mode: "eliminated",
    }));
    expect(of(...other, solve("naive-full", 9), solve("slack-first", 1.5), solve("reduced-cholesky", 1))).toBe(
      "does not hold",
    );
    expect(of(...other)).toBe("holds");
  });

  it("is given for the Newton steps alone too", () => {
    const solves = [
      solve("slack-first", 3, { linear_algebra_share: 0.8 }),
      solve("reduced-cholesky", 1, { linear_algebra_share: 0.4 }),
    ];
    expect(solveGains(viewOf(syntheticRun({ solves })))[0].inSteps).toBeCloseTo(6, 12);
  });

  it("counts only solves that reached the optimum", () => {
    expect(of(solve("naive-full", 9), solve("reduced-cholesky", 1, { status: "stalled" }))).toBe("does not hold");
    expect(of(solve("naive-full", 9, { status: "stalled" }), solve("reduced-cholesky", 1))).toBe(
      "not measured in this run",
    );
  });

  it("is predicted from the nearest planted instance, by Amdahl's law", () => {
    const run = (gain) =>
      syntheticRun({
        instances: [{ ratio: 1 }, { ratio: 90 }, { family: "problem:OET3", ratio: 100 }],
        edit: ({ strategy, ratio }) => ({
          time_s: strategy === "reduced-cholesky" ? 1 : { 1: 2, 90: gain, 100: 7 }[ratio],
        }),
      });
    expect(solveGains(viewOf(run(11)))).toMatchObject([{ measured: 5, fromPlanted: 6, fromRecorded: 4 }]);
    expect(finding("end-to-end", run(11)).text).toContain("planted families predict the gain within 2× on 1 of 1");
    expect(finding("end-to-end", run(99)).text).toContain("planted families predict the gain within 2× on 0 of 1");
  });
});

describe("the overview", () => {
  const strategies = ["naive-full", "reduced-cholesky"];
  const run = viewOf(
    syntheticRun({
      strategies,
      edit: ({ strategy, ratio }) =>
        strategy === "naive-full"
          ? { time_s: 3 * ratio * ratio }
          : { time_s: 1, status: ratio === 100 ? "inaccurate" : "ok" },
    }),
  );

  it("fits the slope of a power law", () => {
    expect(logLogSlope(sweepsAlong(run.instances, "ratio")[0], "naive-full", TIME)).toBeCloseTo(2, 12);
  });

  it("counts an inaccurate cell as unsolved in a profile", () => {
    const ratios = Object.fromEntries(performanceRatios(run.instances, strategies, "time_s"));
    expect(ratios).toEqual({ "naive-full": [1, 3, 300], "reduced-cholesky": [1, 1] });
    const curve = profilesSection(run).charts[0].data.filter(
      ({ panel, series }) => panel.startsWith("time") && series === "reduced-cholesky",
    );
    expect(curve.map(({ share }) => share)).toEqual([0.666667, 0.666667]);
  });

  it("leaves an untimed sweep out of a timed run's profiles", () => {
    const mixed = syntheticRun({ strategies, edit: ({ ratio }) => (ratio === 1 ? { time_s: undefined } : {}) });
    expect(reportOf(mixed).overview[0].charts[0].data[0].panel).toBe("time, 2 instances");
  });

  it("measures augmented, auto and reduced-update against what they would replace", () => {
    const auto = { 1: { time_s: 0.6 }, 10: { time_s: 0.7 }, 100: { time_s: 0.5, status: "inaccurate" } };
    const edit = ({ strategy, ratio }) =>
      strategy === "auto" ? auto[ratio] : { time_s: strategy === "augmented" ? 0.5 : 2 };
    const solves = [solve("reduced-update", 3), solve("reduced-cholesky", 4)];
    const { text } = othersSection(viewOf(syntheticRun({ edit, solves })));
    expect(text).toMatch(/augmented takes 0.25× .* On 1 of 3 instances, auto .* reduced-update takes 0.75× /);
  });

  it("profiles the most strategies that share instances, and names the one left out", () => {
    const mixed = syntheticRun({ instances: [{ ratio: 1 }, { ratio: 3 }] });
    mixed.rows = mixed.rows.filter(({ strategy }) => strategy !== "reduced-update");
    mixed.rows.push(cell("reduced-update", { family: "problem:OET3" }));
    const [direct] = profilesSection(viewOf(mixed)).charts;
    expect(new Set(direct.data.map(({ series }) => series)).size).toBe(5);
    expect(direct.caption).toContain("reduced-update");
  });

  it("does not let a strategy win that ran on only a few instances of the family", () => {
    const mixed = syntheticRun({ strategies });
    mixed.rows.push({ ...cell("reduced-cg-band"), time_s: 1e-12 });
    expect(winnerSquares(viewOf(mixed)).map(({ winner }) => winner)).toEqual(Array(3).fill("reduced-cholesky"));
  });

  it("never lets an inaccurate cell win a square", () => {
    expect(winnerSquares(run).map(({ ratio, winner, lead }) => [ratio, winner, lead])).toEqual([
      [1, "reduced-cholesky", 3],
      [10, "reduced-cholesky", 300],
      [100, "naive-full", undefined],
    ]);
  });
});

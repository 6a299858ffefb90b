import { describe, expect, it } from "vitest";
import { runSummary } from "../../cli/run-summary.js";
import { viewOf } from "../../reports/analysis/run-view.js";
import { reportOf } from "../../reports/report.js";
import { chartsOf, sectionsOf } from "../../reports/sections/contents.js";
import { othersSection } from "../../reports/sections/others.js";
import { problemsSection } from "../../reports/sections/problems.js";
import { performanceRatios, profilesSection, solveProfileChart } from "../../reports/sections/profiles.js";
import { rulesSection } from "../../reports/sections/rules.js";
import { tablesIn } from "../../reports/sections/section.js";
import { cell, runOf, SHAPES, solve, syntheticRun } from "./synthetic.js";

describe("a truncated step", () => {
  const run = runOf({
    short: { time_s: 1e-9, truncated: "true" },
    "naive-full": { time_s: 8 },
    augmented: { time_s: 2 },
  });
  const report = reportOf(run);
  const seriesIn = (id) => [
    ...new Set(
      chartsOf(report)
        .find((chart) => chart.id === id)
        .data.map(({ series }) => series),
    ),
  ];

  it("is drawn apart, and stays out of the winners and the profiles", () => {
    expect(seriesIn("ranking")).toEqual(["naive-full", "augmented", "short (truncated)"]);
    expect(seriesIn("winners")).toEqual(["augmented"]);
    expect(seriesIn("profile-all")).toEqual(["naive-full", "augmented"]);
  });

  it("has no rank, and is not the best in the terminal", () => {
    expect(report.rankings[0].text).toMatch(
      /^Your strategy short cut its step short on all 3, so it is not ranked.*\naugmented is the fastest/,
    );
    expect(runSummary(run)).toMatch(
      /short +truncated .*\n.*\n +augmented +ok +2.00 s +±1% +0.25 [\s\S]*3 truncated, 6 ok/,
    );
  });
});

it("a recorded system's proximal shift is shown, and changes no ranking", () => {
  const instances = [10, 20].map((ratio) => ({ family: "problem:LP", ratio }));
  const of = (shift) =>
    syntheticRun({
      instances,
      strategies: ["augmented", "auto"],
      solves: [],
      edit: ({ ratio }) => ratio === 20 && { proximal_shift: shift },
    });
  const [shifted, raw] = [reportOf(of(2.5e-6)), reportOf(of(undefined))];
  const tableOf = (report, id) =>
    sectionsOf(report)
      .flatMap(tablesIn)
      .find((table) => table.id === id);
  expect(shifted.scope).toContain(
    "1 of 2 recorded systems was nearly singular, so its B has a proximal shift σI, with σ = 2.5e-6.",
  );
  expect(runSummary(of(2.5e-6))).toMatch(/μ = 0.001, proximal shift 2.5e-6\n[\s\S]*\n1 of 2 recorded/);
  for (const { columns, rows } of [shifted.steps, tableOf(shifted, "ratios")]) {
    expect(rows.at(-1)[columns.indexOf("proximal shift")]).toBe("2.50e-6");
  }
  expect(JSON.stringify(raw)).not.toContain("proximal");
  expect(tableOf(shifted, "ranking.real")).toEqual(tableOf(raw, "ranking.real"));
});

describe("a problem at several sizes", () => {
  const run = SHAPES["a sweep of a problem, and one that could not be read"]();

  it("is charted against its parameter, with m/n beside it, for its steps and for its whole solves", () => {
    for (const id of ["ranking", "gain", "solve-times"]) {
      const { data } = chartsOf(reportOf(run)).find((chart) => chart.id === id);
      const line = data.filter(({ series }) => series === "slack-first");
      expect(line.map(({ axis, param_M, ratio }) => [axis, param_M, ratio])).toEqual(
        [10, 100, 1000].map((size) => ["param_M", size, size]),
      );
      expect(new Set(line.map(({ panel, line }) => panel + line)).size).toBe(1);
    }
  });

  it("counts once among the problems, where one that failed is listed with its reason", () => {
    const { figures, tables } = problemsSection(viewOf(run));
    expect(figures["tall-solved"]).toBe("1");
    expect(tables[1].rows).toEqual([["BAD", "BAD", "–", "–", "–", "error", "line 3: no such section"]]);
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
    expect(chartsOf(reportOf(mixed)).find(({ id }) => id === "profile-all").data[0].panel).toBe("time, 2 instances");
  });

  it("measures the other strategies against the reduced one", () => {
    const solves = [solve("reduced-update", 3), solve("reduced-cholesky", 4)];
    const edit = ({ strategy }) => ({ time_s: strategy === "augmented" ? 0.5 : 2 });
    const { figures } = othersSection(viewOf(syntheticRun({ edit, solves })));
    expect(figures).toMatchObject({ augmented: "0.25×", "solves.reduced-update": "0.75×" });
  });

  it("scores each rule against the best accurate choice, on the systems that all of them met", () => {
    const times = {
      "reduced-cholesky": [1, 8, 1],
      augmented: [4, 2, 9],
      auto: [1, 2.5, 9],
      "auto:rule=qpalm": [4, 8, 1],
    };
    const edit = ({ strategy, seed }) => ({
      time_s: times[strategy][seed - 1] ?? 99,
      status: seed === 3 && times[strategy][2] === 1 ? "inaccurate" : "ok",
    });
    const stored = syntheticRun({
      instances: [1, 2, 3, 4].map((seed) => ({ seed })),
      strategies: Object.keys(times),
      solves: [],
      edit,
    });
    stored.rows.pop();
    const [{ rows }] = rulesSection(viewOf(stored)).tables;
    expect(
      rows.map(([systems, rule, mean, , , worst, failures]) => [systems, rule, mean, worst, failures].join(" ")),
    ).toEqual([
      "3 generated auto 1.08× 1.25× 0",
      "3 generated auto:rule=qpalm 4× 4× 1",
      "3 generated always reduced 2× 4× 1",
      "3 generated always augmented 1.59× 4× 0",
    ]);
  });

  it("profiles the most strategies that share instances, and names the one left out", () => {
    const mixed = syntheticRun({ instances: [{ ratio: 1 }, { ratio: 3 }] });
    mixed.rows = mixed.rows.filter(({ strategy }) => strategy !== "reduced-update");
    mixed.rows.push(cell("reduced-update", { family: "problem:OET3" }));
    const [direct] = profilesSection(viewOf(mixed)).charts;
    expect(new Set(direct.data.map(({ series }) => series)).size).toBe(5);
    expect(direct.caption).toContain("reduced-update");
  });

  it("profiles the whole solves of every tall problem, and apart those that met more strategies", () => {
    const solves = ["A", "B", "C"].flatMap((problem) =>
      [...strategies, ...(problem === "C" ? [] : ["full-cg", "reduced-cg"])].map((id) => solve(id, 1, { problem })),
    );
    const { data } = solveProfileChart(viewOf(syntheticRun({ solves })));
    expect(new Set(data.map(({ panel }) => panel))).toEqual(
      new Set(["mode: slacks, 3 problems", "mode: slacks, 2 problems"]),
    );
  });
});

import { describe, expect, it } from "vitest";
import { DEFINITENESS } from "#dist/harness/store/records.js";
import { reportOf } from "#dist/reports/report.js";
import { ABSENT } from "#dist/reports/words/numbers.js";
import { solve, syntheticRun, traitsOfIds } from "./synthetic.js";

const NAMES = ["A", "B", "C", "D", "E"];
const factsOf = (name, rest) => [name, { name, group: name[0], origin: "built-in", role: "tall", ...rest }];
const problems = Object.fromEntries([...NAMES, "A2", "F"].map((name) => factsOf(name)));
const recorded = (names) => names.map((name) => ({ family: `problem:${name}`, ratio: 100 }));
const sectionOf = (run, id) => reportOf(run).questions.find((section) => section.id === id);

describe("the gain", () => {
  // A reduced solve takes 1 s, a quarter of it in steps. The rest of every solve takes 0.75 s.
  const solvesOf = (problem, steps, rest) =>
    Object.entries({ "reduced-cholesky": 0.25, "slack-first": steps, "naive-full": 2 * steps }).map(([id, spent]) =>
      solve(id, 0.75 + spent, { problem, systems: 10, linear_algebra_share: spent / (0.75 + spent), ...rest }),
    );
  const steps = { A: 0.5, A2: 1.5, B: 0.75, C: 1.25, D: 2.25, E: 5.25 };
  const solves = Object.entries(steps).flatMap(([name, spent]) => solvesOf(name, spent, name === "E" && { n: 200 }));
  const runOf = (more = []) =>
    syntheticRun({ instances: recorded(NAMES), strategies: ["slack-first"], solves: [...solves, ...more], problems });

  it("is of the summed steps and of the whole solve, against both baselines, with relatives as one", () => {
    // The groups' steps gain 4 (A and A2), 3, 5, 9 and 21 times.
    expect(sectionOf(runOf(), "reduction").figures).toMatchObject({
      ...{ "best.steps": "5×", "best.solve": "2×", "naive.steps": "10×", "naive.solve": "3.25×" },
      ...{ "best.steps.without": "4.5 to 7", problems: "6", groups: "5", share: "25%", known: "12 of 12" },
    });
  });

  it("opens the report, in place of the replayed steps", () => {
    expect(reportOf(runOf()).answer.text).toMatch(/take 5× as long .* takes 2× as long.* 10× and 3.25×/);
  });

  it("is tabulated by ranges of n", () => {
    const [, { rows }] = sectionOf(runOf(), "reduction").tables;
    expect(rows.filter(([axis]) => axis === "n").map((row) => row.slice(1, 4))).toEqual([
      ["10 to 100", "4", "4.5×"],
      ["100 and more", "1", "21×"],
    ]);
  });

  it("leaves a problem out of every figure if one baseline did not solve it, and names it", () => {
    const stopped = { status: "timeout", time_s: undefined };
    const more = solvesOf("F", 100).map((row) => (row.strategy === "naive-full" ? { ...row, ...stopped } : row));
    const { figures, text } = sectionOf(runOf(more), "reduction");
    expect(figures).toMatchObject({ "best.steps": "5×", groups: "5" });
    expect(text).toMatch(/Left out.*: F\./);
  });

  it("counts a ratio as well known only within a fifth", () => {
    const more = solvesOf("F", 1).map((row) => (row.strategy === "naive-full" ? { ...row, time_hi_s: 4 } : row));
    expect(sectionOf(runOf(more), "reduction").figures.known).toBe("13 of 14");
  });

  it("of updating is told from a loss, and a problem that never tried it is not named", () => {
    const updating = Object.entries({ A: 1.5, B: 1, E: 0.8 }).map(([problem, time]) =>
      solve("reduced-update", time, { problem, linear_algebra_share: 1 - 0.75 / time }),
    );
    const { text, figures } = sectionOf(runOf(updating), "updating");
    expect(text).toMatch(/on 3 problems\. Updating wins the whole solve of E\. It loses that of A\.$/);
    expect(figures).toMatchObject({ "from-100.steps": "5×", "from-100.solve": "1.25×" });
  });

  it("does not pass the range of a few groups off as an interval", () => {
    const updating = Object.entries({ A: 0.5, B: 0.125, E: 0.05 }).map(([problem, spent]) =>
      solve("reduced-update", 0.75 + spent, { problem, linear_algebra_share: spent / (0.75 + spent) }),
    );
    const [{ rows }] = sectionOf(runOf(updating), "updating").tables;
    expect(rows.map((row) => [row[1], row[3]])).toEqual([
      ["2", "0.5 to 2 (range)"],
      ["1", ABSENT],
    ]);
  });

  it("is not asked of a run with few groups", () => {
    expect(
      reportOf(syntheticRun({ instances: recorded(["A"]), solves: solvesOf("A", 1), problems })).questions,
    ).toEqual([]);
  });
});

it("the libraries are compared on the same systems, each problem's times being summed", () => {
  const times = {
    "slack-first": [2, 8],
    "reduced-cholesky": [1, 1],
    "cholmod-full": [4, 56],
    "cholmod-reduced": [4, 2],
  };
  const run = syntheticRun({
    instances: NAMES.flatMap((name) => [0.05, 0.1].map((active) => ({ ...recorded([name])[0], active }))),
    strategies: Object.keys(times),
    solves: [],
    problems,
    edit: ({ strategy, family, m_active }) =>
      family === "problem:E" && strategy === "cholmod-full"
        ? { status: "inaccurate" }
        : { time_s: times[strategy][m_active === 100 ? 0 : 1] },
  });
  const { figures, tables } = sectionOf(run, "libraries");
  expect(figures).toMatchObject({ ours: "5×", cholmod: "10×", systems: "8", "left-out": "2" });
  expect(tables[0].rows.map((row) => row.slice(-2).join())).toEqual(["8,0", "4,0"]);
});

it("the crossover of the two forms is where their times meet", () => {
  const run = syntheticRun({
    instances: [...recorded(NAMES), ...[10, 20, 40, 80, 160].map((n) => ({ family: "dense-row", n }))],
    strategies: ["reduced-cholesky", "augmented"],
    solves: [],
    problems,
    edit: ({ strategy, n }) => ({ time_s: strategy === "augmented" ? 60 * n : n * n }),
  });
  expect(sectionOf(run, "forms").figures).toMatchObject({ "dense-row.n.augmented": "n ≈ 60", real: "3×", won: "0" });
});

describe("failures", () => {
  const strategies = ["slack-first", "reduced-cholesky"];
  const denied = { status: "not-positive-definite", reason: `a pivot was 0, ${DEFINITENESS.denied}` };
  const noStep = { forward_error: undefined };
  const outcomes = {
    "A 0.1": [{ status: "inaccurate" }, {}],
    "A 0.001": [{ ...denied, ...noStep }, {}],
    "B 0.001": [0, 1].map(() => ({ ...denied, ...noStep })),
    // An indefinite system, and one with no reference step.
    "C 0.1": [0, 1].map(() => ({ status: "not-positive-definite", ...noStep })),
    "D 0.1": [{ status: "inaccurate", ...noStep }, noStep],
  };
  const run = syntheticRun({
    instances: NAMES.flatMap((name) => [0.1, 1e-3].map((mu) => ({ ...recorded([name])[0], mu }))),
    strategies,
    solves: [],
    traits: traitsOfIds(strategies),
    problems: Object.fromEntries(NAMES.map((name) => factsOf(name, { raw: true, role: "variant" }))),
    edit: ({ family, mu, strategy }) => outcomes[`${family.at(-1)} ${mu}`]?.[strategies.indexOf(strategy)] ?? {},
  });

  it("count only where there is a right answer, with the same weight for each group", () => {
    expect(sectionOf(run, "failures").figures).toMatchObject({
      ...{ systems: "8", "set-aside": "2", "slack-first.count": "3", "slack-first.rate": "30%" },
      ...{ "slack-first.without": "13% to 38%", "slack-first.mu": "0.1" },
      ...{ "reduced-cholesky.rate": "10%", "reduced-cholesky.mu": "1e-3" },
    });
  });

  it("of a preset's raw systems enter no ranking", () => {
    expect(reportOf(run).rankings).toEqual([]);
  });
});

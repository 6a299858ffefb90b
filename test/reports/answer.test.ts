import { describe, expect, it } from "vitest";
import { reportOf } from "../../reports/report.js";
import { tablesIn } from "../../reports/sections/section.js";
import { runOf, solve, syntheticRun } from "./synthetic.js";

const pair = (problem, gain, rest, [full, reduced] = ["slack-first", "reduced-cholesky"]) => [
  solve(full, gain, { problem, ...rest }),
  solve(reduced, 1, { problem, ...rest }),
];

describe("the first screen", () => {
  it("names the run, and answers with the reduction's gain where both forms ran", () => {
    const edit = ({ strategy, ratio }) => ({ time_s: strategy === "slack-first" ? 2 * ratio : 1 });
    const { title, answer } = reportOf(
      syntheticRun({ strategies: ["slack-first", "reduced-cholesky", "auto"], solves: [], edit }),
    );
    expect(title).toBe("slack-first, reduced-cholesky and auto on semi-infinite, along m/n");
    expect(answer.text).toMatch(
      /^At m\/n = 100, a step on the full system takes 200× \(197 to 203\) .* At m\/n = 1 it takes 2× /,
    );
    expect(answer.charts.map(({ id }) => id)).toEqual(["gain"]);
  });

  it("answers with the user's strategy where there is one, and says what it is and why it failed", () => {
    const rows = {
      mine: { status: "error", reason: "threw TypeError", time_s: undefined },
      "slack-first": {},
      "reduced-cholesky": {},
    };
    const { answer, overview } = reportOf(
      runOf(rows, { traits: { mine: { origin: "user", description: "My idea" } } }),
    );
    expect(answer.text).toMatch(/^Your strategy mine failed on all 3 \(error\): threw TypeError\./);
    expect(overview[0].tables[0].rows).toEqual([
      ["slack-first", "slackbench", "Factors the full matrix K, pivoting on the slacks first"],
      ["reduced-cholesky", "slackbench", "Factors the reduced matrix S"],
      ["mine", "you", "My idea"],
    ]);
  });

  it("gives the gains of a step and of a whole solve on the same problems", () => {
    const instances = ["A", "B"].map((name) => ({ family: `problem:${name}` }));
    const edit = ({ strategy, family }) => ({
      time_s: strategy === "slack-first" ? (family.endsWith("A") ? 10 : 99) : 1,
    });
    const run = syntheticRun({
      instances,
      strategies: ["slack-first", "reduced-cholesky"],
      edit,
      solves: [...pair("A", 3), ...pair("C", 50)],
    });
    expect(reportOf(run).answer.text).toMatch(
      /^On A, a step .* takes 10× .* A whole solve of the same problem takes 3× /,
    );
  });

  it("is followed by a heading for each thing that we record", () => {
    const { measures } = reportOf(runOf({ "naive-full": {}, "reduced-cg": {} }));
    expect(measures.map(({ title }) => title)).toEqual(["Time", "Fill-in", "CG iterations", "Rounding residue"]);
    expect(measures[1].tables[0]).toMatchObject({
      columns: ["m/n", "m", "naive-full"],
      rows: [
        ["1", "20", "50"],
        ["10", "200", "50"],
        ["100", "2,000", "50"],
      ],
    });
  });
});

describe("a claim", () => {
  const finding = (id, run) => reportOf(run).findings.find((one) => one.id === id);

  it("has a picture of each group's factor and interval", () => {
    const [{ data }] = finding("end-to-end", syntheticRun({ solves: [...pair("A", 1.5), ...pair("B", 4)] })).charts;
    const arm = Math.exp(Math.hypot(Math.log(1.01), Math.log(0.99)));
    expect(data).toMatchObject([
      { name: "B", series: "holds", factor: 4, factor_high: expect.closeTo(4 * arm, 4) },
      { name: "A", series: "fails", factor: 1.5 },
    ]);
  });

  it("marks the rows that it does not count", () => {
    const facts = (role) => ({ name: "A", group: "A", origin: "sif", role });
    const solves = [...pair("A", 4), ...pair("A_large", 8, { m: 9000 }), ...pair("B", 1, { m: 20 })];
    const found = finding(
      "end-to-end",
      syntheticRun({ solves, problems: { A: facts("tall"), A_large: facts("variant") } }),
    );
    const { rows, notes } = tablesIn(found).find(({ id }) => id === "end-to-end.slacks");
    expect(rows.map((row) => row.at(-1))).toEqual(["", "repeat", "control"]);
    expect(notes[0]).toContain("a further size");
  });

  it("sets CG beside a direct method on the same problems only", () => {
    const solves = [...pair("A", 3), ...pair("B", 1), ...pair("A", 5, {}, ["full-cg", "reduced-cg"])];
    expect(finding("end-to-end-cg", syntheticRun({ solves })).text).toContain(
      "Both sides have no preconditioner. On the same problems, a direct method gains 3×.",
    );
  });

  it("says where the best preconditioner was none", () => {
    expect(finding("preconditioning", syntheticRun()).text).toContain(
      "On 3 of the 3 instances, that is no preconditioner.",
    );
  });
});

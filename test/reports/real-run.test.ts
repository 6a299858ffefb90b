import { beforeAll, describe, expect, it } from "vitest";
import { bench } from "#dist/harness/bench.js";
import { reportOf } from "../../reports/report.js";
import { chartsOf } from "../../reports/sections/contents.js";
import { scratchPaths } from "../support/scratch.js";
import { expectWellDrawn } from "./draw.js";

describe("the report of a real, untimed run", () => {
  const out = scratchPaths()();
  let report: ReturnType<typeof reportOf>;

  beforeAll(async () => {
    const sweep = { family: ["semi-infinite", "pairwise"], n: [20], ratio: [3, 10], mu: [1e-3, 1e-16, 1e-300, 1e300] };
    const strategy = ["naive-full", "slack-first", "reduced-cholesky", "augmented", "full-cg", "reduced-cg"];
    report = reportOf(await bench({ ...sweep, strategy, timing: false, out }));
  });

  it("judges the seven claims about one step, and tests for needless fill only where S is sparse", () => {
    expect(report.findings.map(({ verdict }) => verdict.kind === "not-measured").indexOf(true)).toBe(8);
    const [byGroup] = report.findings.find(({ id }) => id === "fill").details.tables;
    expect(byGroup.columns.slice(2, 5)).toEqual(["supporting", "against", "not testable"]);
    expect(byGroup.rows.map((row) => row.slice(0, 5).join(" "))).toEqual([
      "semi-infinite generated 0 0 2",
      "pairwise generated 2 0 0",
    ]);
  });

  it("draws the studies and the failed cells", async () => {
    const charts = new Map(chartsOf(report).map((chart) => [chart.id, chart]));
    expect([...charts.keys()]).toEqual(
      expect.arrayContaining(["spy", "eigenvalues", "convergence", "schur-eigenvalue"]),
    );
    expect(charts.get("error-mu").data.map(({ status }) => status)).toContain("not-positive-definite");
    await expectWellDrawn(report);
  });
});

import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { runSummary } from "../../cli/run-summary.js";
import { ratioOfTimes } from "../../harness/timing/ratio.js";
import { analyse } from "../../reports/analysis/analysis.js";
import { dataFilesOf } from "../../reports/analysis/data-files.js";
import { rankingsOf } from "../../reports/analysis/ranking.js";
import { meanRatio } from "../../reports/analysis/ratios.js";
import { TIME, viewOf } from "../../reports/analysis/run-view.js";
import { rankingSentences, rankingTable } from "../../reports/words/ranking.js";
import { runOf, solve, syntheticRun } from "./synthetic.js";

function ranked(stored, versus) {
  const run = viewOf(stored, versus);
  const [ranking] = rankingsOf(run);
  const { columns, rows, notes } = rankingTable(ranking, run);
  const lines = rows.map((row) =>
    row
      .slice(0, columns.indexOf("strategy") + 2)
      .filter(Boolean)
      .join(" "),
  );
  return { ranking, lines, notes: notes.join("\n"), text: rankingSentences(ranking, run).join("\n") };
}

describe("the ranking", () => {
  const three = runOf({ "naive-full": { time_s: 8 }, augmented: { time_s: 2.01 }, "reduced-cholesky": { time_s: 2 } });

  it("gives ratios to the reference, and one letter to strategies that cannot be told apart", () => {
    const { lines, text } = ranked(three);
    expect(lines).toEqual(["1–2 a reduced-cholesky 1×", "1–2 a augmented 1×", "3 naive-full 4×"]);
    expect(text).toMatch(/^reduced-cholesky and augmented tie as the fastest. Next is naive-full, at 4× /);
    expect(ranked(three, "naive-full").lines[0]).toBe("1–2 a reduced-cholesky 0.25×");
  });

  it("tells apart two strategies whose rounds are paired, though their own intervals overlap", () => {
    const timed = (factor, timed_with) => ({
      ...{ time_s: 2 * factor, time_lo_s: factor, time_hi_s: 4 * factor, timed_with },
      round_times_s: [1, 2, 4].map((time) => time * factor).join(" "),
    });
    const lines = (other) => ranked(runOf({ augmented: timed(1, "a"), auto: timed(1.1, other) })).lines;
    expect(lines("a")).toEqual(["1 augmented 1×", "2 auto 1.1×"]);
    expect(lines("b")).toEqual(["1–2 a augmented 1×", "1–2 a auto 1.1×"]);
  });

  it("ties each pair by that pair's own interval", () => {
    const times = fc.array(fc.tuple(fc.double({ min: 1, max: 2, noNaN: true }), fc.constantFrom(1.01, 1.1, 1.3)), {
      minLength: 2,
      maxLength: 7,
    });
    fc.assert(
      fc.property(times, (pairs) => {
        const rows = pairs.map(([time_s, arm], k) => [
          `s${k}`,
          { time_s, time_lo_s: time_s / arm, time_hi_s: time_s * arm },
        ]);
        const { ties } = ranked(runOf(Object.fromEntries(rows), { instances: [{}] })).ranking;
        for (const [i, [time, arm]] of pairs.entries()) {
          for (const [j, [other, otherArm]] of pairs.slice(0, i).entries()) {
            const isTied = Math.abs(Math.log(time / other)) <= Math.hypot(Math.log(arm), Math.log(otherArm));
            expect(ties.some((ids) => ids.includes(`s${i}`) && ids.includes(`s${j}`))).toBe(isTied);
          }
        }
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  it("puts a strategy that failed once below a slower one that never did, and gives its reason", () => {
    const edit = ({ strategy, ratio }) =>
      strategy === "mine"
        ? { time_s: 1, ...(ratio === 10 && { status: "error", reason: "x is not defined" }) }
        : { time_s: 4 };
    const { lines, text, notes } = ranked(syntheticRun({ strategies: ["augmented", "mine"], solves: [], edit }));
    expect(lines).toEqual(["1 augmented 1×", "2 mine (yours) 0.25×"]);
    expect(text).toMatch(
      /^Your strategy mine failed on 1 of 3 \(error\)\. Elsewhere it takes 0.25× [\s\S]* never failed/,
    );
    expect(notes).toMatch(/at most 1e-4\.\nmine, error: x is not defined$/);
  });

  it("lets an ungraded step win nothing", () => {
    const { lines, text } = ranked(runOf({ mine: { time_s: 1, status: "ungraded" }, augmented: { time_s: 4 } }));
    expect(lines).toEqual(["1 augmented 1×", "– mine (yours)"]);
    expect(text).toMatch(/^Your strategy mine could not be graded on all 3\./);
  });

  it("blames nobody for a system that nobody solved", () => {
    const edit = ({ ratio }) => (ratio === 10 ? { status: "not-positive-definite", time_s: undefined } : {});
    const { standings } = ranked(syntheticRun({ strategies: ["naive-full", "augmented"], solves: [], edit })).ranking;
    expect(standings.flatMap(({ failures }) => failures)).toEqual([]);
  });

  it("opens with the user's own systems, and sets the user's strategy beside the best built-in or the named one", () => {
    const instances = [{}, { family: "problem:OET3" }, { family: "mine", ratio: 3 }];
    const rows = {
      mine: { time_s: 3 },
      "naive-full": { time_s: 6 },
      "cholmod-reduced": { time_s: 1 },
      augmented: { time_s: 2 },
    };
    const run = runOf(rows, { instances, families: { mine: { origin: "user" } } });
    expect(rankingsOf(viewOf(run)).map(({ id }) => id)).toEqual(["yours", "real", "generated"]);
    expect(ranked(run).text).toMatch(
      /^Your strategy mine was accurate, and takes 1.5× \(1.48 to 1.52\) the time of augmented, the best built-in\./,
    );
    expect(ranked(run, "naive-full").text).toMatch(/takes 0.5× .* the time of naive-full\./);
  });

  it("does not hide a reversal behind its mean", () => {
    const edit = ({ strategy, ratio }) => ({
      time_s: { augmented: ratio === 1 ? 8 : 1, auto: 4, mine: ratio === 1 ? 2 : 99 }[strategy],
    });
    const { text, notes } = ranked(syntheticRun({ strategies: ["augmented", "auto", "mine"], solves: [], edit }));
    expect(text).toContain("That is an average: mine is faster on 1 of the 3, by 4×.");
    expect(text).toContain("augmented is the fastest on average, but mine is faster on 1 of the 3, by 4×.");
    expect(notes).toContain("auto beats augmented; mine beats augmented and auto.");
  });

  it("says whose count of flops it ranks", () => {
    const { lines, text } = ranked(
      runOf({ augmented: { time_s: undefined, flops: 4 }, mine: { time_s: undefined, flops: 1 } }),
    );
    expect(lines[0]).toBe("1 mine (yours, own count) 0.25×");
    for (const sentence of text.split("\n")) expect(sentence).toContain("The flops of mine are by its own count");
  });

  it("weighs each family alike, and narrows the interval with the number of instances", () => {
    const instances = [1, 2, 3, 4].map((seed) => ({ seed }));
    const mean = (run) => meanRatio(viewOf(run).instances, "naive-full", "augmented", TIME);
    const edit = ({ strategy, family }) => {
      const time_s = strategy === "augmented" ? 1 : family === "mesh" ? 16 : 1;
      return strategy === "augmented"
        ? { time_s, time_lo_s: 1, time_hi_s: 1 }
        : { time_s, time_lo_s: time_s / 4, time_hi_s: 4 * time_s };
    };
    expect(mean(syntheticRun({ instances, edit })).high).toBeCloseTo(2, 12);
    expect(mean(syntheticRun({ instances: [...instances, { family: "mesh" }], edit })).ratio).toBeCloseTo(4, 12);
  });

  it("ends the terminal's summary, in which each step has its ratio and interval", () => {
    const run = runOf(
      { augmented: { time_s: 2 }, "naive-full": { time_s: 8 } },
      { instances: [{ mu: 1.0000000000000002e-6, active: 0.005 }] },
    );
    const summary = runSummary(run);
    expect(summary).toContain("1 slack active, μ = 0.000001\n");
    expect(summary).toMatch(/× augmented[\s\S]*naive-full +ok +8.00 s +±1% +4 +3.94 to 4.06 /);
    expect(summary).toMatch(/\n {2}2 +naive-full +4× [\s\S]*\n {2}augmented is the fastest.*\n\n2 cells: 2 ok$/);
  });
});

describe("the reference", () => {
  const of = (strategies, stored, versus) => {
    const run = syntheticRun({ strategies, solves: [] });
    run.manifest.options.versus = stored;
    return viewOf(run, versus).reference.id;
  };

  it("is the one asked for, else the run's own, else reduced-cholesky, else the first", () => {
    const ids = ["mine", "auto", "reduced-cholesky"];
    expect([of(ids, "auto", "mine"), of(ids, "auto"), of(ids), of(ids, "absent"), of(["mine", "auto"])]).toEqual([
      ...["mine", "auto", "reduced-cholesky", "reduced-cholesky", "mine"],
    ]);
  });

  it("must have run", () => {
    expect(() => of(["mine", "auto"], undefined, "other")).toThrow(/--versus "other". Valid names: mine, auto/);
  });

  it("gives ratios.csv a row for each timed step and solve", () => {
    const solves = [solve("auto", 6), solve("reduced-cholesky", 2), solve("auto", 5, { mode: "eliminated" })];
    const rows = {
      auto: { time_s: 3, status: "inaccurate" },
      "reduced-cholesky": { time_s: 2 },
      mine: { time_s: undefined },
    };
    const run = runOf(rows, { instances: [{}], solves });
    const file = dataFilesOf(analyse(run)).find(({ name }) => name === "ratios.csv");
    const { low, high } = ratioOfTimes(run.rows[0], run.rows[1]);
    expect(file.rows).toMatchObject([
      {
        strategy: "auto",
        mode: undefined,
        time_ratio: 1.5,
        time_ratio_lo: low,
        time_ratio_hi: high,
        status: "inaccurate",
      },
      { strategy: "reduced-cholesky", versus: "reduced-cholesky", time_ratio: 1 },
      { instance: "OET3", mode: "slacks", time_ratio: 3, paired: "false" },
      { time_ratio: 1 },
      { mode: "eliminated", time_ratio: undefined },
    ]);
  });
});

import { describe, expect, it } from "vitest";
import { runSummary } from "../../cli/run-summary.js";
import { seededRandom } from "../../problems/random.js";
import { analyse } from "../../reports/analysis/analysis.js";
import { dataFilesOf } from "../../reports/analysis/data-files.js";
import { TIME } from "../../reports/analysis/run-view.js";
import { coverOf } from "../../reports/analysis/sweeps.js";
import { squaresOf } from "../../reports/analysis/winners.js";
import { reportOf } from "../../reports/report.js";
import { chartsOf } from "../../reports/sections/contents.js";
import { crossoverSentences, growthSentence } from "../../reports/words/sweeps.js";
import { draw } from "./draw.js";
import { cell, runOf, solve, syntheticRun } from "./synthetic.js";

const SIZES = [100, 200, 400, 800];

/** Each strategy's time as a function of its row, along n unless other instances are given. */
function costing(times, instances = SIZES.map((n) => ({ n })), arm = 1.01) {
  const edit = (row) => {
    const time_s = times[row.strategy](row);
    return { time_s, time_lo_s: time_s / arm, time_hi_s: time_s * arm, flops: 1000 };
  };
  return syntheticRun({ instances, strategies: Object.keys(times), solves: [], edit });
}

const inTime = (found) => found.filter(({ measure }) => measure === "time_s");
const fileOf = (run, file) => inTime(dataFilesOf(analyse(run)).find(({ name }) => name === file).rows);
const chart = (run, id) => chartsOf(reportOf(run)).find((one) => one.id === id);
const LINE_AND_SQUARE = { line: ({ n }) => 300 * n, square: ({ n }) => n * n };

/** A time whose logarithm has a normal error of this deviation, and the arm of its true 95% interval. */
function noise(seed, deviation) {
  const random = seededRandom(seed);
  const normal = () => Array.from({ length: 12 }, () => random.integer(0, 1e6) / 1e6).reduce((a, b) => a + b) - 6;
  return { noisy: (time) => time * Math.exp(deviation * normal()), arm: Math.exp(1.96 * deviation) };
}

describe("a sweep", () => {
  const shapes = (run) =>
    analyse(run).sweeps.map(
      ({ axis, stations }) => `${axis}: ${stations.map(({ at, contests }) => `${at}×${contests.length}`)}`,
    );
  const of = (instances, options) => syntheticRun({ instances, strategies: ["augmented"], solves: [], ...options });

  it("runs along whatever took several values, with seeds as repetitions", () => {
    expect(shapes(of([20, 10].flatMap((n) => [1, 2].map((seed) => ({ n, seed })))))).toEqual(["n: 10×2,20×2"]);
    expect(shapes(of([0.1, 0.5].map((active) => ({ active, activeShare: active }))))).toEqual([
      "active_share: 0.1×1,0.5×1",
    ]);
    expect(shapes(of([1, 2].map((seed) => ({ seed }))))).toEqual([]);
  });

  it("is found in both directions of a grid, and one direction covers it", () => {
    const run = analyse(of([2, 8, 32].flatMap((param_k) => [1, 10].map((ratio) => ({ ratio, columns: { param_k } })))));
    expect(run.sweeps.map(({ axis }) => axis)).toEqual(["param_k", "param_k", "ratio", "ratio", "ratio"]);
    expect(coverOf(run.instances, run.sweeps)).toEqual({ sweeps: run.sweeps.slice(0, 2), loose: [] });
  });

  it("holds the m/n that was asked for, though m is rounded", () => {
    const run = of([5, 9].map((n) => ({ n, ratio: Math.round(1.5 * n) / n })));
    for (const row of run.rows) row.instance = `semi-infinite_n${row.n}_r1.5_mu0.001_s1`;
    const lists = { n: [5, 9], ratio: [1.5], mu: [0.001], seed: [1], strategies: ["augmented"] };
    run.manifest.plan.sweeps = [{ kind: "family", family: "semi-infinite", ...lists }];
    expect(shapes(run)).toEqual(["n: 5×1,9×1"]);
  });

  it("follows a series of folders along the size that changes, as one group", () => {
    const series = (sizes) => of(sizes.map((size) => ({ family: "system", ...size, columns: { series: "arm" } })));
    expect(shapes(series([{ n: 10 }, { n: 30, ratio: 5, mu: 1 }]))).toEqual(["n: 10×1,30×1"]);
    expect(shapes(series([{ ratio: 5 }, { ratio: 50 }]))).toEqual(["ratio: 5×1,50×1"]);
    expect(analyse(series([{ n: 10 }, { n: 30 }])).instances.map(({ group }) => group)).toEqual(["arm", "arm"]);
  });

  it("runs along an option, beside the other strategies", () => {
    const run = costing(
      { "mine:cut=10": () => 1, "mine:cut=20": () => 2, "mine:cut=40": () => 4, augmented: () => 3 },
      [{}],
    );
    expect(fileOf(run, "growth.csv")).toMatchObject([
      { axis: "option_cut", strategy: "mine", exponent: expect.closeTo(1, 9) },
    ]);
    expect(fileOf(run, "crossovers.csv")).toMatchObject([
      { better_below: "mine", better_above: "augmented", at: expect.closeTo(30, 9), at_lo: 20, at_hi: 40 },
    ]);
    const points = chart(run, "ranking").data.map(
      ({ series, option_cut, time_s }) => `${series} ${option_cut} ${time_s}`,
    );
    expect(points.sort()).toEqual([
      "augmented 10 3",
      "augmented 20 3",
      "augmented 40 3",
      "mine 10 1",
      "mine 20 2",
      "mine 40 4",
    ]);
  });

  it("is labelled in the summary, which says what it leaves out", () => {
    const shares = [0.01, 0.1, 0.5, 0.9].map((active) => ({ active, activeShare: active }));
    const [whole] = reportOf(of(shares)).summaries;
    expect(whole.rows.map((row) => row.at(-1))).toEqual(["1% active", "10% active", "50% active", "90% active"]);
    expect(reportOf(of([...shares, { ...shares[0], seed: 2 }])).summaries[0].notes[0]).toMatch(
      /^Shown: 4 of 5 systems/,
    );
  });

  it("charts a strategy's own counts", () => {
    const run = of(
      SIZES.map((n) => ({ n })),
      { strategies: ["mine", "augmented"], edit: ({ strategy, n }) => strategy === "mine" && { count_rows: n / 100 } },
    );
    expect(chart(run, "count-rows").data.map(({ n, count_rows }) => [n, count_rows])).toEqual(
      SIZES.map((n) => [n, n / 100]),
    );
  });
});

describe("growth", () => {
  it("is the exponent of a power law, with an interval only where there is noise", () => {
    const rows = dataFilesOf(analyse(costing(LINE_AND_SQUARE))).find(({ name }) => name === "growth.csv").rows;
    expect(inTime(rows)).toMatchObject(
      [1, 2].map((exponent) => ({
        axis: "n",
        exponent: expect.closeTo(exponent, 9),
        from: 200,
        to: 800,
        shape: "straight",
      })),
    );
    // The fit's weights are ∓1/(2 ln 2) at its ends.
    expect(inTime(rows)[1].exponent_hi).toBeCloseTo(2 + Math.log(1.01) / (Math.SQRT2 * Math.LN2), 9);
    expect(rows.find(({ measure }) => measure === "flops")).toMatchObject({
      exponent_lo: undefined,
      own_count: "line",
    });
  });

  it("is fitted at the large end, and says when a curve has not straightened", () => {
    const upTo = (last) =>
      costing(
        { augmented: ({ ratio }) => 100 + ratio },
        [1, 10, 100, 1e3, 1e4, 1e5, 1e6].filter((ratio) => ratio <= last).map((ratio) => ({ ratio })),
      );
    expect(fileOf(upTo(1e6), "growth.csv")).toMatchObject([
      { exponent: expect.closeTo(1, 2), from: 1e4, shape: "straight" },
    ]);
    expect(fileOf(upTo(1e3), "growth.csv")).toMatchObject([
      { shape: "steepening", last_slope: expect.closeTo(Math.log10(5.5), 9) },
    ]);
    expect(growthSentence(analyse(upTo(1e3)))).toContain("Not yet straight: augmented, whose last slope is 0.74.");
    expect(fileOf(upTo(10), "growth.csv")).toMatchObject([{ shape: "unknown" }]);
  });

  it("takes the scatter between seeds for noise", () => {
    const run = costing(
      { augmented: ({ n, seed }) => n * seed },
      SIZES.flatMap((n) => [1, 2].map((seed) => ({ n, seed }))),
    );
    // Student's 2.776 for four degrees of freedom, a deviation of ln 2/√2, and two seeds.
    expect(fileOf(run, "growth.csv")[0].exponent_hi).toBeCloseTo(1 + 2.776 / (2 * Math.SQRT2), 3);
  });
});

describe("a crossover", () => {
  it("is where two known costs meet, and leads the terminal and the page", async () => {
    const run = costing(LINE_AND_SQUARE);
    const arm = Math.exp(Math.SQRT2 * Math.log(1.01));
    const [at, at_lo, at_hi] = [300, 300 / arm, 300 * arm].map((value) => expect.closeTo(value, 6));
    expect(fileOf(run, "crossovers.csv")).toMatchObject([
      { axis: "n", better_below: "square", better_above: "line", at, at_lo, at_hi },
    ]);
    expect(runSummary(run)).toContain(
      "Along the sweeps:\n  square is faster up to n ≈ 300 (296 to 304), and line beyond",
    );
    expect(reportOf(run).answer.text).toMatch(/^square is faster up to n ≈ 300 /);
    const { marks } = await draw(chart(run, "ranking"));
    const [ring] = marks.filter(({ datum }) => datum.label === "n ≈ 300");
    const [left, right] = [200, 400].map((n) => marks.find(({ datum }) => datum.n === n && datum.series === "line"));
    for (const side of ["x", "y"])
      expect((ring[side] - left[side]) / (right[side] - left[side])).toBeCloseTo(Math.log2(1.5), 4);
  });

  it("has an interval that allows for a bend between the values that ran", () => {
    const [found] = fileOf(
      costing({ fixed: ({ n }) => 9e4 + n, square: ({ n }) => n + n * n - 100 * n + 3e4 }, undefined, 1),
      "crossovers.csv",
    );
    expect(found.at).not.toBeCloseTo(300, 0);
    expect([found.at_lo < 300, found.at_hi > 300, found.at_hi < 330]).toEqual([true, true, true]);
  });

  it("is found twice where the order changes back, and on an axis that starts at zero", () => {
    const run = costing(
      { level: () => 2, hump: ({ param_k }) => (param_k === 1 ? 4 : 1) },
      [0, 1, 2].map((param_k) => ({ columns: { param_k } })),
    );
    expect(crossoverSentences(analyse(run))[0]).toMatch(
      /^hump is faster up to k ≈ 0.5 .*, level up to k ≈ 1.5 .*, and hump beyond/,
    );
  });

  it("is found for whole solves", () => {
    const solves = SIZES.flatMap((size) =>
      Object.entries(LINE_AND_SQUARE).map(([id, time]) =>
        solve(id, time({ n: size }), { problem: `P${size}`, param_size: size }),
      ),
    );
    const problems = Object.fromEntries(SIZES.map((size) => [`P${size}`, { name: "P", group: "P", origin: "user" }]));
    expect(fileOf(syntheticRun({ instances: [], solves, problems }), "crossovers.csv")).toMatchObject([
      { sweep: "P, mode=slacks", axis: "param_size", at: expect.closeTo(300, 6) },
    ]);
  });

  it("is not claimed where the intervals never part, or part on one side only", () => {
    expect(fileOf(costing(LINE_AND_SQUARE, undefined, 3), "crossovers.csv")).toEqual([]);
    expect(fileOf(costing({ ...LINE_AND_SQUARE, line: ({ n }) => 105 * n }, undefined, 1.1), "crossovers.csv")).toEqual(
      [],
    );
  });

  it("is hardly ever claimed between noisy twins, and is covered by its interval when it is real", () => {
    const runs = (times) =>
      Array.from({ length: 100 }, (_, seed) => {
        const { noisy, arm } = noise(seed, 0.08);
        const costs = Object.fromEntries(Object.entries(times).map(([id, time]) => [id, (row) => noisy(time(row))]));
        return inTime(
          analyse(
            costing(
              costs,
              [25, 50, ...SIZES, 1600, 3200].map((n) => ({ n })),
              arm,
            ),
          ).crossovers,
        );
      });
    expect(runs({ one: ({ n }) => n, twin: ({ n }) => n }).flat().length).toBeLessThanOrEqual(1);
    const real = runs(LINE_AND_SQUARE);
    expect(
      real.filter((found) => found.length === 1 && found[0].low < 300 && found[0].high > 300).length,
    ).toBeGreaterThanOrEqual(95);
  });

  it("in flops says whose count it is", () => {
    const edit = (row) => ({ time_s: undefined, flops: row.strategy === "mine" ? 300 * row.n : row.n * row.n });
    const run = syntheticRun({
      instances: SIZES.map((n) => ({ n })),
      strategies: ["mine", "augmented"],
      solves: [],
      edit,
    });
    expect(crossoverSentences(analyse(run))[0]).toMatch(
      /^augmented needs fewer flops up to n ≈ 300, and mine beyond .* The flops of mine are by its own count/,
    );
  });
});

describe("the map of winners", () => {
  const squares = (run) =>
    squaresOf(analyse(run).sweeps[0], TIME).map(({ at, winners, lead }) => [at, ...winners, lead]);

  it("is drawn on the values that ran", () => {
    const grid = [2, 10, 50].flatMap((ratio) => [0.1, 0.5].map((active) => ({ ratio, active, activeShare: active })));
    const { data } = chart(costing({ one: () => 1, two: ({ ratio }) => ratio / 5 }, grid), "winners");
    expect(data.map(({ row, column, series }) => `${row} ${column} ${series}`)).toEqual(
      ["10% active", "50% active"].flatMap((row) => [`${row} 2 two`, `${row} 10 one`, `${row} 50 one`]),
    );
  });

  it("gives a square to the best of those that ran in it", () => {
    const run = runOf({ "naive-full": { time_s: 8 }, "reduced-cholesky": { time_s: 2 } });
    run.rows.push({ ...cell("mine"), time_s: 0.2, time_lo_s: 0.2, time_hi_s: 0.2 });
    expect(squares(run)).toEqual([
      [1, "reduced-cholesky", 4],
      [10, "mine", expect.closeTo(10)],
      [100, "reduced-cholesky", 4],
    ]);
  });

  it("gives it to all that cannot be told from the best, and never to an inaccurate or ungraded step", () => {
    const wrong = { mine: { time_s: 1, status: "inaccurate" }, other: { time_s: 1, status: "ungraded" } };
    const run = runOf({
      ...wrong,
      "naive-full": { time_s: 8 },
      augmented: { time_s: 2.01 },
      "reduced-cholesky": { time_s: 2 },
    });
    expect(squares(run)[0]).toEqual([1, "reduced-cholesky", "augmented", 4]);
  });
});

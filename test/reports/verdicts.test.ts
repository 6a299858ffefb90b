import { describe, expect, it } from "vitest";
import { headlineOf } from "../../reports/analysis/counting.js";
import { viewOf } from "../../reports/analysis/run-view.js";
import { judge } from "../../reports/analysis/verdict.js";
import { findingsOf } from "../../reports/claims/index.js";
import { tablesIn } from "../../reports/sections/section.js";
import { groupsSentence, verdictPhrase } from "../../reports/words/verdict.js";
import { SHAPES, STRATEGIES, solve, syntheticRun } from "./synthetic.js";

const finding = (id, run) => findingsOf(viewOf(run)).find((candidate) => candidate.id === id);
const verdict = (id, run) => finding(id, run).verdict.text;
const set = (changes, options) =>
  syntheticRun({ instances: [{ ratio: 10 }, { ratio: 100 }], edit: (row) => changes[row.strategy], ...options });

describe("the rule that turns comparisons into a verdict", () => {
  const one = (supports, subject) => ({
    bearing: { true: "supports", false: "against" }[supports] ?? supports,
    subject: { group: "a", ratio: 10, activeShare: 0.1, ...subject },
  });
  const many = (count, supports, subject) => Array.from({ length: count }, () => one(supports, subject));

  const phrase = (comparisons) => verdictPhrase(judge(comparisons));

  it("forgives one exception in ten, and no more", () => {
    expect(phrase([...many(9, true), one(false)])).toBe("holds");
    expect(phrase([...many(8, true), one(false)])).toBe("holds on some instances");
    expect(phrase([...many(9, false), one(true)])).toBe("does not hold");
  });

  it("does not let a large family outvote a small one", () => {
    expect(phrase([...many(50, true), one(false, { group: "b" })])).toBe("holds on some groups");
  });

  it("lets an inconclusive or untestable instance neither make nor break a claim", () => {
    const silent = [...many(5, "inconclusive"), ...many(5, "not-testable"), one("inconclusive", { group: "b" })];
    expect(judge([one(true), ...silent])).toMatchObject({
      kind: "holds",
      tallies: { supports: 1, against: 0, inconclusive: 6 },
    });
    expect(phrase([one(false), ...silent])).toBe("fails where the timings decide");
    expect(phrase(silent)).toBe("inconclusive");
    expect(judge(many(2, "not-testable")).kind).toBe("not-testable");
  });

  it("forgives one group in ten and names it, and counts groups where they are too many to name", () => {
    const groups = (supporting) => Array.from({ length: 10 }, (_, k) => one(k < supporting, { group: `g${k}` }));
    expect(phrase(groups(9))).toBe("holds on nearly all groups");
    expect(groupsSentence(judge(groups(9)))).toBe("It holds on 9 of the 10 groups. It fails on g9.");
    expect(phrase(groups(8))).toBe("holds on most groups");
  });

  it("finds a bound, at a value that was measured", () => {
    const over = (name, values, supports) => phrase(values.map((value) => one(supports(value), { [name]: value })));
    expect(over("ratio", [1, 10, 100, 1000], (ratio) => ratio > 20)).toBe("holds only where m/n ≥ 100");
    expect(over("ratio", [1, 10, 100, 1000], (ratio) => ratio < 20)).toBe("holds only where m/n ≤ 10");
    expect(over("activeShare", [0.01, 0.3, 0.9], (share) => share < 0.5)).toBe(
      "holds only where at most 30% of the slacks are active",
    );
  });

  it("gives a bound for each group that has one", () => {
    const comparisons = ["a", "b", "c"].flatMap((group) =>
      [1, 10, 100].map((ratio) => one(ratio > 1 && group !== "c", { group, ratio })),
    );
    expect(groupsSentence(judge(comparisons))).toBe(
      "It holds in part on a (where m/n ≥ 10) and b (where m/n ≥ 10). It fails on c.",
    );
  });

  it("gives no bound beyond which the claim still has support", () => {
    const sweep = (group, ...supports) => supports.map((flag, k) => one(flag, { group, ratio: 10 ** k }));
    const comparisons = [sweep("a", true, true), sweep("b", false, true, true), sweep("c", true, false, true)];
    expect(phrase(comparisons.flat())).toBe("holds on some groups");
    expect(groupsSentence(judge(comparisons.flat()))).toBe(
      "It holds on a. It holds in part on b (where m/n ≥ 10) and c.",
    );
  });
});

describe("each claim", () => {
  it("holds on data that agree with the note, and is not measured on none", () => {
    const kinds = (run) => new Set(findingsOf(viewOf(run)).map(({ verdict }) => verdict.kind));
    expect(kinds(syntheticRun())).toEqual(new Set(["holds"]));
    expect(kinds(SHAPES.empty())).toEqual(new Set(["not-measured"]));
    expect(kinds(SHAPES["one cell"]())).toEqual(new Set(["not-measured"]));
  });

  it.each([
    ["cost", "one full strategy is nearly as fast", { "slack-first": { time_s: 1.9e-5 } }],
    ["cost", "the reduced step is fast but inaccurate", { "reduced-cholesky": { status: "inaccurate" } }],
    ["fill", "only the slacks' columns are extra", { "slack-first": { nnz_factor_x: 100 } }],
    [
      "rounding",
      "both residues are zero",
      { "slack-first": { residue_max: 0 }, "reduced-cholesky": { residue_max: 0 } },
    ],
    ["cg-work", "full-cg is slow only through more iterations", { "full-cg": { cg_iterations: 1e5 } }],
    ["cg-iterations", "the counts are equal", { "full-cg": { cg_iterations: 10 } }],
    ["cg-bounds", "full-cg passes the bound", { "full-cg": { cg_iterations: 5000, status: "not-converged" } }],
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

  it("cost does not hold when the gap is large but shrinks", () => {
    const flat = syntheticRun({
      edit: ({ strategy, ratio }) => ({ time_s: strategy === "reduced-cholesky" ? 1 : 5 + 1 / ratio }),
    });
    expect(verdict("cost", flat)).toBe("does not hold");
  });

  it("cost ignores a fast but inaccurate full step, and says nothing if both are", () => {
    const wrong = { status: "inaccurate", time_s: 1e-9 };
    expect(verdict("cost", set({ "slack-first": wrong }))).toBe("holds");
    expect(verdict("cost", set({ "slack-first": wrong, "naive-full": wrong }))).toBe("not measured in this run");
  });

  it("an ungraded step counts neither for a claim nor against it", () => {
    expect(verdict("cost", set({ "reduced-cholesky": { status: "ungraded" } }))).toBe("not measured in this run");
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

  it("counts a matrix once, at the usual μ", () => {
    const run = syntheticRun({
      instances: [1e-13, 1e-9, 1e-2].map((mu) => ({ mu })),
      edit: ({ strategy, mu }) => (strategy === "reduced-cholesky" && mu < 1e-3 ? { status: "inaccurate" } : {}),
    });
    expect(finding("cost", run).evidence).toContain("Supported on 1 of 1 instance.");
    expect(["rounding", "spectrum"].map((id) => finding(id, run).verdict.support)).toEqual(["1 of 1", "1 of 1"]);
    const seeds = (edit) =>
      finding("spectrum", syntheticRun({ instances: [{ seed: 1 }, { seed: 2 }], edit })).verdict.support;
    expect([seeds(), seeds(() => ({ fingerprint: "same" }))]).toEqual(["2 of 2", "1 of 1"]);
  });

  it("barrier does not ask of the reduced step an accuracy that the yardstick need not have", () => {
    expect(verdict("barrier", set({ "reduced-cholesky": { status: "inaccurate" } }))).toBe("holds");
  });

  it("fill is not testable where S holds the pattern of the inactive rows, or has a dense factor", () => {
    const kindWith = (reduced) => finding("fill", set({ "reduced-cholesky": reduced })).verdict.kind;
    expect(kindWith({ nnz_matrix: 150, nnz_factor: 170 })).toBe("not-testable");
    expect(kindWith({ nnz_matrix: 149, nnz_factor: 170 })).toBe("does-not-hold");
    expect(kindWith({ nnz_matrix: 149, nnz_factor: 180 })).toBe("not-testable");
  });

  it.each(["rounding", "cg-work", "spectrum", "cg-iterations", "preconditioning"])("%s needs a free slack", (id) => {
    expect(verdict(id, syntheticRun({ instances: [{ active: 1 }] }))).toBe("not testable in this run");
  });

  it("cg-iterations takes slow convergence on K for support", () => {
    expect(verdict("cg-iterations", set({ "full-cg": { cg_iterations: 5000, status: "not-converged" } }))).toBe(
      "holds",
    );
  });

  it.each([
    ["cost", "slack-first", 2.5],
    ["cg-work", "full-cg", 4.5],
    ["preconditioning", "full-cg-band", 1.5],
    ["cholmod", "cholmod-full", 1.1],
  ])("%s is inconclusive where the interval of %s straddles the line", (id, strategy, time_s) => {
    const within = (spread) => {
      const edit = (row) => {
        const time = row.strategy === strategy ? time_s : /full|slack/.test(row.strategy) ? 99 : 1;
        return { time_s: time, solve_s: time, time_lo_s: time / spread, time_hi_s: time * spread };
      };
      return verdict(id, syntheticRun({ instances: [{}], edit }));
    };
    expect([within(1.01), within(1.3)]).toEqual(["holds", "inconclusive"]);
  });

  it("barrier is inconclusive where the interval straddles the line", () => {
    const run = set(
      { "reduced-cholesky": { time_s: 1.1e-3, time_lo_s: 1e-3, time_hi_s: 1.3e-3 } },
      { instances: [{}] },
    );
    expect(verdict("barrier", run)).toBe("inconclusive");
  });

  it("barrier is judged with the analysis reused on both sides, and shows the other way", () => {
    const run = syntheticRun({ strategies: ["reduced-cholesky", "reduced-cholesky:reuse=analysis"] });
    for (const row of run.yardsticks.filter(({ reuse }) => reuse))
      Object.assign(row, { time_s: 1e-7, time_lo_s: 1e-7, time_hi_s: 1e-7 });
    expect(finding("barrier", run).figures).toMatchObject({ verdict: "does not hold", "plain.verdict": "holds" });
  });

  it("cost counts a time-out on the full side only if the limit is past the line", () => {
    const stopped = { status: "timeout", time_s: undefined };
    const withReduced = (time_s) =>
      verdict("cost", set({ "naive-full": stopped, "slack-first": stopped, "reduced-cholesky": { time_s } }));
    expect([withReduced(29), withReduced(31)]).toEqual(["holds", "not measured in this run"]);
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
    const { text, ...exhibits } = finding("rounding", run);
    const failures = Object.fromEntries(tablesIn(exhibits).find(({ id }) => id === "first-failures").rows);
    expect(failures).toMatchObject({ "slack-first": "1e-9 (inaccurate)", augmented: "none down to 1e-13" });
    expect(text).toContain("is -21, where S as formed has 0.8");
  });

  it("gives each library a claim of its own, and pools none with another", () => {
    const mumps = { "mumps-full": { time_s: 1e-9 }, "mumps-reduced": { time_s: 1e-8 } };
    const peer = { origin: "peer", method: "direct", ordering: "amd", refine: 0, reuse: "none", library: "mumps" };
    const traits = { "mumps-full": { ...peer, form: "full" }, "mumps-reduced": { ...peer, form: "reduced" } };
    const run = set(mumps, { strategies: [...STRATEGIES, ...Object.keys(mumps)], traits });
    expect(finding("cholmod", run).text).toBe(finding("cholmod", set({})).text);
    expect(finding("mumps", run)).toMatchObject({
      number: "11",
      title: expect.stringMatching(/^MUMPS /),
      verdict: { text: "does not hold" },
    });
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

  it("is given for the Newton steps alone too, with the counts of systems", () => {
    const solves = [
      solve("slack-first", 3, { linear_algebra_share: 0.8, systems: 30 }),
      solve("reduced-cholesky", 1, { linear_algebra_share: 0.4, systems: 20 }),
    ];
    const { figures } = finding("end-to-end", syntheticRun({ solves }));
    expect(figures).toMatchObject({
      real: "3×",
      "slacks.steps": "6×",
      "slacks.systems": "1.5×",
      "slacks.share": "40%",
    });
  });

  it("counts only solves that reached the optimum", () => {
    expect(of(solve("naive-full", 9), solve("reduced-cholesky", 1, { status: "stalled" }))).toBe("does not hold");
    expect(of(solve("naive-full", 9, { status: "stalled" }), solve("reduced-cholesky", 1))).toBe(
      "not measured in this run",
    );
  });

  const pair = (problem, gain, rest) => [
    solve("slack-first", gain, { problem, ...rest }),
    solve("reduced-cholesky", 1, { problem, ...rest }),
  ];

  it("is judged on tall problems alone, at the size that the rule chose and with second derivatives", () => {
    const facts = (name, rest) => ({ name, group: name, origin: "sif", ...rest });
    const problems = {
      A: facts("A", { role: "tall" }),
      A_small: facts("A", { role: "variant" }),
      A_sr1: facts("A", { role: "variant", hessian: "sr1" }),
      EQUALITIES: facts("EQUALITIES", { role: "control" }),
    };
    const solves = [
      pair("A", 3),
      pair("A_small", 1, { m: 500 }),
      pair("A_sr1", 1),
      pair("EQUALITIES", 1),
      pair("B", 1, { m: 20 }),
    ];
    expect(finding("end-to-end", syntheticRun({ solves: solves.flat(), problems })).figures).toMatchObject({
      ...{ verdict: "holds", support: "1 of 1", "not-testable": "2" },
      ...{ "slacks-secant.real": "1×", "slacks-few.real": "1×" },
    });
  });

  it("counts relatives once in a headline", () => {
    const gains = { OET1: 100, OET2: 100, OET3: 100, KSIP: 3, FIR: 4 };
    const problems = Object.fromEntries(
      Object.keys(gains).map((name) => [name, { name, group: name.replace(/\d/, ""), origin: "built-in" }]),
    );
    const solves = Object.entries(gains).flatMap(([name, gain]) => pair(name, gain));
    expect(finding("end-to-end", syntheticRun({ solves, problems })).headlines.real).toBe(
      "4× (range 3 to 100, 3 groups)",
    );
  });
});

describe("a headline", () => {
  const on = (group, factor, variation) => ({ factor, subject: { group, variation } });

  it("has the interval that the exact bootstrap of a median gives", () => {
    // The median of 15 draws from 1, …, 15 is at most k if 8 draws are: a binomial tail of 0.004, 0.026 and 0.088 for
    // k = 3, 4 and 5.
    const { factor, low, high } = headlineOf(Array.from({ length: 15 }, (_, k) => on(`g${k}`, k + 1)));
    expect(factor).toBe(8);
    expect([4, 5]).toContain(low);
    expect([11, 12]).toContain(high);
  });

  it("leaves out a family's other shares of active slacks", () => {
    expect(headlineOf([on("a", 9), on("a", 1, "70% active"), on("a", 2, "30% active")]).factor).toBe(9);
  });
});

describe("who takes part in a verdict", () => {
  const withFast = (id, traits, changes = {}) =>
    set(
      { [id]: { time_s: 1e-9, cg_iterations: 1, ...changes } },
      { strategies: [...STRATEGIES, id], traits: traits && { [id]: traits } },
    );
  const verdicts = (run) => findingsOf(viewOf(run)).map(({ verdict }) => verdict);
  const full = { form: "full", method: "direct", pivotOrder: "any", ordering: "amd", refine: 0, reuse: "none" };

  it("a new built-in strategy does, by its traits", () => {
    expect(verdict("cost", withFast("novel", { ...full, origin: "built-in" }))).toBe("does not hold");
  });

  it.each([
    ["a user's strategy, whatever it declares", "novel", { ...full, origin: "user" }],
    ["a truncated step", "novel", { ...full, origin: "built-in" }, { truncated: "true" }],
    ["a strategy that alone reuses its analysis", "slack-first:reuse=analysis"],
    ["a strategy that alone refines", "slack-first:refine=3"],
    ["a strategy that alone has another ordering", "slack-first:ordering=natural"],
    ["a strategy that alone has another tolerance", "full-cg:tolerance=0.1"],
  ])("%s does not", (_, id, traits, changes) => {
    expect(verdicts(withFast(id, traits, changes))).toEqual(verdicts(set({})));
  });

  it("a truncated step on the reduced side is no failure", () => {
    expect(verdict("cost", set({ "reduced-cholesky": { truncated: "true" } }))).toBe("not measured in this run");
  });

  it("two forms that both reuse their analysis are compared beside the verdict", () => {
    const reused = { "slack-first:reuse=analysis": { time_s: 1.5 }, "reduced-cholesky:reuse=analysis": { time_s: 1 } };
    const { figures } = finding("cost", set(reused, { strategies: [...STRATEGIES, ...Object.keys(reused)] }));
    expect(figures).toMatchObject({ verdict: "holds", "reused.verdict": "does not hold", "reused.generated": "1.5×" });
  });

  it("CG on S takes the preconditioner that suits K best, not its own best", () => {
    const changes = { "full-cg-band": { time_s: 1e-4 }, "reduced-cg-band": { time_s: 1e-4 } };
    expect(verdict("preconditioning", set(changes))).toBe("does not hold");
  });
});

import { describe, expect, test } from "vitest";
import { bench } from "#dist/harness/bench.js";
import { makePlan } from "#dist/harness/inputs/make-plan.js";
import { merge } from "#dist/harness/merge.js";
import { unitsOf } from "#dist/harness/plan/units.js";
import { FAMILIES } from "#dist/problems/families/index.js";
import { InputError } from "#dist/problems/input-error.js";
import { DEFAULT_STRATEGIES, STRATEGIES } from "#dist/strategies/registry.js";
import { scratchPaths } from "../support/scratch.js";
import { TINY } from "./runs.js";

const path = scratchPaths();
const ids = (strategies) => strategies.map(({ id }) => id);
const rowsOf = async (options) => (await bench({ ...TINY, out: path(), ...options })).rows;

test("the default is the default strategies on semi-infinite, and `all` is all", async () => {
  expect((await makePlan({})).sweeps).toMatchObject([{ family: "semi-infinite", strategies: ids(DEFAULT_STRATEGIES) }]);
  const { sweeps } = await makePlan({ family: ["all"], strategy: ["all"] });
  expect(sweeps).toMatchObject(FAMILIES.map(({ name }) => ({ family: name, strategies: ids(STRATEGIES) })));
});

test("what several sweeps ask for runs once, with the strategies of all, and timed if any is", () => {
  const sweep = { kind: "family", family: "spline", n: [9], mu: [0.1], seed: [1], studies: false };
  const sweeps = [
    { ...sweep, ratio: [1, 2], strategies: ["a"], timed: false },
    { ...sweep, ratio: [2, 2], strategies: ["b", "a"] },
  ];
  expect(unitsOf({ sweeps })).toMatchObject([
    { name: "spline_n9_r1_mu0.1_s1", strategies: ["a"], timed: false },
    { name: "spline_n9_r2_mu0.1_s1", strategies: ["a", "b"], timed: true },
  ]);
});

test("two system folders of one name are two instances", () => {
  const sweeps = ["a/mine", "b/mine"].map((folder) => ({ kind: "system", folder, strategies: [], studies: false }));
  expect(unitsOf({ sweeps }).map(({ name }) => name)).toEqual(["mine", "mine~2"]);
});

test.each([
  [{ ratio: [0] }, /--ratio=0: must be a number above 0/],
  [{ mu: [-1] }, /--mu=-1: must be/],
  [{ mu: [Number.NaN] }, /--mu=NaN: must be/],
  [{ n: [1e9] }, /--n=1000000000: must be a whole number from 1 to/],
  [{ n: [2.5] }, /--n=2.5: must be a whole number/],
  [{ n: 5 }, /--n=5: must be a list/],
  [{ seed: [-1] }, /--seed=-1/],
  [{ activeShare: [50] }, /--active-share=50: must be a number from 0 to 1/],
  [{ timeout: 0 }, /--timeout=0/],
  [{ ordering: "metis" }, /must be amd or natural/],
  [{ shard: "4/3" }, /--shard=4\/3: must be I\/N/],
  [{ shard: "0/3" }, /--shard=0\/3/],
  [{ resume: true, out: undefined }, /--resume needs --out/],
  [{ family: ["splines"] }, /unknown family "splines".*spline, pairwise/],
  [{ strategy: ["naive"] }, /unknown strategy "naive".*naive-full/],
  [{ strategy: ["reduced-cg:tol=1"] }, /unknown option of reduced-cg "tol".*tolerance/],
  [{ strategy: ["reduced-cg:tolerance=tight"] }, /takes a number/],
  [{ preset: "thesis" }, /unknown preset "thesis".*paper/],
  [{ preset: "paper", n: [5] }, /--n does not go with --preset/],
  [{ size: [5] }, /--size applies to --problem only/],
  [{ system: ["anywhere"], mu: [1] }, /--mu applies to generated systems only/],
  [{ system: ["no/such/folder"] }, /no.such.folder/],
  [{ external: ["python3 x.py"] }, /NAME=COMMAND/],
  [{ external: ["auto=x"] }, /there is a strategy "auto" already/],
  [{ versus: "reduced-update" }, /--versus=reduced-update: must be one of the run's strategies: naive-full/],
  [{ ratios: [1] }, /unknown option "ratios"/],
])("%j is refused", async (options, message) => {
  const error = await bench({ out: path(), ...options }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test("the shares reach the family", async () => {
  const rows = await rowsOf({ n: [10], ratio: [4], activeShare: [0.25], boundShare: [0.3] });
  expect(rows).toMatchObject([{ m_active: 10, m_free: 30, n_free: 7, active_share: 0.25, bound_share: 0.3 }]);
});

test("--ordering reaches the direct strategies, and a setting overrides it", async () => {
  const strategy = ["naive-full", "naive-full:ordering=amd", "reduced-cg"];
  const [natural, amd, cg] = await rowsOf({ ratio: [20], strategy, ordering: "natural" });
  // With x first, dense rows fill the whole factor.
  expect(natural.nnz_factor).toBe((natural.dimension * (natural.dimension + 1)) / 2);
  expect(amd.nnz_factor).toBeLessThan(natural.nnz_factor / 4);
  expect(cg.status).toBe("ok");
});

test("--versus is stored, and is no part of the plan that --resume and merge compare", async () => {
  const options = { ...TINY, strategy: ["reduced-cholesky", "augmented"] };
  const [first, second] = [path(), path()];
  const versusAfter = async (more) => (await bench({ out: first, resume: true, ...more })).manifest.options.versus;
  expect(await versusAfter({ ...options, shard: "1/2", versus: "augmented" })).toBe("augmented");
  expect(await versusAfter(options)).toBe("augmented");
  expect(await versusAfter({ versus: "reduced-cholesky" })).toBe("reduced-cholesky");
  await bench({ ...options, shard: "2/2", out: second });
  const { manifest } = await merge([first, second], { out: path() });
  expect(manifest).toMatchObject({ complete: true, options: { versus: "reduced-cholesky" } });
});

test("--accuracy decides what is inaccurate", async () => {
  expect(await rowsOf({ accuracy: 1e-30 })).toMatchObject([{ status: "inaccurate" }]);
});

describe("the budget", () => {
  test("skips a cell with its predicted work, and runs the cheaper one", async () => {
    const strategy = ["naive-full", "reduced-cholesky"];
    const [full, reduced] = await rowsOf({ n: [20], ratio: [100], strategy, maxFlops: 2e5 });
    expect(full).toMatchObject({
      status: "skipped",
      reason: expect.stringMatching(/predicted \S+ flops.*--max-flops/),
    });
    expect([full.flops, reduced.status]).toEqual([undefined, "ok"]);
  });

  test("skips a factor too large to hold, before it is formed", async () => {
    const options = { ratio: [5000], strategy: ["naive-full"], ordering: "natural", maxFlops: 1e30, maxMemory: 0.5 };
    expect(await rowsOf(options)).toMatchObject([
      { status: "skipped", reason: expect.stringMatching(/GB.*--max-memory/) },
    ]);
  });

  test("skips a system too large to build", async () => {
    const rows = await rowsOf({ n: [1000], ratio: [1e5], maxMemory: 1e5 });
    expect(rows).toMatchObject([{ status: "skipped", m: 1e8, reason: expect.stringMatching(/32-bit/) }]);
  });
});

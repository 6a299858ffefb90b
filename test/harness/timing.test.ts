import { afterEach, describe, expect, test, vi } from "vitest";
import { CellFailure } from "#dist/harness/isolation/cell-failure.js";
import { Pool } from "#dist/harness/isolation/pool.js";
import { timingOf } from "#dist/harness/timing/interval.js";
import { runRounds } from "#dist/harness/timing/rounds.js";

test("the interval is Student's, over the rounds' logarithms", () => {
  const timing = timingOf([1, 2, 4].map((seconds) => ({ seconds, samples: 1000 })));
  // The logarithms have the deviation ln 2, and t is 4.3027 on two degrees of freedom.
  const factor = Math.exp((4.3027 * Math.LN2) / Math.sqrt(3));
  const near = (value) => expect.closeTo(value, 2);
  expect(timing).toEqual({ time_s: 2, time_lo_s: near(2 / factor), time_hi_s: near(2 * factor), samples: 3000 });
});

test("rounds are interleaved, start with each cell in turn, and go on past a failure", async () => {
  const [order, ends] = [[], {}];
  const contender = (label, firstSeconds = 0, failsAt = -1) => ({
    label,
    firstSeconds,
    async round(index) {
      order.push(label);
      if (index === failsAt) throw new CellFailure("timeout", "late");
      return { seconds: 1 };
    },
    finish: (end) => Object.assign(ends, { [label]: end.length ?? end.status }),
  });
  await runRounds([contender("a"), contender("b"), contender("c")], 3, () => {});
  expect(order.join("")).toBe("abcbcacab");
  await runRounds([contender("quick"), contender("slow", 10), contender("bad", 0, 1)], 5, () => {});
  expect(ends).toMatchObject({ quick: 5, slow: 3, bad: "timeout" });
});

describe("on a simulated clock", () => {
  // One clock for all these tests, since tinybench keeps the one that it finds as it loads.
  let milliseconds = 0;
  const spend = (seconds) => {
    milliseconds += 1000 * seconds;
  };

  /** A fresh copy of the timing code, on a clock that costs 50 ns to read and otherwise moves only by `spend`. */
  function simulate() {
    vi.stubGlobal("performance", { now: () => spend(5e-8) ?? milliseconds });
    vi.resetModules();
    return import("../../harness/timing/sample.js");
  }
  afterEach(() => vi.unstubAllGlobals());

  test("a microsecond call is warmed past a plateau, and batched so that the clock's cost is lost", async () => {
    const { warmUp, sample } = await simulate();
    let calls = 0;
    const call = () => spend(++calls < 3000 ? 8e-5 : 1e-6);
    expect(sample(call, warmUp(call, 0.01)).seconds / 1e-6).toBeCloseTo(1, 2);
  });

  test("a process that is warm on one family is warmed again on the next", async () => {
    const { practiseOn, warmUp, sample } = await simulate();
    practiseOn("one");
    warmUp(() => spend(1e-5), 0);
    practiseOn("another");
    let calls = 0;
    const call = () => spend(++calls < 200 ? 5e-4 : 2e-4);
    expect(sample(call, warmUp(call, 0)).seconds / 2e-4).toBeCloseTo(1, 2);
  });

  test("a wrong expectation does not leave the batches short", async () => {
    const { sample } = await simulate();
    expect(sample(() => spend(1e-6), 0.5).seconds / 1e-6).toBeCloseTo(1, 2);
  });

  test("a slow call is made once in a round", async () => {
    const { warmUp, sample } = await simulate();
    const call = vi.fn(() => spend(5));
    expect(sample(call, warmUp(call, 5))).toEqual({ seconds: expect.closeTo(5, 5), samples: 1 });
    expect(call).toHaveBeenCalledOnce();
  });
});

test("the pool keeps small workers while they are in use, and stops the rest", async () => {
  const pool = new Pool();
  const [used, unused, large, dead] = [1e6, 1e6, 1e9, 1e6].map((ownBytes) => ({ ownBytes, stop: vi.fn() }));
  for (const [key, worker] of Object.entries({ used, unused, large, dead })) await pool.give(key, worker);
  dead.ownBytes = Number.POSITIVE_INFINITY;
  expect([pool.take("dead"), pool.take("large")]).toEqual([undefined, undefined]);
  await pool.thin();
  await pool.give("used", pool.take("used"));
  await pool.thin();
  expect([used, unused, large].map(({ stop }) => stop.mock.calls.length)).toEqual([0, 1, 1]);
  await pool.empty();
  expect(used.stop).toHaveBeenCalledOnce();
});

import { describe, expect, test, vi } from "vitest";
import { measure } from "#dist/harness/cells/measure.js";
import { whileAwake } from "#dist/harness/isolation/awake-clock.js";
import { CellFailure } from "#dist/harness/isolation/cell-failure.js";
import { Pool } from "#dist/harness/isolation/pool.js";
import { measurementOf } from "#dist/harness/timing/estimate.js";
import { Gauge, speedDifference } from "#dist/harness/timing/gauge.js";
import { ratioOfTimes } from "#dist/harness/timing/ratio.js";
import { reportedSlices } from "#dist/harness/timing/reported.js";
import { Timer } from "#dist/harness/timing/timer.js";
import { seededRandom } from "#dist/problems/random.js";

const [QUIET, DISTURBED] = [1e-4, 1.7e-4];
const slice = (seconds, probe = QUIET) => ({ seconds, calls: 1, probe });
const roundOf = (...slices) => ({ slices, shares: {} });
const timeOf = (rounds) => measurementOf(rounds, QUIET, "t").timing;
const near = (value) => expect.closeTo(value, 2);

describe("a cell's time", () => {
  test("is the median of the rounds, in Student's interval for their logarithms", () => {
    const timing = timeOf([1, 2, 4].map((seconds) => roundOf(slice(seconds))));
    // The logarithms have the deviation ln 2, and t is 4.3027 on two degrees of freedom.
    const factor = Math.exp((4.3027 * Math.LN2) / Math.sqrt(3));
    expect(timing).toMatchObject({ time_s: 2, time_lo_s: near(2 / factor), time_hi_s: near(2 * factor), samples: 3 });
    expect(timeOf([1, 2, 100].map((seconds) => roundOf(slice(seconds)))).time_s).toBe(2);
  });

  test("counts a strategy's own pause, and leaves out a slice by its probe alone", () => {
    const round = roundOf(...Array(9).fill(slice(0.001)), slice(0.011), ...Array(10).fill(slice(1e-4, DISTURBED)));
    const timing = timeOf([round, round]);
    expect([timing.time_s, timing.disturbed_share]).toEqual([0.002, 0.5]);
    expect(timing.round_times_s, "a ratio takes every slice").toBe("0.00105 0.00105");
  });

  test("leaves out a round with no quiet slice", () => {
    const [good, bad] = [roundOf(...Array(3).fill(slice(0.001))), roundOf(slice(0.0017, DISTURBED))];
    expect(timeOf([good, good, bad, good]).time_hi_s).toBeLessThan(0.00103);
  });

  test("is as measured on a machine that is never quiet, with an interval down to the quiet speed", () => {
    const timing = timeOf(Array(4).fill(roundOf(slice(0.0017, DISTURBED))));
    expect([timing.time_s, timing.time_lo_s, timing.disturbed_share]).toEqual([0.0017, 0.001, 1]);
  });

  test("is that of the one quiet round, in an interval that holds the disturbed ones too", () => {
    const rounds = [roundOf(...Array(5).fill(slice(0.001))), ...Array(3).fill(roundOf(slice(0.0017, DISTURBED)))];
    expect(timeOf(rounds).time_s).toBe(0.001);
    expect(timeOf(rounds).time_hi_s).toBeGreaterThan(0.0017);
  });

  test("is not set by a lone quiet slice, which may hold a pause", () => {
    expect(timeOf([roundOf(slice(0.1)), ...Array(3).fill(roundOf(slice(0.002, DISTURBED)))]).time_s).toBe(0.002);
  });

  test("reaches down by the probe's slow-down if quiet slices were rare", () => {
    const round = roundOf(slice(0.0017), slice(0.0017), ...Array(10).fill(slice(0.0017, DISTURBED)));
    expect(timeOf([round, round, round])).toMatchObject({ time_s: 0.0017, time_lo_s: 0.001 });
  });

  test("of a program with no probe takes every slice, and reaches down to the fastest", () => {
    const round = roundOf({ seconds: 1, calls: 1 }, { seconds: 3, calls: 1 });
    expect(measurementOf([round, round], undefined, "t").timing).toMatchObject({
      time_s: 2,
      time_lo_s: 1,
      time_hi_s: 2,
    });
  });

  test("of a long call allows for a disturbance between its probes", () => {
    const round = (seconds) => roundOf(...[1, 1, 1, 2, 2, 2, 2].map((slow) => slice(seconds, slow * QUIET)));
    const lowOf = (seconds) => timeOf(Array(3).fill(round(seconds))).time_lo_s / seconds;
    expect([lowOf(0.001), lowOf(1)]).toEqual([near(0.98), near(0.5)]);
  });
});

describe("the ratio of two times", () => {
  const cell = (times, timed_with) => ({ ...timeOf(times.map((seconds) => roundOf(slice(seconds)))), timed_with });

  test("is Student's on the quotients within rounds, so what slows a round cancels", () => {
    const factor = Math.exp((4.3027 * Math.log(1.1)) / Math.sqrt(3));
    const ratio = ratioOfTimes(cell([2 / 1.1, 20, 220], "a"), cell([1, 10, 100], "a"));
    expect(ratio).toEqual({ ratio: near(2), low: near(2 / factor), high: near(2 * factor), paired: true });
  });

  test("takes the rounds that both had", () => {
    expect(ratioOfTimes(cell([3, 6], "a"), cell([1, 2, 50], "a"))).toMatchObject({ low: near(3), high: near(3) });
    expect(ratioOfTimes(cell([1, 2, 50], "a"), cell([1, 2], "a"))).toMatchObject({ low: 1, high: 1 });
  });

  test("is not paired across sittings, in an older run, or from rounds that cannot be read", () => {
    const one = cell([1, 2, 3], "a");
    const pairs = [
      [one, cell([1, 2, 3], "b")],
      [cell([1, 2, 3]), cell([1, 2, 3])],
      [one, { ...one, round_times_s: "1 x 3" }],
    ];
    expect(pairs.map(([a, b]) => ratioOfTimes(a, b).paired)).toEqual([false, false, false]);
  });

  test("unpaired, takes for each end the arms that pull that way", () => {
    const arms = (down, up) => ({ time_s: 1, time_lo_s: Math.exp(-down), time_hi_s: Math.exp(up) });
    const { low, high } = ratioOfTimes(arms(0.3, 0.5), arms(1.2, 0.4));
    expect([Math.log(low), Math.log(high)], "the wrong arm").toEqual([near(-0.5), near(1.3)]);
  });
});

test("the quiet time of the probe is a low quantile, and not the least", () => {
  const gauge = new Gauge();
  for (const seconds of [QUIET / 2, ...Array(100).fill(QUIET), ...Array(900).fill(DISTURBED)]) gauge.record(seconds);
  expect(gauge.quiet / QUIET).toEqual(near(1));
});

test("an external program's repetitions are cut at its probes, or else by the clock, after the warm-up", () => {
  const times = [9, 9, 9, 1, 2, 3];
  expect(
    reportedSlices({
      times,
      probes: [
        [0, 1],
        [2, 1],
        [4, 5],
        [6, 2],
      ],
    }),
  ).toEqual([
    { seconds: 1, calls: 1, probe: 5 },
    { seconds: 5, calls: 2, probe: 5 },
  ]);
  expect(reportedSlices({ times: times.map((time) => time / 1000) }).map(({ calls }) => calls)).toEqual([2, 1]);
});

test("sittings differ in speed only if both have a probe's time", () => {
  expect(speedDifference([{ probeSeconds: 1e-4 }, { probeSeconds: 1.02e-4 }, {}])).toBeUndefined();
  expect(speedDifference([{}, {}])).toBeUndefined();
  expect(speedDifference([{ probeSeconds: 1e-4 }, { probeSeconds: 1.6e-4 }])).toMatch(/100 µs.*160 µs/);
});

describe("measuring", () => {
  /** A call of each cell takes `seconds(round, now)` on a clock that moves by nothing else. The log has each turn. */
  async function measured(schedule, cells) {
    const [log, rows] = [[], {}];
    let now = 0;
    const measurables = Object.entries(cells).map(([label, { seconds = () => 0.008, check, ...rest }]) => {
      const open = async (index) => ({
        async turn() {
          log.push(label);
          const spent = seconds(index, now);
          now += spent;
          return [slice(spent)];
        },
        close: async () => ({ part: 0.25 }),
      });
      const contender = { firstSeconds: 0.008, bytes: 0, open, ...rest };
      return {
        label,
        check: check ?? (async () => ({ columns: { status: "ok" }, contender })),
        parts: ({ shares }) => shares,
        store: (columns) => Object.assign(rows, { [label]: columns }),
      };
    });
    await measure(measurables, { timer: new Timer({ now: () => now }), schedule });
    return { log: log.join(""), rows, rounds: (label) => rows[label].round_times_s.split(" ").length };
  }
  const fail = () => {
    throw new CellFailure("timeout", "late");
  };

  test("gives turns as A B B A, and keeps large cells apart", async () => {
    const schedule = { rounds: 2, seconds: 0.032 };
    expect((await measured(schedule, { a: {}, b: {} })).log).toBe("abbaabba" + "baabbaab");
    expect((await measured(schedule, { a: { bytes: 1e9 }, b: { bytes: 1e9 } })).log).toBe("aaaabbbb" + "bbbbaaaa");
  });

  test.each([
    ["a long call", { firstSeconds: 1, seconds: () => 1 }],
    ["an external program", { external: "b" }],
  ])("puts %s in the middle of the round", async (_name, b) => {
    expect((await measured({ rounds: 2, seconds: 0.04 }, { a: {}, b })).log).toBe("aaabaa" + "aabaaa");
  });

  test("stores a failed check, an untimed cell, a failure while timed, and times the rest", async () => {
    const { rows, rounds } = await measured(
      { rounds: 4, seconds: 0.008 },
      {
        refused: { check: async () => fail() },
        untimed: { check: async () => ({ columns: { status: "not-converged" } }) },
        late: { seconds: (round) => (round === 1 ? fail() : 0.008) },
        fine: {},
      },
    );
    expect(rows).toEqual({
      refused: { status: "timeout", reason: "late" },
      untimed: { status: "not-converged" },
      late: { status: "timeout", reason: "while being timed: late", failed_in: "timing" },
      fine: expect.objectContaining({ status: "ok", time_s: 0.008, part: 0.25 }),
    });
    expect(rounds("fine")).toBe(4);
  });

  test("spends spare time on more rounds, and gives a slow call only three without it", async () => {
    const slow = { firstSeconds: 1, seconds: () => 1 };
    const roundsWith = async (spareSeconds) =>
      ["a", "s"].map((await measured({ rounds: 4, seconds: 0.008, spareSeconds }, { a: {}, s: slow })).rounds);
    expect(await Promise.all([undefined, 0.1, 6, 100].map(roundsWith))).toEqual([
      [4, 4],
      [4, 3],
      [6, 6],
      [12, 12],
    ]);
  });

  test("pairs only the cells of one call", async () => {
    const [first, second] = await Promise.all(
      [1, 2].map(() => measured({ rounds: 2, seconds: 0.008 }, { a: {}, b: {} })),
    );
    expect([first.rows.b, second.rows.b].map((row) => ratioOfTimes(row, first.rows.a).paired)).toEqual([true, false]);
  });

  test("finds a tenth more work on a machine whose speed drifts by half, with honest intervals", async () => {
    const random = seededRandom(1);
    const ratios = [];
    for (let run = 0; run < 200; run++) {
      const phase = random.uniform(0, 6);
      const doing = (work) => ({
        seconds: (_, now) => 0.004 * work * (1.5 + 0.5 * Math.sin(phase + 5 * now)) * random.uniform(0.97, 1.03),
      });
      const { rows } = await measured({ rounds: 4, seconds: 0.08 }, { a: doing(1), b: doing(1.1) });
      ratios.push(ratioOfTimes(rows.b, rows.a));
    }
    expect(ratios.filter(({ low }) => low > 1).length).toBeGreaterThan(180);
    expect(ratios.filter(({ low, high }) => low <= 1.1 && high >= 1.1).length).toBeGreaterThan(180);
  });
});

test("work that spans a suspension is done again, but not for ever", async () => {
  const now = performance.now.bind(performance);
  let [attempts, skipped] = [0, 0];
  const suspend = () => {
    skipped += 1000;
    return "void";
  };
  vi.spyOn(performance, "now").mockImplementation(() => now() + skipped);
  try {
    expect(await whileAwake(async () => (++attempts < 3 ? suspend() : "good"))).toBe("good");
    await expect(whileAwake(async () => suspend())).rejects.toThrow(/suspended.*--resume/);
  } finally {
    vi.restoreAllMocks();
  }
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
  const brief = { ownBytes: 1e6, stop: vi.fn() };
  await pool.give("brief", brief, false);
  await pool.thin();
  expect(brief.stop).toHaveBeenCalledOnce();
  await pool.empty();
  expect(used.stop).toHaveBeenCalledOnce();
});

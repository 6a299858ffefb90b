import { describe, expect, test, vi } from "vitest";
import { whileAwake } from "#dist/harness/isolation/awake-clock.js";
import { CellFailure } from "#dist/harness/isolation/cell-failure.js";
import { Pool } from "#dist/harness/isolation/pool.js";
import { Gauge, speedDifference } from "#dist/harness/timing/gauge.js";
import { learnFrom, measurementOf } from "#dist/harness/timing/interval.js";
import { reportedSlices } from "#dist/harness/timing/reported.js";
import { Timer } from "#dist/harness/timing/timer.js";

const [QUIET, DISTURBED] = [1e-4, 1.7e-4];
const slice = (seconds, probe = QUIET) => ({ seconds, calls: 1, probe });
const roundOf = (...slices) => ({ slices, shares: {} });
const gauge = new Gauge();
gauge.record(QUIET);

describe("a cell's time", () => {
  test("is in Student's interval for the rounds' logarithms", () => {
    const { timing } = measurementOf(
      [1, 2, 4].map((seconds) => roundOf(slice(seconds))),
      gauge,
    );
    // The logarithms have the deviation ln 2, and t is 4.3027 on two degrees of freedom.
    const factor = Math.exp((4.3027 * Math.LN2) / Math.sqrt(3));
    const near = (value) => expect.closeTo(value, 2);
    expect(timing).toMatchObject({ time_s: 2, time_lo_s: near(2 / factor), time_hi_s: near(2 * factor), samples: 3 });
  });

  test("counts a strategy's own pause, and leaves out a slice by its probe alone", () => {
    const round = roundOf(...Array(9).fill(slice(0.001)), slice(0.011), ...Array(10).fill(slice(1e-6, DISTURBED)));
    const { timing, quiet } = measurementOf([round, round, round], gauge);
    expect([timing.time_s, timing.disturbed_share, quiet]).toEqual([0.002, 0.5, true]);
  });

  test("leaves out a round with no quiet slice, if three others remain", () => {
    const [good, bad] = [roundOf(slice(0.01)), roundOf(slice(0.017, DISTURBED))];
    expect(measurementOf([good, good, bad, good], gauge).timing.time_hi_s).toBeLessThan(0.0103);
  });

  test("uses every slice of a machine that is never quiet, between the quiet time and the measured one", () => {
    const { timing, quiet } = measurementOf(Array(4).fill(roundOf(slice(0.017, DISTURBED))), gauge);
    expect([timing.time_s, timing.disturbed_share, quiet]).toEqual([
      expect.closeTo(0.017 / Math.sqrt(1.7), 4),
      1,
      false,
    ]);
    expect(timing.time_hi_s).toBeGreaterThan(0.017);
    expect(timing.time_lo_s).toBeCloseTo(0.0098, 4);
  });

  test("with no quiet slice is corrected by what such a disturbance did to other cells", () => {
    const taught = new Gauge();
    taught.record(QUIET);
    learnFrom([roundOf(...Array(5).fill(slice(0.002)), ...Array(5).fill(slice(0.003, DISTURBED)))], taught);
    const { timing } = measurementOf(Array(4).fill(roundOf(slice(0.015, DISTURBED))), taught);
    expect([timing.time_s, timing.time_hi_s > 0.015]).toEqual([expect.closeTo(0.01, 5), true]);
  });

  test("is that of the one quiet round, in an interval that holds the disturbed ones too", () => {
    const rounds = [roundOf(...Array(5).fill(slice(0.01))), ...Array(3).fill(roundOf(slice(0.017, DISTURBED)))];
    const { timing, quiet } = measurementOf(rounds, gauge);
    expect([timing.time_s, timing.time_lo_s, quiet]).toEqual([0.01, expect.closeTo(0.0098, 4), false]);
    expect(timing.time_hi_s).toBeGreaterThan(0.017);
  });

  test("is not set by a lone quiet slice, which may hold a pause", () => {
    const rounds = [roundOf(slice(0.1)), ...Array(3).fill(roundOf(slice(0.017, DISTURBED)))];
    expect(measurementOf(rounds, gauge).timing.time_s).toBeLessThan(0.017);
  });

  test("of a long call allows for a disturbance between its probes", () => {
    const restless = new Gauge();
    for (const seconds of [QUIET, 4 * QUIET]) restless.record(seconds);
    const lowOf = (seconds) =>
      measurementOf(Array(3).fill(roundOf(slice(seconds))), restless).timing.time_lo_s / seconds;
    expect([lowOf(0.001), lowOf(1)]).toEqual([expect.closeTo(0.98, 2), expect.closeTo(0.5, 2)]);
  });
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

describe("the timer", () => {
  /** `slices(index, opened)` is each turn of round `index`. The log has a round's label and index, and a turn's label. */
  async function timed(schedule, contenders) {
    const [log, ends] = [[], {}];
    const made = Object.entries(contenders).map(([label, { slices = () => [slice(0.1)], ...rest }]) => {
      let opened = 0;
      const open = async (index) => {
        log.push(`${label}${index}`);
        opened++;
        return { turn: async () => log.push(label) && slices(index, opened), close: async () => ({}) };
      };
      return {
        label,
        firstSeconds: 0,
        bytes: 0,
        open,
        finish: (end) => Object.assign(ends, { [label]: end }),
        ...rest,
      };
    });
    await new Timer().run(made, schedule);
    return { log, ends, rounds: (label) => log.filter((entry) => entry.length > 1 && entry[0] === label).join(" ") };
  }

  test("gives turns in rotation, starts each round at another cell, and keeps large cells apart", async () => {
    const twice = { slices: () => [slice(0.05)] };
    expect((await timed({ rounds: 2 }, { a: twice, b: twice })).log.join(" ")).toBe("a0 b0 a b a b b1 a1 b a b a");
    const large = { ...twice, bytes: 1e9 };
    expect((await timed({ rounds: 2 }, { a: large, b: large })).log.join(" ")).toBe("a0 a a b0 b b b1 b b a1 a a");
  });

  const fail = () => {
    throw new CellFailure("timeout", "late");
  };
  const mixed = {
    n: {},
    w: { slices: (index) => [slice(0.1 * (1 + index))] },
    s: { firstSeconds: 10 },
    f: { slices: (index) => (index === 1 ? fail() : [slice(0.1)]) },
    d: { slices: (index, opened) => [slice(0.1, index > 1 && opened < 5 ? DISTURBED : QUIET)] },
  };

  test("runs exactly the rounds asked for, and goes on past a failure", async () => {
    const { rounds, ends } = await timed({ rounds: 4 }, mixed);
    expect([..."nwsfd"].map((label) => rounds(label).split(" ").length)).toEqual([4, 4, 4, 2, 4]);
    expect([ends.f, ends.d.quiet]).toEqual([
      { status: "timeout", reason: "while being timed: late", failed_in: "timing" },
      false,
    ]);
  });

  test("otherwise adds rounds to a wide interval, and repeats a disturbed one", async () => {
    const { rounds, ends } = await timed({ rounds: 4, adaptive: true }, mixed);
    expect([..."nws"].map((label) => rounds(label).split(" ").length)).toEqual([4, 8, 3]);
    expect([rounds("d"), ends.d.quiet]).toEqual(["d0 d1 d2 d3 d2", true]);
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
  await pool.empty();
  expect(used.stop).toHaveBeenCalledOnce();
});

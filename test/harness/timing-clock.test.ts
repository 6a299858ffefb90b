import { describe, expect, test, vi } from "vitest";
import { SYSTEM_CLOCK } from "#dist/harness/timing/clock.js";
import { meanCall } from "#dist/harness/timing/estimate.js";
import { takeTurn } from "#dist/harness/timing/sample.js";
import { Practice } from "#dist/harness/timing/warm-up.js";

describe("the system's clock", () => {
  const seconds = () => Number(process.hrtime.bigint()) / 1e9;
  const running = () => (({ user, system }) => (user + system) / 1e6)(process.cpuUsage());
  function spin(length) {
    for (const end = seconds() + length; seconds() < end; );
  }

  test("lies between two readings of another clock, so no time is halved or doubled", () => {
    const [outer, start, inner] = [seconds(), SYSTEM_CLOCK.now(), seconds()];
    spin(0.02);
    const [least, span, most] = [seconds() - inner, SYSTEM_CLOCK.now() - start, seconds() - outer];
    expect([span >= least - 1e-6, span <= most + 1e-6]).toEqual([true, true]);
  });

  test("counts as a call's own at least the time for which it ran, and at most the time that passed", () => {
    const own = SYSTEM_CLOCK.ownTime();
    const [start, before] = [seconds(), running()];
    spin(0.02);
    const [ran, passed] = [running() - before, seconds() - start];
    const counted = own(passed);
    expect([counted >= Math.min(ran, passed), counted <= passed], "a halved time").toEqual([true, true]);
  });
});

describe("on a simulated clock", () => {
  // It costs 50 ns to read, and otherwise moves only by `spend`.
  let now = 0;
  const spend = (seconds) => {
    now += seconds;
  };
  const clock = { now: () => spend(5e-8) ?? now, ownTime: () => (seconds) => seconds };

  function simulate() {
    const practice = new Practice(false, clock);
    const time = (call, expected = 0, turns = 1) => {
      const perCall = practice.warmUp(call, expected);
      return meanCall(Array.from({ length: turns }, () => takeTurn(call, perCall, clock)).flat());
    };
    return { practice, time };
  }

  test("a microsecond call is warmed past a plateau, and batched so that the clock's cost is lost", () => {
    const { time } = simulate();
    let calls = 0;
    expect(time(() => spend(++calls < 3000 ? 8e-5 : 1e-6), 0.01) / 1e-6).toBeCloseTo(1, 2);
  });

  test("a process that is warm on one family is warmed again on the next", () => {
    const { practice, time } = simulate();
    practice.turnTo("one");
    time(() => spend(1e-5));
    practice.turnTo("another");
    let calls = 0;
    expect(time(() => spend(++calls < 200 ? 5e-4 : 2e-4)) / 2e-4).toBeCloseTo(1, 2);
  });

  test.each([1e-5, 1e-3, 5e-3])("a call of %f s that pauses on every tenth is timed at its mean", (seconds) => {
    const { time } = simulate();
    let calls = 0;
    const ratio = time(() => spend(++calls % 10 === 0 ? 11 * seconds : seconds), 0, 400) / seconds;
    expect(Math.abs(ratio - 2)).toBeLessThan(0.15);
  });

  test("a large program is warmed past its slow gains, and only once", () => {
    const [practice, start] = [new Practice(true, clock), now];
    const call = () => spend(now - start < 1.5 ? 0.02 : 0.01);
    expect(practice.warmUp(call, 0.1)).toBeCloseTo(0.01, 5);
    const warm = now;
    practice.warmUp(call, 0.1);
    expect(now - warm).toBeLessThan(0.05);
  });

  test("a slow call is made once in a round", () => {
    const { time } = simulate();
    const call = vi.fn(() => spend(5));
    expect(time(call, 5)).toBeCloseTo(5, 5);
    expect(call).toHaveBeenCalledOnce();
  });
});

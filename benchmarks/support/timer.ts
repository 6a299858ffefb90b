/** The harness's own path of measurement, for functions in this process. Their rounds share its compiled code. */
import { type Measurable, measure } from "../../harness/cells/measure.js";
import type { Contender } from "../../harness/timing/contender.js";
import type { Measurement, Time } from "../../harness/timing/estimate.js";
import { takeTurn } from "../../harness/timing/sample.js";
import { Timer } from "../../harness/timing/timer.js";
import { Practice } from "../../harness/timing/warm-up.js";

export interface TimerOptions {
  readonly rounds?: number;
  /** For a large program, such as the solver, which takes longer to compile. */
  readonly large?: boolean;
}

export type Timed = Contender & { readonly label: string };

const ROUND_SECONDS = 0.06;
const timer = new Timer();

export function measureHere(measurables: readonly Measurable<object>[], rounds: number = 5): Promise<void> {
  return measure(measurables, { timer, schedule: { rounds, seconds: ROUND_SECONDS } });
}

/** Side by side, so `ratioOfTimes` pairs any two of the results. It throws if one of them fails. */
export async function timeContenders(contenders: readonly Timed[], rounds?: number): Promise<Measurement[]> {
  const measurements: Measurement[] = [];
  const measurables = contenders.map(
    (contender, k): Measurable<object> => ({
      label: contender.label,
      check: async () => ({ columns: {}, contender }),
      parts(measurement) {
        measurements[k] = measurement;
        return {};
      },
      store({ reason }) {
        if (measurements[k] === undefined) throw new Error(`${contender.label}: ${reason}`);
      },
    }),
  );
  await measureHere(measurables, rounds);
  return measurements;
}

/** Warms `call` up at once. Code that has been timed before on other input may bring its `practice`. */
export function callContender(label: string, call: () => unknown, practice = new Practice()): Timed {
  const seconds = practice.warmUp(call, 0);
  const round = { turn: async () => takeTurn(call, seconds), close: async () => ({}) };
  return { label, firstSeconds: seconds, bytes: 0, open: async () => round };
}

/** The time of each call, with its 95% interval. The calls are warmed up, and then take turns. */
export async function timeCalls(
  calls: readonly (() => unknown)[],
  { rounds, large }: TimerOptions = {},
): Promise<Time[]> {
  const contenders = calls.map((call, k) => callContender(`call ${k + 1}`, call, new Practice(large)));
  return (await timeContenders(contenders, rounds)).map(({ timing }) => timing);
}

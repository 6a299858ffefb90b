/** The harness's timer, for functions in this process. Their rounds share the process, and so its compiled code. */
import { DEFAULTS } from "../../harness/plan/options.js";
import type { Contender } from "../../harness/timing/contender.js";
import type { Measurement, Time } from "../../harness/timing/interval.js";
import { takeTurn } from "../../harness/timing/sample.js";
import { Timer } from "../../harness/timing/timer.js";
import { Practice } from "../../harness/timing/warm-up.js";

export interface TimerOptions {
  /** Exactly this many. Left out, rounds are added within a budget until the intervals are narrow. */
  readonly rounds?: number;
  /** For a large program, such as the solver, which takes longer to compile. */
  readonly large?: boolean;
}

export type Timed = Omit<Contender, "finish">;

const timer = new Timer();
process.on("exit", () => timer.warning && console.error(`warning: ${timer.warning}`));

/** Throws if one of them fails. */
export async function timeContenders(contenders: readonly Timed[], rounds?: number): Promise<Measurement[]> {
  const measurements: Measurement[] = [];
  const finishing = contenders.map(
    (contender, k): Contender => ({
      ...contender,
      finish(end) {
        if (!("timing" in end)) throw new Error(`${contender.label}: ${end.reason}`);
        measurements[k] = end;
      },
    }),
  );
  await timer.run(finishing, { rounds: rounds ?? DEFAULTS.rounds, adaptive: rounds === undefined });
  return measurements;
}

/** Warms `call` up at once. Code that has been timed before on other input may bring its `practice`. */
export function callContender(label: string, call: () => unknown, practice = new Practice()): Timed {
  const seconds = practice.warmUp(call, 0);
  const round = { turn: (limit: number) => takeTurn(call, seconds, limit), close: async () => ({}) };
  return { label, firstSeconds: seconds, bytes: 0, kept: true, open: async () => round };
}

/** The time of each call, with its 95% interval. The calls are warmed up, and then take turns. */
export async function timeCalls(
  calls: readonly (() => unknown)[],
  { rounds, large }: TimerOptions = {},
): Promise<Time[]> {
  const contenders = calls.map((call, k) => callContender(`call ${k + 1}`, call, new Practice(large)));
  return (await timeContenders(contenders, rounds)).map(({ timing }) => timing);
}

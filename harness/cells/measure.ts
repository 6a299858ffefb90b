/** The one path by which anything is measured: a step, a yardstick, a whole solve or a function in a benchmark. */
import { type FailureColumns, failureColumns } from "../isolation/cell-failure.js";
import type { MeasuredRow } from "../store/records.js";
import type { Contender } from "../timing/contender.js";
import type { Measurement } from "../timing/estimate.js";
import type { Schedule, Timer } from "../timing/timer.js";

/** What one untimed call showed. */
export interface Checked<Columns> {
  readonly columns: Columns;
  /** Present if the call is worth timing. */
  readonly contender?: Contender;
}

export interface Measurable<Columns> {
  readonly label: string;
  /** A `CellFailure` ends this measurable alone. */
  check(): Promise<Checked<Columns>>;
  /** The columns for the parts of a call, if it has any. */
  parts?(measurement: Measurement): Partial<Columns>;
  /** Called once, as soon as nothing more will be learnt. */
  store(columns: (Columns & Partial<MeasuredRow>) | FailureColumns): void;
}

export interface Sitting {
  readonly timer: Timer;
  /** No rounds, for an untimed run. */
  readonly schedule: Schedule;
  /** Called as each check and each round begins. */
  readonly onTask?: (task: string) => void;
  /** Called between the last check and the first round. */
  readonly onChecked?: () => Promise<void>;
}

/** Checks each in turn, and then times side by side those that are worth it. */
export async function measure(measurables: readonly Measurable<object>[], sitting: Sitting): Promise<void> {
  const { timer, schedule, onTask, onChecked } = sitting;
  const waiting: (Required<Checked<object>> & { measurable: Measurable<object> })[] = [];
  for (const measurable of measurables) {
    onTask?.(measurable.label);
    const checked = await measurable.check().catch((error): Checked<object> => ({ columns: failureColumns(error) }));
    const { columns, contender } = checked;
    if (contender !== undefined && schedule.rounds > 0) waiting.push({ measurable, columns, contender });
    else measurable.store(columns);
  }
  await onChecked?.();
  const contenders = waiting.map(({ contender }) => contender);
  const outcomes = await timer.run(contenders, schedule, (index) => onTask?.(`round ${index + 1}`));
  for (const [k, { measurable, columns }] of waiting.entries()) {
    const outcome = outcomes[k];
    if (outcome.kind === "failed") measurable.store({ ...columns, ...outcome.failure, failed_in: "timing" });
    else measurable.store({ ...columns, ...outcome.timing, ...measurable.parts?.(outcome) });
  }
}

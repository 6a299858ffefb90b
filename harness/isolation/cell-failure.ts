/** What ends one cell and nothing else. */
export class CellFailure extends Error {
  override readonly name = "CellFailure";

  constructor(
    readonly status: "skipped" | "timeout" | "out-of-memory" | "error",
    reason: string,
    /** The place in a user's code that `reason` names. */
    readonly thrownAt?: string,
  ) {
    super(reason);
  }
}

export type FailureColumns = {
  readonly status: CellFailure["status"];
  readonly reason: string;
  readonly thrown_at?: string;
};

/** An error that is not a `CellFailure` is thrown again, and ends the run. */
export function failureColumns(error: unknown, prefix = ""): FailureColumns {
  if (!(error instanceof CellFailure)) throw error;
  return {
    status: error.status,
    reason: oneLine(prefix + error.message),
    ...(error.thrownAt && { thrown_at: error.thrownAt }),
  };
}

/** Text from a strategy, fit for a table cell. */
export function oneLine(text: string, longest = 400): string {
  const line = text.replace(/[\s\p{Cc}]+/gu, " ").trim();
  return (line.length > longest ? `${line.slice(0, longest)}…` : line).replace(/\p{Cs}/gu, "");
}

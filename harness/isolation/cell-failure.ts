/** What ends one cell and nothing else. */
export class CellFailure extends Error {
  override readonly name = "CellFailure";

  constructor(
    readonly status: "skipped" | "timeout" | "out-of-memory" | "error",
    reason: string,
  ) {
    super(reason);
  }
}

/** The `status` and `reason` columns for a failure. Any other error is thrown again, and ends the run. */
export function failureColumns(error: unknown, prefix = ""): { status: CellFailure["status"]; reason: string } {
  if (!(error instanceof CellFailure)) throw error;
  return { status: error.status, reason: oneLine(prefix + error.message) };
}

/** Text from a strategy, fit for a table cell. */
export function oneLine(text: string, longest = 400): string {
  const line = text.replace(/[\s\p{Cc}]+/gu, " ").trim();
  return (line.length > longest ? `${line.slice(0, longest)}…` : line).replace(/\p{Cs}/gu, "");
}

/** The strategy that every other is measured against. */
import type { StoredRun } from "../../harness/store/read-run.js";
import { unknownName } from "../../problems/input-error.js";
import { distinct } from "./collections.js";

const USUAL = "reduced-cholesky";

export interface Reference {
  /** "" in a run without a result. */
  readonly id: string;
  /** Whether the user named it. */
  readonly named: boolean;
}

/** `versus` must have run. The choice stored with the run need not have, as the run may be unfinished. */
export function referenceOf({ manifest, rows, solves }: StoredRun, versus?: string): Reference {
  const ran = distinct([...rows, ...solves].map(({ strategy }) => strategy));
  if (versus !== undefined && !ran.includes(versus)) throw unknownName("strategy for --versus", versus, ran);
  const named = ran.find((id) => id === (versus ?? manifest.options.versus));
  return { id: named ?? (ran.includes(USUAL) ? USUAL : (ran[0] ?? "")), named: named !== undefined };
}

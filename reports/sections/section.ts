/** What the report is made of. All text is plain; each output format does its own escaping. */

import type { Verdict } from "../analysis/verdict.js";
import type { Chart } from "../charts/chart.js";
import type { Table } from "../words/table.js";

export interface Section {
  readonly id: string;
  readonly title: string;
  readonly text: string;
  /** A chart with nothing to show is left out. */
  readonly charts: readonly (Chart | undefined)[];
  /** So is a table without rows. */
  readonly tables: readonly Table[];
  /** Single figures by name, for a page of the manual to quote. */
  readonly figures?: Readonly<Record<string, string>>;
}

/** A claim, in `title`, and what the run says of it. `text` has the measured figures, or what the run lacks. */
export interface Finding extends Section {
  /** "1", or "6a". */
  readonly number: string;
  readonly verdict: Verdict;
  /** When an instance supports the claim. */
  readonly rule: string;
  /** The claim's factor on real problems and on generated families, each with its interval over groups. */
  readonly headlines: Readonly<Record<"real" | "generated", string>>;
}

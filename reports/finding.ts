/** What the report is made of. All text is plain; each output format does its own escaping. */
import type { Chart } from "./charts/chart.js";
import type { Verdict } from "./verdict.js";

export interface Table {
  readonly caption: string;
  readonly columns: readonly string[];
  /** The columns that hold words. The others hold numbers. */
  readonly textColumns: readonly number[];
  readonly rows: readonly (readonly string[])[];
}

export interface Section {
  readonly id: string;
  readonly title: string;
  readonly text: string;
  /** A chart with nothing to show is left out. */
  readonly charts: readonly (Chart | undefined)[];
  /** So is a table without rows. */
  readonly tables: readonly Table[];
}

/** A claim, in `title`, and what the run says of it. `text` has the measured figures. */
export interface Finding extends Section {
  readonly verdict: Verdict;
  /** When an instance supports the claim. */
  readonly rule: string;
}

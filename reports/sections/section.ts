/** What the report is made of. All text is plain; each output format does its own escaping. */

import type { Source } from "../analysis/judgement.js";
import type { Verdict } from "../analysis/verdict.js";
import type { Chart } from "../charts/chart.js";
import type { Table } from "../words/table.js";

export interface Exhibits {
  /** A chart with nothing to show is left out. */
  readonly charts: readonly (Chart | undefined)[];
  /** So is a table without rows. */
  readonly tables: readonly Table[];
}

export interface Section extends Exhibits {
  readonly id: string;
  readonly title: string;
  /** One paragraph to a line. */
  readonly text: string;
  /** Further evidence, which the page folds away. */
  readonly details?: Exhibits;
  /** Single figures by name, for a page of the manual to quote. */
  readonly figures?: Readonly<Record<string, string>>;
}

/** A claim, in `title`, and what the run says of it. `text` has the measured figures, or what the run lacks. */
export interface Finding extends Section {
  /** "1", or "6a". */
  readonly number: string;
  /** With its one phrase, and its count of supporting instances. */
  readonly verdict: Verdict & { readonly text: string; readonly support: string };
  /** The counts and extremes behind `text`. */
  readonly evidence: string;
  /** When an instance supports the claim. */
  readonly rule: string;
  /** The claim's factor on real problems and on generated families, each with its interval over groups. */
  readonly headlines: Readonly<Record<Source, string>>;
}

export function chartsIn({ charts, details }: Exhibits & Pick<Section, "details">): Chart[] {
  return [...charts, ...(details?.charts ?? [])].filter((chart) => chart !== undefined);
}

export function tablesIn({ tables, details }: Exhibits & Pick<Section, "details">): Table[] {
  return [...tables, ...(details?.tables ?? [])].filter(({ rows }) => rows.length > 0);
}

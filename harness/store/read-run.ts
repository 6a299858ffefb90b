import { existsSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { InputError } from "../../problems/input-error.js";
import { type FamilyFacts, familiesOf, type ProblemFacts, problemsOf } from "../plan/relatives.js";
import { unitsOf } from "../plan/units.js";
import { type Study, studySchema } from "../studies/study.js";
import { FILES, parseStored, readJson } from "./files.js";
import { type Manifest, readManifest } from "./manifest.js";
import { migratedRow } from "./migrate.js";
import { strayRow, withPlannedNames } from "./planned.js";
import { readCsv } from "./read-csv.js";
import type { MeasuredRow, ResultRow, SolveRow, SolveTrace, YardstickRow } from "./records.js";
import type { StoredTraits } from "./strategy-traits.js";
import { RESULTS, SOLVES, type Table, YARDSTICKS } from "./tables.js";

/** Everything that a run folder holds, but for its report. */
export interface StoredRun {
  readonly manifest: Manifest;
  /** The traits of every strategy of the plan, by id, and whose it is. */
  readonly strategies: Record<string, StoredTraits>;
  readonly families: Record<string, FamilyFacts>;
  /** Every problem of the plan, by the `problem` of its rows in `solves`. */
  readonly problems: Record<string, ProblemFacts>;
  readonly rows: ResultRow[];
  readonly yardsticks: YardstickRow[];
  readonly studies: Study[];
  readonly solves: SolveRow[];
  readonly traces: SolveTrace[];
}

const traceSchema = z.object({
  problem: z.string(),
  mode: z.string(),
  points: z.array(
    z.object({ system: z.number(), n_free: z.number(), m_free: z.number(), m_active: z.number(), mu: z.number() }),
  ),
});

/** Reads a run folder, finished or not. It runs nothing that the folder names. */
export function readRun(folder: string): StoredRun {
  const manifest = readManifest(folder);
  const csv = <Row extends MeasuredRow>(table: Table<Row>, name: string, required = false): Row[] => {
    const rows = required || existsSync(join(folder, name)) ? readCsv(table, join(folder, name)) : [];
    return rows.map((row) => migratedRow(row, manifest.unrecorded));
  };
  const json = <Item>(schema: z.ZodType<Item>, name: string): Item[] => {
    const file = join(folder, name);
    return existsSync(file) ? parseStored(z.array(schema), readJson(file), file) : [];
  };
  return {
    manifest,
    strategies: manifest.strategies,
    families: familiesOf(manifest.plan),
    problems: problemsOf(manifest.plan),
    ...withPlannedNames(unitsOf(manifest.plan, manifest.shard), {
      rows: csv(RESULTS, FILES.rows, manifest.complete),
      yardsticks: csv(YARDSTICKS, FILES.yardsticks),
      solves: csv(SOLVES, FILES.solves),
    }),
    studies: json(studySchema, FILES.studies),
    traces: json(traceSchema, FILES.traces),
  };
}

/** For a command that builds on the rows. It refuses a run with a row that its plan does not have. */
export function readPlannedRun(folder: string): StoredRun {
  const run = readRun(folder);
  const stray = strayRow(unitsOf(run.manifest.plan, run.manifest.shard), run);
  if (stray === undefined) return run;
  const cause = `has a row for ${stray.cell}, which is not in the run's plan`;
  const remedy = "restore its name, which a spreadsheet may have changed, or delete the row";
  throw new InputError(`${cause}: ${remedy}`, { file: join(folder, stray.file) });
}

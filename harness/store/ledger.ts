/** The results of a run as they arrive. With a folder, each is on disk before `add` returns. */
import { join } from "node:path";
import { writeWholeFile } from "../../problems/files/write-whole.js";
import type { Plan } from "../plan/plan.js";
import { unitNameOf, unitsOf } from "../plan/units.js";
import type { Study } from "../studies/study.js";
import { FILES } from "./files.js";
import { requireLockKept } from "./lock.js";
import type { StoredRun } from "./read-run.js";
import type { ResultRow, SolveRow, SolveTrace, YardstickRow } from "./records.js";
import { RESULTS, SOLVES, type Table, YARDSTICKS } from "./tables.js";
import { csvText } from "./write-csv.js";

export type Results = Omit<StoredRun, "manifest">;

/** Where an item stands: the place of its unit in the plan, a name within the unit, the place of its strategy. */
type Rank = readonly [unit: number, name: string, strategy: number];

/** Items under unique keys, listed in an order that does not depend on when each arrived. */
class Shelf<Item> {
  private readonly entries = new Map<string, { item: Item; rank: Rank }>();

  constructor(
    private readonly key: readonly (keyof Item)[],
    private readonly rank: (item: Item) => Rank,
    private readonly save: (items: Item[]) => void,
  ) {}

  get(key: Partial<Item>): Item | undefined {
    return this.entries.get(this.keyOf(key))?.item;
  }

  has(key: Partial<Item>): boolean {
    return this.entries.has(this.keyOf(key));
  }

  add(item: Item): void {
    this.include([item]);
    this.write();
  }

  /** Adds without writing. */
  include(items: readonly Item[]): void {
    for (const item of items) this.entries.set(this.keyOf(item), { item, rank: this.rank(item) });
  }

  write(): void {
    this.save(this.list());
  }

  list(): Item[] {
    const before = (a: Rank, b: Rank): number =>
      a[0] - b[0] || Number(a[1] > b[1]) - Number(a[1] < b[1]) || a[2] - b[2];
    return [...this.entries.values()].sort((a, b) => before(a.rank, b.rank)).map(({ item }) => item);
  }

  private keyOf(item: Partial<Item>): string {
    return JSON.stringify(this.key.map((field) => item[field]));
  }
}

export class Ledger {
  readonly rows: Shelf<ResultRow>;
  readonly yardsticks: Shelf<YardstickRow>;
  readonly solves: Shelf<SolveRow>;
  readonly studies: Shelf<Study>;
  readonly traces: Shelf<SolveTrace>;

  constructor(plan: Plan, folder?: string) {
    const units = new Map(unitsOf(plan).map((unit, place) => [unit.name, { place, strategies: unit.strategies }]));
    const rank = (unitName: string, name: string, strategy = ""): Rank => {
      const unit = units.get(unitName);
      return [unit?.place ?? units.size, name, unit?.strategies.indexOf(strategy) ?? 0];
    };
    const byInstance = ({ instance }: { instance: string }): Rank => rank(instance, instance);
    const saver =
      <Item>(name: string, textOf: (items: Item[]) => string) =>
      (items: Item[]): void => {
        // results.csv always exists; the other files only once they hold something.
        if (folder === undefined || (items.length === 0 && name !== FILES.rows)) return;
        requireLockKept(folder);
        writeWholeFile(join(folder, name), textOf(items));
      };
    const csv = <Row extends object>(name: string, table: Table<Row>): ((rows: Row[]) => void) =>
      saver<Row>(name, (rows) => csvText(table, rows));
    const json = (name: string): ((items: object[]) => void) =>
      saver(name, (items) => `[\n${items.map((item) => JSON.stringify(item)).join(",\n")}\n]\n`);

    this.rows = new Shelf<ResultRow>(
      RESULTS.key,
      (row) => rank(unitNameOf(row), row.instance, row.strategy),
      csv(FILES.rows, RESULTS),
    );
    this.yardsticks = new Shelf<YardstickRow>(YARDSTICKS.key, byInstance, csv(FILES.yardsticks, YARDSTICKS));
    this.solves = new Shelf<SolveRow>(
      SOLVES.key,
      (row) => rank(row.problem, row.mode, row.strategy),
      csv(FILES.solves, SOLVES),
    );
    this.studies = new Shelf<Study>(["instance"], byInstance, json(FILES.studies));
    this.traces = new Shelf<SolveTrace>(
      ["problem", "mode"],
      (trace) => rank(trace.problem, trace.mode),
      json(FILES.traces),
    );
  }

  /** Takes in results without writing them. */
  include({ rows = [], yardsticks = [], solves = [], studies = [], traces = [] }: Partial<Results>): void {
    this.rows.include(rows);
    this.yardsticks.include(yardsticks);
    this.solves.include(solves);
    this.studies.include(studies);
    this.traces.include(traces);
  }

  write(): void {
    for (const shelf of [this.rows, this.yardsticks, this.solves, this.studies, this.traces]) shelf.write();
  }
}

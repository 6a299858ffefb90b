/** A stored run, regrouped so that strategies are only ever compared on the same Newton system or the same solve. */
import type { ProblemFacts } from "../../harness/plan/relatives.js";
import { PROBLEM_PREFIX, unitsOf } from "../../harness/plan/units.js";
import type { StoredRun } from "../../harness/store/read-run.js";
import type { ResultRow, SolveRow, SolveTrace, Timing, YardstickRow } from "../../harness/store/records.js";
import type { Study } from "../../harness/studies/study.js";
import { distinct, groupBy, leastBy } from "./collections.js";
import { type Lineup, lineupOf } from "./lineup.js";
import { type Reference, referenceOf } from "./reference.js";

/** The solver's mode that is the note's own method. */
export const NOTE_MODE = "slacks";
/** The least m/n that stands for the note's "many inequality constraints". */
export const MANY = 10;

/** The statuses of a strategy that ran to its end and gave a step, right or wrong. */
export const FINISHED: readonly string[] = ["ok", "inaccurate", "ungraded"];

/** What one strategy did, in a step or in a whole solve. The status of an optimal solve is "ok" here. */
export interface Cell
  extends Timing,
    Pick<ResultRow, "strategy" | "reason" | CostColumn | "forward_error" | "truncated"> {
  readonly status: string;
}

/** What was asked of a model, by the names of the columns: `n`, `ratio`, `mu`, the shares and `param_NAME`. */
export type Setting = Readonly<Record<string, number>>;

/** One task that several strategies were given. */
export interface Contest<C extends Cell = Cell> {
  readonly id: string;
  /** The family, or the problem with its relatives, or all of the user's system folders. A group counts once. */
  readonly group: string;
  /** What a sweep follows: a family, a problem, a series, or one system folder. */
  readonly model: string;
  readonly setting: Setting;
  readonly seed?: number;
  /** Of a whole solve. */
  readonly mode?: string;
  /** How it departs from its group's usual setting: by a share that was asked for, or by a secant Hessian. */
  readonly variation?: Readonly<Record<string, number | string>>;
  readonly generated: boolean;
  /** Whether it comes from the user's own system, family or problem. */
  readonly users: boolean;
  /** The problem that was solved, or in whose solve the system was met. `unit` is its name in solves.csv. */
  readonly problem?: ProblemFacts & { readonly unit: string };
  readonly n: number;
  readonly m: number;
  readonly ratio: number;
  /** Whether it has many inequalities for each variable. */
  readonly tall: boolean;
  /** By strategy. */
  readonly cells: ReadonlyMap<string, C>;
  /** Steps that were cut short on purpose. They are kept out of `cells`, so that no comparison meets one. */
  readonly truncated: ReadonlyMap<string, C>;
}

/** One Newton system. */
export interface Instance extends Contest<ResultRow> {
  readonly mu: number;
  /** The multiple of the identity that was added to B when it was recorded. */
  readonly proximalShift?: number;
  /** These sizes are NaN if the instance was skipped before it was generated. */
  readonly nFree: number;
  readonly mFree: number;
  readonly mActive: number;
  /** m_a/m */
  readonly activeShare: number;
  readonly fingerprint?: string;
  readonly yardsticks: readonly YardstickRow[];
  readonly study?: Study;
}

/** One problem, solved in one mode. */
export interface Solve extends Contest<SolveRow> {
  readonly problem: NonNullable<Contest["problem"]>;
  readonly mode: string;
}

/** A column in which less is better. */
export type CostColumn = "time_s" | "flops" | "nnz_factor" | "cg_iterations" | "memory_bytes";

/** What "costs more" means in a run. */
export interface Cost {
  readonly column: CostColumn;
  readonly noun: string;
}
export const TIME: Cost = { column: "time_s", noun: "time" };
export const FLOPS: Cost = { column: "flops", noun: "flops" };

export interface RunView {
  readonly instances: readonly Instance[];
  /** The systems of real solves that were recorded as they were met. Those of a preset serve for nothing else. */
  readonly raw: readonly Instance[];
  readonly solves: readonly Solve[];
  readonly lineup: Lineup;
  readonly reference: Reference;
  /** The largest forward error of an accurate step. */
  readonly accuracy: number;
  /** Time, or flops if no step was timed. */
  readonly cost: Cost;
  /** The seconds after which a step or a solve was stopped. */
  readonly timeout: number;
  /** Of the barrier step, and of every strategy that does not set its own. */
  readonly ordering: string;
  readonly traces: readonly SolveTrace[];
}

export function viewOf(run: StoredRun, versus?: string): RunView {
  const { rows, solves, traces, problems, manifest } = run;
  const instances = instancesOf(run);
  return {
    instances: instances.filter(({ problem }) => !problem?.raw),
    raw: instances.filter(({ problem }) => problem && (problem.raw || manifest.plan.proximal === undefined)),
    solves: solvesOf(run),
    lineup: lineupOf(distinct([...rows, ...solves].map((row) => row.strategy)), run.strategies),
    cost: rows.some((row) => row.time_s !== undefined) ? TIME : FLOPS,
    reference: referenceOf(run, versus),
    accuracy: run.manifest.plan.accuracy,
    timeout: run.manifest.plan.timeout,
    ordering: run.manifest.plan.ordering,
    traces: traces.filter(({ problem }) => !problems[problem]?.raw),
  };
}

const byStrategy = <C extends Cell>(cells: readonly C[]): Map<string, C> =>
  new Map(cells.map((cell) => [cell.strategy, cell]));

function instancesOf(run: StoredRun): Instance[] {
  const yardsticks = groupBy(run.yardsticks, ({ instance }) => instance);
  const studies = new Map(run.studies.map((study) => [study.instance, study]));
  const sourceOf = sourcesOf(run);
  return [...groupBy(run.rows, (row) => row.instance)].map(([id, cells]) => {
    const [row] = cells;
    const {
      n,
      m,
      ratio,
      mu,
      fingerprint,
      proximal_shift: proximalShift,
      n_free = NaN,
      m_free = NaN,
      m_active = NaN,
    } = row;
    return {
      ...{ id, n, m, ratio, mu, fingerprint, proximalShift, nFree: n_free, mFree: m_free, mActive: m_active },
      ...sourceOf(row),
      activeShare: m_active / Math.max(1, m),
      cells: byStrategy(cells.filter(({ truncated }) => !truncated)),
      truncated: byStrategy(cells.filter(({ truncated }) => truncated)),
      yardsticks: yardsticks.get(id) ?? [],
      study: studies.get(id),
    };
  });
}

function solvesOf(run: StoredRun): Solve[] {
  const inSeries = seriesSettings(run.solves);
  return [...groupBy(run.solves, ({ problem, mode }) => `${problem}, ${mode}`)].map(([id, rows]) => {
    const [{ problem, mode, n, m }] = rows;
    const ratio = n > 0 ? m / n : 0;
    const cells = rows.map((row) => (row.status === "optimal" ? { ...row, status: "ok" } : row));
    return {
      id,
      mode,
      n,
      m,
      ratio,
      ...fromProblem(run, problem, { ...rows[0], ratio }, inSeries),
      cells: byStrategy(cells),
      truncated: new Map(),
    };
  });
}

type Source = Pick<
  Contest,
  "group" | "model" | "setting" | "seed" | "variation" | "generated" | "users" | "problem" | "tall"
>;
type Sized = Pick<ResultRow, "series" | "n" | "m"> & { readonly mu?: number };

const defined = (values: Readonly<Record<string, unknown>>): Setting =>
  Object.fromEntries(Object.entries(values).filter((entry): entry is [string, number] => typeof entry[1] === "number"));

const parametersOf = (row: object): Setting =>
  defined(
    Object.fromEntries(
      Object.entries(row)
        .filter(([column]) => column.startsWith("param_"))
        .sort(),
    ),
  );

/** A series runs along n if that tells its sizes apart, along m/n if n is fixed, and otherwise along m. */
function seriesSettings(rows: readonly (Sized & { family?: string })[]): (row: Sized) => Setting {
  const series = groupBy(
    rows.filter(({ n }) => n > 0),
    (row) => row.series ?? "",
  );
  const axes = new Map(
    [...series].map(([name, members]) => {
      const [ns, ms] = [members.map(({ n }) => n), members.map(({ m }) => m)].map((sizes) => distinct(sizes).length);
      const ofFolders = members.every(({ family }) => family === "system");
      return [name, ns > 1 ? (ns >= ms ? "n" : "m") : ms === 1 && ofFolders ? "mu" : "ratio"] as const;
    }),
  );
  return (row) => {
    const axis = row.series && axes.get(row.series);
    return axis ? defined({ [axis]: axis === "ratio" ? row.m / row.n : row[axis] }) : {};
  };
}

function sourcesOf(run: StoredRun): (row: ResultRow) => Source {
  const inSeries = seriesSettings(run.rows);
  // A family rounds its sizes, so only the plan knows which instances were meant to share one.
  const asked = new Map(
    unitsOf(run.manifest.plan).flatMap((unit) => (unit.kind === "family" ? [[unit.name, unit.parameters]] : [])),
  );
  return (row) => {
    const { family, instance, series, seed, mu, active_share, bound_share } = row;
    if (family.startsWith(PROBLEM_PREFIX)) return fromProblem(run, family.slice(PROBLEM_PREFIX.length), row, inSeries);
    const tall = row.ratio >= MANY;
    if (family === "system") {
      return {
        group: series ?? "your systems",
        model: series ?? instance,
        setting: inSeries(row),
        generated: false,
        users: true,
        tall,
      };
    }
    const { n, ratio } = asked.get(instance) ?? row;
    const shares = defined({ active_share, bound_share });
    return {
      ...{ group: family, model: family, seed, setting: { n, ratio, mu, ...parametersOf(row), ...shares } },
      variation: Object.keys(shares).length > 0 ? shares : undefined,
      ...{ generated: true, users: run.families[family]?.origin === "user", tall },
    };
  };
}

/** A preset knows which constraints are inequalities; elsewhere m/n must do. */
function fromProblem(
  { problems }: StoredRun,
  unit: string,
  row: Sized & Pick<ResultRow, "ratio">,
  inSeries: (row: Sized) => Setting,
): Source & Pick<Solve, "problem"> {
  const facts: ProblemFacts = Object.hasOwn(problems, unit)
    ? problems[unit]
    : { name: unit, group: unit, origin: "built-in" };
  const { name, group, hessian, seed, size, parameters } = facts;
  // Earlier releases stored these in the plan alone.
  const planned = Object.entries({ size, ...parameters }).map(([key, value]) => [`param_${key}`, value]);
  return {
    ...{ group, seed, model: hessian ? `${name} (${hessian})` : name },
    setting: { ...inSeries(row), ...parametersOf({ ...Object.fromEntries(planned), ...parametersOf(row) }) },
    variation: hessian && { hessian },
    generated: false,
    users: facts.origin === "user",
    problem: { ...facts, unit },
    tall: facts.role === "tall" || (facts.role !== "control" && row.ratio >= MANY),
  };
}

/** Without the instances of a timed run that were solved but not timed. */
export function withCosts<Run extends RunView>(run: Run): Run {
  const hasCost = ({ cells, truncated }: Instance): boolean => {
    const all = [...cells.values(), ...truncated.values()];
    return all.some((cell) => cell[run.cost.column] !== undefined) || all.every(({ status }) => status !== "ok");
  };
  return { ...run, instances: run.instances.filter(hasCost) };
}

export function cellsOf<C extends Cell>({ cells }: Contest<C>, strategies: readonly string[]): C[] {
  return strategies.flatMap((strategy) => cells.get(strategy) ?? []);
}

/** The named cells that ended `ok` and have a cost. */
export function accurateCells<C extends Cell>(
  contest: Contest<C>,
  strategies: readonly string[],
  { column }: Pick<Cost, "column">,
): C[] {
  return cellsOf(contest, strategies).filter((cell) => cell.status === "ok" && cell[column] !== undefined);
}

export function cheapestAccurate<C extends Cell>(
  contest: Contest<C>,
  strategies: readonly string[],
  cost: Cost,
): C | undefined {
  return leastBy(accurateCells(contest, strategies, cost), (cell) => cell[cost.column] ?? Infinity);
}

/** A stored row's status, in which a step that was cut short does not pass for an accurate one. */
export function statusOf({ status, truncated }: Pick<ResultRow, "truncated"> & { status: string }): string {
  return truncated && status === "ok" ? "truncated" : status;
}

/** Whether any strategy gave an accurate step, or reached the optimum. */
export function isSolved({ cells }: Contest): boolean {
  return [...cells.values()].some(({ status }) => status === "ok");
}

/** The modes of these solves, the note's first. */
export function modesOf(solves: readonly Solve[]): string[] {
  return distinct(solves.map(({ mode }) => mode)).sort((a, b) => +(b === NOTE_MODE) - +(a === NOTE_MODE));
}

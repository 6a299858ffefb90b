/** A stored run, regrouped so that strategies are only ever compared on the same Newton system or the same solve. */
import type { ProblemFacts } from "../../harness/plan/relatives.js";
import { PROBLEM_PREFIX } from "../../harness/plan/units.js";
import type { StoredRun } from "../../harness/store/read-run.js";
import type { ResultRow, SolveRow, SolveTrace, Timing, YardstickRow } from "../../harness/store/records.js";
import type { Study } from "../../harness/studies/study.js";
import { percent } from "../words/numbers.js";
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

/** One task that several strategies were given. */
export interface Contest<C extends Cell = Cell> {
  readonly id: string;
  /** The family, or the problem with its relatives, or all of the user's system folders. A group counts once. */
  readonly group: string;
  /** How it departs from its group's usual setting, as "30% active" does. */
  readonly variation?: string;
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
  readonly seed?: number;
  readonly mu: number;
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
  readonly axis: string;
}
export const TIME: Cost = { column: "time_s", noun: "time", axis: "time per step (s)" };
export const FLOPS: Cost = { column: "flops", noun: "flops", axis: "work per step (flops)" };

export interface RunView {
  readonly instances: readonly Instance[];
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
  const { rows, solves, traces } = run;
  return {
    instances: instancesOf(run),
    solves: solvesOf(run),
    lineup: lineupOf(distinct([...rows, ...solves].map((row) => row.strategy)), run.strategies),
    cost: rows.some((row) => row.time_s !== undefined) ? TIME : FLOPS,
    reference: referenceOf(run, versus),
    accuracy: run.manifest.plan.accuracy,
    timeout: run.manifest.plan.timeout,
    ordering: run.manifest.plan.ordering,
    traces,
  };
}

const byStrategy = <C extends Cell>(cells: readonly C[]): Map<string, C> =>
  new Map(cells.map((cell) => [cell.strategy, cell]));

function instancesOf(run: StoredRun): Instance[] {
  const yardsticks = groupBy(run.yardsticks, ({ instance }) => instance);
  const studies = new Map(run.studies.map((study) => [study.instance, study]));
  return [...groupBy(run.rows, (row) => row.instance)].map(([id, cells]) => {
    const [row] = cells;
    const { seed, n, m, ratio, mu, fingerprint, n_free = NaN, m_free = NaN, m_active = NaN } = row;
    return {
      ...{ id, seed, n, m, ratio, mu, fingerprint, nFree: n_free, mFree: m_free, mActive: m_active },
      ...sourceOf(run, row),
      activeShare: m_active / Math.max(1, m),
      cells: byStrategy(cells.filter(({ truncated }) => !truncated)),
      truncated: byStrategy(cells.filter(({ truncated }) => truncated)),
      yardsticks: yardsticks.get(id) ?? [],
      study: studies.get(id),
    };
  });
}

function solvesOf(run: StoredRun): Solve[] {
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
      ...fromProblem(run, problem, ratio),
      cells: byStrategy(cells),
      truncated: new Map(),
    };
  });
}

type Source = Pick<Contest, "group" | "variation" | "generated" | "users" | "problem" | "tall">;

function sourceOf(run: StoredRun, { family, ratio, active_share, bound_share }: ResultRow): Source {
  if (family.startsWith(PROBLEM_PREFIX)) return fromProblem(run, family.slice(PROBLEM_PREFIX.length), ratio);
  const tall = ratio >= MANY;
  if (family === "system") return { group: "your systems", generated: false, users: true, tall };
  const shares = [
    ...(active_share === undefined ? [] : [`${percent(active_share)} active`]),
    ...(bound_share === undefined ? [] : [`${percent(bound_share)} of x on a bound`]),
  ];
  const users = run.families[family]?.origin === "user";
  return { group: family, variation: shares.join(", ") || undefined, generated: true, users, tall };
}

/** A preset knows which constraints are inequalities; elsewhere m/n must do. */
function fromProblem({ problems }: StoredRun, unit: string, ratio: number): Source & Pick<Solve, "problem"> {
  const facts: ProblemFacts = Object.hasOwn(problems, unit)
    ? problems[unit]
    : { name: unit, group: unit, origin: "built-in" };
  return {
    group: facts.group,
    variation: facts.hessian && `${facts.hessian} Hessian`,
    generated: false,
    users: facts.origin === "user",
    problem: { ...facts, unit },
    tall: facts.role === "tall" || (facts.role !== "control" && ratio >= MANY),
  };
}

/** Without the instances of a timed run that were solved but not timed. */
export function withCosts(run: RunView): RunView {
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

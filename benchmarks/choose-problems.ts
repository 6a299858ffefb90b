/**
 * The rule that chooses the problems of the preset `paper`. It compares no strategies.
 * harness/plan/paper-problems.ts holds what it printed. Usage: npm run benchmark -- choose-problems, with MASTSIF and
 * SLACKBENCH_CORPUS set as docs/study.md says.
 *
 * The candidates are the built-in problems, the SIF files, the MPS and QPS files with the dual of each linear program,
 * and the .nl files. Of several with one name, the first in that order stands for all. A row that is empty or repeats
 * another is not counted.
 *
 * Tall: every candidate with at least ten inequalities for each variable. Where a parameter sets its size, that is
 * judged at the value that brings m nearest to 10,000. Of several such parameters, the one is taken whose doubling
 * makes the problem tallest. An unmarked one whose doubling adds empty constraints counts data written out in the
 * file, and sets no size. Files that come to the same problem at that size count once.
 *
 * Out of reach: a problem that the note's mode does not solve within ten seconds. If a parameter sets its size, it is
 * taken at m nearest to 1,000, or at the first size from there on at which it is tall. On our machine, those in reach
 * took at most seven seconds.
 *
 * Controls: ten of the candidates that have between half and twice as many inequalities as variables, at the size that
 * brings m nearest to 250, and no more equalities than inequalities at their own size. Only the first of a series
 * counts. The built-ins are taken, and then files evenly spaced in alphabetical order.
 */
import { readdirSync } from "node:fs";
import { withSlashes } from "../harness/plan/paths.js";
import { groupOf } from "../harness/plan/relatives.js";
import { stemOf } from "../harness/plan/units.js";
import { sifFolder, summariseFolder } from "../problems/formats/sif/folder.js";
import { InputError } from "../problems/input-error.js";
import { loadProblem } from "../problems/load-problem.js";
import { findBuiltIn, PROBLEMS } from "../problems/optimisation/collection/index.js";
import { EvaluationError } from "../problems/optimisation/evaluator.js";
import type { Problem } from "../problems/optimisation/problem.js";
import { corpusFolder } from "../problems/resolve-problem.js";
import { solve } from "../solver/solve.js";
import { type RealRows, realRowsOf } from "./support/real-rows.js";
import { printTable } from "./support/tables.js";

const TALL = { ratio: 10, m: 10_000 };
const REACH = { seconds: 10, m: 1000 };
const CONTROLS = { ratio: 0.5, most: 2, m: 250, count: 10 };

/** A whole number that may set a problem's size, and its usual value. */
interface Dial {
  readonly name: string;
  readonly value: number;
  readonly step: number;
  readonly marked?: boolean;
}

interface Candidate {
  readonly problem: string;
  readonly dual?: boolean;
  readonly dials: readonly Dial[];
}

type Sized = Candidate & RealRows & { readonly dial?: Dial };

const ratioOf = ({ inequalities, n }: Sized): number => inequalities / n;

function load({ problem, dual }: Candidate, dial?: Dial): Promise<Problem> {
  const setting = dial && (findBuiltIn(problem) ? { size: dial.value } : { parameters: { [dial.name]: dial.value } });
  return loadProblem(problem, { ...setting, dual });
}

/** Nothing if the problem has no inequality, or no dual, or is not defined at that value. */
async function sized(candidate: Candidate, dial?: Dial): Promise<Sized | undefined> {
  try {
    const loaded = await load(candidate, dial);
    const rows = loaded.constraints && realRowsOf(loaded);
    return rows?.inequalities ? { ...candidate, dial, ...rows } : undefined;
  } catch (error) {
    if (error instanceof InputError || error instanceof EvaluationError) return undefined;
    throw error;
  }
}

async function sizingDial(usual: Sized): Promise<Dial | undefined> {
  let best: { dial: Dial; ratio: number } | undefined;
  for (const dial of usual.dials) {
    const doubled = await sized(usual, { ...dial, value: 2 * dial.value });
    if (doubled === undefined || doubled.inequalities <= usual.inequalities) continue;
    if (!dial.marked && doubled.empty > usual.empty) continue;
    if (best === undefined || ratioOf(doubled) > best.ratio) best = { dial, ratio: ratioOf(doubled) };
  }
  return best?.dial;
}

/** By doubling, then bisection. Nothing if a value on the way is refused, or if the problem levels off short of `ratio`. */
async function nearest(
  problem: Candidate,
  dial: Dial,
  { m, ratio }: { m: number; ratio: number },
): Promise<Sized | undefined> {
  const at = (steps: number): Promise<Sized | undefined> => sized(problem, { ...dial, value: steps * dial.step });
  let [low, high] = [0, dial.value / dial.step];
  let [below, above] = [undefined as Sized | undefined, await at(high)];
  while (above !== undefined && above.m < m) {
    if (below && (above.m === below.m || ratioOf(above) < Math.min(ratio, 1.1 * ratioOf(below)))) return undefined;
    [low, high, below, above] = [high, 2 * high, above, await at(2 * high)];
  }
  while (above !== undefined && high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    const found = await at(middle);
    if (found !== undefined && found.m >= m) [high, above] = [middle, found];
    else [low, below] = [middle, found];
  }
  return above && below && m - below.m < above.m - m ? below : above;
}

async function isInReach(chosen: Sized): Promise<boolean> {
  return solve(await load(chosen, chosen.dial), { mode: "slacks", timeLimit: REACH.seconds }).status === "optimal";
}

async function smaller(large: Sized, dial: Dial): Promise<Sized> {
  let found = await nearest(large, dial, { m: REACH.m, ratio: 0 });
  while (found?.dial && ratioOf(found) < TALL.ratio)
    found = await sized(large, { ...dial, value: found.dial.value + dial.step });
  return found ?? large;
}

function candidatesOf(sif: string, corpus: string): Candidate[] {
  const files = (pattern: RegExp): string[] =>
    readdirSync(corpus, { recursive: true, encoding: "utf8" })
      .map((path) => withSlashes(path))
      .filter((path) => pattern.test(path))
      .sort();
  const all: Candidate[] = [
    ...PROBLEMS.map(({ name, size }) => ({
      problem: name,
      dials: [{ name: "size", value: size.usual, step: size.even ? 2 : 1 }],
    })),
    ...summariseFolder(sif).problems.map(({ name, parameters }) => ({
      problem: name,
      dials: parameters.filter(({ integer, value }) => integer && value > 0).map((each) => ({ ...each, step: 1 })),
    })),
    ...files(/\.[mq]ps(\.gz)?$/i).flatMap((problem) => [undefined, true].map((dual) => ({ problem, dual, dials: [] }))),
    ...files(/\.nl$/).map((problem) => ({ problem, dials: [] })),
  ];
  const names = all.map(({ problem, dual }) => `${stemOf(problem).toUpperCase()} ${dual}`);
  return all.filter((_, k) => names.indexOf(names[k]) === k);
}

const [folder, corpus] = [sifFolder(), corpusFolder()];
if (folder === undefined || corpus === undefined) throw new Error("set MASTSIF and SLACKBENCH_CORPUS");
const candidates = candidatesOf(folder, corpus);

const tall: Sized[] = [];
const square = new Map<string, Sized>();
for (const candidate of candidates) {
  const usual = await sized(candidate);
  if (usual === undefined) continue;
  const dial = await sizingDial(usual);
  const large = (dial && (await nearest(candidate, dial, TALL))) ?? usual;
  if (ratioOf(large) >= TALL.ratio && !tall.some(({ fingerprint }) => fingerprint === large.fingerprint))
    tall.push(large);
  const series = groupOf(stemOf(candidate.problem));
  if (dial === undefined || square.has(series) || 2 * usual.inequalities < usual.m) continue;
  const small = await nearest(candidate, dial, CONTROLS);
  if (small && ratioOf(small) >= CONTROLS.ratio && ratioOf(small) <= CONTROLS.most) square.set(series, small);
}

const builtIns = [...square.values()].filter(({ problem }) => findBuiltIn(problem));
const files = [...square.values()].filter((each) => !builtIns.includes(each));
const wanted = Math.min(files.length, CONTROLS.count - builtIns.length);
const spaced = Array.from({ length: wanted }, (_, k) => files[Math.floor(((k + 0.5) * files.length) / wanted)]);

const rowOf = ({ problem, dual, dial, n, m, empty, copies }: Sized): string[] => [
  problem,
  dual ? "dual" : dial ? `${dial.name}=${dial.value}` : "",
  ...[n, m, empty, copies].map(String),
];
const COLUMNS = ["problem", "size", "n", "m", "empty rows", "copies"];
printTable(`Controls, of ${square.size} with m near n`, COLUMNS, [...builtIns, ...spaced].map(rowOf));
const rows: string[][] = [];
for (const large of tall) {
  const inReach = await isInReach(large);
  const chosen = inReach || !large.dial || large.m < 2 * REACH.m ? large : await smaller(large, large.dial);
  const still = chosen === large ? !inReach : !(await isInReach(chosen));
  rows.push([
    ...rowOf(chosen),
    [chosen !== large && "made smaller", still && "out of reach"].filter(Boolean).join(", "),
  ]);
}
printTable(`Tall, of ${candidates.length} candidates`, [...COLUMNS, ""], rows);

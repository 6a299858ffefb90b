/**
 * The rule that chooses the problems of the preset `paper`. It looks at sizes alone, and solves nothing.
 * harness/plan/paper-problems.ts holds what it printed. Usage: MASTSIF=FOLDER npm run benchmark -- choose-problems
 *
 * The candidates are the built-in problems, and the SIF files that have no built-in of their name.
 *
 * Tall: every candidate with at least ten inequalities for each variable. Where a parameter sets its size, that is
 * judged at the value that brings m nearest to 10,000. Of several such parameters, the one is taken whose doubling
 * makes the problem tallest. An unmarked one whose doubling adds empty constraints counts data written out in the
 * file, and sets no size. Files that come to the same problem at that size count once.
 *
 * Controls: ten of the candidates that have between half and twice as many inequalities as variables, at the size that
 * brings m nearest to 250, and no more equalities than inequalities at their own size. Only the first of a series
 * counts. The built-ins are taken, and then files evenly spaced in alphabetical order.
 */
import { fingerprintOfBytes } from "../harness/isolation/system-file.js";
import { groupOf } from "../harness/plan/relatives.js";
import { stemOf } from "../harness/plan/units.js";
import { inequalitiesOf } from "../harness/workers/describe-problem.js";
import { withWorkspace } from "../linalg/storage/workspace.js";
import { sifFolder, summariseFolder } from "../problems/formats/sif/folder.js";
import { InputError } from "../problems/input-error.js";
import { type LoadOptions, loadProblem } from "../problems/load-problem.js";
import { findBuiltIn, PROBLEMS } from "../problems/optimisation/collection/index.js";
import { EvaluationError, Evaluator } from "../problems/optimisation/evaluator.js";
import type { Problem } from "../problems/optimisation/problem.js";
import { printTable } from "./support/tables.js";

const TALL = { ratio: 10, m: 10_000 };
const CONTROLS = { ratio: 0.5, most: 2, m: 250, count: 10 };

/** A whole number that may set a problem's size, and its usual value. */
interface Dial {
  readonly name: string;
  readonly value: number;
  readonly step: number;
  readonly marked?: boolean;
}

interface Sized {
  readonly problem: string;
  readonly dial?: Dial;
  readonly n: number;
  readonly m: number;
  readonly inequalities: number;
  readonly emptyRows: number;
  /** Of the constraints' bounds, and of the functions and the Jacobian at one point. */
  readonly fingerprint: string;
}

const ratioOf = ({ inequalities, n }: Sized): number => inequalities / n;

/** Nothing if the problem has no inequality, or is not defined at that value. */
async function sized(problem: string, dial?: Dial): Promise<Sized | undefined> {
  const setting: LoadOptions = !dial
    ? {}
    : findBuiltIn(problem)
      ? { size: dial.value }
      : { parameters: { [dial.name]: dial.value } };
  try {
    const loaded = await loadProblem(problem, setting);
    const inequalities = inequalitiesOf(loaded);
    return inequalities === 0
      ? undefined
      : { problem, dial, inequalities, ...withWorkspace(() => constraintsOf(loaded)) };
  } catch (error) {
    if (error instanceof InputError || error instanceof EvaluationError) return undefined;
    throw error;
  }
}

function constraintsOf(problem: Problem): Pick<Sized, "n" | "m" | "emptyRows" | "fingerprint"> {
  const x = Float64Array.from(problem.start, (value, j) => value + 1 / (j + 100));
  const evaluator = new Evaluator(problem);
  const { rows: m, start, value } = evaluator.jacobian(x);
  const { lower = [], upper = [] } = problem.constraints ?? {};
  const parts = [[evaluator.value(x)], evaluator.values(x, new Float64Array(m)), value, lower, upper];
  return {
    n: x.length,
    m,
    emptyRows: start.filter((first, i) => first === start[i + 1]).length,
    fingerprint: fingerprintOfBytes(parts.map((part) => new Uint8Array(Float64Array.from(part).buffer))),
  };
}

async function sizingDial(usual: Sized, dials: readonly Dial[]): Promise<Dial | undefined> {
  let best: { dial: Dial; ratio: number } | undefined;
  for (const dial of dials) {
    const doubled = await sized(usual.problem, { ...dial, value: 2 * dial.value });
    if (doubled === undefined || doubled.inequalities <= usual.inequalities) continue;
    if (!dial.marked && doubled.emptyRows > usual.emptyRows) continue;
    if (best === undefined || ratioOf(doubled) > best.ratio) best = { dial, ratio: ratioOf(doubled) };
  }
  return best?.dial;
}

/** By doubling, then bisection. Nothing if a value on the way is refused, or if the problem levels off short of `ratio`. */
async function nearest(
  problem: string,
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

const folder = sifFolder();
if (folder === undefined) throw new Error("set MASTSIF to a folder of SIF files");
const candidates = [
  ...PROBLEMS.map(({ name, size }) => ({
    name,
    dials: [{ name: "size", value: size.usual, step: size.even ? 2 : 1 }],
  })),
  ...summariseFolder(folder)
    .problems.filter(({ name }) => findBuiltIn(stemOf(name)) === undefined)
    .map(({ name, parameters }) => ({
      name,
      dials: parameters.filter(({ integer, value }) => integer && value > 0).map((each) => ({ ...each, step: 1 })),
    })),
];

const tall: Sized[] = [];
const square = new Map<string, Sized>();
for (const { name, dials } of candidates) {
  const usual = await sized(name);
  if (usual === undefined) continue;
  const dial = await sizingDial(usual, dials);
  const large = (dial && (await nearest(name, dial, TALL))) ?? usual;
  if (ratioOf(large) >= TALL.ratio && !tall.some(({ fingerprint }) => fingerprint === large.fingerprint))
    tall.push(large);
  const series = groupOf(stemOf(name));
  if (dial === undefined || square.has(series) || 2 * usual.inequalities < usual.m) continue;
  const small = await nearest(name, dial, CONTROLS);
  if (small && ratioOf(small) >= CONTROLS.ratio && ratioOf(small) <= CONTROLS.most) square.set(series, small);
}

const builtIns = [...square.values()].filter(({ problem }) => findBuiltIn(problem));
const files = [...square.values()].filter((each) => !builtIns.includes(each));
const wanted = Math.min(files.length, CONTROLS.count - builtIns.length);
const spaced = Array.from({ length: wanted }, (_, k) => files[Math.floor(((k + 0.5) * files.length) / wanted)]);

for (const [caption, chosen] of [
  [`Tall, of ${candidates.length} candidates`, tall],
  [`Controls, of ${square.size} with m near n`, [...builtIns, ...spaced]],
] as const) {
  const rows = chosen.map(({ problem, dial, n, m }) => [
    problem,
    dial ? `${dial.name}=${dial.value}` : "",
    `${n}`,
    `${m}`,
  ]);
  printTable(caption, ["problem", "size", "n", "m"], rows);
}

/** What a refactorization saves, how near the reduced step is to one pass over A, and what `augmented` gains. */
import { keepAllocated } from "../harness/workers/keep-allocated.js";
import { analyze, Factor } from "../linalg/direct/ldl.js";
import { multiply } from "../linalg/operations/products.js";
import { doubles, measureWorkspace, withWorkspace } from "../linalg/storage/workspace.js";
import { FAMILIES, findFamily } from "../problems/families/index.js";
import { type NewtonSystem, residentSystem } from "../problems/newton-system.js";
import { augmented } from "../strategies/builtin/augmented.js";
import { reducedCholesky } from "../strategies/builtin/reduced-cholesky.js";
import { contextFor } from "../strategies/compute-step.js";
import type { Strategy } from "../strategies/contract.js";
import type { Equations } from "../strategies/equations.js";
import { formFull } from "../strategies/forms/full.js";
import { formReduced } from "../strategies/forms/reduced.js";
import { figure, machine, milliseconds, printTable } from "./support/tables.js";
import { timeCalls } from "./support/timer.js";

/** Calls to compare, and what to make of their times. The workspace in which they were made stays open for them. */
interface Contest {
  readonly calls: (() => unknown)[];
  row(seconds: number[]): string[];
}

async function rowsOf(contests: readonly (() => Contest)[]): Promise<string[][]> {
  const rows: string[][] = [];
  for (const contest of contests) {
    const { result, release } = keepAllocated(contest);
    const times = await timeCalls(result.calls.map((call) => () => withWorkspace(call)));
    rows.push(result.row(times.map(({ time_s }) => time_s)));
    release();
  }
  return rows;
}

function stepOn(system: NewtonSystem, strategy: Strategy): () => unknown {
  const context = contextFor(strategy);
  return () => strategy.step(system, context);
}

function generate(family: string, n: number, ratio: number): NewtonSystem {
  return findFamily(family).generate({ n, ratio, mu: 1e-3, seed: 1 });
}

function refactorization(label: string[], { matrix, rhs }: Equations): Contest {
  const x = doubles(rhs.length);
  const factorAndSolve = (factor: Factor): void => {
    if (!factor.factor()) throw new Error("the matrix is not positive definite");
    factor.solve(rhs, x);
  };
  const kept = new Factor(analyze(matrix));
  return {
    calls: [() => factorAndSolve(new Factor(analyze(matrix))), () => factorAndSolve(kept)],
    row([first, again]) {
      const { peakBytes } = measureWorkspace(() => factorAndSolve(kept));
      const times = [milliseconds(first), milliseconds(again), figure(first / again)];
      return [...label, kept.analysis.method, ...times, String(peakBytes)];
    },
  };
}

function passOverA(family: string, n: number): Contest {
  const system = residentSystem(generate(family, n, 1000));
  const out = doubles(system.A.rows);
  return {
    calls: [stepOn(system, reducedCholesky), () => multiply(system.A, system.g, out)],
    row: ([step, pass]) => [family, figure(n), milliseconds(step), milliseconds(pass), (step / pass).toFixed(2)],
  };
}

function denseRow(ratio: number): Contest {
  const system = residentSystem(generate("dense-row", 2000, ratio));
  return {
    calls: [reducedCholesky, augmented].map((strategy) => stepOn(system, strategy)),
    row: ([reduced, kept]) => [figure(ratio), milliseconds(reduced), milliseconds(kept), figure(reduced / kept)],
  };
}

console.log(`${machine()}.\n`);
printTable(
  "Factor + solve on an unchanged pattern, at m/n = 30",
  ["family", "matrix", "method", "with analysis (ms)", "without (ms)", "ratio", "bytes allocated"],
  await rowsOf(
    FAMILIES.flatMap(({ name, defaults }) =>
      Object.entries({ K: formFull, S: formReduced }).map(
        ([matrix, form]) =>
          () =>
            refactorization([name, matrix], form(generate(name, defaults.n[0], 30))),
      ),
    ),
  ),
);
printTable(
  "The whole reduced-cholesky step against one product with A, at m/n = 1000",
  ["family", "n", "step (ms)", "product (ms)", "ratio"],
  await rowsOf([
    () => passOverA("semi-infinite", 50),
    ...FAMILIES.map(
      ({ name, defaults }) =>
        () =>
          passOverA(name, defaults.n[0]),
    ),
  ]),
);
printTable(
  "dense-row at n = 2,000",
  ["m/n", "reduced-cholesky (ms)", "augmented (ms)", "ratio"],
  await rowsOf([1, 10, 100].map((ratio) => () => denseRow(ratio))),
);

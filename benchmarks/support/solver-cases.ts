/** The problems with known answers: the built-in ones at several sizes, and the files of a corpus. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { SolveResult } from "../../solver/result.js";

export interface Case {
  /** What `loadProblem` takes. */
  readonly source: string;
  readonly name: string;
  readonly size?: number;
  readonly expect: "optimal" | "unbounded" | "refused";
  readonly optimum?: number;
  /** The values at stationary points other than the global minimiser. */
  readonly others?: readonly number[];
}

export const ACCURACY = 1e-6;

/** Their starts are symmetric in the exponential terms, so a method may end at the best fit with fewer terms. */
const FEWER_TERMS: Readonly<Record<string, readonly string[]>> = { OET6: ["OET2"], OET7: ["OET2", "OET6"] };

export function builtInCases(): Case[] {
  const optima: Record<string, Record<string, number>> = JSON.parse(
    readFileSync(new URL("reference-optima.json", import.meta.url), "utf8"),
  );
  // Too large for the script's dense method. Every constraint is active, so it is the residual of the best line.
  optima.LISWET1[10_000] = 36.1206171717;
  return Object.entries(optima).flatMap(([name, bySize]) =>
    Object.entries(bySize).map(([size, optimum]) => {
      const others = FEWER_TERMS[name]?.map((other) => optima[other][size]);
      return { source: name, name, size: Number(size), expect: "optimal" as const, optimum, others };
    }),
  );
}

/** `corpus` holds qps/index.json, which lists files with what is expected of each. */
export function corpusCases(corpus: string): Case[] {
  const index: { files: { file: string; expect: string; optimum: number | null }[] } = JSON.parse(
    readFileSync(join(corpus, "qps", "index.json"), "utf8"),
  );
  return index.files.map(({ file, expect, optimum }) => ({
    source: join(corpus, "qps", file),
    name: file,
    expect: expect === "optimal" || expect === "unbounded" ? expect : "refused",
    optimum: optimum ?? undefined,
  }));
}

export function errorOf(objective: number, optimum: number): number {
  return Math.abs(objective - optimum) / Math.max(1, Math.abs(optimum));
}

/** `unsolved` is an honest failure. `WRONG` is a false claim. */
export type Verdict = "solved" | "other stationary point" | "unsolved" | "WRONG";

export function judge({ expect, optimum, others = [] }: Case, { status, objective }: SolveResult): Verdict {
  if (status !== "optimal" && status !== "infeasible" && status !== "unbounded") return "unsolved";
  if (status !== expect) return "WRONG";
  if (optimum === undefined || errorOf(objective, optimum) <= ACCURACY) return "solved";
  return others.some((other) => errorOf(objective, other) <= ACCURACY) ? "other stationary point" : "WRONG";
}

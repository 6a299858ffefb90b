/** Whose a run's families and problems are, and which are related, so that a report counts relatives once. */
import type { Plan, ProblemSweep } from "./plan.js";
import { stemOf, unitsOf } from "./units.js";

export interface FamilyFacts {
  readonly origin: "built-in" | "user";
}

export interface ProblemFacts
  extends Pick<ProblemSweep, "size" | "parameters" | "seed" | "hessian" | "dual" | "series" | "raw" | "role"> {
  /** One name for a problem at every size, seed and Hessian, for a built-in and its SIF file, and for a series. */
  readonly name: string;
  /** One name for relatives: OET for OET1 to OET7. */
  readonly group: string;
  /** `sif` is a file that was looked up by name in $MASTSIF, and `corpus` one that was found in $SLACKBENCH_CORPUS. */
  readonly origin: "built-in" | "sif" | "corpus" | "user";
}

export function familiesOf(plan: Plan): Record<string, FamilyFacts> {
  const families = unitsOf(plan).filter((unit) => unit.kind === "family");
  return Object.fromEntries(families.map(({ family, file }) => [family, { origin: file ? "user" : "built-in" }]));
}

/** By the `problem` of the rows of solves.csv. */
export function problemsOf(plan: Plan): Record<string, ProblemFacts> {
  const units = unitsOf(plan).filter((unit) => unit.kind === "problem");
  const originOf = (problem: string): ProblemFacts["origin"] => {
    const input = plan.inputs.find(({ path }) => path === problem);
    return input === undefined ? "built-in" : input.mastsif ? "sif" : input.corpus ? "corpus" : "user";
  };
  // A SIF file is named for its problem. Other files of one name need not hold the same one.
  const isNamed = (problem: string): boolean => originOf(problem) !== "user" || /\.sif(\.gz)?$/i.test(problem);
  const others = [...new Set(units.map(({ problem }) => problem))].filter((problem) => !isNamed(problem));
  const nameOf = (problem: string): string => {
    const place = others.filter((other) => stemOf(other) === stemOf(problem)).indexOf(problem);
    return place > 0 ? `${stemOf(problem)}~${place + 1}` : stemOf(problem);
  };
  const facts = units.map((unit): [string, ProblemFacts] => {
    const { problem, role, size, parameters, seed, hessian, dual, series, raw } = unit;
    const name = series ?? nameOf(problem);
    const group = unit.group ?? series ?? (isNamed(problem) ? groupOf(name) : name);
    return [
      unit.name,
      { name, group, origin: originOf(problem), role, size, parameters, seed, hessian, dual, series, raw },
    ];
  });
  return Object.fromEntries(facts);
}

/** CUTEst numbers the members of a series: OET1, OET2, SIPOW1M. */
export function groupOf(name: string): string {
  return /^([A-Z]+)\d+[A-Z]?$/.exec(name)?.[1] ?? name;
}

/** The .sol file, by which a solver answers AMPL, Pyomo or JuMP. It is text, whichever form the .nl file has. */
import type { Header } from "./header.js";

export interface Solution {
  /** For the user. An empty line would end it. */
  readonly message: readonly string[];
  /** AMPL's `solve_result_num`. */
  readonly code: number;
  readonly x: ArrayLike<number>;
  /** For each constraint, the rate at which the optimum moves with its bound. */
  readonly duals: ArrayLike<number>;
}

export function formatSolution(header: Header, { message, code, x, duals }: Solution): string {
  const { options, tolerance, constraints: m, variables: n } = header;
  // The format has all the values of a kind or none, and no way to say that one is unknown.
  const [ys, xs] = [duals, x].map((values) => Array.from(values)).map((all) => (all.every(Number.isFinite) ? all : []));
  const counts = [m, ys.length, n, xs.length];
  // A count of options that is two too high announces the tolerance.
  const preamble =
    tolerance === undefined
      ? [options.length, ...options, ...counts]
      : [options.length + 2, ...options, ...counts, tolerance];
  const lines = [
    message.map((line) => line.replace(/\s+/g, " ")),
    "",
    options.length > 0 ? ["Options", ...preamble] : [],
    ys,
    xs,
    `objno 0 ${code}`,
  ];
  return `${lines.flat().join("\n")}\n`;
}

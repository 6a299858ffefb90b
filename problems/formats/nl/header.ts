/** The ten lines of text that open every .nl file. */
import { MAX_ENTRIES } from "../../expressions/limit.js";
import type { TextInput } from "./input.js";

export const HEADER_LINES = 10;

/** Of variables, of constraints, of objectives and of defined variables, each. */
const MAX_COUNT = 10_000_000;

const MAX_OPTIONS = 9;

export interface Header {
  /** AMPL's own, which it wants back with the solution. If the second is 3, a tolerance comes with them. */
  readonly options: readonly number[];
  readonly tolerance?: number;
  readonly variables: number;
  readonly constraints: number;
  readonly objectives: number;
  /** They come before the linear ones. */
  readonly nonlinearConstraints: number;
  readonly isBigEndian: boolean;
  readonly integers: number;
  readonly jacobianEntries: number;
  readonly gradientEntries: number;
  readonly definedVariables: number;
}

export function readHeader(input: TextInput): Header {
  const format = input.letter().toLowerCase();
  if (format !== "g" && format !== "b") {
    throw input.error("a .nl file must start with g, for text, or with b, for binary");
  }
  const count = input.hasWord() ? input.integer("the number of options") : 0;
  if (count < 0 || count > MAX_OPTIONS) throw input.error(`there are ${count} options, not 0 to ${MAX_OPTIONS}`);
  const options = Array.from({ length: count }, () => (input.hasWord() ? input.integer("an option") : 0));
  const tolerance = options[1] !== 3 ? undefined : input.hasWord() ? input.real("the tolerance") : 0;
  while (input.hasWord()) input.real("an option");

  /** A writer may leave out a line's last numbers, or add some. */
  const line = (least: number): number[] => {
    input.openLine();
    const counts: number[] = [];
    while (counts.length < least || input.hasWord()) counts.push(input.integer("a count of the header"));
    if (counts.some((value) => value < 0)) throw input.error("a count of the header is negative");
    return counts;
  };
  const within = (limit: number, counts: Record<string, number>): void => {
    const [what] = Object.entries(counts).find(([, value]) => value > limit) ?? [];
    if (what) throw input.error(`the problem has more ${what} than the limit of ${limit.toLocaleString("en")}`);
  };
  const unsupported: { what: string; line: number }[] = [];
  const refuse = (what: string, uses: number): void => {
    if (uses > 0) unsupported.push({ what, line: input.line });
  };

  const [variables, constraints, objectives, , , logical = 0] = line(3);
  within(MAX_COUNT, { variables, constraints, objectives });
  if (variables === 0) throw input.error("the problem has no variables");
  refuse("logical constraints", logical);
  const [nonlinearConstraints, , ...complementarity] = line(2);
  if (nonlinearConstraints > constraints) {
    throw input.error(`${nonlinearConstraints} constraints are nonlinear, but there are only ${constraints}`);
  }
  refuse("complementarity constraints", sum(complementarity.slice(0, 2)));
  line(2);
  line(2);
  const [, functions, arithmetic = 0] = line(2);
  refuse("imported functions", functions);
  if (format === "b" && arithmetic > 2) throw input.error("the numbers are not in IEEE format: write the file as text");
  const integers = sum(line(2));
  const [jacobianEntries, gradientEntries] = line(2);
  within(MAX_ENTRIES, { coefficients: jacobianEntries + gradientEntries });
  line(2);
  const definedVariables = sum(line(5));
  within(MAX_COUNT, { "defined variables": definedVariables });

  if (unsupported.length > 0) {
    input.line = unsupported[0].line;
    throw input.error(notSupported(unsupported.map(({ what }) => what).join(" and ")));
  }
  const counts = { variables, constraints, objectives, nonlinearConstraints, integers, definedVariables };
  return { options, tolerance, ...counts, jacobianEntries, gradientEntries, isBigEndian: arithmetic === 2 };
}

export function notSupported(what: string): string {
  return `the model has ${what}, which are not supported`;
}

function sum(counts: readonly number[]): number {
  return counts.reduce((total, count) => total + count, 0);
}

/** Reads what follows the header: segments in any order, each opened by a letter. */
import type { Bounds } from "../../expressions/problem-parts.js";
import { NONE, type Tape } from "../../expressions/tape.js";
import { MatrixBuilder } from "../../optimisation/matrix-builder.js";
import { quoted } from "../text.js";
import { ExpressionReader } from "./expression.js";
import { type Header, notSupported } from "./header.js";
import { countIn, finiteIn, type Input, indexIn } from "./input.js";

/** The constraints or the objectives. Each is its linear terms plus its expression. */
export class Rows {
  /** Nodes of the tape, or NONE. */
  readonly roots: Int32Array;
  readonly linear = new MatrixBuilder();
  readonly hasLinear: Uint8Array;
  /** How many terms the file has listed, those of zero included. */
  entries = 0;

  constructor(
    readonly kind: "constraint" | "objective",
    readonly count: number,
  ) {
    this.roots = new Int32Array(count).fill(NONE);
    this.hasLinear = new Uint8Array(count);
  }
}

export interface Model {
  readonly tape: Tape;
  readonly constraints: Rows;
  readonly objectives: Rows;
  /** Of the first objective. */
  readonly maximise: boolean;
  readonly start: Float64Array;
  readonly variableBounds: Bounds;
  readonly constraintBounds: Bounds;
}

/** By these suffixes AMPL and Pyomo put variables into special ordered sets. */
const SOS_SUFFIXES = ["sos", "sosno"];

export function readSegments(input: Input, header: Header): Model {
  const reader = new SegmentReader(input, header);
  while (input.hasMore()) reader.readSegment();
  return reader.finish();
}

class SegmentReader {
  private readonly expressions: ExpressionReader;
  private readonly constraints: Rows;
  private readonly objectives: Rows;
  private readonly start: Float64Array;
  private readonly bounds: { b?: Bounds; r?: Bounds } = {};
  private maximise = false;

  constructor(
    private readonly input: Input,
    private readonly header: Header,
  ) {
    this.expressions = new ExpressionReader(input, header);
    this.constraints = new Rows("constraint", header.constraints);
    this.objectives = new Rows("objective", header.objectives);
    this.start = new Float64Array(header.variables);
  }

  readSegment(): void {
    const { input, header } = this;
    const letter = input.letter();
    if (letter === "C") this.readFunction(this.constraints);
    else if (letter === "O") this.readFunction(this.objectives);
    else if (letter === "J") this.readLinearTerms(this.constraints, header.jacobianEntries);
    else if (letter === "G") this.readLinearTerms(this.objectives, header.gradientEntries);
    else if (letter === "V") this.readDefinedVariable();
    else if (letter === "b") this.readBounds(letter, header.variables);
    else if (letter === "r") this.readBounds(letter, header.constraints);
    else if (letter === "x") this.readStart("the variable", this.start);
    else if (letter === "d") this.readStart("the constraint", new Float64Array(header.constraints));
    else if (letter === "k" || letter === "K") this.skipColumnCounts();
    else if (letter === "S") this.skipSuffix();
    else if (letter === "F") throw input.error(notSupported("imported functions"));
    else if (letter === "L") throw input.error(notSupported("logical constraints"));
    else throw input.error(`expected a segment, but found the letter ${quoted(letter)}`);
  }

  /** A file that is cut between two segments lacks something that its header promises. */
  finish(): Model {
    const { header, constraints, objectives, start, maximise } = this;
    const lacks = (what: string): Error => this.input.error(`the file ends without ${what}: it may be cut short`);
    const constraint = constraints.roots.subarray(0, header.nonlinearConstraints).indexOf(NONE);
    if (constraint >= 0) throw lacks(`the segment C of the constraint ${constraint}`);
    const objective = objectives.roots.indexOf(NONE);
    if (objective >= 0) throw lacks(`the segment O of the objective ${objective}`);
    const { b, r = header.constraints === 0 ? openBounds(0) : undefined } = this.bounds;
    if (r === undefined) throw lacks("the segment r, with the bounds of the constraints");
    if (b === undefined) throw lacks("the segment b, with the bounds of the variables");
    const missing = header.jacobianEntries + header.gradientEntries - constraints.entries - objectives.entries;
    if (missing > 0) throw lacks(`${missing} of the terms that its header counts for the segments J and G`);
    const { tape } = this.expressions;
    return { tape, constraints, objectives, maximise, start, variableBounds: b, constraintBounds: r };
  }

  private readFunction({ kind, count, roots }: Rows): void {
    const { input } = this;
    const i = indexIn(input, `the ${kind}`, count);
    if (roots[i] !== NONE) throw input.error(`the ${kind} ${i} has a second expression`);
    const sense = kind === "objective" ? countIn(input, "the sense", 1) : 0;
    if (i === 0 && sense === 1) this.maximise = true;
    roots[i] = this.expressions.read();
  }

  private readLinearTerms(rows: Rows, declared: number): void {
    const { input, header } = this;
    const i = indexIn(input, `the ${rows.kind}`, rows.count);
    if (rows.hasLinear[i]++) throw input.error(`the ${rows.kind} ${i} has a second list of linear terms`);
    const count = countIn(input, "the number of terms", header.variables);
    rows.entries += count;
    if (rows.entries > declared) throw input.error(`the ${rows.kind}s have more terms than the header's ${declared}`);
    for (let k = 0; k < count; k++) {
      input.openLine();
      const j = indexIn(input, "the variable", header.variables);
      const coefficient = finiteIn(input, "the coefficient");
      if (coefficient !== 0) rows.linear.add(i, j, coefficient);
    }
  }

  private readDefinedVariable(): void {
    const { input, expressions } = this;
    const { tape, definitions } = expressions;
    const n = this.header.variables;
    const index = indexIn(input, "the variable", n + definitions.length);
    if (index < n) throw input.error(`the variable ${index} cannot be defined: defined variables start at ${n}`);
    if (definitions[index - n] !== NONE) throw input.error(`the variable ${index} is defined twice`);
    const count = countIn(input, "the number of terms", n + definitions.length);
    input.integer("the place of use");
    const terms: number[] = [];
    for (let k = 0; k < count; k++) {
      input.openLine();
      terms.push(tape.apply("multiply", expressions.variable(), tape.constant(finiteIn(input, "the coefficient"))));
    }
    definitions[index - n] = terms.reduce((sum, term) => tape.apply("add", sum, term), expressions.read());
  }

  private readBounds(segment: "b" | "r", count: number): void {
    const { input } = this;
    if (this.bounds[segment]) throw input.error(`the segment ${segment} comes twice`);
    const { lower, upper } = openBounds(count);
    for (let i = 0; i < count; i++) {
      const kind = input.letter();
      if (kind === "5" && segment === "r") throw input.error(notSupported("complementarity constraints"));
      if (!"01234".includes(kind)) {
        throw input.error(`expected bound ${i + 1} of ${count}, of a kind from 0 to 4, but found ${quoted(kind)}`);
      }
      if (kind === "0" || kind === "2") lower[i] = input.real("the lower bound");
      if (kind === "0" || kind === "1") upper[i] = input.real("the upper bound");
      if (kind === "4") lower[i] = upper[i] = finiteIn(input, "the fixed value");
      if (lower[i] === Infinity || upper[i] === -Infinity) throw input.error("no number can meet this infinite bound");
    }
    this.bounds[segment] = { lower, upper };
  }

  private readStart(what: string, values: Float64Array): void {
    const { input } = this;
    for (let left = countIn(input, "the number of starting values", values.length); left > 0; left--) {
      input.openLine();
      values[indexIn(input, what, values.length)] = finiteIn(input, "the starting value");
    }
  }

  /** They repeat what the segments J say. */
  private skipColumnCounts(): void {
    const { input, header } = this;
    for (let left = countIn(input, "the number of columns", header.variables); left > 0; left--) {
      input.openLine();
      countIn(input, "the count of a column", header.jacobianEntries);
    }
  }

  private skipSuffix(): void {
    const { input, header } = this;
    // Its last two bits say what it belongs to, and the next whether it is real.
    const kind = countIn(input, "the kind of suffix", 127);
    const owners = [header.variables, header.constraints, header.objectives, 1][kind & 3];
    const count = countIn(input, "the number of values", owners);
    const name = input.name();
    if (SOS_SUFFIXES.includes(name) && count > 0) throw input.error(notSupported("special ordered sets (SOS)"));
    for (let k = 0; k < count; k++) {
      input.openLine();
      indexIn(input, "the index", owners);
      if (kind & 4) input.real("the value");
      else input.integer("the value");
    }
  }
}

function openBounds(count: number): Bounds {
  return { lower: new Float64Array(count).fill(-Infinity), upper: new Float64Array(count).fill(Infinity) };
}

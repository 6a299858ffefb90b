/** Gathers the data lines of an MPS file into a problem. An error without a place belongs to the current line. */
import type { SymmetricMatrix } from "../../linalg/storage/sparse.js";
import { InputError } from "../input-error.js";
import type { Problem } from "../optimisation/problem.js";
import { boundNumber, columnBounds, finiteNumber, notContinuous, type RowType, rowBounds } from "./mps-bounds.js";
import { MpsEntries } from "./mps-entries.js";
import { quoted } from "./text.js";

/** The most rows, and the most columns, of a file. */
const MAX_NAMES = 10_000_000;

/** In place of a constraint's index: the objective, and any other row of type N. */
const OBJECTIVE = -1;
const IGNORED = -2;

/** What GLPK calls an objective that has no name. */
const GLPK_OBJECTIVE = "R0000000";

export class MpsModel {
  /** The line being read. */
  line = 0;
  maximise = false;
  /** Set between the markers INTORG and INTEND. */
  integer = false;
  /** The row that OBJNAME names, or else the first of type N. */
  objectiveName: string | undefined;
  /** Whether the quadratic section lists both triangles, as QMATRIX does. */
  bothTriangles = false;
  /** Whether the file bears the marks of GLPK's writer. */
  fromGlpk = false;
  /** How many columns were not in COLUMNS. */
  lateColumns = 0;
  readonly warnings: string[] = [];
  readonly rows = new Map<string, number>();
  readonly columns = new Map<string, number>();

  private readonly rowTypes: RowType[] = [];
  private readonly rhs: (number | undefined)[] = [];
  private readonly range: (number | undefined)[] = [];
  private readonly cost: (number | undefined)[] = [];
  private readonly lower: (number | undefined)[] = [];
  private readonly upper: (number | undefined)[] = [];
  private constant: number | undefined;
  private readonly coefficients = new MpsEntries();
  private readonly quadratic = new MpsEntries();

  constructor(private readonly file: string) {}

  addRow(typeName: string, name: string): void {
    const type = typeName.toUpperCase();
    if (this.rows.has(name)) throw new InputError(`the row ${quoted(name)} is declared twice`);
    if (this.rows.size === MAX_NAMES) throw new InputError(`more rows than the limit of ${MAX_NAMES}`);
    if (type === "N") {
      this.objectiveName ??= name;
      this.rows.set(name, name === this.objectiveName ? OBJECTIVE : IGNORED);
    } else if (type === "L" || type === "G" || type === "E") {
      this.rows.set(name, this.rowTypes.push(type) - 1);
      this.rhs.push(undefined);
      this.range.push(undefined);
    } else {
      throw new InputError(`unknown row type ${quoted(typeName)}. Valid types: N, L, G, E`);
    }
  }

  /** Checks, once the rows are known, that OBJNAME named one that can be the objective. */
  closeRows(): void {
    if (this.objectiveName !== undefined && this.rows.get(this.objectiveName) !== OBJECTIVE) {
      throw new InputError(`OBJNAME names ${quoted(this.objectiveName)}, which is not a row of type N above`);
    }
  }

  addCoefficient(column: string, row: string, token: string): void {
    if (this.integer) throw notContinuous(column, "integer", "after the marker INTORG");
    const [i, j] = [this.rowIndex(row), this.columns.get(column) ?? this.addColumn(column)];
    const value = finiteNumber(token);
    if (i >= 0) this.coefficients.add(i, j, value, this.line);
    if (i !== OBJECTIVE) return;
    if (this.cost[j] !== undefined) throw new InputError(repeatedEntry(row, column));
    this.cost[j] = value;
  }

  setRhs(row: string, token: string): void {
    const [i, value] = [this.rowIndex(row), boundNumber(token)];
    if (i === IGNORED) return;
    if ((i === OBJECTIVE ? this.constant : this.rhs[i]) !== undefined) {
      throw new InputError(`the row ${quoted(row)} has a second right-hand side`);
    }
    if (i === OBJECTIVE) this.setConstant(finiteNumber(token));
    else this.rhs[i] = value;
    this.checkRow(i, row);
  }

  /** Checks an entry of RHS or RANGES that belongs to an ignored set. */
  checkRowValue(row: string, token: string): void {
    this.rowIndex(row);
    boundNumber(token);
  }

  warn(message: string): void {
    this.warnings.push(`${this.file}:${this.line}: ${message}`);
  }

  setRange(row: string, token: string): void {
    const [i, value] = [this.rowIndex(row), boundNumber(token)];
    if (i < 0) {
      this.warn(`the range of ${quoted(row)} is ignored, since its type is N`);
      return;
    }
    if (this.range[i] !== undefined) throw new InputError(`the row ${quoted(row)} has a second range`);
    this.range[i] = value;
    this.checkRow(i, row);
  }

  setBound(type: string, column: string, token: string): void {
    const { lower, upper } = columnBounds(type, column, token);
    const j = this.columnIndex(column);
    if (lower === Infinity || upper === -Infinity)
      throw new InputError(`no value of ${quoted(column)} meets this bound`);
    for (const [side, values, value] of [
      ["lower", this.lower, lower],
      ["upper", this.upper, upper],
    ] as const) {
      if (value === undefined) continue;
      if (Number.isFinite(values[j]) && values[j] !== value) {
        throw new InputError(`the ${side} bound of ${quoted(column)} was already set to ${values[j]}`);
      }
      values[j] = value;
    }
  }

  addQuadratic(first: string, second: string, token: string): void {
    const [i, j, value] = [this.columnIndex(first), this.columnIndex(second), finiteNumber(token)];
    if (this.bothTriangles) this.quadratic.add(i, j, value, this.line);
    else this.quadratic.add(Math.max(i, j), Math.min(i, j), value, this.line);
  }

  toProblem(name: string): Problem {
    const [m, n] = [this.rowTypes.length, this.cost.length];
    if (n === 0) throw new InputError("there are no variables: COLUMNS is missing or empty");
    const matrix = this.coefficients.toMatrix(m, n, (i, j, line) =>
      this.refuse(repeatedEntry(nameOf(this.rows, i), nameOf(this.columns, j)), line),
    );
    const constraints = { matrix, lower: new Float64Array(m), upper: new Float64Array(m) };
    for (let i = 0; i < m; i++) [constraints.lower[i], constraints.upper[i]] = this.boundsOfRow(i);
    const linear = Float64Array.from(this.cost, (value) => value ?? 0);
    return {
      name,
      start: new Float64Array(n),
      lower: this.lowerBounds(),
      upper: Float64Array.from(this.upper, (value) => value ?? Infinity),
      objective: { linear, quadratic: this.quadraticTerm(n), constant: this.constant ?? 0 },
      constraints,
      variableNames: [...this.columns.keys()],
      constraintNames: [...this.rows].filter(([, index]) => index >= 0).map(([row]) => row),
      maximise: this.maximise,
    };
  }

  private setConstant(rhs: number): void {
    this.constant = 0 - rhs;
    if (rhs === 0 || !(this.fromGlpk || this.objectiveName === GLPK_OBJECTIVE)) return;
    this.warn(
      `the objective's constant is read as ${-rhs}, but the file looks like GLPK's, and GLPK reads its sign the other ` +
        `way, as ${rhs}: if that is meant, negate this right-hand side`,
    );
  }

  private lowerBounds(): Float64Array {
    const isOpened = (j: number): boolean => this.lower[j] === undefined && (this.upper[j] ?? 0) < 0;
    const first = this.lower.findIndex((_, j) => isOpened(j));
    if (first >= 0) {
      const such = `such as ${quoted(nameOf(this.columns, first))}`;
      this.warnings.push(`${this.file}: a variable with only a negative upper bound, ${such}, gets no lower bound`);
    }
    return Float64Array.from(this.lower, (value, j) => value ?? (isOpened(j) ? -Infinity : 0));
  }

  private quadraticTerm(n: number): SymmetricMatrix {
    const refuse = (fault: string) => (i: number, j: number, line: number) => {
      const pair = `${quoted(nameOf(this.columns, i))} and ${quoted(nameOf(this.columns, j))}`;
      return this.refuse(`the quadratic entry of ${pair} ${fault}`, line);
    };
    if (!this.bothTriangles) {
      return this.quadratic.toMatrix(n, n, refuse("is given twice: only QMATRIX lists both triangles"));
    }
    const unsymmetric = refuse("differs from its mirror image: QMATRIX lists both triangles, and QUADOBJ one");
    return this.quadratic.toLowerTriangle(n, refuse("is given twice"), unsymmetric);
  }

  private boundsOfRow(i: number): [number, number] {
    return rowBounds(this.rowTypes[i], this.rhs[i] ?? 0, this.range[i]);
  }

  private checkRow(i: number, name: string): void {
    if (i < 0) return;
    const [lower, upper] = this.boundsOfRow(i);
    if (!(lower < Infinity && upper > -Infinity)) {
      throw new InputError(`no value of the row ${quoted(name)} meets its infinite right-hand side`);
    }
  }

  private addColumn(name: string): number {
    if (this.columns.size === MAX_NAMES) throw new InputError(`more columns than the limit of ${MAX_NAMES}`);
    this.columns.set(name, this.cost.length);
    for (const values of [this.cost, this.lower, this.upper]) values.push(undefined);
    return this.cost.length - 1;
  }

  private rowIndex(name: string): number {
    const index = this.rows.get(name);
    if (index === undefined) throw new InputError(`unknown row ${quoted(name)}: it is not in ROWS`);
    return index;
  }

  /** Some writers leave a column out of COLUMNS if it has no linear coefficient. 'DEFAULT' belongs to SIF. */
  private columnIndex(name: string): number {
    const index = this.columns.get(name);
    if (index !== undefined) return index;
    if (name === "" || name.toUpperCase() === "'DEFAULT'")
      throw new InputError(`unknown column ${quoted(name)}: it is not in COLUMNS`);
    if (this.lateColumns++ === 0)
      this.warn(`a column that is not in COLUMNS, such as ${quoted(name)}, is a new variable`);
    return this.addColumn(name);
  }

  private refuse(cause: string, line: number): never {
    throw new InputError(cause, { file: this.file, line });
  }
}

function repeatedEntry(row: string, column: string): string {
  return `the column ${quoted(column)} has a second entry in the row ${quoted(row)}`;
}

function nameOf(names: ReadonlyMap<string, number>, index: number): string {
  for (const [name, at] of names) if (at === index) return name;
  return String(index);
}

import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { toDense } from "#dist/linalg/storage/sparse.js";
import { parseSif } from "#dist/problems/formats/sif/parse.js";
import { InputError } from "#dist/problems/input-error.js";
import { validateProblem } from "#dist/problems/optimisation/validate.js";
import { evaluate, measures } from "../support/sif-measures.js";
import { elementFile, read, sif } from "../support/sif-text.js";

const MIXED = readFileSync(new URL("../fixtures/sif/MIXED.SIF", import.meta.url), "utf8");
const [x, y] = [0.3, 1.7];

/** Checks the derivatives of f + Σ weights[i] c_i against central differences. */
function expectDerivatives(problem, point, weights = []) {
  const lagrangian = (at) => {
    const { f, c, gradient, jacobian } = evaluate(problem, at);
    jacobian((i, j, value) => (gradient[j] += weights[i] * value));
    return { value: c.reduce((sum, ci, i) => sum + weights[i] * ci, f), gradient };
  };
  const H = point.map(() => point.map(() => 0));
  evaluate(problem, point).hessian(weights, (i, j, value) => (H[i][j] += value));
  point.forEach((_, i) => {
    const [after, before] = [1e-6, -1e-6].map((h) => lagrangian(point.with(i, point[i] + h)));
    expect(lagrangian(point).gradient[i]).toBeCloseTo((after.value - before.value) / 2e-6, 6);
    for (let j = 0; j <= i; j++) expect(H[i][j]).toBeCloseTo((after.gradient[j] - before.gradient[j]) / 2e-6, 6);
  });
}

describe("an expression", () => {
  it.each([
    ["7 / 2 + (-7) / 2 + 1 / 2 * X", 0],
    ["7 / 2.0 + 7.D0 / 2", 7],
    ["2 ** 3 ** 2 + 2 ** (-1)", 512],
    ["- Y ** 2 + 2 * - X", -y * y - 2 * x],
    ["Y ** -2 * 4 + (-Y) ** P", 4 / y ** 2 - y ** 3],
    ["Y ** X + Y ** 2.5 + X ** (-0.25)", y ** x + y ** 2.5 + x ** -0.25],
    ["X - Y - P / X / Y", x - y - 3 / x / y],
    ["1 0 . 5 e - 1 * x", 1.05 * x],
    ["SIN(X) * DCOS(Y) + TAN(X * Y)", Math.sin(x) * Math.cos(y) + Math.tan(x * y)],
    ["ASIN(X) * ACOS(X) + ATAN(Y) * ATAN2(X,Y)", Math.asin(x) * Math.acos(x) + Math.atan(y) * Math.atan2(x, y)],
    ["SINH(X) * COSH(Y) * TANH(X + Y)", Math.sinh(x) * Math.cosh(y) * Math.tanh(x + y)],
    ["EXP(X) * ALOG(Y) + LOG10(X) * DSQRT(Y)", Math.exp(x) * Math.log(y) + Math.log10(x) * Math.sqrt(y)],
    ["ABS(X - Y) * SIGN(Y, -X) + DIM(Y, X)", (y - x) * -y + (y - x)],
    ["MAX(X, Y, -P) * MIN(X * X, Y) + MOD(Y, X)", y * x * x + (y % x)],
    ["INT(-Y) + NINT(-2.5) + ANINT(Y) / 4", -1 - 3 + 0.5],
    ["MAX(7,2)/2 + MOD(-7,2) + DBLE(1)/2", 2.5],
    ["MAX1(Y,X) + AMIN0(7,9)/2 + DPROD(X,Y)", 4.5 + x * y],
    ["ASINH(X) + DACOSH(Y) * ATANH(X / 2)", Math.asinh(x) + Math.acosh(y) * Math.atanh(x / 2)],
    ["HYPOT(X, Y) + ATAN(Y, -X)", Math.hypot(x, y) + Math.atan2(y, -x)],
    ["GAMMA(Y+1) / DGAMMA(Y) + ERF(X) + ERFC(X)", y + 1],
    ["LOG_GAMMA(Y + 1) - ALGAMA(Y)", Math.log(y)],
    ["FLOOR(-Y) + CEILING(Y) / 4 + MODULO(-7,3)", -2 + 0 + 2],
    ["MODULO(-Y,P) + MERGE(X*X, Y, X .LT. Y)", 3 - y + x * x],
    ["1 / EPSILON(X) + TINY(X) * HUGE(X)", 2 ** 52 + 4],
  ])("%s has Fortran's value, and derivatives where the file gives none", (text, value) => {
    const problem = read(elementFile(`F|||${text}`));
    expect(evaluate(problem, [x, y]).f).toBeCloseTo(value, 12);
    expectDerivatives(problem, [x, y]);
  });

  it.each([
    ["X .LT. Y .AND. .NOT. P .LE. 2", true],
    ["1.EQ.2 .OR. X.GE.Y", false],
    [".TRUE. .OR. .TRUE. .AND. .FALSE.", true],
    ["X .GT. Y .EQV. P .NE. 3.", true],
    ["X < Y .NEQV. P == 3", false],
  ])("%s is %s in a conditional assignment", (text, truth) => {
    const problem = read(elementFile(`A|B||${text}\nA|T||5.0\nI|B|T|X\nE|B|T|T + Y\nF|||T`));
    expect(evaluate(problem, [x, y]).f).toBeCloseTo(truth ? x : 5 + y, 14);
  });

  it("uses globals, integer temporaries, entries of arrays and continuation cards", () => {
    const statements = "A|K||Y + T\nA|W(2)||K / 2 + 1\nA+|||0.0\nF|||W( 2 ) *\nF+|||X $ a comment";
    const problem = read(elementFile(statements, "R|W(2)\nGLOBALS\nA|T||4.0"));
    expect(evaluate(problem, [x, y]).f).toBeCloseTo(12 * x, 14);
  });

  it("is read in free format", () => {
    const problem = read(elementFile("FREE FORMAT\nA T_X*Y;F__T + 1;G X_Y;G Y_X;H X Y 1.0"));
    expect(evaluate(problem, [x, y]).f).toBeCloseTo(x * y + 1, 14);
    expectDerivatives(problem, [x, y]);
  });

  it.each([
    ["F|||BESSEL(X, WORK)", "F|BESSEL", /:26: the file calls the external Fortran routine "BESSEL"/],
    ["F|||SIGN(X, Y)", "F|SIGN", /:26: the file calls the external Fortran routine "SIGN"/],
    ["F|||BESSEL_J0(X)", "", /:26: "BESSEL_J0" is not an intrinsic function/],
    ["F|||X + Z", "", /:26: "Z" is neither a variable nor a parameter/],
    ["F|||(X + Y", "", /:26: expected "\)" in the expression "\(X\+Y", but found its end/],
    ["F|||X; Y", "", /:26: expected an operator/],
    ["F|||SIN(X, Y)", "", /:26: SIN takes one argument, not 2/],
    ["F|||X .LT. Y", "", /:26: the expression is logical, not real/],
    ["A|B||X .AND. Y", "", /:26: a number stands where a logical value is needed/],
    ["F|||X\nG|Z||1.0", "", /:27: "Z" is not among the variables of the type "F", which are: X, Y/],
    ["F|||X\nG+|||1.0", "", /:27: this G\+ card does not follow a card with the code G/],
    ["G|X||1.0", "", /:25: the type "F" has no F card/],
    [`F|||X*${"\nF+|||((((((((((".repeat(11)}`, "", /:26: the expression is nested more than 100 deep/],
  ])("is refused in case %#, with the line and the cause", (statements, preamble, message) => {
    expect(() => read(elementFile(statements, preamble))).toThrow(message);
  });

  it.each([
    [`F||${"-".padStart(10)}X`, "", /:26: "-" in column 24 is ignored/],
    [`F|||X${" ".repeat(40)}+ Y`, "", /:26: "\+ Y" in columns 66 to 68 is ignored/],
    ["F|||X\nH|X|Y|0.0\nH|Y|X|0.0", "", /:28: an earlier H card gives the same value/],
    ["F|||X", "R|U|V", /:23: "V" in column 15 is ignored/],
  ])("warns of what it drops in case %#", (statements, preamble, message) => {
    expect(read(elementFile(statements, preamble)).warnings).toEqual([expect.stringMatching(message)]);
  });

  it("leaves no text of the file in the code that is compiled", () => {
    const compile = vi.spyOn(globalThis, "Function");
    parseSif(MIXED, "p.SIF");
    const code = compile.mock.calls.join();
    compile.mockRestore();
    expect(code).toContain("exp(");
    expect(code).not.toMatch(/\b[A-Z]/);
  });
});

describe("elements and groups", () => {
  it.each([[[0.7, -0.4, 0.2]], [[-0.7, 0.4, 1.2]]])("have the functions that the file states, at %j", (point) => {
    const [problem, [a, b, c]] = [parseSif(MIXED, "p.SIF"), point];
    const ramp = Math.max(a, 0) ** 3;
    const found = evaluate(problem, point);
    expect(found.f).toBeCloseTo(a * a + 3 * a * c + ((a - 1 + 2 * (a - b) * Math.exp(c)) ** 2 * 1.5) / 4, 12);
    expect([...found.c]).toEqual([Math.sin(b + ramp - 0.5), c + b * b - ramp].map((ci) => expect.closeTo(ci, 12)));
    expect([...problem.constraints.lower, ...problem.constraints.upper]).toEqual([0, 0, 2, 0]);
    expectDerivatives(problem, point, [0.6, -1.1]);
    expectDerivatives(problem, point, [0, 2]);
  });

  it.each([
    [/ V {2}E1 +B.*\n/, "", /:47: the element "E1" is never given its B/],
    [/ P {2}FIT.*\n/, "", /the group "FIT" is never given its P/],
    [/ T {2}E3.*\n/, "", /the element "E3" has no type/],
    [/E3 +PROD/, "E3        PRODUCT", /the element type "PRODUCT" has not been declared/],
    [/ R {2}[UV] .*\n/g, "", /the type "GROW" has internal variables, but no R card/],
    [/GROUPS +MIXED.*/s, "", /the group type "SQUARE" is not defined in a part GROUPS/],
    [/ENDATA\n$/, "", /the file ends without ENDATA/],
  ])("are refused without %s", (from, to, message) => {
    expect(() => parseSif(MIXED.replace(from, to), "p.SIF")).toThrow(message);
  });

  it("skip Fortran that follows the last part and is never called", () => {
    const text = `${MIXED}C a routine\n      SUBROUTINE UNUSED\n      END\n`;
    expect(measures(parseSif(text, "p.SIF"))).toEqual(measures(parseSif(MIXED, "p.SIF")));
  });
});

describe("a very large function", () => {
  const chain = (length) => elementFile(`A|T||X\n${"A|T||SIN(T * Y)\n".repeat(length)}F|||T\nG|X||T\nH|X|X|T`);

  it("is evaluated up to the limit on operations, and refused past it", () => {
    const expected = Array.from({ length: 9_900 }).reduce((t) => Math.sin(t * y), x);
    expect(evaluate(read(chain(9_900)), [x, y]).f).toBe(expected);
    expect(() => read(chain(10_000))).toThrow(/:25: the functions take more operations than the limit/);
  });

  it("has values when it is the square of a long sum, and refuses only its dense Hessian", () => {
    const { objective } = read(`NAME P\nIE|1||1\nIE|N||12000\nGROUPS\nN|SUM\nVARIABLES\nDO|I|1||N\nX|X(I)|SUM|1.0\nND|
      GROUP TYPE\nGV|L2|T\nGROUP USES\nT|SUM|L2\nENDATA\nGROUPS P\nINDIVIDUALS\nT|L2\nF|||T * T\nENDATA`);
    const ones = new Float64Array(12_000).fill(1);
    expect(objective.value(ones)).toBe(144e6);
    expect(() => objective.hessian(ones, () => {})).toThrow(/long sums give the Hessian more coefficients/);
  });
});

describe("a polynomial", () => {
  const squared = (text) =>
    `${text.replace("GROUP USES", "GROUP TYPE\nGV|L2|T\nGROUP USES\nT|'DEFAULT'|L2")}
     GROUPS E\nINDIVIDUALS\nT|L2\nF|||T * T\nG|||T + T\nH|||2.0\nENDATA`;

  it.each([
    [elementFile("F|||(X - P) ** 2 / 2 + X * Y * SQRT(P + 1)"), [4.5, -3, 0, 1, 2, 2, 0]],
    [squared(elementFile("F|||X - P * Y + 1\nG|X||1.0\nG|Y||- P")), [1, 2, -6, 2, -6, -6, 18]],
  ])("of degree 2 comes as matrices in case %#", (text, expected) => {
    const { constant, linear, quadratic } = read(text).objective;
    expect([constant, ...linear, ...toDense(quadratic, { symmetric: true }).flat()]).toEqual(expected);
  });

  it.each([
    ["a cubic", elementFile("F|||X * X * Y")],
    ["a square of a product", squared(elementFile("F|||X * Y"))],
    ["a piecewise quadratic", elementFile("A|B||X .GT. 99\nI|B|T|X * X\nE|B|T|Y * Y\nF|||T")],
    ["a quadratic whose stated derivative is wrong", elementFile("F|||X * X\nG|X||X + X\nH|X|X|1.0")],
  ])("stays a function if it is %s", (_, text) => expect(read(text).objective).not.toHaveProperty("linear"));

  it("of degree 1 gives a matrix of constraints, with its constant in the bounds", () => {
    const constraintsWith = (value) =>
      read(elementFile(`F|||${value}`).replace("N|OBJ", "G|OBJ\nL|C|X2|1.0")).constraints;
    const { matrix, lower } = constraintsWith("P * X - 4");
    expect([toDense(matrix).flat(), lower[0]]).toEqual([[3, 0, 0, 1], 4]);
    expect(constraintsWith("X * Y")).not.toHaveProperty("matrix");
  });
});

it("gives a mutated file a valid problem, or an input error with a line", () => {
  const circle = readFileSync(new URL("../../examples/CIRCLE.SIF", import.meta.url), "utf8").replace("100", "  4");
  const free = sif(elementFile("FREE FORMAT\nA B_X.LT.Y;I B T X**P;F__T/MAX(1,K)"));
  const pieces = [..." \t\n*$(),;_-+09XZé", "", "**", "1D999", "999999999999", "ND", "DO", "'DEFAULT'", "__proto__"];
  const edit = fc.tuple(fc.nat(), fc.nat(), fc.nat(3), fc.constantFrom(...pieces));
  const mutated = (text, [here, there, kind, piece]) => {
    const lines = text.split("\n");
    const [at, line] = [here % text.length, here % lines.length];
    if (kind === 0) return lines.toSpliced(line, 1).join("\n");
    if (kind === 1) return lines.toSpliced(line, 0, lines[there % lines.length]).join("\n");
    return text.slice(0, at) + piece + text.slice(at + (kind === 2 ? piece.length : there % 8));
  };
  const outcomes = { read: 0, refused: 0 };
  const edits = fc.array(edit, { minLength: 1, maxLength: 3 });
  const survives = fc.property(fc.constantFrom(MIXED, circle, free), edits, (clean, changes) => {
    let problem: unknown;
    try {
      problem = parseSif(changes.reduce(mutated, clean), "p.SIF");
    } catch (error) {
      outcomes.refused++;
      if (error instanceof InputError && error.file === "p.SIF" && error.line >= 1) return;
      throw error;
    }
    outcomes.read++;
    validateProblem(problem);
    measures(problem);
  });
  fc.assert(survives, { seed: 13, numRuns: 2000, unbiased: true });
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(200);
});

import { describe, expect, it } from "vitest";
import { toDense } from "#dist/linalg/storage/sparse.js";
import { InputError } from "#dist/problems/input-error.js";
import { read } from "../support/sif-text.js";

const I = Infinity;

/** A file with the variables X and Y, the groups OBJ, LESS, MORE and SAME, and then `rest`. */
const linear = (rest) => `NAME P
  VARIABLES
  |X
  |Y
  GROUPS
  N|OBJ|X|1.0
  L|LESS|X|2.0|Y|3.0
  G|MORE|Y|4.0
  E|SAME|X|5.0
  ${rest}
  ENDATA`;

function plain({ start, lower, upper, objective, constraints }) {
  return {
    start: [...start],
    x: [...lower].map((bound, j) => [bound, upper[j]]),
    c: [...constraints.lower].map((bound, i) => [bound + 0, constraints.upper[i] + 0]),
    A: toDense(constraints.matrix).flat(),
    cost: [...objective.linear],
    constant: objective.constant + 0,
    Q: objective.quadratic && toDense(objective.quadratic, { symmetric: true }).flat(),
  };
}

describe("parameters", () => {
  const valueAfter = (cards) =>
    read(linear(`IE|7||7\nIE|-2||-2\nRE|A||7.5\nRE|B||-2.0\n${cards}\nSTART POINT\nZ|S|X||V`)).start[0];

  it.each(
    Object.entries({
      "IA|K|7|1": 8,
      "IS|K|7|1": -6,
      "IM|K|7|3": 21,
      "ID|K|-2|9": -4,
      "I=|K|7": 7,
      "I+|K|7||-2": 5,
      "I-|K|7||-2": 9,
      "I*|K|7||-2": -14,
      "I/|K|7||-2": -3,
      "RM|C|A|-1.0\nIR|K|C": -7,
    }),
  )("compute the integer %j", (card, value) => expect(valueAfter(`${card}\nRI|V|K`)).toBe(value));

  it.each(
    Object.entries({
      "RE|V||- 1.5D+1": -15,
      "RE|V||2.5-1": 0.25,
      "RA|V|A|1.0": 8.5,
      "RS|V|A|1.0": -6.5,
      "RM|V|A|2.0": 15,
      "RD|V|B|3.0": -1.5,
      "R=|V|A": 7.5,
      "R+|V|A||B": 5.5,
      "R-|V|A||B": 9.5,
      "R*|V|A||B": -15,
      "R/|V|A||B": -3.75,
      "RF|V|LOG10|1000.0": 3,
      "R(|V|HYPCOS||B": Math.cosh(2),
      "AE|C(7,-2)||4.0\nR=|V|C7,-2": 4,
      "AI|C(7,,7)|7\nA*|V|C(7,7)||C(7,7)": 49,
      "AF|C()|SQRT|9.0\nA(|V|ABS||C": 3,
    }),
  )("compute the real %j", (cards, value) => expect(valueAfter(cards)).toBe(value));

  it("end an indexed name at its bracket, and warn", () => {
    const { start, warnings } = read(linear("IE|1||1\nAE|D(1)||2.0\nAE|D(1)SQ||4.0\nSTART POINT\nZ|S|X||D(1)"));
    expect([start[0], warnings]).toEqual([4, [expect.stringContaining("the same as D(1),")]]);
  });
});

describe("loops", () => {
  const names = (cards) => read(`NAME P\nIE|1||1\nIE|3||3\nIE|-2||-2\nVARIABLES\n|Y\n${cards}\nENDATA`).variableNames;

  it.each([
    ["DO|I|1||3\nX|X(I)\nOD|I", "X1 X2 X3"],
    ["DO|I|3||1\nX|X(I)\nND|", ""],
    ["DO|I|3||-2\nDI|I|-2\nX|X(I)\nND|", "X3 X1 X-1"],
    ["DO|I|1||3\nDO|J|I||3\nDI|J|3\nX|X(I,J)\nOD|J\nX|Z(I)\nOD|I", "X1,1 Z1 X2,2 Z2 X3,3 Z3"],
    ["DO|I|1||1\nDO|J|3||3\nDO|K|-2||-2\nX|X(I,J,K)\nND|\nX|Z(J)", "X1,3,-2 Z3"],
    ["IE|K||0\nDO|I|1||3\nIA|K|K|1\nDO|J|1||I\nIA|K|K|1\nOD|J\nDO|L|K||K\nX|X(L)\nND|", "X2 X5 X9"],
    ["DO|I|1||3\n|X(I)\nND|", "X(I)"],
  ])("run %j", (cards, expected) => expect(names(cards).slice(1).join(" ")).toBe(expected));

  it.each([
    ["one long loop", "DO|I|1||BIG\nX|X(I)\nND|", /:7: this loop of 2,000,000,000 passes would give more variables/],
    ["an empty loop", "DO|I|1||BIG\nND|", /:7: .* more cards to carry out than the limit/],
    ["a square", "DO|I|1||N\nDO|J|1||N\nX|X(I,J)\nND|", /:7: .* more variables than the limit of 5,000,000/],
    ["a square just too large", "IE|N||2300\nDO|I|1||N\nDO|J|1||N\nX|X(I,J)\nND|", /:8: this loop of 2,300 passes/],
    ["a triangle", "DO|I|1||BIG\nDO|J|1||I\nIA|K|J|1\nND|", /:7: .* more cards to carry out/],
    [
      "three long passes",
      "IE|N||2000\nIE|3||3\nDO|K|1||3\nDO|I|1||N\nDO|J|1||N\nAE|A(I,J,K)||1.0\nND|",
      /:9: this loop of 3 passes/,
    ],
    [
      "a shrinking tetrahedron",
      "IE|N||900\nDO|I|1||N\nIA|P|I|1\nDO|J|P||N\nDO|K|J||N\nX|X(I,J,K)\nND|",
      /:8: this loop of 900 passes/,
    ],
    ["names from a counter", "IE|K||0\nDO|I|1||N\nDO|J|1||N\nIA|K|K|1\nX|X(K)\nND|", /:8: this loop of 40,000 passes/],
    ["an array", "DO|I|1||BIG\nAE|A(I)||1.0\nND|", /:7: .* more real parameters/],
  ])("refuse %s before a limit is reached", (_, cards, message) => {
    const file = `NAME P\nIE|1||1\nIE|N||40000\nIE|BIG||2000000000\nVARIABLES\n|Y\n${cards}\nENDATA`;
    expect(() => read(file)).toThrow(message);
  });
});

describe("the data sections", () => {
  const BASE = plain(read(linear("")));

  it("give an LP as matrices, with names", () => {
    const [x, c] = [Array(2).fill([0, I]), JSON.parse("[[-1e999, 0], [0, 1e999], [0, 0]]")];
    expect(BASE).toEqual({ start: [0, 0], x, c, A: [2, 3, 0, 4, 5, 0], cost: [1, 0], constant: 0, Q: undefined });
    expect(read(linear(""))).toMatchObject({ variableNames: ["X", "Y"], constraintNames: ["LESS", "MORE", "SAME"] });
  });

  it.each([
    ["GROUPS", "VARIABLES"],
    ["ROWS", "COLUMNS"],
    ["CONSTRAINTS", "COLUMNS"],
  ])("give the same by columns, under %s and %s", (rows, columns) => {
    const text = `NAME P\n${rows}\nN|OBJ\nL|LESS\nG|MORE\nE|SAME\nRE|V||5.0
      ${columns}\n|X|OBJ|1.0|LESS|2.0\nX|Y|LESS|3.0|MORE|4.0\nZ|X|SAME||V\n|X|'SCALE'|9.0\nENDATA`;
    expect(plain(read(text))).toEqual(BASE);
  });

  it("give the same in free format", () => {
    const text = `NAME P\nFREE FORMAT\nVARIABLES;_X; _Y $ two
      GROUPS;N OBJ X 1.0;RE V_4.0\nZG MORE Y_V\nFIXED FORMAT\nE|SAME|X|5.0\nFREE FORMAT\nL LESS X 2 Y 3;ENDATA`;
    const { A, constraintNames } = { ...read(text), ...plain(read(text)) };
    expect([A, constraintNames]).toEqual([
      [0, 4, 5, 0, 2, 3],
      ["MORE", "SAME", "LESS"],
    ]);
  });

  // biome-ignore format: one case a line
  it.each([
    ["a comment", "L|LESS|$ X|9.0\nL|LESS|X|0.0|$ Y|9.0", {}],
    ["a repeated entry, under another kind", "G|LESS|X|1.0", { A: [3, 3, 0, 4, 5, 0] }],
    ["a second objective group", "N|OBJ2|Y|2.0", { cost: [1, 2] }],
    ["a combination", "DN|D1|LESS|2.0|MORE|-1.0\nDN|D2|D1|0.5", { cost: [7, 3] }],
    ["a scale", "L|LESS|'SCALE'|2.0\nRHS\n|B|LESS|8.0", { A: [1, 1.5, 0, 4, 5, 0], c: [[-I, 4], [0, I], [0, 0]] }],
    ["default constants", "CONSTANTS\n|B|'DEFAULT'|2.0\nX|B|MORE|3.0", { constant: -2, c: [[-I, 2], [3, I], [2, 2]] }],
    ["a second set", "RHS'\n|B|MORE|3.0\n|C|LESS|1.0", { c: [[-I, 0], [3, I], [0, 0]] }],
    ["ranges", "RANGES\n|R|LESS|2.0|MORE|-3.0\n|R|SAME|-1.0", { c: [[-2, 0], [0, 3], [0, 0]] }],
    ["a default range", "RANGES\n|R|'DEFAULT'|2.0", { c: [[-2, 0], [0, 2], [0, 0]] }],
    ["bounds", "BOUNDS\nLO|B|X|-1.0\nXU|B|X|1.0D+20\nFX|B|Y|2.0", { x: [[-1, I], [2, 2]] }],
    ["default bounds", "RE|V||3.0\nBOUNDS\nZX|B|'DEFAULT'||V\nXM|B|X\nPL|B|Y", { x: [[-I, 3], [3, I]] }],
    ["free variables", "BOUNDS\nXR|B|'DEFAULT'\nUP|B|Y|0.0", { x: [[-I, I], [-I, 0]] }],
    ["a lone MI and a lone zero", "BOUNDS\nMI|B|X\nUP|B|Y|0.0", { x: [[-I, 0], [-I, 0]] }],
    ["the same with their partners", "BOUNDS\nMI|B|X\nUP|B|X|2.0\nUP|B|Y|0.0\nLO|B|Y|0.0", { x: [[-I, 2], [0, 0]] }],
    ["the same after a lower bound", "BOUNDS\nLO|B|X|0.0\nUP|B|X|0.0\nLO|B|Y|-1.0\nUP|B|Y|0.0", { x: [[-I, 0], [-1, 0]] }],
    ["a default of MI", "BOUNDS\nMI|B|'DEFAULT'\nUP|B|Y|2.0", { x: [[-I, 0], [-I, 2]] }],
    ["a default of zero", "BOUNDS\nXU|B|'DEFAULT'|0.0\nLO|B|Y|-2.0", { x: [[-I, 0], [-2, 0]] }],
    ["reserved words in lower case", "L|LESS|'scale'|2.0\nRHS\n|B|'Default'|2.0\nSTART POINT\n|S|'default'|1.0",
      { A: [1, 1.5, 0, 4, 5, 0], c: [[-I, 1], [2, I], [2, 2]], constant: -2, start: [1, 1] }],
    ["a start", "START POINT\nV|S|'DEFAULT'|2.0\nM|S|'DEFAULT'|7.0\n|S|Y|3.0|LESS|9.0\n|T|X|5.0", { start: [2, 3] }],
    ["a bound on the optimum", "OBJECT BOUND\nLO|B||1.0", {}],
    ...["QUADRATIC", "HESSIAN", "QUADS", "QUADOBJ", "QSECTION", "QMATRIX"].map((section) => [
      section, `${section}\n|X|X|2.0|Y|1.0\nX|Y|X|0.5`, { Q: [2, 1.5, 1.5, 0] },
    ]),
  ])("read %s", (_, cards, changes) => expect(plain(read(linear(cards)))).toEqual({ ...BASE, ...changes }));

  it.each(["BOUNDS\nMI|B|X\nUP|B|X|1.0", "RE|V||1.23456789012345", "OBJECT BOUND\nLO|B||1.0"])(
    "do not warn of %j",
    (cards) => expect(read(linear(cards)).warnings).toEqual([]),
  );

  it("name the lines of a habit, and give the first few in full", () => {
    const { warnings } = read(linear(Array.from({ length: 20 }, (_, k) => `RE|V||1.0|note ${k}`).join("\n")));
    expect([warnings.length, warnings[2]]).toEqual([
      3,
      expect.stringMatching(/"note 2".*lines 13, 14, .* 22 and 7 more/),
    ]);
  });

  it.each([
    ["VARIABLES\n|X|'INTEGER'\nX|Y|ZERO-ONE\n|M|'MARKER'||'INTORG'", /:11: integer markers are ignored/],
    ["BOUNDS\nUP|B|X|1.0\nUP|C|X|2.0\nUP|C|Y|2.0", /:12: the set "C" of BOUNDS is ignored/],
    ["BOUNDS\nMI|B|X\nLO|B|X|-1.0", /:11: .* an MI bound/],
    ["BOUNDS\nUP|B|'DEFAULT'|0.0", /:11: .* an upper bound of 0/],
    ["BOUNDS\nUP|B|'DEFAULT'|5.0\nMI|B|'DEFAULT'", /:12: SIFDecode leaves the default upper bound at 0/],
    ["RANGES\n|R|SAME|1.0", /:11: a range on a group of kind E is ignored/],
    ["L|LESS|'SCALE'|-1.0", /:10: the scale is negative/],
    ["G|LESS\nG|LESS", /:10: the kind G is ignored.* \(likewise on line 11\)$/],
    ["QMATRIX\n|X|X|1.0\n|X|Y|1.0", /:12: .* stands for its mirror image too/],
    ["QSECTION LESS", /:10: "LESS" after QSECTION is ignored/],
    ["START POINT\nFR|S|'DEFAULT'", /:11: the card is ignored: "FR" is no code/],
    ["START POINT\n|S|X|1.0\n|T|Y|1.0", /:12: the set "T" of START POINT is ignored/],
    ["IE|1||1\nDO|I|1||1\nDI|J|1\nND|", /:12: this is the increment of the loop over "I"/],
    ["ENDATA\nBOUNDS", /:11: "BOUNDS" is ignored, since it follows ENDATA/],
    ["BOUNDS\nUP|B|X|1.0|Y|2.0", /:11: "Y 2.0" in columns 40 to 52 is ignored/],
    ["BOUNDS\nFR|B|X|1.0", /:11: "1.0" in columns 25 to 27 is ignored/],
    ["RE|V     3.0", /:10: field 4 holds no number, which is read as 0/],
    ["L|LESS||1.0", /:10: "1.0" in columns 25 to 27 is ignored/],
    ["RE|V||1.0\nZL|LESS|X|2.0|V", /:11: "2.0" in columns 25 to 27 is ignored/],
    ["FREE FORMAT\nRE V_1.0 A B", /:11: "A B" in field 5 is ignored/],
    ["FREE FORMAT\nRE ABCDEFGHIJK_1.0", /:11: the name "ABCDEFGHIJK" is cut to 10/],
    ["RE|V||1.2345678901E-5", /:10: "1.2345678901E-5" is read as 1.2345678901/],
  ])("warn once of %j", (cards, message) => {
    const { warnings, variableNames } = read(linear(cards));
    expect([warnings, variableNames]).toEqual([[expect.stringMatching(message)], ["X", "Y"]]);
  });

  it.each([
    ["L|LESS|Z|1.0", /:10: the variable "Z" has not been declared/],
    ["RHS\n|B|MOST|1.0", /:11: the group "MOST" has not been declared/],
    ["XL|C(I)", /:10: the integer parameter "I" has not been given a value/],
    ["ZL|LESS|X||V", /:10: the real parameter "V" has not been given a value/],
    ["XL|C(I", /:10: .* lacks its closing bracket/],
    ["Q|C", /:10: a card of GROUPS cannot have the code "Q"/],
    ["L|LESS|X|1,5", /:10: "1,5" in field 4 is not a finite number/],
    [
      `L|LESS|X|${"3.0".padStart(15)}`,
      /:10: field 4 \(columns 25 to 36\) holds no number, and "3.0" stands in columns 37 to 39/,
    ],
    [`L|LESS|X|1.0|Y|${"3.0".padStart(20)}`, /:10: field 6 \(columns 50 to 61\) holds no number/],
    ["RE|V|3.0", /:10: field 4 .* "3.0" stands in columns 15 to 17/],
    ["IE|K|||3", /:10: field 4 .* "3" stands in column 40/],
    ["FREE FORMAT\nRE V 3.0", /:11: field 4 holds no number, and "3.0" stands in field 3/],
    ["L|LESS\tX\t1.0", /:10: the card holds a tab/],
    ["L|LESS|'SCALE'|0.0", /:10: a group cannot have the scale zero/],
    ["IE|K||1.5", /:10: 1.5 is not an integer/],
    ["IE|0||0\nID|K|0|1", /:11: "K" overflows or is divided by zero/],
    ["RF|V|SQRT|-1.0", /:10: the value of "V" is undefined/],
    ["RF|V|EXP|1000.0\nZL|LESS|X||V", /:11: the parameter "V" is infinite/],
    ["RF|V|ERF|1.0", /:10: unknown function "ERF"/],
    ["IE|1||1\nDO|I|1||1\nBOUNDS", /:11: this loop is not closed/],
    ["IE|0||0\nDO|I|0||0\nDI|I|0\nND|", /:11: the increment of this loop is zero/],
    ["BOUNDS\nLO|B|X|1.0E+30", /:11: no value of "X" meets this bound/],
    ["LIMITS", /:10: "LIMITS" starts in column 1/],
    ["INDIVIDUALS", /:10: INDIVIDUALS belongs after the ENDATA/],
  ])("refuse %j, with the line and the cause", (cards, message) => {
    expect(() => read(linear(cards))).toThrow(InputError);
    expect(() => read(linear(cards))).toThrow(new RegExp(`^p\\.SIF${message.source}`));
  });
});

describe("a default type", () => {
  const file = (
    uses,
  ) => `NAME P\nVARIABLES\n|X\nGROUPS\nN|OBJ|X|3.0\nGROUP TYPE\nGV|SQ|T\nGP|SQ|P\nGROUP USES\n${uses}\nENDATA
    GROUPS P\nINDIVIDUALS\nT|SQ\nF|||P * T * T\nENDATA`;

  it("needs no code, and the last value of a parameter counts", () => {
    const { objective, warnings } = read(file("|'default'|SQ\nP|OBJ|P|5.0\nP|OBJ|P|1.0"));
    expect([toDense(objective.quadratic), warnings]).toEqual([[[18]], [expect.stringMatching(/:12: .* set again/)]]);
  });
});

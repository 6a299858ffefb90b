/**
 * A table for LaTeX with the booktabs package, set to fit A4 or US letter with margins of an inch. Without graphicx
 * nothing can be scaled, so it tries a smaller type, then wraps the words, and then splits the columns.
 */
import { max, sum } from "simple-statistics";
import { distinct } from "../analysis/collections.js";
import { slug } from "../words/names.js";
import { ABSENT } from "../words/numbers.js";
import type { Table } from "../words/table.js";
import { emsOf, latexText } from "./latex-text.js";

/** In points, with a little to spare. */
const PAGE_WIDTH = 445;
const PAGE_HEIGHT = 600;
/** Sizes of type, with the width of an em and the space on each side of a column. */
const SIZES = [
  { points: 10, em: 10, padding: 6 },
  { points: 9, em: 9.3, padding: 4 },
  { points: 8, em: 8.55, padding: 3 },
];
/** In ems. Words are not wrapped into less. */
const LEAST_WRAP = 9;
const MOST_CHARACTERS = 300;

interface Field {
  readonly heading: string;
  readonly cells: readonly string[];
  readonly isText: boolean;
  /** In ems: its widest cell, and its heading on one line and on as many as it has words. */
  readonly body: number;
  readonly head: number;
  readonly word: number;
}

interface Fit {
  readonly fields: readonly Field[];
  readonly size: (typeof SIZES)[number];
  /** In ems. */
  readonly widths: readonly number[];
}

/** Without the columns that are empty, or that its bands replace. */
function fieldsOf({ columns, textColumns, rows, bands }: Table): Field[] {
  return columns.flatMap((heading, k): Field[] => {
    const cells = rows.map((row) =>
      row[k].length > MOST_CHARACTERS ? `${row[k].slice(0, MOST_CHARACTERS)}…` : row[k],
    );
    if (bands?.replace.includes(heading) || (k > 0 && cells.every((cell) => cell === "" || cell === ABSENT))) return [];
    const [body, word] = [distinct(cells), heading.split(/(?<=[ :])/)].map((texts) => max(texts.map(emsOf)));
    return [
      { heading, cells, isText: textColumns.includes(k), body, head: emsOf(heading), word: Math.min(word, LEAST_WRAP) },
    ];
  });
}

function fitted(fields: readonly Field[]): Fit | undefined {
  const attempt = (size: Fit["size"], widthOf: (field: Field) => number): Fit | undefined => {
    const widths = fields.map(widthOf);
    return sum(widths) * size.em + 2 * size.padding * (fields.length - 1) <= PAGE_WIDTH
      ? { fields, size, widths }
      : undefined;
  };
  const wrappedAt =
    (cap: number) =>
    ({ isText, body, word }: Field) =>
      Math.max(word, isText ? Math.min(body, cap) : body);
  const caps = Array.from({ length: 45 - LEAST_WRAP }, (_, k) => 44 - k);
  return [
    ...SIZES.slice(0, 2).flatMap((size) => [
      attempt(size, ({ body, head }) => Math.max(body, head)),
      attempt(size, wrappedAt(Infinity)),
    ]),
    ...caps.filter((cap) => cap >= 2 * LEAST_WRAP).map((cap) => attempt(SIZES[1], wrappedAt(cap))),
    ...caps.map((cap) => attempt(SIZES[2], wrappedAt(cap))),
  ].find(Boolean);
}

/** As few sets of columns as fit, each with the columns that name the rows if there is room for them. */
function splitColumns(fields: readonly Field[], keyCount: number): Fit[] {
  const keys = fields.slice(0, keyCount);
  const fits: Fit[] = [];
  for (let rest = fields.slice(keyCount); rest.length > 0 || fits.length === 0; ) {
    let taken = rest.length;
    while (taken > 1 && !fitted([...keys, ...rest.slice(0, taken)])) taken--;
    const fit = fitted([...keys, ...rest.slice(0, taken)]);
    if (fit === undefined)
      return splitColumns(
        keyCount > 0 ? fields : fields.map((field) => ({ ...field, isText: true })),
        Math.max(0, keyCount - 1),
      );
    fits.push(fit);
    rest = rest.slice(taken);
  }
  return fits;
}

/** Words wrap badly, so a line is taken to be three quarters full. */
const linesOf = (text: string, room: number): number =>
  emsOf(text) <= room ? 1 : Math.ceil(emsOf(text) / (0.75 * room));

function boxed(text: string, room: number, em: number, align: "t" | "b", ragged: "left" | "right"): string {
  if (emsOf(text) <= room) return latexText(text);
  return `\\parbox[${align}]{${(room * em).toFixed(1)}pt}{\\ragged${ragged}\\hspace{0pt}${latexText(text, room)}\\strut}`;
}

/** A `tabular` cannot break across pages, so there is one for each page that the rows need. */
function tabularsOf({ fields, size, widths }: Fit, { bands, caption, notes = [] }: Table): string[] {
  const { points, em, padding } = size;
  const line = (cells: readonly string[]): string => `${cells.join(" & ")} \\\\`;
  const across = sum([...widths]) + (2 * padding * (fields.length - 1)) / em;
  const headLines = max(fields.map(({ heading }, k) => linesOf(heading, widths[k])));
  const room =
    (PAGE_HEIGHT - 15 * sum([caption, ...notes].map((text) => linesOf(text, 36)))) / (points + 2) - headLines;
  const names = bands?.labels ?? fields[0].cells;
  const isGrouped = bands !== undefined || distinct(names).length < names.length;

  const pages: string[][] = [];
  let used = Infinity;
  for (const [i, name] of names.entries()) {
    const starts = isGrouped && name !== names[i - 1];
    const height = max(fields.map(({ cells }, k) => linesOf(cells[i], widths[k])));
    const bandHeight = bands ? linesOf(name, across) : 0;
    const isNew = used + height + (starts ? bandHeight + 0.6 : 0) > room;
    if (isNew) pages.push([]);
    const page = pages[pages.length - 1];
    used = (isNew ? 0 : used) + height + (starts || isNew ? bandHeight + 0.6 : 0);
    if (starts && !isNew) page.push("\\addlinespace");
    if (bands && (starts || isNew))
      page.push(
        line([`\\multicolumn{${fields.length}}{@{}l@{}}{\\itshape ${boxed(name, across, 0.9 * em, "t", "right")}}`]),
      );
    page.push(
      line(fields.map(({ cells, isText }, k) => boxed(cells[i], widths[k], em, "t", isText ? "right" : "left"))),
    );
  }
  return pages.map((page) =>
    [
      `\\fontsize{${points}}{${points + 2}}\\selectfont\\setlength{\\tabcolsep}{${padding}pt}`,
      `\\begin{tabular}{@{}${fields.map(({ isText }) => (isText ? "l" : "r")).join("")}@{}}`,
      "\\toprule",
      line(fields.map(({ heading, isText }, k) => boxed(heading, widths[k], em, "b", isText ? "right" : "left"))),
      "\\midrule",
      ...page,
      "\\bottomrule",
      "\\end{tabular}",
    ].join("\n"),
  );
}

/**
 * A table of one part is a float, unless `floats` is false. Several parts stand in the text, since LaTeX holds back
 * only so many floats. Those can also be put inside a float of the reader's own.
 */
export function latexTable(table: Table, floats = true): string {
  const { id = "table", caption, notes = [], keyColumns = 1 } = table;
  const parts = splitColumns(fieldsOf(table), keyColumns).flatMap((fit) => tabularsOf(fit, table));
  const [opening, closing] =
    floats && parts.length === 1
      ? ["\\begin{table}[htbp]", "\\end{table}"]
      : [
          "\\par\\medskip\\noindent\\begin{minipage}{\\linewidth}\\expandafter\\def\\csname @captype\\endcsname{table}",
          "\\end{minipage}\\par\\medskip",
        ];
  const heading = latexText(caption, 20).replaceAll(" = ", "~=~");
  const blocks = parts.map((tabular, k) => [
    opening,
    "\\centering\\emergencystretch=\\linewidth",
    k === 0
      ? `\\caption{${heading}.}\\label{tab:${slug(id)}}`
      : `\\addtocounter{table}{-1}\\caption[]{${heading} (continued).}`,
    "\\smallskip",
    tabular,
    ...notes.map(
      (note) =>
        `\\par\\smallskip{\\fontsize{8}{10}\\selectfont ${latexText(note.slice(0, 3 * MOST_CHARACTERS), 20)}\\par}`,
    ),
    closing,
    "",
  ]);
  return ["% Needs \\usepackage{booktabs}. It fits a text width of 450 pt.", ...blocks.flat()].join("\n");
}

/** Plain text as LaTeX that needs no package, and how wide it will be. */
import { sum } from "simple-statistics";

const MATH = {
  μ: "\\mu",
  σ: "\\sigma",
  τ: "\\tau",
  "∞": "\\infty",
  "×": "\\times",
  "±": "\\pm",
  "−": "-",
  "‖": "\\|",
  "≥": "\\geq",
  "≤": "\\leq",
  "≫": "\\gg",
  "≈": "\\approx",
  "↑": "\\uparrow",
  "↓": "\\downarrow",
  "†": "^\\dagger",
  ᵀ: "^T",
};

const COMMANDS = new Map([
  ["\\", "\\textbackslash{}"],
  ["~", "\\textasciitilde{}"],
  ["^", "\\textasciicircum{}"],
  ["<", "\\textless{}"],
  [">", "\\textgreater{}"],
  ["|", "\\textbar{}"],
  // In braces, since a row that starts with one would be read as an argument of the \\ before it.
  ["[", "{[}"],
  ["*", "{*}"],
  ["–", "--"],
  ["“", "``"],
  ["”", "''"],
  ["…", "\\dots{}"],
  ...Object.entries(MATH).map(([character, command]) => [character, `$${command}$`] as const),
]);

/** pdfLaTeX stops at a character that its fonts lack, so any beyond the accented Latin letters is given by number. */
function written(character: string): string {
  if ("#$%&_{}".includes(character)) return `\\${character}`;
  const isSafe = /[ -~À-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿ]/.test(character);
  return (
    COMMANDS.get(character) ??
    (isSafe ? character : `(U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")})`)
  );
}

/** About the width of a character of Computer Modern, in ems, and never less. */
function ems(character: string): number {
  if (written(character).startsWith("(U+")) return 6;
  if (/[ ijlf.,:;'![\]-]/.test(character)) return 0.34;
  if (/[rst()]/.test(character)) return 0.4;
  if (/[\dacegoz–_]/.test(character)) return 0.5;
  if (/[MW≫…ÆæŒ]/.test(character)) return 1.2;
  return /[b-lnp-vxy]/.test(character) ? 0.56 : 0.84;
}

interface Piece {
  readonly latex: string;
  readonly width: number;
}

/** A number with an exponent or a sign, a symbol of the note's, a double hyphen, or any one character. */
const PIECE =
  /(?<![\w.])(-?\d[\d.]*)e(-?\d+)(?!\w)|(?<![^ (])-(?=\d)|(?<![^ (])(m\/n|[nmA]_[fa]|[nmKSLB])(?![^ ,.):ᵀ])|-(?=-)|./gsu;

function piecesOf(text: string): Piece[] {
  return [...text.replace(/\s+/g, " ").matchAll(PIECE)].map((match) => {
    const [whole, digits, exponent, symbol] = match;
    const width = sum([...whole].map(ems));
    if (exponent === "0") return { latex: `$${digits}$`, width };
    if (exponent !== undefined) {
      return {
        latex: `$${digits === "1" ? "" : `${digits} \\times `}10^{${exponent}}$`,
        width: width + 2.1 + (digits[0] === "-" ? 0.5 : 0),
      };
    }
    if (symbol !== undefined) return { latex: `$${symbol}$`, width: width + 0.15 };
    if (whole !== "-") return { latex: written(whole), width };
    const [before = " ", after = ""] = [match.input[match.index - 1], match.input[match.index + 1]];
    return /[ (]/.test(before) && /\d/.test(after)
      ? { latex: "$-$", width: 0.78 }
      : { latex: after === "-" ? "-{}" : "-", width };
  });
}

export function emsOf(text: string): number {
  return sum(piecesOf(text).map(({ width }) => width));
}

/** A word that is wider than `room` ems may break anywhere. */
export function latexText(text: string, room = Infinity): string {
  const words = text
    .trim()
    .split(/\s+/)
    .map((word) => {
      const pieces = piecesOf(word);
      const isLong = sum(pieces.map(({ width }) => width)) > room;
      const joint = ({ latex }: Piece): string =>
        /^(?:[-:/,]|\\_)$/.test(latex) ? "\\allowbreak{}" : "\\penalty500{}";
      return pieces.map((piece, k) => piece.latex + (isLong && k + 1 < pieces.length ? joint(piece) : "")).join("");
    });
  return words.join(" ");
}

/** Formats that are not read, told by how a file begins, each with a way to convert it. */

const ARRAYS = "to write a system folder from its arrays, run examples/scipy/dump_arrays.py of this package";

/** No file in a format that we read can begin as one of these does. */
const FOREIGN: readonly (readonly [start: RegExp, message: string])[] = [
  [/^MATLAB 7\.3 MAT-file/, `is a MATLAB 7.3 .mat file: save it again with -v7 and then, ${ARRAYS}`],
  [/^MATLAB \d\.\d MAT-file/, `is a MATLAB .mat file: ${ARRAYS}`],
  [/^(# Created by Octave|Octave-1-[LB])/, `is an Octave data file: save it again with -v7 and then, ${ARRAYS}`],
  [/^PK[\s\S]{28}[ -~]{1,255}\.npy/, `is a NumPy .npz file: ${ARRAYS}`],
  [/^\x93NUMPY/, `is a NumPy .npy file: ${ARRAYS}`],
];

/** These are looked for only in a file that has failed as MPS, since their first words are no proof. */
const MODELLING_TEXT: typeof FOREIGN = [
  [
    /^(min|max)(imi[sz]e|imum)?[ \t]*:[^;]*;/i,
    "is in lp_solve's LP format: convert it with `lp_solve -parse model.lp -wfmps model.mps`",
  ],
  [
    /^(min|max)(imi[sz]e|imum)?\s/i,
    "is in CPLEX LP format: convert it to MPS, for example with HiGHS: `highs model.lp --write_model_file model.mps`",
  ],
];

/** How many bytes of a file are enough for `foreignFormat`. */
export const TELLING_BYTES = 1024;

export function foreignFormat(bytes: Buffer): string | undefined {
  const head = bytes.toString("latin1", 0, TELLING_BYTES);
  return FOREIGN.find(([start]) => start.test(head))?.[1];
}

export function modellingFormat(text: string): string | undefined {
  const comment = /\s*(\\.*|\/\/.*|\/\*[\s\S]*?\*\/)/y;
  let at = 0;
  while (comment.test(text)) at = comment.lastIndex;
  const body = text.slice(at).trimStart();
  return MODELLING_TEXT.find(([start]) => start.test(body))?.[1];
}

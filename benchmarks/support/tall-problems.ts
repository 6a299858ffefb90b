/** The built-in problems with far more rows than variables. */

/** How many rows each has for one unit of its size. */
const ROWS_PER_SIZE: Readonly<Record<string, number>> = {
  SIPOW1: 1,
  SIPOW2: 1,
  SIPOW3: 1,
  SIPOW4: 1,
  OET1: 2,
  OET3: 2,
  TFI2: 1,
  TFI3: 1,
  PT: 1,
  KSIP: 1,
  FIR: 4,
  OET2: 2,
  OET4: 2,
  OET5: 2,
  OET6: 2,
  OET7: 2,
  TFI1: 1,
};

export const TALL_PROBLEMS = Object.keys(ROWS_PER_SIZE);
/** Naming a strategy also turns screening off. */
export const STRATEGY = "reduced-cholesky";

export function sizeFor(name: string, rows: number): number {
  return 2 * Math.round(rows / ROWS_PER_SIZE[name] / 2);
}

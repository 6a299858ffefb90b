// biome-ignore-all format: the build writes this file from linalg/wasm/, where each name is documented.

/** Of an array or a record in the kernels' memory, or 0 for none. */
type Address = number;
/** A boolean on its way in, 0 or 1 on its way out. */
type Flag = boolean | number;

export interface Kernels {
  analyzeInOrder(matrix: Address, order: Address, method: number, findLeaves: Flag): Address;
  analyzeTrailingFirst(matrix: Address, count: number, ordering: number, method: number): Address;
  coreOf(analysis: Address): Address;
  diagonalBlockStart(matrix: Address): number;
  estimateError(factor: Address, b: Address, x: Address, g: Address, list: Address, weight: number, enough: number): number;
  columnsOf(factor: Address): Address;
  createFactor(analysis: Address, floor: Address): Address;
  factorValues(factor: Address, values: Address): Flag;
  pivotsOf(factor: Address): Address;
  solveFactored(factor: Address, b: Address, x: Address): void;
  addGram(base: Address, rows: Address, scale: number): Address;
  addWeightedGram(base: Address, rows: Address, weight: Address): Address;
  gramFlops(rows: Address): number;
  longestRow(rows: Address): number;
  addGramToBand(band: Address, w: number, rows: Address, scale: number): void;
  addToBand(band: Address, w: number, matrix: Address): void;
  factorBand(band: Address, n: number, w: number, boost: number, least: number, out: Address): Flag;
  solveBand(factor: Address, n: number, w: number, order: number, tailScale: number, r: Address, z: Address): void;
  advanceAlong(scalars: Address, n: number, d: Address, q: Address, x: Address, r: Address): Flag;
  nextDirection(scalars: Address, n: number, r: Address, z: Address, d: Address): void;
  addMultipliedCompensated(A: Address, x: Address, sum: Address, error: Address): void;
  addSymmetricCompensated(B: Address, x: Address, sum: Address, error: Address): void;
  addTransposedCompensated(A: Address, y: Address, sum: Address, error: Address): void;
  addTermsTransposed(A: Address, y: Address, out: Address): void;
  scaleEntries(A: Address, row: Address, column: Address): Flag;
  addMagnitudes(A: Address, byRow: Address, byColumn: Address): void;
  addNormal(A: Address, scale: number, x: Address, out: Address, hasY: Flag, y: Address, outY: Address): void;
  addTransposed(A: Address, scale: number, y: Address, out: Address): void;
  multiply(A: Address, x: Address, out: Address): void;
  multiplySymmetric(B: Address, x: Address, out: Address): void;
  multiplyUnmasked(A: Address, mask: Address, x: Address, scale: number, y: Address, out: Address): void;
  allFinite(x: Address, length: number): Flag;
  largestDifference(x: Address, y: Address, length: number): number;
  listNonzeros(y: Address, length: number, list: Address): number;
  listOutside(x: Address, lower: Address, upper: Address, length: number, list: Address): number;
  border(corner: Address, rows: Address, scale: number, diagonal: number): Address;
  countFlagged(mask: Address, length: number, flag: number): number;
  gather(x: Address, list: Address, count: number, scale: number, out: Address): void;
  keepColumns(matrix: Address, list: Address, count: number): Address;
  listFlagged(mask: Address, length: number, flag: number, count: number): Address;
  scatter(x: Address, list: Address, count: number, out: Address): void;
  addScaled(out: Address, scale: number, x: Address, length: number): void;
  dot(x: Address, y: Address, length: number): number;
  largestListed(x: Address, list: Address, count: number): number;
  largestMagnitude(x: Address, length: number): number;
  setScaled(out: Address, scale: number, x: Address, length: number): void;
  weigh(out: Address, weight: Address, length: number): void;
  orderOf(matrix: Address, ordering: number): Address;
  addDistanceSampleTo(term: Address, line: Address, change: Address, horizon: number): number;
  addDistanceTo(term: Address, line: Address, change: Address, horizon: number): void;
  advanceDistance(term: Address, alpha: number, change: Address, from: number): number;
  distanceGradientAt(term: Address, c: Address, shift: Address, out: Address): void;
  newBoxDistance(length: number, lower: Address, upper: Address, gradient: Address, touching: Address, awake: Address): Address;
  placeDistance(term: Address, c: Address, shift: Address, mu: number): void;
  wakeDistance(term: Address, reach: number): number;
  addTetherTo(term: Address, line: Address, change: Address, direction: Address, horizon: number): void;
  advanceTether(term: Address, alpha: number, change: Address, direction: Address): number;
  anchorTether(term: Address, c: Address): void;
  newBoxTether(length: number, lower: Address, upper: Address, gradient: Address, touching: Address): Address;
  placeTether(term: Address, c: Address, shift: Address, mu: number, radius: number): void;
  pullOf(term: Address): number;
  settleTether(term: Address, held: Address): void;
  stepNormOf(term: Address): number;
  tetherGradientAt(term: Address, c: Address, shift: Address, out: Address): void;
  addBreakpoint(line: Address, at: number, slopeJump: number, curvatureJump: number): void;
  decreaseOf(line: Address): number;
  minimiseLine(line: Address, horizon: number): number;
  newLine(capacity: number): Address;
  resetLine(line: Address, slope: number, curvature: number): void;
  multiplyBlocks(A: Address, strips: Address, x: Address, out: Address, blocks: Address, count: number): void;
  multiplyStrips(strips: Address, m: number, n: number, x: Address, out: Address): void;
  multiplyStripsTransposed(strips: Address, m: number, n: number, y: Address, out: Address, blocks: Address, count: number): void;
  packStrips(A: Address, strips: Address): void;
  identity(length: number): Address;
  isLowerTriangle(matrix: Address): Flag;
  matrixOver(rows: number, columns: number, start: Address, index: Address, value: Address): Address;
  shareRows(matrix: Address, list: Address, count: number, trim: number): Address;
  allocateBytes(bytes: number, zeroed: Flag): Address;
  holdRange(from: Address, to: Address): void;
  release(mark: Address): void;
  setStackPeak(address: Address): void;
  stackPeak(): Address;
  stackTop(): Address;
}

/** The offset in bytes of each field of `Matrix`. */
export const MATRIX = { rows: 0, columns: 4, entries: 8, start: 12, end: 16, index: 20, value: 24 } as const;

/** The offset in bytes of each field of `Analysis`. */
export const ANALYSIS = { entries: 0, flops: 8, coreEntries: 16, leafCount: 24, order: 28, panels: 32, matrix: 36, leaves: 40, core: 44, symbolic: 48 } as const;

/** The offset in bytes of each field of `Scalars`. */
export const CG_SCALARS = { residualSquared: 0, rho: 8 } as const;

/** A kernel takes each by its position here. */
export const ORDERINGS = ["amd", "natural"] as const;
export type Ordering = (typeof ORDERINGS)[number];

/** A kernel takes each by its position here. */
export const METHODS = ["auto", "simplicial", "supernodal"] as const;
export type Method = (typeof METHODS)[number];

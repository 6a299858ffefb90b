// What JavaScript may call. The build declares the same list in linalg/bindings.ts.
export { analyzeInOrder, analyzeTrailingFirst, coreOf } from "./analysis/analysis";
export { diagonalBlockStart } from "./analysis/leaves";
export { estimateError } from "./factor/error-estimate";
export { columnsOf, createFactor, factorValues, pivotsOf, solveFactored } from "./factor/factor";
export { addGram, addWeightedGram, gramFlops, longestRow } from "./gram/gram";
export { addGramToBand, addToBand, factorBand, solveBand } from "./iterative/band";
export { advanceAlong, nextDirection } from "./iterative/conjugate-gradient";
export { addMultipliedCompensated, addSymmetricCompensated, addTransposedCompensated } from "./operations/compensated";
export { addTermsTransposed, scaleEntries } from "./operations/entrywise";
export {
  addMagnitudes,
  addNormal,
  addTransposed,
  multiply,
  multiplySymmetric,
  multiplyUnmasked,
} from "./operations/products";
export {
  allFinite,
  largestDifference,
  listNonzeros,
  listOutside,
} from "./operations/scans";
export { border, countFlagged, gather, keepColumns, listFlagged, scatter } from "./operations/submatrix";
export { addScaled, dot, largestListed, largestMagnitude, setScaled, weigh } from "./operations/vectors";
export { orderOf } from "./ordering/ordering";
export {
  addDistanceSampleTo,
  addDistanceTo,
  advanceDistance,
  distanceGradientAt,
  newBoxDistance,
  placeDistance,
  wakeDistance,
} from "./search/box-distance";
export {
  addTetherTo,
  advanceTether,
  anchorTether,
  newBoxTether,
  placeTether,
  pullOf,
  settleTether,
  stepNormOf,
  tetherGradientAt,
} from "./search/box-tether";
export { addBreakpoint, decreaseOf, minimiseLine, newLine, resetLine } from "./search/line";
export { multiplyBlocks, multiplyStrips, multiplyStripsTransposed, packStrips } from "./search/strips";
export { identity } from "./storage/arrays";
export { isLowerTriangle, matrixOver, shareRows } from "./storage/matrix";
export { allocateBytes, holdRange, release, setStackPeak, stackPeak, stackTop } from "./storage/stack";

import { Ints, identity } from "../storage/arrays";
import { Matrix } from "../storage/matrix";
import { minimumDegreeOrder } from "./minimum-degree";

/** The orderings, under the names by which a user asks for them. */
export enum Ordering {
  amd,
  natural,
}

/** Element k is the k-th pivot. */
export function orderOf(matrix: Matrix, ordering: Ordering): Ints {
  return ordering === Ordering.amd ? minimumDegreeOrder(matrix) : identity(matrix.rows);
}

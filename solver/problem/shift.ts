/** B + σI, for a B whose every row ends with its diagonal entry. */
import type { SymmetricMatrix } from "../../linalg/storage/sparse.js";
import { doubles } from "../../linalg/storage/workspace.js";

/** Its values are in the workspace. */
export function shifted(B: SymmetricMatrix, shift: number): SymmetricMatrix {
  const value = doubles(B.value.length);
  value.set(B.value);
  for (let i = 0; i < B.rows; i++) value[B.start[i + 1] - 1] += shift;
  return { ...B, value };
}

/** Gershgorin's bound on the most negative eigenvalue of B, and 0 if it shows that there is none. */
export function largestShiftNeeded({ rows, start, index, value }: SymmetricMatrix): number {
  const excess = new Float64Array(rows);
  for (let i = 0; i < rows; i++) {
    for (let p = start[i]; p < start[i + 1]; p++) {
      excess[i] += index[p] === i ? -value[p] : Math.abs(value[p]);
      if (index[p] !== i) excess[index[p]] += Math.abs(value[p]);
    }
  }
  return excess.reduce((most, entry) => Math.max(most, entry), 0);
}

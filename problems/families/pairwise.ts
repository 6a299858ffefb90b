/**
 * Equal discs in a periodic box, each tethered to a target, that must not overlap: −‖pⱼ − pᵢ‖ ≤ −d for each pair in a
 * neighbour list. The list reaches farther as m grows, and only the closest pairs are in contact.
 *
 * Disc k sits near site k of a square lattice that is numbered row by row and wraps round like a helix, so that any
 * number of discs fills the box. Its coordinates are variables 2k and 2k + 1; for odd n the last disc has only one.
 */
import { quickselect } from "simple-statistics";
import type { SymmetricMatrix } from "../../linalg/storage/sparse.js";
import type { Random } from "../random.js";
import { defineFamily, type Family, type Model } from "./family.js";
import { buildRows } from "./parts.js";

/** How far a coordinate strays from its site, in lattice spacings. */
const JITTER = 0.3;

/** A step across the lattice, and how far it moves along the numbering of the discs. */
interface Offset {
  readonly dx: number;
  readonly dy: number;
  readonly shift: number;
}

export const pairwise: Family = defineFamily({
  name: "pairwise",
  description: "Separation constraints between discs, few in contact: inactive rows couple distant variables",
  defaults: { n: [1000], ratio: [1, 3, 10, 30, 100], mu: [1e-3] },
  smallestN: 4,
  nonzeros: (n, m) => 4 * m + n + Math.floor(n / 2),
  naturalActive: (n) => Math.ceil(n / 4),
  hessian: tethers,
  constraints: separations,
});

/** A 2 × 2 block for each disc, with eigenvalues between 0.5 and 2.5. */
function tethers(n: number, random: Random): SymmetricMatrix {
  return buildRows(n, n, n + Math.floor(n / 2), (i, append) => {
    if (i % 2 === 1) append(i - 1, random.uniform(-0.5, 0.5));
    append(i, random.uniform(1, 2));
  });
}

function separations(n: number, m: number, active: number, random: Random): ReturnType<Model["constraints"]> {
  const discs = Math.ceil(n / 2);
  const stray = new Float64Array(2 * discs).map(() => random.uniform(-JITTER, JITTER));
  const offsets = nearestOffsets(Math.ceil(m / discs), discs);
  const distances = new Float64Array(m);
  let [i, neighbour] = [0, 0];
  const A = buildRows(m, n, 4 * m, (row, append) => {
    // The rows are dealt out evenly, and each disc's lie together.
    for (; (i + 1) * m <= row * discs; neighbour = 0) i++;
    const { dx, dy, shift } = offsets[neighbour++];
    const j = (i + shift) % discs;
    const [x, y] = [dx + stray[2 * j] - stray[2 * i], dy + stray[2 * j + 1] - stray[2 * i + 1]];
    distances[row] = Math.sqrt(x * x + y * y);
    for (const disc of i < j ? [i, j] : [j, i]) {
      const scale = (disc === i ? 1 : -1) / distances[row];
      append(2 * disc, scale * x);
      if (2 * disc + 1 < n) append(2 * disc + 1, scale * y);
    }
  });
  return { A, activeY: markSmallest(distances, active) };
}

/** The `count` shortest steps that lead to another disc. They lie in one half-plane, so that no pair is met twice. */
function nearestOffsets(count: number, discs: number): Offset[] {
  const width = Math.ceil(Math.sqrt(discs));
  const squaredLength = ({ dx, dy }: Offset): number => dx * dx + dy * dy;
  for (let reach = Math.ceil(Math.sqrt(count)); ; reach *= 2) {
    const offsets: Offset[] = [];
    for (let dy = 0; dy <= reach; dy++) {
      for (let dx = dy === 0 ? 1 : -reach; dx <= reach; dx++) {
        const offset = { dx, dy, shift: (((dx + dy * width) % discs) + discs) % discs };
        if (offset.shift !== 0 && squaredLength(offset) <= reach * reach) offsets.push(offset);
      }
    }
    if (offsets.length >= count) return offsets.sort((a, b) => squaredLength(a) - squaredLength(b)).slice(0, count);
  }
}

/** Marks the `count` smallest values; among equals, the first. */
function markSmallest(values: Float64Array, count: number): Uint8Array {
  const mask = new Uint8Array(values.length);
  if (count === 0) return mask;
  const partitioned = Array.from(values);
  quickselect(partitioned, count - 1);
  const largest = partitioned[count - 1];
  let ties = count - values.reduce((below, value) => below + (value < largest ? 1 : 0), 0);
  return mask.map((_, i) => (values[i] < largest || (values[i] === largest && ties-- > 0) ? 1 : 0));
}

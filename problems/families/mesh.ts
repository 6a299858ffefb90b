/**
 * A membrane u under an obstacle: bilinear finite elements on a square grid, zero on the boundary, with u ≤ ψ at m
 * sample points. B is the stiffness matrix of −∇·(κ∇u), with a seeded κ in each cell.
 *
 * The n interior nodes are numbered row by row; the last row is short unless n fills it. Cell (x, y) has the node
 * (x, y) as its last corner and (x − 1, y − 1) as its first.
 */
import type { SparseMatrix, SymmetricMatrix } from "../../linalg/storage/sparse.js";
import type { Random } from "../random.js";
import { defineFamily, type Family } from "./family.js";
import { buildRows, spreadMask } from "./parts.js";

export const mesh: Family = defineFamily({
  name: "mesh",
  description: "State constraints at sample points of a 2-D grid, with a stiffness matrix for B",
  defaults: { n: [2500], ratio: [1, 3, 10, 30], mu: [1e-3] },
  smallestN: 1,
  nonzeros: (n, m) => 4 * m + 5 * n,
  naturalActive: (n) => Math.ceil(n / 10),
  hessian: stiffness,
  constraints: (n, m, active, random) => ({
    A: interpolationRows(n, m, random.fork()),
    activeY: spreadMask(m, active, random),
  }),
});

interface Grid {
  /** Nodes in a row. A row has one more cell. */
  readonly width: number;
  /** The cells with an interior node, which are the first in the numbering by rows. */
  readonly cells: number;
  /** The variable at a node, or −1 on the boundary. */
  node(x: number, y: number): number;
}

function gridOf(n: number): Grid {
  const width = Math.ceil(Math.sqrt(n));
  const height = Math.ceil(n / width);
  const inLastRow = n - (height - 1) * width;
  return {
    width,
    cells: height * (width + 1) + inLastRow + 1,
    node: (x, y) => (x >= 0 && x < width && y >= 0 && y * width + x < n ? y * width + x : -1),
  };
}

/** A cell adds κ/6 times 4 to a corner's diagonal, −1 along an edge and −2 across. */
function stiffness(n: number, random: Random): SymmetricMatrix {
  const { width, cells, node } = gridOf(n);
  const conductivity = new Float64Array(cells).map(() => random.uniform(0.5, 1.5));
  const kappa = (x: number, y: number): number => conductivity[y * (width + 1) + x];
  return buildRows(n, n, 5 * n, (i, append) => {
    const [x, y] = [i % width, Math.floor(i / width)];
    const [southWest, southEast, northWest] = [kappa(x, y), kappa(x + 1, y), kappa(x, y + 1)];
    const couple = (j: number, sixths: number): void => {
      if (j >= 0) append(j, sixths / 6);
    };
    couple(node(x - 1, y - 1), -2 * southWest);
    couple(node(x, y - 1), -(southWest + southEast));
    couple(node(x + 1, y - 1), -2 * southEast);
    couple(node(x - 1, y), -(southWest + northWest));
    couple(i, 4 * (southWest + southEast + northWest + kappa(x + 1, y + 1)));
  });
}

/** The sample points are dealt out evenly to the cells, in order, and lie at random within them. */
function interpolationRows(n: number, m: number, random: Random): SparseMatrix {
  const { width, cells, node } = gridOf(n);
  return buildRows(m, n, 4 * m, (i, append) => {
    const cell = Math.floor(((i + 0.5) * cells) / m);
    const [x, y] = [cell % (width + 1), Math.floor(cell / (width + 1))];
    const [u, v] = [random.uniform(0, 1), random.uniform(0, 1)];
    const weigh = (j: number, weight: number): void => {
      if (j >= 0) append(j, weight);
    };
    weigh(node(x - 1, y - 1), (1 - u) * (1 - v));
    weigh(node(x, y - 1), u * (1 - v));
    weigh(node(x - 1, y), (1 - u) * v);
    weigh(node(x, y), u * v);
  });
}

/** M. J. D. Powell, "Log barrier methods for semi-infinite programming calculations", DAMTP 1992/NA11. */
import { type BuiltInProblem, coordinate, denseRows } from "./entry.js";

/** The lowest point of a polygon round the unit circle, whose side j faces the given angle. Below `least` it is open. */
function polygon(
  name: string,
  description: string,
  least: number,
  angle: (j: number, M: number) => number,
): BuiltInProblem {
  return {
    name,
    description,
    size: { usual: 2000, least, even: true },
    entries: (M) => 2 * M,
    define: (M) => ({
      start: [0.8, 0.5],
      objective: coordinate(2, 1),
      constraints: denseRows(M, 2, (i, a) => {
        a[0] = -Math.cos(angle(i + 1, M));
        a[1] = -Math.sin(angle(i + 1, M));
        return -1;
      }),
    }),
  };
}

/** A one-sided fit of a plane to p²q at M/2 points. */
function planeFit(name: string, where: string, point: (j: number, M: number) => [number, number]): BuiltInProblem {
  return {
    name,
    description: `LP: one-sided fit of a plane on ${where}`,
    size: { usual: 2000, least: 2, even: true },
    entries: (M) => 4 * M,
    define: (M) => ({
      start: [-0.1, 0, 0, 1.2],
      objective: coordinate(4, 3),
      constraints: denseRows(M, 4, (i, a) => {
        const [p, q] = point((i % (M / 2)) + 1, M);
        a.set(i < M / 2 ? [-1, -p, -q, -1] : [1, p, q, 0]);
        return i < M / 2 ? p * p * q : -p * p * q;
      }),
    }),
  };
}

/** As in CUTEst, this misses the corner (1, 1), and leaves the square when 8 does not divide M. */
function onSquare(j: number, M: number): [number, number] {
  const s = (8 * (j - 1)) / M;
  if (j <= Math.floor(M / 8)) return [0, s];
  if (j <= Math.floor(M / 4)) return [s - 1, 1];
  if (j <= Math.floor((3 * M) / 8)) return [1, s - 2];
  return [s - 3, 0];
}

function onHalfCircle(j: number, M: number): [number, number] {
  const angle = Math.PI / 4 - (2 * Math.PI * j) / M;
  return [0.5 - Math.SQRT1_2 * Math.cos(angle), 0.5 - Math.SQRT1_2 * Math.sin(angle)];
}

export const SIPOW: readonly BuiltInProblem[] = [
  polygon("SIPOW1", "LP: lowest point of a polygon", 4, (j, M) => (2 * Math.PI * j) / M),
  polygon("SIPOW2", "LP: the same with M/2 copies of one side", 6, (j, M) => (j <= M / 2 ? (4 * Math.PI * j) / M : 0)),
  planeFit("SIPOW3", "the edges of a square", onSquare),
  planeFit("SIPOW4", "a half circle", onHalfCircle),
];

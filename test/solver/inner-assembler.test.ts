import fc from "fast-check";
import { expect, it } from "vitest";
import { fromTriplets } from "#dist/linalg/storage/sparse.js";
import { MatrixAssembler } from "#dist/problems/optimisation/matrix-assembler.js";

const [ROWS, COLUMNS] = [3, 4];
const place = fc.tuple(fc.nat(ROWS - 1), fc.nat(COLUMNS - 1));
const inOrder = (places) => [...new Set(places.map(String))].sort().map((key) => key.split(",").map(Number));

/** What a problem's function may do from one point to the next. */
const CHANGES = {
  same: (last) => last,
  sorted: inOrder,
  reversed: (last) => last.toReversed(),
  shorter: (last) => last.slice(0, -1),
  longer: (last, more) => [...last, ...more],
  other: (_last, more) => more,
};

it("gives the matrix of the triplets, whatever becomes of their pattern and order", () => {
  const step = fc.tuple(fc.constantFrom(...Object.keys(CHANGES)), fc.array(place, { maxLength: 12 }));
  const property = fc.property(fc.array(step, { minLength: 8 }), fc.nat(12), (steps, capacity) => {
    const assembler = new MatrixAssembler(ROWS, COLUMNS, () => {});
    const room = () => ({
      rows: ROWS,
      columns: COLUMNS,
      start: new Int32Array(ROWS + 1),
      index: new Int32Array(capacity),
      value: new Float64Array(capacity),
    });
    const rooms = [room(), room(), undefined];
    let [places, previous] = [[], []];
    for (const [k, [change, more]] of steps.entries()) {
      places = CHANGES[change](places, more);
      const value = places.map((_, p) => 1 / (1 + p + k));
      const fill = (add) => {
        for (const [p, [i, j]] of places.entries()) add(i, j, value[p]);
      };
      const triplets = { row: places.map(([i]) => i), column: places.map(([, j]) => j), value };
      const pair = [assembler.assemble(fill, rooms[k % 3]), fromTriplets(ROWS, COLUMNS, triplets)];
      expect(pair[0]).toEqual(pair[1]);
      expect(previous[0]).toEqual(previous[1]);
      previous = pair;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

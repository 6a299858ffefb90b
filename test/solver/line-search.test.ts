import fc from "fast-check";
import { expect, it } from "vitest";
import { PiecewiseQuadratic } from "#dist/linalg/search/line.js";
import { withWorkspace } from "#dist/linalg/storage/workspace.js";

const HORIZON = 10;
const tenths = (min, max) => fc.integer({ min: 10 * min, max: 10 * max }).map((value) => value / 10);

function search(slope, curvature, breakpoints) {
  const piece = (length, a, b) => (length > 0 ? length * (a + (b * length) / 2) : 0);
  const value = (alpha) =>
    breakpoints.reduce((sum, [at, a, b]) => sum + piece(alpha - at, a, b), piece(alpha, slope, curvature));
  return withWorkspace(() => {
    const line = new PiecewiseQuadratic(breakpoints.length);
    line.reset(slope, curvature);
    for (const breakpoint of breakpoints) line.addBreakpoint(...breakpoint);
    const alpha = line.minimise(HORIZON);
    expect(line.decrease).toBeCloseTo(-value(alpha), 9);
    return { alpha, value };
  });
}

it("beats a fine grid on a convex function", () => {
  const breakpoints = fc.array(fc.tuple(tenths(0, 12), tenths(0, 1), tenths(0, 3)), { maxLength: 30 });
  const beatsGrid = fc.property(tenths(-30, 1), tenths(0, 2), breakpoints, (...line) => {
    const { alpha, value } = search(...line);
    const onGrid = Array.from({ length: 1001 }, (_, k) => value((k * HORIZON) / 1000));
    expect(value(alpha)).toBeLessThanOrEqual(Math.min(...onGrid) + 1e-9);
  });
  fc.assert(beatsGrid, { seed: 1, numRuns: 300 });
});

it("never rises on one that is not convex", () => {
  const breakpoints = fc.array(fc.tuple(tenths(0, 12), tenths(-3, 3), tenths(-3, 3)), { maxLength: 30 });
  const descends = fc.property(tenths(-5, 1), tenths(-2, 2), breakpoints, (...line) => {
    const { alpha, value } = search(...line);
    expect(alpha >= 0 && alpha <= HORIZON).toBe(true);
    expect(value(alpha)).toBeLessThanOrEqual(1e-9);
  });
  fc.assert(descends, { seed: 2, numRuns: 1000 });
});

/** The exact search along a line. */
import { kernels } from "../storage/kernels.js";
import { requireWorkspace } from "../storage/workspace.js";

/** A piecewise quadratic φ(α), α ≥ 0, with room for so many breakpoints. It lasts as long as the workspace. */
export class PiecewiseQuadratic {
  readonly pointer: number;

  constructor(capacity: number) {
    requireWorkspace();
    this.pointer = kernels.newLine(capacity);
  }

  /** Starts from φ′ and φ″ just after α = 0, with no breakpoint. */
  reset(slope: number, curvature: number): void {
    kernels.resetLine(this.pointer, slope, curvature);
  }

  addBreakpoint(at: number, slopeJump: number, curvatureJump: number): void {
    kernels.addBreakpoint(this.pointer, at, slopeJump, curvatureJump);
  }

  /** A local minimiser in [0, horizon] that is no worse than 0; the global one if φ is convex. It uses up the breakpoints. */
  minimise(horizon: number): number {
    return kernels.minimiseLine(this.pointer, horizon);
  }

  /** φ(0) − φ(α) for the α that `minimise` returned. */
  get decrease(): number {
    return kernels.decreaseOf(this.pointer);
  }
}

import type { PiecewiseQuadratic } from "../../linalg/search/line.js";

/** The part of the model (2.1) that depends on the slacks. The two modes differ in this alone. */
export interface Slacks {
  /** λ̂ of (2.3), in the workspace. */
  readonly multipliers: Float64Array;
  /** 1 where the slack is on a bound, in the workspace. */
  readonly active: Uint8Array;
  /** The blocks of rows outside which λ̂ is zero, if that is known. */
  readonly support?: Int32Array;
  /** Makes y optimal for the constraint values c when λ = 0. */
  start(c: Float64Array): void;
  /** Starts a model at the constraint values c. Then `multipliers` is λ̄ of (1.5). */
  reset(c: Float64Array, lambda: Float64Array, mu: number, radius: number): void;
  /** Sets p_y for the next search, during which it must not change. */
  aim(py: Float64Array): void;
  /** Turns to the line on which x̂ − x is `step` + α · `chord`, for α up to `horizon`. */
  follow(step: Float64Array, chord: Float64Array, horizon: number): void;
  /** Stays on that line, and goes further. */
  extend?(step: Float64Array, chord: Float64Array, horizon: number): void;
  /** Adds the slacks' terms to the model along it. */
  addTo(line: PiecewiseQuadratic, horizon: number): void;
  /** The same from a sample of the rows, without their slope. Returns about how many breakpoints all of them have. */
  addSampleTo?(line: PiecewiseQuadratic, horizon: number): number;
  /** Goes `alpha` along it. Returns how many slacks joined or left the active set. */
  advance(alpha: number): number;
  /** The largest component of the projected gradient in y. */
  stationarity(): number;
  /** The infinity norm of the step in y that the trust region bounds. */
  stepNorm(): number;
  /** Writes λ̄ at the end of the step, where the constraints have the values c. */
  trialMultipliers(c: Float64Array, lambda: Float64Array, out: Float64Array): void;
  /** Makes the end of the step the next model's origin. Writes λ̂, with zeros where it breaks complementarity with y. */
  accept(estimate: Float64Array): void;
}

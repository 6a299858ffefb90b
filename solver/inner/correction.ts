/** The second-order correction. Without it, steps along a curved constraint shrink with μ. */
import { multiply } from "../../linalg/operations/products.js";
import { addScaled, setScaled } from "../../linalg/operations/vectors.js";
import type { Point } from "../problem/point.js";
import { shifted } from "../problem/shift.js";
import type { Model } from "./model.js";

/** A step that ended on the edge of the region needs room to be corrected. */
const WIDENING = 2;

/**
 * Turns the model into one for the shortest move from the end of its step that takes back what the linearisation of c
 * missed there, at `trial`. Its B is I, and its g leaves no other gradient, so it goes no further downhill.
 */
export function poseCorrection(model: Model, origin: Point, trial: Point, lambda: Float64Array, radius: number): void {
  const step = model.x.step.slice();
  const change = multiply(model.A, step);
  const c = addScaled(setScaled(change, -1, change), 1, trial.c);
  const g = model.gradient.map((slope, j) => model.g[j] - slope - step[j]);
  const B = shifted({ ...origin.B, value: new Float64Array(origin.B.value.length) }, 1);
  model.reset({ ...origin, c, g, B }, lambda, model.mu, WIDENING * radius);
  model.jump(step);
}

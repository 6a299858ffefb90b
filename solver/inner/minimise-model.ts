/** The approximate minimisation of the model in its box: one function for each mode. */
import type { Step } from "../../strategies/contract.js";
import type { Model, Search } from "./model.js";
import type { NewtonSteps } from "./newton-steps.js";

/** When to stop: a projected gradient of `tolerance` beyond each component's rounding error. */
export interface ModelTarget {
  readonly tolerance: number;
  readonly noise: Float64Array;
  /** Or after so many Newton steps. The next model starts from fresh values of c and g. */
  readonly mostSteps: number;
  /** Or after one that gains less than this share of the model's decrease. */
  readonly leastShare: number;
}

export type MinimiseModel = (model: Model, newton: NewtonSteps, target: ModelTarget) => void;

const FORCING = 1e-4;
/** An x leaves its bound only if its gradient is this share of the largest. */
const RELEASE = 0.1;
/** So many Newton steps on one face that do not halve the gradient show that rounding is all that is left. */
const MAX_IDLE = 3;

/** CG's relative residual, small enough for superlinear convergence (Dembo, Eisenstat and Steihaug, 1982). */
function forcingFor(stationarity: number): number {
  return Math.min(FORCING, Math.sqrt(stationarity));
}

function searchAlong(model: Model, steps: readonly Step[]): Search {
  return steps
    .map((step) => model.search(step))
    .reduce((a, b) => ({
      decrease: a.decrease + b.decrease,
      stopped: a.stopped + b.stopped,
      switched: a.switched + b.switched,
    }));
}

/** Section 3: the Cauchy point, then Newton steps and projected searches for as long as the free set shrinks. */
export const minimiseWithSlacks: MinimiseModel = (model, newton, { tolerance, noise, mostSteps }) => {
  model.descend();
  for (let restarts = 0; restarts < mostSteps; restarts++) {
    const stationarity = model.stationarity(noise);
    if (stationarity <= tolerance) return;
    model.x.fixAllOnBounds();
    const { decrease, stopped, switched } = newton.take(model, forcingFor(stationarity), (steps) =>
      searchAlong(model, steps),
    );
    if (decrease === 0) newton.stiffen(model.mu);
    if (stopped + switched === 0) return;
  }
};

/**
 * Newton's method on the piecewise quadratic in x. While the searches change an active set, no x is freed. Once one
 * does not, every x whose gradient points well inwards is freed, and those that the Newton step then sends outwards are
 * fixed again before anything moves. A Cauchy step would instead lift each a little way, to be put back one at a time.
 */
export const minimiseEliminated: MinimiseModel = (model, newton, { tolerance, noise, mostSteps, leastShare }) => {
  const { x } = model;
  let release = true;
  for (let step = 0, idle = 0, best = Infinity; step < mostSteps && idle < MAX_IDLE; step++) {
    const stationarity = model.stationarity(noise);
    if (stationarity <= tolerance) return;
    x.fixAllOnBounds();
    const { gradient } = model;
    let onFace = 0;
    for (let j = 0; j < gradient.length; j++) {
      if (x.active[j] === 0) onFace = Math.max(onFace, Math.abs(gradient[j]) - noise[j]);
    }
    if (release || onFace <= tolerance) {
      for (let j = 0; j < gradient.length; j++) {
        if (Math.abs(gradient[j]) > noise[j] + RELEASE * stationarity && x.reach(j, -gradient[j]) > 0) x.active[j] = 0;
      }
    }
    let search: Search | undefined;
    while (search === undefined) {
      search = newton.take(model, forcingFor(stationarity), (steps) =>
        fixOutwards(model, steps[0]) ? undefined : searchAlong(model, steps),
      );
    }
    if (search.decrease > 0 && search.decrease < leastShare * model.decrease) return;
    release = search.stopped + search.switched === 0;
    if (!(search.decrease > 0)) {
      newton.stiffen(model.mu);
      model.descend();
    }
    idle = !release || stationarity < best / 2 ? 0 : idle + 1;
    best = release ? Math.min(best, stationarity) : Infinity;
  }
};

/** Fixes each free x that lies on a bound and would cross it. Returns whether there was one. */
function fixOutwards({ x }: Model, { px }: Step): boolean {
  let found = false;
  for (let j = 0; j < px.length; j++) {
    if (x.active[j] === 1 || px[j] === 0 || x.reach(j, px[j]) > 0) continue;
    x.active[j] = 1;
    found = true;
  }
  return found;
}

import { multiplySymmetric } from "../../linalg/operations/products.js";
import type { RepeatedProducts } from "../../linalg/operations/repeated-products.js";
import { addScaled, setScaled } from "../../linalg/operations/vectors.js";
import { PiecewiseQuadratic } from "../../linalg/search/line.js";
import type { SparseMatrix, SymmetricMatrix } from "../../linalg/storage/sparse.js";
import { doubles, residentMatrix, unsetDoubles, withWorkspace } from "../../linalg/storage/workspace.js";
import type { Step } from "../../strategies/contract.js";
import type { Point } from "../problem/point.js";
import type { ScaledProblem } from "../problem/scaled-problem.js";
import { dot, quadraticTerms } from "../problem/vectors.js";
import { Box } from "./box.js";
import type { Slacks } from "./slacks.js";

export interface Search {
  /** How much the model fell. */
  decrease: number;
  /** How many x reached a bound. */
  stopped: number;
  /** How many slacks joined or left the active set. */
  switched: number;
}

/** How far along a step the breakpoints are gathered at first. */
const HORIZON = { usual: 4, manyBreakpoints: 2000, margin: 1.5 };
/** The rounding error of the curvature along a step, relative to its terms. */
const CURVATURE_ERROR = 1e-14;

/** The quadratic model (2.1) with its current iterate (x̂, ŷ). */
export class Model {
  A: SparseMatrix;
  B: SymmetricMatrix;
  mu = 1;
  readonly x: Box;
  /** ĝ of (2.4). */
  readonly g: Float64Array;
  /** How far the model has fallen since its origin. */
  decrease = 0;

  private readonly products: RepeatedProducts;
  private readonly line: PiecewiseQuadratic;
  private readonly lastGradient: Float64Array;
  private hasMoved = true;
  /** Along a search, where each x meets its bound, and the positive ones among those. */
  private readonly reach: Float64Array;
  private readonly corners: Float64Array;
  private readonly chord: Float64Array;
  private readonly Bchord: Float64Array;

  constructor(
    problem: ScaledProblem,
    readonly slacks: Slacks,
    point: Point,
  ) {
    const { n, m } = problem;
    [this.A, this.B] = [point.A, point.B];
    this.products = problem.products;
    this.x = new Box(problem.x, problem.steep);
    [this.g, this.lastGradient, this.chord, this.Bchord] = [doubles(n), doubles(n), doubles(n), doubles(n)];
    [this.reach, this.corners] = [new Float64Array(n), new Float64Array(n)];
    this.line = new PiecewiseQuadratic(2 * m);
  }

  /** Centres the model on `point`. It lasts as long as the current workspace. */
  reset(point: Point, lambda: Float64Array, mu: number, radius: number): void {
    [this.A, this.B, this.mu, this.decrease] = [this.products.use(point.A), residentMatrix(point.B), mu, 0];
    this.x.reset(point.x, radius);
    this.slacks.reset(point.c, lambda, mu, radius);
    this.g.set(point.g);
    this.hasMoved = true;
  }

  /** Moves x̂ from the origin by `step`, uphill or down, with the slacks that are best there. */
  jump(step: Float64Array): void {
    const { x, chord, slacks } = this;
    chord.set(step);
    withWorkspace(() => {
      const py = doubles(this.A.rows);
      this.products.multiply(chord, py);
      slacks.aim(addScaled(py, this.mu, slacks.multipliers));
      slacks.follow(x.step, chord, 1);
      slacks.advance(1);
    });
    addScaled(this.g, 1, multiplySymmetric(this.B, chord, this.Bchord));
    x.step.set(step);
    this.hasMoved = true;
  }

  /** The gradient in x, ĝ + Aᵀλ̂ of (2.2). */
  get gradient(): Float64Array {
    const { lastGradient, g } = this;
    if (!this.hasMoved) return lastGradient;
    this.products.multiplyTransposed(this.slacks.multipliers, lastGradient, this.slacks.support);
    for (let j = 0; j < g.length; j++) lastGradient[j] += g[j];
    this.hasMoved = false;
    return lastGradient;
  }

  /** The largest component of the projected gradient, less the rounding error `noise` of each. */
  stationarity(noise: Float64Array): number {
    const { gradient, x } = this;
    let norm = this.slacks.stationarity();
    for (let j = 0; j < gradient.length; j++) {
      const size = Math.abs(gradient[j]) - noise[j];
      if (size > norm && x.reach(j, -gradient[j]) > 0) norm = size;
    }
    return norm;
  }

  /**
   * Moves the iterate to a minimiser on the projection of the ray (p_x, p_y) onto the box. Each piece of that path
   * costs a product with A, so after the first few bounds of x one chord stands for half as many again as all before.
   */
  search({ px, py }: Step): Search {
    const { x, reach, corners, chord } = this;
    const n = px.length;
    let count = 0;
    let to = Infinity;
    for (let j = 0; j < n; j++) {
      reach[j] = x.reach(j, px[j]);
      if (!(reach[j] > 0 && reach[j] < Infinity)) continue;
      corners[count++] = reach[j];
      to = Math.min(to, reach[j]);
    }
    this.slacks.aim(py);
    const result = { decrease: 0, stopped: 0, switched: 0 };
    for (let from = 0, passed = 0; from < Infinity; ) {
      const length = to - from;
      for (let j = 0; j < n; j++)
        chord[j] = reach[j] <= from ? 0 : reach[j] >= to ? px[j] : (px[j] * (reach[j] - from)) / length;
      const alpha = this.minimiseAlongChord(length);
      if (alpha === 0) break;
      this.hasMoved = true;
      result.decrease += this.line.decrease;
      result.switched += this.slacks.advance(alpha);
      for (let j = 0; j < n; j++) {
        this.g[j] += alpha * this.Bchord[j];
        if (chord[j] === 0) continue;
        if (alpha === length && reach[j] <= to) x.moveToBound(j, px[j]);
        else x.move(j, alpha * chord[j]);
        if (x.reach(j, px[j]) === 0) result.stopped++;
      }
      if (alpha < length) break;
      if (passed === 0) corners.subarray(0, count).sort();
      while (passed < count && corners[passed] <= to) passed++;
      [from, to] = [to, passed < count ? corners[Math.min(count - 1, passed + (passed >> 1))] : Infinity];
    }
    this.decrease += result.decrease;
    return result;
  }

  /** The search along the projected gradient, which ends at the Cauchy point. */
  descend(): void {
    const { gradient, slacks } = this;
    const copy = (scale: number, x: Float64Array): Float64Array => setScaled(unsetDoubles(x.length), scale, x);
    withWorkspace(() => this.search({ px: copy(-1, gradient), py: copy(1, slacks.multipliers) }));
  }

  /** Most steps end near α = 1 or before, so the breakpoints further on are gathered only if the step gets there. */
  private minimiseAlongChord(length: number): number {
    const { x, chord, line, slacks } = this;
    multiplySymmetric(this.B, chord, this.Bchord);
    const [slope, curvature] = [dot(chord, this.g), this.curvatureAlongChord()];
    const usual = Math.min(HORIZON.usual, length);
    slacks.follow(x.step, chord, usual);
    for (let horizon = this.likelyHorizon(curvature, usual); ; horizon = horizon < usual ? usual : length) {
      if (horizon > usual) slacks.extend?.(x.step, chord, horizon);
      line.reset(slope, curvature);
      slacks.addTo(line, horizon);
      const alpha = line.minimise(horizon);
      if (!(alpha >= horizon && horizon < length)) return Number.isFinite(alpha + line.decrease) ? alpha : 0;
    }
  }

  /** Curvature that is within rounding must not send x far along a null direction of B. */
  private curvatureAlongChord(): number {
    const curvature = dot(this.chord, this.Bchord);
    const error = CURVATURE_ERROR * quadraticTerms(this.B, this.chord);
    return Math.abs(curvature) < error ? error : curvature;
  }

  /** If the breakpoints before `horizon` are many, a search on a sample of the rows gives a nearer one. */
  private likelyHorizon(curvature: number, horizon: number): number {
    const { chord, line, slacks } = this;
    if (slacks.addSampleTo === undefined || this.A.rows < HORIZON.manyBreakpoints) return horizon;
    line.reset(dot(chord, this.gradient), curvature);
    if (slacks.addSampleTo(line, horizon) < HORIZON.manyBreakpoints) return horizon;
    const likely = HORIZON.margin * line.minimise(horizon);
    return likely > 0 && likely < horizon ? likely : horizon;
  }
}

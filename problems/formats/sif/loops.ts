/** Carries out data cards: at once, or when the outermost do-loop around them closes. */

import { quoted } from "../text.js";
import type { Card } from "./card.js";
import { Meter, tooLong } from "./limits.js";
import type { Parameters, Value } from "./parameters.js";
import { type Loop, rehearse, type Step } from "./rehearsal.js";

/** The format allows three. */
const MAX_DEPTH = 10;

/** A loop's pace is first noted after this many cards, and again whenever their number has doubled. */
const FIRST_CHECK = 50_000;

interface OpenLoop {
  readonly card: Card;
  readonly body: Step[];
  readonly from: Value;
  readonly to: Value;
  step: Value;
}

/** What had been used of each resource after so many passes of a loop, and how much in each of the latest. */
interface Progress {
  readonly passes: number;
  readonly used: readonly number[];
  readonly paces?: readonly number[];
}

export class Loops {
  private readonly open: OpenLoop[] = [];
  private readonly work = new Meter("cards to carry out");
  private readonly meters: readonly Meter[];

  constructor(
    private readonly parameters: Parameters,
    meters: readonly Meter[],
  ) {
    this.meters = [...meters, parameters.meter, this.work];
  }

  /** Acts on a card that opens, steps or closes a loop, and says whether it was one. */
  control(card: Card): boolean {
    const { open } = this;
    const innermost = open.at(-1);
    if (card.code === "DO") {
      if (open.length === MAX_DEPTH) throw card.error(`loops are nested deeper than the limit of ${MAX_DEPTH}`);
      const [from, to] = [this.parameters.integer(card, 3), this.parameters.integer(card, 5)];
      this.parameters.integerTarget(card);
      open.push({ card, body: [], from, to, step: () => 1 });
    } else if (card.code === "DI") {
      const loop = open.findLast((candidate) => candidate.card.name(2) === card.name(2)) ?? innermost;
      if (!loop) throw card.error("a DI card must follow a DO card");
      if (innermost?.card.name(2) !== card.name(2)) {
        card.warn(`this is the increment of the loop over ${quoted(loop.card.name(2))}. SIFDecode would ignore it`);
      }
      loop.step = this.parameters.integer(card, 3);
    } else if (card.code === "OD") {
      // As in SIFDecode, it closes the innermost loop whatever it names.
      card.name(2);
      this.closeInnermost();
    } else if (card.code === "ND") {
      card.name(2);
      while (open.length > 0) this.closeInnermost();
    } else {
      return false;
    }
    return true;
  }

  add(step: Step): void {
    const innermost = this.open.at(-1);
    if (innermost) return void innermost.body.push(step);
    if (step.loop) rehearse(step.card, step.loop, this.parameters, this.work);
    step.run();
  }

  requireClosed(): void {
    if (this.open.length > 0) throw this.open[0].card.error("this loop is not closed by OD or ND within its section");
  }

  private closeInnermost(): void {
    const loop = this.open.pop();
    if (loop) this.add(this.compile(loop));
  }

  private compile(open: OpenLoop): Step {
    const { work } = this;
    const { card, body } = open;
    const index = this.parameters.integerTarget(card);
    const range: Loop["range"] = () => {
      const [first, step] = [open.from(), open.step()];
      if (step === 0) throw card.error("the increment of this loop is zero");
      return { first, step, passes: Math.max(0, Math.floor((open.to() - first) / step) + 1) };
    };
    const actions = body.map((step) => step.run);
    const run = (): void => {
      const { first, step, passes } = range();
      const before = work.used;
      let nextCheck = FIRST_CHECK;
      let progress: Progress | undefined;
      for (let pass = 0; pass < passes; pass++) {
        index.value = first + pass * step;
        for (const action of actions) action();
        work.spend(body.length + 1, card);
        if (work.used - before < nextCheck) continue;
        nextCheck = 2 * (work.used - before);
        progress = this.checkPace(card, passes, pass + 1, progress);
      }
    };
    return { card, run, loop: { body, range } };
  }

  /** Refuses a loop as soon as its pace shows that it will pass a limit, which spares the time and the memory. */
  private checkPace(card: Card, total: number, passes: number, earlier: Progress | undefined): Progress {
    const used = this.meters.map((meter) => meter.used);
    if (earlier === undefined) return { passes, used };
    const paces = used.map((amount, k) => (amount - earlier.used[k]) / (passes - earlier.passes));
    this.meters.forEach(({ limit, resource }, k) => {
      // A pace that falls, as over a triangle or a tetrahedron, may start at three times its mean.
      const margin = paces[k] >= (earlier.paces?.[k] ?? Infinity) ? 1 : 3;
      if (used[k] + (paces[k] * (total - passes)) / margin <= limit) return;
      throw tooLong(card, total, resource);
    });
    return { passes, used, paces };
  }
}

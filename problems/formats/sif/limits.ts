/** How large a SIF file may make its problem. */
import { getHeapStatistics } from "node:v8";
import { MAX_ENTRIES } from "../../expressions/limit.js";
import type { InputError } from "../../input-error.js";
import type { Card } from "./card.js";

export const LIMITS = {
  variables: 5_000_000,
  groups: 5_000_000,
  elements: 10_000_000,
  "real parameters": 5_000_000,
  coefficients: MAX_ENTRIES,
  "cards to carry out": 300_000_000,
} as const;

export type Resource = keyof typeof LIMITS;

function pastLimit(resource: Resource): string {
  return `more ${resource} than the limit of ${LIMITS[resource].toLocaleString("en")}`;
}

export function tooLong(loop: Card, passes: number, resource: Resource): InputError {
  return loop.error(`this loop of ${passes.toLocaleString("en")} passes would give ${pastLimit(resource)}`);
}

/** Node ends the process when its heap is full, so the heap is looked at after every so many of a resource. */
const HEAP_CHECK_INTERVAL = 20_000;

/** The rest is left for the tables of names, which grow by doubling, and for building the problem. */
const USABLE_SHARE_OF_HEAP = 0.6;

/** The part of the heap's limit that is kept for short-lived objects. */
const YOUNG_BYTES = 50e6;

/** Counts one resource against its limit. */
export class Meter {
  used = 0;
  readonly limit: number;
  private nextHeapCheck = HEAP_CHECK_INTERVAL;

  constructor(readonly resource: Resource) {
    this.limit = LIMITS[resource];
  }

  spend(amount: number, card: Card): void {
    this.used += amount;
    if (this.used > this.limit) throw card.error(`the problem has ${pastLimit(this.resource)}`);
    if (this.used < this.nextHeapCheck) return;
    this.nextHeapCheck = this.used + HEAP_CHECK_INTERVAL;
    const { used_heap_size: taken, heap_size_limit: limit } = getHeapStatistics();
    const most = limit - YOUNG_BYTES;
    if (taken < USABLE_SHARE_OF_HEAP * most) return;
    const megabytes = Math.round(most / 1e6);
    const remedy = `raise it by setting the variable NODE_OPTIONS to --max-old-space-size=${2 * megabytes}`;
    throw card.error(`the problem does not fit in Node's heap of ${megabytes} MB: ${remedy}`);
  }
}

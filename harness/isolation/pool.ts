/** Idle workers kept for the next instance, since starting a process takes several times as long as a round in it. */
import { totalmem } from "node:os";

export interface Keepable {
  /** The memory that it shares with no other process, or infinity once it has ended. */
  readonly ownBytes: number;
  stop(): Promise<void>;
}

const MOST_BYTES_EACH = 1e8;
const USUAL_BYTES = Math.min(1.5e9, totalmem() / 8, (process.constrainedMemory() || Number.POSITIVE_INFINITY) / 4);
const askedBytes = 1e9 * Number(process.env.SLACKBENCH_SPARE_GB);
/** The memory that the harness may take for the sake of speed or of interleaving. */
export const SPARE_BYTES = askedBytes > 0 ? askedBytes : USUAL_BYTES;

export class Pool {
  private readonly idle = new Map<string, { readonly worker: Keepable; recent: boolean }>();

  /** The worker kept under `key`, if there is one. It is the caller's to stop or to give back. */
  take<Kept extends Keepable>(key: string): Kept | undefined {
    const worker = this.idle.get(key)?.worker;
    this.idle.delete(key);
    return worker && Number.isFinite(worker.ownBytes) ? (worker as Kept) : undefined;
  }

  /** Keeps `worker` if there is room for it, and otherwise stops it. One that is not `lasting` goes at the next `thin`. */
  async give(key: string, worker: Keepable, lasting = true): Promise<void> {
    const held = [...this.idle.values()].reduce((sum, each) => sum + each.worker.ownBytes, 0);
    const fits = worker.ownBytes <= Math.min(MOST_BYTES_EACH, SPARE_BYTES - held) && !this.idle.has(key);
    if (fits) this.idle.set(key, { worker, recent: lasting });
    else await worker.stop();
  }

  /** Stops the workers that have not been used since the last call. */
  async thin(): Promise<void> {
    const stale = [...this.idle].filter(([, { recent }]) => !recent);
    for (const [key] of stale) this.idle.delete(key);
    for (const entry of this.idle.values()) entry.recent = false;
    await Promise.all(stale.map(([, { worker }]) => worker.stop()));
  }

  async empty(): Promise<void> {
    for (const entry of this.idle.values()) entry.recent = false;
    await this.thin();
  }
}

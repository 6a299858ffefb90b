/** A child process and all that it started: their memory, and their end. */
import { listProcesses, outputOf, type ProcessEntry, proportionalBytes, residentBytesOnWindows } from "./processes.js";

const WINDOWS = process.platform === "win32";

/** `root` must lead its own process group. A descendant once seen stays a member, even if it leaves the group. */
export class ProcessTree {
  private members: readonly ProcessEntry[] = [];

  constructor(
    private readonly root: number,
    private readonly strangers: ReadonlySet<string> = new Set(),
  ) {}

  /**
   * Whether more than `maxBytes` are resident, with a shared page counted once. Only Linux tells which pages are shared,
   * so elsewhere each process is judged alone, and on Windows only the root.
   */
  async exceeds(maxBytes: number, signal?: AbortSignal): Promise<boolean> {
    if (WINDOWS) return maxBytes < Infinity && (await residentBytesOnWindows(this.root, signal)) > maxBytes;
    await this.refresh(signal);
    const sizes = this.members.map((member) => member.residentBytes());
    if (sizes.some((size) => size > maxBytes)) return true;
    if (sum(sizes) <= maxBytes) return false;
    const isOver = async (): Promise<boolean> =>
      sum(await Promise.all(this.members.map(({ pid }) => proportionalBytes(pid)))) > maxBytes;
    // A process that ends during one reading hands its share to the others, where it is counted again.
    return (await isOver()) && isOver();
  }

  /** On Windows this needs the root alive, and may fail: the caller ends the root itself afterwards. */
  async kill(): Promise<void> {
    if (WINDOWS) return void (await outputOf("taskkill", ["/PID", String(this.root), "/T", "/F"]));
    // Stopped processes start no others, so the list taken next is whole.
    send(-this.root, "SIGSTOP");
    await this.refresh();
    send(-this.root, "SIGKILL");
    for (const { pid } of this.members) {
      send(-pid, "SIGKILL");
      send(pid, "SIGKILL");
    }
  }

  private async refresh(signal?: AbortSignal): Promise<void> {
    const entries = await listProcesses(this.strangers, signal);
    if (entries === undefined) return;
    const [known, pids] = [new Set(this.members.map(({ pid }) => pid)), new Set<number>()];
    for (let before = -1; before < pids.size; ) {
      before = pids.size;
      for (const { pid, parent, group } of entries) {
        if (group === this.root || known.has(pid) || pids.has(parent)) pids.add(pid);
      }
    }
    this.members = entries.filter(({ pid }) => pids.has(pid));
  }
}

function sum(sizes: readonly number[]): number {
  return sizes.reduce((total, size) => total + size, 0);
}

function send(target: number, name: NodeJS.Signals): void {
  try {
    process.kill(target, name);
  } catch (error) {
    if (!["ESRCH", "EPERM"].includes((error as NodeJS.ErrnoException).code ?? "")) throw error;
  }
}

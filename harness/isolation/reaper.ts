/**
 * A program that outlives the harness by a moment. It hears "+PID" and "-PID" as children start and end. When its
 * input closes, however the harness ended, it kills the children that are left and removes the scratch folder.
 */
import { rmSync } from "node:fs";
import { createInterface } from "node:readline";
import { ProcessTree } from "./process-tree.js";

// A scheduler signals every process of a job, and this one has yet to do its work.
for (const signal of ["SIGHUP", "SIGINT", "SIGTERM"]) process.on(signal, () => undefined);

const running = new Set<number>();
for await (const line of createInterface({ input: process.stdin })) {
  const pid = Number(line);
  if (pid > 1) running.add(pid);
  else running.delete(-pid);
}
await Promise.all([...running].map((pid) => new ProcessTree(pid).kill()));
rmSync(process.argv[2], { recursive: true, force: true, maxRetries: 5 });

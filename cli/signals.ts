/** What a signal does to a command. */
import { closeSync } from "node:fs";
import { constants } from "node:os";
import { isatty } from "node:tty";
import { MachineFault } from "../problems/files/system-errors.js";

const ON_TERMINAL = isatty(1) || isatty(2);

export const ENDING_SIGNALS: readonly NodeJS.Signals[] = [
  "SIGINT",
  "SIGTERM",
  ...(ON_TERMINAL ? ["SIGHUP" as const] : []),
];

/** Node undoes at its start what `nohup` did. A command that writes to no terminal has no reason to end with one. */
export function outliveHangUp(): void {
  if (!ON_TERMINAL) process.on("SIGHUP", () => undefined);
  // At its exit Node restores each terminal that it began with, and aborts if one has hung up.
  const terminals = [0, 1, 2].filter((descriptor) => isatty(descriptor));
  process.once("exit", () => {
    for (const descriptor of terminals) if (!isatty(descriptor)) closeSync(descriptor);
  });
}

/** Runs `work`, which calls `onStart` with its run folder. If a signal or the machine then ends it, says how to go on. */
export async function resumably<T>(work: (onStart: (folder: string) => void) => Promise<T>): Promise<T> {
  const { shellWord } = await import("../harness/plan/shell.js");
  let advice: string | undefined;
  const interrupt = (signal: NodeJS.Signals): never => {
    console.error(`\nInterrupted. ${advice}`);
    process.exit(128 + constants.signals[signal]);
  };
  try {
    return await work((folder) => {
      advice = `To finish the run, repeat the command with --out=${shellWord(folder)} --resume`;
      for (const signal of ENDING_SIGNALS) process.on(signal, interrupt);
    });
  } catch (error) {
    if (error instanceof MachineFault && advice !== undefined) error.message += `\n${advice}`;
    throw error;
  } finally {
    for (const signal of ENDING_SIGNALS) process.off(signal, interrupt);
  }
}

#!/usr/bin/env node
/** Sets up the process. The commands are loaded late, since loading them may already take WebAssembly's memory. */
import { BOUNDS_CHECK_FLAG, hasBoundsChecks, NEEDS_BOUNDS_CHECKS } from "../linalg/storage/address-space.js";
import { CapacityError } from "../linalg/storage/capacity-error.js";
import { InputError } from "../problems/input-error.js";
import { followLauncher, relaunchWith } from "./relaunch.js";
import { outliveHangUp } from "./signals.js";

function fail(message: string): void {
  console.error(`slackbench: ${message}`);
  process.exitCode = 2;
}

outliveHangUp();
// A log that takes no more is no reason to lose a run.
process.stderr.on("error", () => undefined);
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader such as `head` may close the pipe early.
  if (error.code !== "EPIPE") fail(`the output could not be written (${error.message})`);
});

try {
  if (NEEDS_BOUNDS_CHECKS && !hasBoundsChecks()) {
    await relaunchWith(BOUNDS_CHECK_FLAG);
  } else {
    followLauncher();
    // Under a limit, the memory comes first: it says whether there is room for the rest.
    if (NEEDS_BOUNDS_CHECKS) await import("../linalg/storage/memory.js");
    const { runCommand } = await import("./program.js");
    await runCommand(process.argv.slice(2));
  }
} catch (error) {
  if (!(error instanceof InputError || error instanceof CapacityError)) throw error;
  fail(error.message);
}

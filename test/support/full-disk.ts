import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { basename } from "node:path";

/** Runs `work`, in which the disk is full for each file that this process creates with `name` in its name. */
export async function withFullDisk<T>(name: string, work: () => T): Promise<Awaited<T>> {
  const { openSync, closeSync, writeFileSync } = fs;
  const full = new Set<unknown>();
  const open: typeof openSync = (path, flags, mode) => {
    const descriptor = openSync(path, flags, mode);
    if (String(flags).startsWith("w") && basename(String(path)).includes(name)) full.add(descriptor);
    return descriptor;
  };
  const close: typeof closeSync = (descriptor) => {
    full.delete(descriptor);
    closeSync(descriptor);
  };
  const write: typeof writeFileSync = (file, data, options) => {
    if (full.has(file)) throw Object.assign(new Error("no space left on device"), { code: "ENOSPC" });
    writeFileSync(file, data, options);
  };
  Object.assign(fs, { openSync: open, closeSync: close, writeFileSync: write });
  syncBuiltinESMExports();
  try {
    return await work();
  } finally {
    Object.assign(fs, { openSync, closeSync, writeFileSync });
    syncBuiltinESMExports();
  }
}

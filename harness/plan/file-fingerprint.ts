/** The fingerprint of a file. That of a text does not see its line ends, which a checkout may change. */
import { readFileSync } from "node:fs";
import { isGzip } from "../../problems/formats/gzip.js";
import { fingerprintOfBytes } from "../isolation/system-file.js";

/** The fingerprint of a file that is not there or cannot be read. */
export const NO_FINGERPRINT = "none";

export function fingerprintOfFile(file: string | undefined): string {
  return file === undefined ? NO_FINGERPRINT : fingerprintWith(file, "\n");
}

/** Whether an earlier release, which took the bytes as they were, gave this for the file here or in another checkout. */
export function isEarlierFingerprint(stored: string, file: string): boolean {
  return stored !== NO_FINGERPRINT && [undefined, "\r\n"].some((lineEnd) => fingerprintWith(file, lineEnd) === stored);
}

function fingerprintWith(file: string, lineEnd?: string): string {
  try {
    const bytes = readFileSync(file);
    const isKept = lineEnd === undefined || (lineEnd === "\n" && !bytes.includes("\r"));
    if (isKept || isGzip(bytes) || bytes.includes(0)) return fingerprintOfBytes([bytes]);
    return fingerprintOfBytes([Buffer.from(bytes.toString("latin1").replace(/\r\r\n|\r\n?|\n/g, lineEnd), "latin1")]);
  } catch {
    return NO_FINGERPRINT;
  }
}

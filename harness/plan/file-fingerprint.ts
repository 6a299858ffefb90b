/** The fingerprint of a file. It sees neither gzip's packing nor the line ends of a text, which a checkout may change. */
import { readFileSync } from "node:fs";
import { gunzipWithin, isGzip } from "../../problems/formats/gzip.js";
import { fingerprintOfBytes } from "../isolation/system-file.js";

/** The fingerprint of a file that is not there or cannot be read. */
export const NO_FINGERPRINT = "none";

/** A file that unpacks to more is taken as it is packed. */
const MOST_UNPACKED = 2e8;

export function fingerprintOfFile(file: string | undefined): string {
  return file === undefined ? NO_FINGERPRINT : fingerprintWith(file, "\n");
}

/** Whether an earlier release, which took the bytes as they were, gave this for the file here or in another checkout. */
export function isEarlierFingerprint(stored: string, file: string): boolean {
  return stored !== NO_FINGERPRINT && [undefined, "\r\n"].some((lineEnd) => fingerprintWith(file, lineEnd) === stored);
}

function fingerprintWith(file: string, lineEnd?: string): string {
  try {
    const bytes = lineEnd === undefined ? readFileSync(file) : unpacked(readFileSync(file), file);
    const isKept = lineEnd === undefined || (lineEnd === "\n" && !bytes.includes("\r"));
    if (isKept || isGzip(bytes) || bytes.includes(0)) return fingerprintOfBytes([bytes]);
    return fingerprintOfBytes([Buffer.from(bytes.toString("latin1").replace(/\r\r\n|\r\n?|\n/g, lineEnd), "latin1")]);
  } catch {
    return NO_FINGERPRINT;
  }
}

/** Damaged data stays as it is, for the reader to report. */
function unpacked(bytes: Buffer, file: string): Buffer {
  try {
    return (isGzip(bytes) && gunzipWithin(bytes, MOST_UNPACKED, file)) || bytes;
  } catch {
    return bytes;
  }
}

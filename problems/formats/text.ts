/** The one place where a user's file becomes text: gzip, encodings, line ends and the size limit. */
import { isUtf8 } from "node:buffer";
import { readFileSync, statSync } from "node:fs";
import { accessing } from "../files/system-errors.js";
import { InputError } from "../input-error.js";
import { foreignFormat } from "./foreign-formats.js";
import { gunzipWithin, isGzip } from "./gzip.js";

/** The largest file read, after unpacking. A JavaScript string holds only a little more. */
export const MAX_TEXT_BYTES = 500_000_000;

const ARCHIVES = [
  { name: "zip", offset: 0, magic: "PK\x03\x04" },
  { name: "bzip2", offset: 4, magic: "1AY&SY" },
  { name: "xz", offset: 0, magic: "\xfd7zXZ" },
  { name: "zstd", offset: 0, magic: "\x28\xb5\x2f\xfd" },
  { name: "tar", offset: 257, magic: "ustar\0" },
  { name: "tar", offset: 257, magic: "ustar  \0" },
];

/** The text of a file, plain or gzipped, in UTF-8, UTF-16 or Latin-1, with no byte-order mark and "\n" line ends. */
export function readText(file: string, maxBytes: number = MAX_TEXT_BYTES): string {
  return textOf(readUnpacked(file, maxBytes), file);
}

/** The bytes of a file, plain or gzipped. */
export function readUnpacked(file: string, maxBytes: number = MAX_TEXT_BYTES): Buffer {
  const stored = readBytes(file, maxBytes);
  const bytes = isGzip(stored) ? gunzipWithin(stored, maxBytes, file) : stored;
  if (bytes === undefined) throw new InputError(`unpacks to more than the limit of ${megabytes(maxBytes)}`, { file });
  return bytes;
}

/** The unpacked `bytes` of `file` as `readText` gives them. */
export function textOf(bytes: Buffer, file: string): string {
  const foreign = foreignFormat(bytes);
  if (foreign) throw new InputError(foreign, { file });
  const archive = ARCHIVES.find(({ offset, magic }) => holds(bytes, magic, offset));
  if (archive) throw new InputError(`is a ${archive.name} archive: unpack it first (only gzip is read)`, { file });

  const text = normalise(decode(bytes, file));
  const nul = text.indexOf("\0");
  if (nul >= 0) throw new InputError("holds a NUL byte, so it is not a text file", { file, line: lineAt(text, nul) });
  return text;
}

/** The line, counted from 1, that holds the character at `offset`. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < offset; at = text.indexOf("\n", at + 1)) line++;
  return line;
}

/** A piece of a user's file, in quotes, short and free of control characters, for a message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}

function readBytes(file: string, maxBytes: number): Buffer {
  const stats = accessing(file, () => statSync(file));
  if (!stats.isFile()) {
    throw new InputError(`is ${stats.isDirectory() ? "a folder" : "a pipe or a device"}, not a file`, { file });
  }
  if (stats.size > maxBytes) {
    throw new InputError(`has ${megabytes(stats.size)}, more than the limit of ${megabytes(maxBytes)}`, { file });
  }
  return accessing(file, () => readFileSync(file));
}

function megabytes(bytes: number): string {
  return `${Math.ceil(bytes / 1e4) / 100} MB`;
}

function holds(bytes: Buffer, magic: string, offset = 0): boolean {
  return bytes.toString("latin1", offset, offset + magic.length) === magic;
}

function decode(bytes: Buffer, file: string): string {
  if (holds(bytes, "\xff\xfe\0\0") || holds(bytes, "\0\0\xfe\xff")) {
    throw new InputError("is in UTF-32: save it as UTF-8", { file });
  }
  // Every format read here opens with ASCII, so UTF-16 without a mark shows as alternate zero bytes.
  const zerosFrom = (at: number): boolean => bytes[at] === 0 && bytes[at + 2] === 0 && bytes[1 - at] !== 0;
  const bigEndian = holds(bytes, "\xfe\xff") || zerosFrom(0);
  if (bigEndian || holds(bytes, "\xff\xfe") || zerosFrom(1)) {
    if (bytes.length % 2 === 1) throw new InputError("is UTF-16 cut short in the middle of a character", { file });
    return (bigEndian ? bytes.swap16() : bytes).toString("utf16le").replace(/^\ufeff+/, "");
  }
  let body = bytes;
  while (holds(body, "\xef\xbb\xbf")) body = body.subarray(3);
  return body.toString(isUtf8(body) ? "utf8" : "latin1");
}

/** CR CR LF is what CRLF becomes when written again in text mode; Ctrl-Z ends a DOS file. */
function normalise(text: string): string {
  const body = text.endsWith("\x1a") ? text.slice(0, -1) : text;
  return body.includes("\r") ? body.replace(/\r\r\n|\r\n?/g, "\n") : body;
}
